/* From a dropped log to its replay. */

#include <glib/gstdio.h>

#include "driver.h"
#include "model/hw-traffic-edit.h"
#include "support.h"

static gpointer
await_dialog (const char *text)
{
  gpointer dialog;

  await ((dialog = driver_dialog ()) != NULL && driver_label (dialog, text) != NULL);
  driver_await_frame (dialog);
  return dialog;
}

static void
use_log (HwWindow *window, gpointer dialog)
{
  driver_press (dialog, "Use This Log");
  await (gtk_window_is_active (GTK_WINDOW (window))
         && gtk_widget_get_mapped (GTK_WIDGET (window->plan)));
  driver_press (window->view_switcher, "Replay the Sliders");
  await (gtk_widget_get_mapped (GTK_WIDGET (window->replay)));
  driver_settle (window);
}

static void
test_drop_to_replay (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *text = read_source ("data/examples/canteen.csv"),
                  *path = write_scratch ("<b>day.csv", text);

  driver_drop (window, path);

  gpointer dialog = await_dialog ("The rate drifts");

  g_assert_nonnull (driver_label (dialog, "1.39"));
  g_assert_nonnull (driver_find (dialog, HW_TYPE_PLOT_VIEW, 1));
  use_log (window, dialog);
  assert_close (driver_scenario (window)->model.workload.lambda, 411 / 17681.0, 0, 1e-5);
  g_assert_cmpint (driver_scenario (window)->traffic.n_steps, ==, 4);
  g_assert_nonnull (driver_label (window->replay, "<b>day.csv"));

  HwPlotView *view = driver_find (window->replay, HW_TYPE_PLOT_VIEW, 0);
  const double peak = hw_plot_view_get_figure (view)->y.to;

  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 60, NULL);
  await (hw_plot_view_get_figure (view)->y.to > peak + 30);

  driver_press (window->replay, "Find the Cheapest");
  await (driver_label (window->replay, "★") != NULL);
  driver_settle (window);
  driver_press (window->replay, "Apply");
  await (driver_scenario (window)->model.policy.upper[0] < 60);
  driver_settle (window);

  g_autofree char *policy =
      g_strdup_printf ("this log: u = %d,", driver_scenario (window)->model.policy.upper[0]);

  g_assert_nonnull (driver_label (window->replay, policy));

  /* Without its log the scenario stays, and without the reference the replay goes. */
  g_assert_cmpint (g_remove (path), ==, 0);
  driver_act (window, "win.undo", NULL);
  await (driver_label (window->replay, "Cannot read") != NULL);
  driver_act (window, "win.undo", NULL);
  driver_act (window, "win.undo", NULL);
  await (driver_label (window->plan, "Import a Log") != NULL);
  assert_exact (driver_scenario (window)->model.workload.lambda, 1);
  driver_close (window);
}

/* Nothing can be guessed here, and the headings would be markup. */
static void
test_correction (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *path = write_scratch ("odd.txt", "<i>a;b&c\n3;40\n1;20\n2;30\n");

  driver_drop (window, path);

  gpointer dialog = await_dialog ("not obvious"), form = driver_child (dialog, "form");

  g_assert_nonnull (driver_label (driver_child (dialog, "preview"), "<i>a"));
  g_assert_false (gtk_widget_get_sensitive (driver_child (dialog, "use")));
  gtk_widget_grab_focus (driver_child (form, "arrivals"));
  gtk_drop_down_set_selected (driver_child (form, "arrivals"), 3);
  gtk_drop_down_set_selected (driver_child (form, "services"), 1);
  gtk_drop_down_set_selected (driver_child (form, "service"), 1);
  gtk_drop_down_set_selected (driver_child (form, "unit"), 3);
  await_dialog ("Gaps between arrivals: “<i>a” (min). Service times: “b&c” (min).");
  use_log (window, dialog);
  assert_close (driver_scenario (window)->model.workload.lambda, 2 / 180.0, 0, 1e-5);
  g_assert_cmpstr (driver_scenario (window)->log.columns[HW_ROLE_SERVICE], ==, "b&c");

  /* The choices come back. */
  driver_act (window, "win.refit", NULL);
  await_dialog ("Service times: “b&c” (min).");
  driver_xdotool ("key Escape");
  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_close (window);
}

static void
test_example (void)
{
  HwWindow *window = driver_open ();

  driver_act (window, "win.example", "canteen.highwater");
  await (gtk_widget_get_mapped (GTK_WIDGET (window->plan)));
  driver_act (window, "win.replay", NULL);
  await (driver_label (window->replay, "Rows used: 412.") != NULL);
  g_assert_nonnull (driver_label (window->sidebar, "The log is simulated"));

  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 1, NULL);
  await (driver_label (window->replay, ">\u00a099.99%") != NULL);
  driver_close (window);
}

static void
test_logged_traffic (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *text = read_source ("data/examples/canteen.csv"),
                  *path = write_scratch ("traffic.csv", text);

  driver_act (window, "win.page", "over-time");
  driver_settle (window);
  g_assert_null (driver_label (window->sidebar, "From the Log"));
  driver_drop (window, path);
  use_log (window, await_dialog ("The rate drifts"));

  const HwTraffic logged = driver_scenario (window)->traffic;
  const double until = driver_scenario (window)->until;

  driver_act (window, "win.page", "over-time");
  hw_document_move (window->document, HW_PARAMETER_RHO, 0, 0.7, NULL);
  driver_settle (window);
  driver_press (window->sidebar, "Surge");
  await (driver_scenario (window)->traffic.n_steps == 2);

  const HwModel model = driver_scenario (window)->model;

  g_assert_nonnull (driver_label (window->sidebar, "From the Log"));
  driver_press (window->sidebar, "From the Log");
  await (driver_scenario (window)->traffic.n_steps == logged.n_steps);
  g_assert_cmpmem (&driver_scenario (window)->traffic, sizeof logged, &logged, sizeof logged);
  g_assert_cmpfloat (driver_scenario (window)->until, ==, until);
  g_assert_true (hw_model_equal (&driver_scenario (window)->model, &model));
  driver_act (window, "win.undo", NULL);
  g_assert_cmpint (driver_scenario (window)->traffic.n_steps, ==, 2);

  /* A later choice wins over a log that is still being read. */
  gpointer panel = driver_child (window->sidebar, "course");

  g_signal_emit_by_name (driver_child (panel, "from_log"), "clicked");
  gtk_widget_activate_action (panel, "course.pattern", "i", HW_PATTERN_RUSH_HOUR);
  driver_settle (window);
  g_assert_cmpint (driver_scenario (window)->traffic.n_steps, ==, 6);

  g_assert_cmpint (g_remove (path), ==, 0);
  driver_press (window->sidebar, "From the Log");
  await (driver_label (window, "Cannot read") != NULL);
  g_assert_cmpint (driver_scenario (window)->traffic.n_steps, ==, 6);
  driver_close (window);
}

/* The dialog asks what the rows are, and shows what it takes each column for. */
static void
test_counts (void)
{
  HwWindow *window = driver_open ();
  g_autofree char *path = write_scratch (
      "counts.csv",
      "time,shop,heads\n9:00,a,300\n9:00,b,1\n9:30,a,900\n9:30,b,1\n10:00,a,600\n10:00,b,1\n");

  driver_drop (window, path);

  gpointer dialog = await_dialog ("table of metrics"), form = driver_child (dialog, "form");

  g_assert_null (driver_label (driver_child (dialog, "preview"), "Number who came"));
  gtk_drop_down_set_selected (driver_child (form, "rows"), 2);
  await_dialog ("counted in “heads”, in intervals of 30 min");
  g_assert_nonnull (driver_label (driver_child (dialog, "preview"), "Number who came"));

  gtk_editable_set_text (driver_child (form, "where"), "shop");
  await_dialog ("COLUMN=VALUE");
  gtk_editable_set_text (driver_child (form, "where"), "shop=a; shop=c");
  await_dialog ("Rows used: 3, with shop = a, shop = c.");
  use_log (window, dialog);
  assert_close (driver_scenario (window)->model.workload.lambda, 1 / 3.0, 0, 1e-5);
  g_assert_cmpstr (driver_scenario (window)->log.conditions, ==, "shop=a\nshop=c");
  await (driver_label (window->replay, "drawn at random within each interval") != NULL);

  const HwFigure *figure =
      hw_plot_view_get_figure (driver_find (window->replay, HW_TYPE_PLOT_VIEW, 0));
  const HwFrame frame = hw_frame_for (figure);
  const HwTicks ticks = hw_scale_ticks (&frame.x, 4);
  g_autofree char *label = hw_ticks_label (&ticks, 1);

  g_assert_cmpstr (label, ==, "09:30");
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/drop-to-replay", test_drop_to_replay);
  driver_add_test ("/window/correction", test_correction);
  driver_add_test ("/window/example-log", test_example);
  driver_add_test ("/window/logged-traffic", test_logged_traffic);
  driver_add_test ("/window/counts", test_counts);
  return g_test_run ();
}
