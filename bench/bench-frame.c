/* Prints the median time from a slider's change to the painted frame that shows its result.
 * An argument chooses the cases that have it in their name. After --pools, each argument has the
 * options of a model, for which it prints the seconds to the first picture and to the final one. */

#include "driver.h"
#include "scenario/hw-options.h"
#include "support.h"

#define ROUNDS 61

static const char *only; /* nullable */

static void
note_time (gint64 *time)
{
  *time = g_get_monotonic_time ();
}

static double
median_ms (double *seconds, int count)
{
  qsort (seconds, (gsize) count, sizeof *seconds, hw_number_compare);
  return 1000 * seconds[count / 2];
}

/* It moves ρn, or in a pool u. With @only_first it waits for the page's first plot alone. A slow
 * case has fewer rounds. A result that misses the frame in which the knob moves must wait for the
 * frame clock's next tick; the first figure leaves that wait out. */
static void
time_slider (HwWindow *window, const char *name, gboolean only_first)
{
  if (only != NULL && strstr (name, only) == NULL)
    return;

  HwPlotView *first = driver_find (window->pages, HW_TYPE_PLOT_VIEW, 0);
  const gboolean is_pool = hw_document_get (window->document)->model.pool.identical_servers;
  GtkRange *slider = driver_find (window->sidebar, GTK_TYPE_SCALE, is_pool ? 2 : 0);
  const double lesser = is_pool ? gtk_range_get_value (slider) : 1.2, step = is_pool ? 1 : 0.01;
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));
  const gint64 start = g_get_monotonic_time ();
  gint64 ticked = 0;
  const gulong handler =
      g_signal_connect_swapped (clock, "before-paint", G_CALLBACK (note_time), &ticked);
  double busy[ROUNDS], whole[ROUNDS];
  int count = 0;

  for (; count < ROUNDS && (count < 3 || hw_seconds_since (start) < 2.5); count++)
    {
      driver_settle (window);
      g_usleep (20 * G_TIME_SPAN_MILLISECOND); /* the frame clock is idle again */

      g_autoptr (HwFigure) before =
          only_first ? hw_figure_ref ((HwFigure *) hw_plot_view_get_figure (first)) : NULL;
      const gint64 began = g_get_monotonic_time ();

      gtk_range_set_value (slider,
                           lesser + (gtk_range_get_value (slider) < lesser + step / 2 ? step : 0));
      await (only_first ? hw_plot_view_get_figure (first) != before : !hw_runner_any_busy ());
      busy[count] = hw_seconds_since (began);
      driver_await_frame (window);
      busy[count] += hw_seconds_since (ticked);
      whole[count] = hw_seconds_since (began);
    }
  g_signal_handler_disconnect (clock, handler);
  g_print ("  %-30s %7.1f ms of work, %7.1f ms with the wait for a tick\n", name,
           median_ms (busy, count), median_ms (whole, count));
}

static void
time_pages (HwWindow *window)
{
  static const char *const pages[] = { "explore",  "optimize", "over-time",
                                       "simulate", "paper",    "replay" };

  for (int upper = 1000; upper <= 2000; upper += 1000)
    {
      HwScenario *scenario = hw_scenario_new ();

      scenario->model = hw_model_simple (1.2, 0.6, upper, upper / 2);
      give_log (scenario);
      hw_document_commit (window->document, scenario, NULL);
      for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
        {
          g_autofree char *name = g_strdup_printf ("u %d, %s", upper, pages[i]);
          g_autofree char *first = g_strconcat (name, ", first plot", NULL);

          driver_show_page (window, pages[i]);
          driver_settle (window);
          if (!g_str_equal (pages[i], "paper"))
            time_slider (window, first, TRUE);
          time_slider (window, name, FALSE);
        }
    }
}

/* The median of three changes of u. */
static void
time_pool (HwWindow *window, const char *options)
{
  g_autoptr (HwAssignments) assignments = hw_assignments_new ();
  g_autoptr (HwParser) parser = hw_parser_new ("", NULL, hw_field_key_for);
  g_autofree char *line = g_strconcat ("pool ", options, NULL);
  g_auto (GStrv) arguments = g_strsplit (line, " ", -1);
  HwPlotView *view = driver_find (window->pages, HW_TYPE_PLOT_VIEW, 0);
  double first[3], final[3];

  hw_options_add (parser, hw_fields, assignments, HW_SECTION_MAIN);
  g_assert_true (hw_parser_parse (parser, &arguments, NULL));

  g_autoptr (HwScenario) scenario = hw_assignments_build (assignments, NULL);

  hw_document_set_model (window->document, &scenario->model, NULL);
  for (int i = 0; i < 3; i++)
    {
      driver_settle (window);
      g_usleep (20 * G_TIME_SPAN_MILLISECOND);

      g_autoptr (HwFigure) before = hw_figure_ref ((HwFigure *) hw_plot_view_get_figure (view));
      const gint64 began = g_get_monotonic_time ();

      scenario->model.policy.upper[0]++;
      hw_document_set_model (window->document, &scenario->model, NULL);
      await (hw_plot_view_get_figure (view) != before);
      driver_await_frame (window);
      first[i] = hw_seconds_since (began);
      await (!hw_runner_any_busy ());
      final[i] = hw_seconds_since (began);
    }
  g_print ("%g %g\n", median_ms (first, 3) / 1000, median_ms (final, 3) / 1000);
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    HwModel model;
  } cases[] = {
    { "u 10", PLAIN_MODEL (1, 1.2, 0.6, 10, 5, 0) },
    { "u 40", PLAIN_MODEL (1, 1.2, 0.6, 40, 20, 0) },
    { "u 200", PLAIN_MODEL (1, 1.2, 0.6, 200, 100, 0) },
    { "service CV 0.5",
      { WORKLOAD (1, 0.5), { 2, { 1, 1 }, { { 1.2 }, { 0.6 } }, 0 }, { { 40 }, { 20 } } } },
    { "4 to 8 servers",
      { WORKLOAD (5, 1),
        { 2, { 4, 8 }, { { 1.25 }, { 0.625 } }, 0, 2, 0.5 },
        { { 30 }, { 10 } } } },
    { "50 to 60 agents, patience",
      { { 52, 1, 2, 1, 1, HW_DEFAULT_BURST_SHARE, 0, 1 },
        { 2,
          { 50, 60 },
          { { 1, TRUE }, { 1, TRUE } },
          0,
          0,
          HW_DEFAULT_STARTUP_CV,
          .identical_servers = TRUE },
        { { 60 }, { 52 } } } },
    { "8 to 16 servers, bursts",
      { { 9, 1, 0, 1, 3, HW_DEFAULT_BURST_SHARE, 2, 1 },
        { 2,
          { 8, 16 },
          { { 1, TRUE }, { 1, TRUE } },
          0,
          0,
          HW_DEFAULT_STARTUP_CV,
          .identical_servers = TRUE },
        { { 20 }, { 10 } } } },
  };

  HwWindow *window = driver_open ();

  only = argc > 1 ? argv[1] : NULL;
  if (g_strcmp0 (only, "--pools") == 0)
    {
      for (int i = 2; i < argc; i++)
        time_pool (window, argv[i]);
      driver_close (window);
      return 0;
    }

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      hw_document_set_model (window->document, &cases[i].model, NULL);
      time_slider (window, cases[i].name, FALSE);
    }

  HwScenario *scenario = hw_scenario_new ();

  scenario->traffic.backlog = (HwCount){ TRUE, 500 };
  hw_document_commit (window->document, scenario, NULL);
  driver_act (window, "win.page", "over-time");
  time_slider (window, "backlog of 500", FALSE);
  time_pages (window);
  driver_close (window);
  return 0;
}
