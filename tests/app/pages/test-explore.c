/* The sidebar and the Explore page, used as a person would. */

#include <math.h>

#include "app/widgets/hw-number-entry.h"
#include "driver.h"
#include "engine/hw-solve.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-cache.h"
#include "support.h"

/* The order of the sidebar's sliders and of their fields. */
enum
{
  RHO_N,
  RHO_H,
  UPPER,
  LOWER
};

static gpointer
field (HwWindow *window, int index)
{
  return driver_find (window->sidebar, HW_TYPE_NUMBER_ENTRY, index);
}

static void
assert_shows_own_model (HwWindow *window)
{
  driver_settle (window);

  g_autoptr (HwSolution) solution = hw_solve (&driver_scenario (window)->model,
                                              HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  g_autofree char *mean = hw_number_rounded (solution->averages.mean_n);
  const HwFigure *density =
      hw_plot_view_get_figure (driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1));

  g_assert_nonnull (driver_label (window->explore, mean));
  assert_exact (hw_distribution_at (solution->sojourn, density->asked.value).cdf,
                density->answer.value);
}

static void
point_at_knob (GtkRange *scale, double offset)
{
  int start, end;

  gtk_range_get_slider_range (scale, &start, &end);
  driver_point (scale, (start + end) / 2.0 + offset,
                gtk_widget_get_height (GTK_WIDGET (scale)) / 2.0);
}

static void
test_drag (void)
{
  HwWindow *window = driver_open ();
  GtkRange *upper = driver_find (window->sidebar, GTK_TYPE_SCALE, UPPER);

  g_assert_nonnull (driver_label (window, "5.855")); /* the paper's Table 2 */
  point_at_knob (upper, 0);
  driver_xdotool ("mousedown 1");
  for (int i = 0; i < 4; i++)
    {
      const int before = driver_scenario (window)->model.policy.upper[0];

      driver_xdotool ("mousemove_relative 25 0");
      await (driver_scenario (window)->model.policy.upper[0] > before);
      assert_shows_own_model (window); /* with the button still down */
    }
  driver_xdotool ("mouseup 1");

  driver_xdotool ("key ctrl+z");
  await (driver_scenario (window)->model.policy.upper[0] == 10);
  g_assert_false (hw_document_can_undo (window->document));
  driver_xdotool ("key ctrl+shift+z");
  await (driver_scenario (window)->model.policy.upper[0] > 20);
  driver_settle (window);

  /* Down to the end, which takes l along. */
  point_at_knob (upper, 0);
  driver_xdotool ("mousedown 1 mousemove_relative -- -20 0");
  driver_point (upper, -8, 5);
  await (driver_scenario (window)->model.policy.upper[0] == 1);
  driver_xdotool ("mouseup 1");
  g_assert_cmpint (driver_scenario (window)->model.policy.lower[0], ==, 2);

  driver_xdotool ("click 4 key Right");
  await (driver_scenario (window)->model.policy.upper[0] == 3);
  assert_shows_own_model (window);
  driver_close (window);
}

static void
test_typing (void)
{
  HwWindow *window = driver_open ();

  driver_type (field (window, RHO_N), "0,9");
  driver_type (field (window, RHO_H), "0.7");
  await (driver_label (window, "4.316") != NULL); /* the paper's Table 2 */

  driver_type (field (window, RHO_H), "1.5");
  await (driver_label (window, "“1.5” is not allowed: it must be a number from 1e-6 to 0.9999")
         != NULL);
  g_assert_nonnull (driver_label (window, "needs a limited waiting room"));
  driver_type (field (window, RHO_H), "0.7");
  await (driver_label (window, "is not allowed") == NULL);
  driver_type (field (window, LOWER), "<b>&");
  await (driver_label (window, "“<b>&” is not allowed: it must be a whole number from 1 to 11")
         != NULL);
  g_assert_cmpfloat (hw_model_load (&driver_scenario (window)->model, 1), ==, 0.7);

  driver_type (field (window, UPPER), "300");
  await (gtk_range_get_value (driver_find (window->sidebar, GTK_TYPE_SCALE, UPPER)) == 300);
  assert_shows_own_model (window);
  driver_close (window);
}

static void
test_markers (void)
{
  HwWindow *window = driver_open ();
  HwPlotView *bars = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 0);
  HwPlotView *density = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1);

  driver_point_at_value (bars, 10.5, 0.05);
  driver_xdotool ("mousedown 1");
  driver_point_at_value (bars, 14.5, 0.05);
  await (driver_scenario (window)->model.policy.upper[0] == 14);
  driver_xdotool ("mouseup 1");
  driver_settle (window);

  driver_point_at_value (density, hw_plot_view_get_figure (density)->asked.value, 0.05);
  driver_xdotool ("mousedown 1");
  driver_point_at_value (density, 5, 0.05);
  await (fabs (driver_scenario (window)->mark.value - 5) < 0.2);
  driver_xdotool ("mouseup 1");
  assert_shows_own_model (window);

  driver_type (driver_find (window->explore, HW_TYPE_NUMBER_ENTRY, 0), "50");
  await (fabs (hw_plot_view_get_figure (density)->answer.value - 0.5) < 1e-9);
  driver_close (window);
}

static void
test_plot_menus (void)
{
  HwWindow *window = driver_open ();
  gpointer card = driver_child (window->explore, "second");
  driver_click (driver_child (card, "first"));
  driver_press (card, "Waiting time");
  await (driver_scenario (window)->plots[HW_SLOT_SECOND].kind == HW_PLOT_WAITING);
  driver_click (driver_child (card, "options"));
  driver_press (card, "Only Those Who Wait");
  await (driver_scenario (window)->plots[HW_SLOT_SECOND].given_wait);
  driver_click (driver_child (card, "first"));
  driver_press (card, "High rate: length of a stay");
  await (g_str_has_prefix (hw_plot_view_get_figure (driver_child (card, "view"))->summary,
                           "High rate: length of a stay. The mean is 10.50"));
  driver_close (window);
}

static guint
count_solves (HwRunner *runner)
{
  return hw_cache_n_solves (hw_runner_peek_workspace (runner));
}

static void
test_room_levels_and_pins (void)
{
  HwWindow *window = driver_open ();
  HwRunner *runner = hw_page_get_runner (window->explore);

  driver_press (window->sidebar, "Waiting room");
  driver_click (driver_child (window->sidebar, "room_switch"));
  await (driver_label (window->explore, "Arrivals turned away") != NULL);
  driver_type (field (window, RHO_H), "1.5");
  await (hw_model_load (&driver_scenario (window)->model, 1) == 1.5);
  assert_shows_own_model (window);
  driver_click (driver_child (window->sidebar, "room_switch"));
  await (driver_label (window, "went from 1.5 to 0.95") != NULL);
  driver_press (window->sidebar, "Waiting room");

  driver_press (window->sidebar, "Levels");
  driver_press (window->sidebar, "Add Level");
  await (driver_label (window->explore, "Time above normal") != NULL);
  assert_shows_own_model (window);
  driver_act (window, "win.undo", NULL);
  driver_press (window->sidebar, "Levels");

  for (int i = 0; i < HW_MAX_PINS; i++)
    {
      hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 11 + i, NULL);
      driver_act (window, "win.pin", NULL);
    }
  driver_click (driver_child (window->explore, "more"));
  await (driver_label (window->explore, "u = 13") != NULL);
  driver_settle (window);

  const guint before = count_solves (runner);

  for (int i = 0; i < 5; i++)
    {
      hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 30 + i, NULL);
      driver_settle (window);
    }
  g_assert_cmpuint (count_solves (runner) - before, ==, 5);

  driver_press (window->sidebar, "u = 12");
  await (driver_scenario (window)->model.policy.upper[0] == 12);
  driver_close (window);
}

/* A slow solve dims the page, and gives way to the next request. */
static void
test_slow_solve (void)
{
  HwWindow *window = driver_open ();
  HwRunner *runner = hw_page_get_runner (window->explore);

  hw_runner_hold_after (runner, 0);
  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 20, NULL);
  await (gtk_widget_has_css_class (GTK_WIDGET (window->explore), "waiting"));

  const guint n_solves = count_solves (runner);

  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 30, NULL);
  await (hw_runner_is_holding (runner) && count_solves (runner) > n_solves);
  g_assert_nonnull (driver_label (window->explore, "5.855"));

  hw_runner_release (runner);
  assert_shows_own_model (window);
  g_assert_false (gtk_widget_has_css_class (GTK_WIDGET (window->explore), "waiting"));
  driver_close (window);
}

static void
test_wheel (void)
{
  HwWindow *window = driver_open ();
  GtkRange *upper = driver_find (window->sidebar, GTK_TYPE_SCALE, UPPER);
  GtkAdjustment *scroll = gtk_scrolled_window_get_vadjustment (
      driver_find (window->sidebar, GTK_TYPE_SCROLLED_WINDOW, 0));

  driver_act (window, "win.example", "processor.highwater");
  driver_settle (window);

  g_autoptr (HwScenario) before = hw_document_dup_scenario (window->document);

  /* The first slider has the focus. */
  point_at_knob (driver_find (window->sidebar, GTK_TYPE_SCALE, RHO_N), 0);
  driver_xdotool ("click --repeat 12 --delay 30 5");
  await (gtk_adjustment_get_value (scroll) > 300);
  g_assert_true (hw_scenario_equal (before, driver_scenario (window)));

  driver_xdotool ("click --repeat 20 --delay 10 4");
  await (gtk_adjustment_get_value (scroll) == 0);
  driver_settle (window);
  point_at_knob (upper, 0);
  driver_xdotool ("click 1 click 4");
  await (driver_scenario (window)->model.policy.upper[0] == 6);
  driver_close (window);
}

static void
test_held (void)
{
  enum
  {
    LAMBDA = 4,
    LOAD_N = 10,
    RATE_N,
    TIME_N,
    LOAD_H,
    RATE_H
  };
  HwWindow *window = driver_open ();

  driver_press (window->sidebar, "Loads and rates");
  gtk_expander_set_expanded (driver_child (window->sidebar, "traffic_expander"), TRUE);
  await (field (window, RATE_H) != NULL);
  driver_type (field (window, RATE_H), "4");
  driver_type (field (window, LAMBDA), "2");
  await (driver_scenario (window)->model.workload.lambda == 2);
  g_assert_true (hw_model_load (&driver_scenario (window)->model, 0) == 1.2
                 && hw_model_load (&driver_scenario (window)->model, 1) == 0.5);
  g_assert_true (gtk_widget_has_css_class (field (window, LOAD_N), "held")
                 && gtk_widget_has_css_class (field (window, RATE_H), "held"));
  g_assert_false (gtk_widget_has_css_class (field (window, LOAD_H), "held"));

  driver_type (field (window, LAMBDA), "5");
  await (driver_label (window, "The service rates are held") != NULL);
  g_assert_null (driver_label (window->sidebar, "slower than the normal one"));
  driver_type (field (window, TIME_N), "1/5");
  await (driver_label (window->sidebar, "slower than the normal one") != NULL);
  g_assert_cmpfloat (driver_scenario (window)->model.pool.speeds[0].value, ==, 5);
  driver_close (window);
}

/* The fields of the sidebar, with the section "Arrivals and servers" open. */
enum
{
  FIELD_UPPER = 2,
  FIELD_LOWER,
  FIELD_LAMBDA,
  FIELD_SERVERS_N,
  FIELD_SERVERS_H,
  FIELD_SERVICE_TIME,
  FIELD_SERVICE_CV,
  FIELD_STARTUP,
  FIELD_STARTUP_CV,
};

static void
test_worker_pool (void)
{
  static const struct
  {
    int index;
    const char *text;
  } entries[] = { { FIELD_LAMBDA, "50" },   { FIELD_SERVERS_N, "4" },
                  { FIELD_SERVERS_H, "8" }, { FIELD_SERVICE_TIME, "1/12" },
                  { FIELD_UPPER, "116" },   { FIELD_LOWER, "1" },
                  { FIELD_STARTUP, "30" } };
  g_autofree char *path = source_path ("data/examples/pool.highwater");
  g_autoptr (HwScenario) example = hw_scenario_open (path, NULL);
  HwWindow *window = driver_open ();

  g_assert_null (driver_find (window->sidebar, GTK_TYPE_SCALE, 4));
  driver_press (window->sidebar, "Arrivals and servers");
  await (field (window, FIELD_STARTUP) != NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (entries); i++)
    driver_type (field (window, entries[i].index), entries[i].text);
  await (hw_model_equal (&driver_scenario (window)->model, &example->model));
  await (driver_label (window->explore, "4.228") != NULL);

  const HwFigure *bars =
      hw_plot_view_get_figure (driver_find (window->explore, HW_TYPE_PLOT_VIEW, 0));

  g_assert_cmpstr (((const HwSeries *) bars->series->pdata[1])->label, ==, "Starting up");
  g_assert_null (driver_label (window->explore, "±"));

  /* A boot of constant length is simulated, and ends at the command line's answer. */
  driver_settle (window);
  hw_runner_hold_after (hw_page_get_runner (window->explore), 1);
  driver_type (field (window, FIELD_STARTUP_CV), "0");
  await (driver_label (window->explore, "Refining…") != NULL);
  hw_runner_release (hw_page_get_runner (window->explore));
  await (driver_label (window->explore, "5.4 million") != NULL);
  g_assert_nonnull (driver_label (window->explore, "3.94\u00a0±\u00a00.04"));
  driver_act (window, "win.undo", NULL);
  await (driver_label (window->explore, "Simulated") == NULL);

  /* Four workers cannot do it alone, so there come more, and the window says so. */
  gtk_drop_down_set_selected (driver_child (driver_child (window->sidebar, "levels"), "control"),
                              1);
  await (driver_label (window, "there are now 5, not 4") != NULL
         && driver_label (window->explore, "Utilization") != NULL);
  g_assert_null (driver_label (window->sidebar, "threshold "));
  g_assert_null (driver_label (window->sidebar, "Start-up"));
  driver_close (window);
}

/* The bars and the means do not wait for the density. */
static void
check_stages (HwModel model)
{
  HwWindow *window = driver_open ();
  g_autoptr (HwSolution) exact = hw_solve_averages (&model);
  g_autofree char *mean = hw_number_rounded (exact->averages.mean_n);
  HwPlotView *bars = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 0),
             *density = driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1);

  hw_runner_hold_after (hw_page_get_runner (window->explore), 0);
  hw_document_set_model (window->document, &model, NULL);
  await (driver_label (window->explore, mean) != NULL);
  assert_contains (hw_plot_view_get_figure (bars)->summary, mean);
  assert_contains (hw_plot_view_get_figure (density)->summary, "5.855");
  g_assert_null (driver_label (window->explore, "10.66"));

  driver_act (window, "win.undo", NULL);
  hw_runner_release (hw_page_get_runner (window->explore));
  await (driver_label (window->explore, "10.66") != NULL);
  assert_contains (hw_plot_view_get_figure (bars)->summary, "5.855");
  driver_close (window);
}

static void
test_stages (void)
{
  check_stages (hw_model_simple (1.2, 0.999, 2000, 1000));
}

static void
test_stages_with_servers (void)
{
  HwModel model = hw_model_simple (1.2, 0.6, 2000, 1000);

  model.pool.servers[0] = 4;
  model.pool.servers[1] = 8;
  check_stages (model);
}

/* A page can outlive its window, and must then not be handed the sketch that was on its way. */
static void
test_outliving (void)
{
  HwWindow *window = driver_open ();
  g_autoptr (GObject) page = g_object_ref (G_OBJECT (window->explore));
  HwPlotView *bars = driver_find (page, HW_TYPE_PLOT_VIEW, 0);
  gpointer document = window->document;

  driver_settle (window);

  const HwFigure *before = hw_plot_view_get_figure (bars);

  g_object_add_weak_pointer (document, &document);
  hw_document_move (document, HW_PARAMETER_UPPER, 0, HW_MAX_UPPER, NULL);
  gtk_window_destroy (GTK_WINDOW (window));
  await (document == NULL && !hw_runner_any_busy ());
  g_assert_true (hw_plot_view_get_figure (bars) == before);
}

/* In a pool, the load sliders count servers, and the running cost follows. */
static void
test_identical_servers (void)
{
  HwWindow *window = driver_open ();

  driver_act (window, "win.example", "pool.highwater");
  await (driver_label (window->sidebar, "Load on 4 servers") != NULL
         && driver_label (window->explore, "Time at 8 servers") != NULL);
  gtk_widget_grab_focus (driver_find (window->sidebar, GTK_TYPE_SCALE, RHO_N));
  driver_xdotool ("key Left");
  await (driver_label (window->sidebar, "Load on 5 servers") != NULL);
  g_assert_cmpfloat (driver_scenario (window)->costs.level[0], ==, 5);
  driver_type (field (window, RHO_H), "0.4");
  await (driver_label (window->sidebar, "Load on 10 servers") != NULL);
  g_assert_cmpfloat (hw_model_mu (&driver_scenario (window)->model, 1), ==, 12);

  /* Once they may differ, a load is a speed again. */
  gtk_switch_set_active (driver_child (driver_child (window->sidebar, "traffic"), "identical"),
                         FALSE);

  g_autofree char *text = hw_scenario_file_format (driver_scenario (window));
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  g_autoptr (HwScenario) saved = hw_scenario_parse (bytes, "saved", NULL);

  assert_contains (text, "format=3");
  g_assert_false (saved->model.pool.identical_servers);
  driver_type (field (window, RHO_H), "0.8");
  await (driver_label (window->sidebar, "a service takes 0.16 s when there are 10") != NULL);
  driver_close (window);
}

static void
test_service_levels (void)
{
  HwWindow *window = driver_open ();
  gpointer promise = driver_child (window->sidebar, "promise");
  gpointer giving_up = driver_child (window->sidebar, "patience_switch");

  driver_press (window->sidebar, "Promise");
  await (gtk_widget_get_mapped (driver_child (promise, "promised")));
  driver_settle (window);
  driver_click (driver_child (promise, "promised"));
  await (driver_label (window->explore, "In time, of 95% promised") != NULL);
  gtk_drop_down_set_selected (driver_child (promise, "on"), HW_ON_WAIT);
  await (driver_label (window->explore, "Mean wait") != NULL);
  g_assert_cmpint (driver_scenario (window)->plots[HW_SLOT_SECOND].kind, ==, HW_PLOT_WAITING);

  /* Patience allows an overload, and taking it away ends that. */
  gtk_switch_set_active (giving_up, TRUE);
  await (driver_label (window->explore, "Arrivals who give up") != NULL);
  driver_type (field (window, RHO_H), "1.1");
  await (hw_model_load (&driver_scenario (window)->model, 1) == 1.1);
  gtk_switch_set_active (giving_up, FALSE);
  await (driver_label (window->explore, "Arrivals who give up") == NULL);
  g_assert_cmpfloat (hw_model_load (&driver_scenario (window)->model, 1), <, 1);

  driver_act (window, "win.example", "call-centre.highwater");
  await (driver_label (window->explore, "In time, of 80% promised") != NULL);
  g_assert_true (gtk_switch_get_active (giving_up));
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/drag", test_drag);
  driver_add_test ("/window/typing", test_typing);
  driver_add_test ("/window/markers", test_markers);
  driver_add_test ("/window/plot-menus", test_plot_menus);
  driver_add_test ("/window/room-levels-and-pins", test_room_levels_and_pins);
  driver_add_test ("/window/slow-solve", test_slow_solve);
  driver_add_test ("/window/wheel", test_wheel);
  driver_add_test ("/window/held", test_held);
  driver_add_test ("/window/worker-pool", test_worker_pool);
  driver_add_test ("/window/stages", test_stages);
  driver_add_test ("/window/stages-with-servers", test_stages_with_servers);
  driver_add_test ("/window/outliving", test_outliving);
  driver_add_test ("/window/identical-servers", test_identical_servers);
  driver_add_test ("/window/service-levels", test_service_levels);
  return g_test_run ();
}
