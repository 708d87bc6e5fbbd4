/* The Over Time page, a given place in line, and how the Simulate page follows the traffic. */

#include "driver.h"
#include "scenario/hw-scenario-file.h"
#include "support.h"

enum
{
  COURSE,
  MOMENT,
  TRAFFIC,
};

static HwPlotView *
view_of (HwWindow *window, int index)
{
  return driver_find (window->over_time, HW_TYPE_PLOT_VIEW, index);
}

static const HwTraffic *
traffic_of (HwWindow *window)
{
  return &driver_scenario (window)->traffic;
}

static void
test_backlog (void)
{
  HwWindow *window = driver_open ();
  gpointer panel = driver_child (window->sidebar, "course");

  driver_xdotool ("key alt+3");
  await (gtk_widget_get_mapped (panel));
  driver_settle (window);
  driver_type (driver_child (panel, "backlog"), "500");
  await (driver_label (window->over_time, "744.0") != NULL
         && driver_label (window->over_time, "858.6") != NULL);
  driver_settle (window);

  driver_point_at_value (view_of (window, COURSE), 300, 100);
  driver_xdotool ("click 1");
  await (driver_scenario (window)->moment == 300);
  driver_settle (window);
  assert_contains (hw_plot_view_get_figure (view_of (window, MOMENT))->summary,
                   "The mean is 300.0");

  /* However far the cursor has run, that is one step to undo. */
  hw_runner_hold_after (hw_page_get_runner (window->over_time), 20);
  driver_click (driver_child (window->over_time, "play"));
  await (driver_scenario (window)->moment > 330);
  driver_click (driver_child (window->over_time, "play"));
  await (!gtk_toggle_button_get_active (driver_child (window->over_time, "play")));
  hw_runner_release (hw_page_get_runner (window->over_time));
  driver_act (window, "win.undo", NULL);
  g_assert_cmpfloat (driver_scenario (window)->moment, ==, 300);

  driver_act (window, "win.page", "simulate");
  await (driver_label (window->simulate, "Present: 500.") != NULL);
  driver_type (driver_child (window->simulate, "burst_size"), "40");
  driver_press (window->simulate, "Burst");
  await (driver_label (window->simulate, "Present: 540.") != NULL);
  driver_close (window);
}

static void
drag (HwWindow *window, double x0, double y0, double x1, double y1)
{
  driver_settle (window);
  driver_point_at_value (view_of (window, TRAFFIC), x0, y0);
  driver_xdotool ("mousedown 1");
  driver_point_at_value (view_of (window, TRAFFIC), x1, y1);
}

static void
test_traffic (void)
{
  HwWindow *window = driver_open ();

  driver_act (window, "win.page", "over-time");
  driver_settle (window);
  driver_press (window->sidebar, "Surge");
  await (traffic_of (window)->n_steps == 2);
  g_assert_true (traffic_of (window)->steps[0].time == 10
                 && traffic_of (window)->steps[0].factor == 2.5);
  await (driver_label (window->over_time, "Time of the peak") != NULL
         && driver_label (window->over_time, "30.00") != NULL);
  g_assert_nonnull (driver_label (window->over_time, "Mean recovers at"));

  drag (window, 20, 2.5, 20, 2);
  await (traffic_of (window)->steps[0].factor == 2);
  driver_xdotool ("mouseup 1");
  drag (window, 30, 1.5, 50, 1.5);
  await (ABS (traffic_of (window)->steps[1].time - 50) < 0.6);
  driver_xdotool ("mouseup 1");

  driver_settle (window);
  driver_point_at_value (view_of (window, TRAFFIC), 75, 0.5);
  driver_xdotool ("click --repeat 2 --delay 60 1");
  await (traffic_of (window)->n_steps == 3);
  g_assert_cmpfloat (traffic_of (window)->steps[2].factor, ==, 1);
  driver_settle (window);
  driver_point_at_value (view_of (window, TRAFFIC), 90, 0.5);
  driver_xdotool ("key Up Up");
  await (traffic_of (window)->steps[2].factor == 1.2);

  /* A pin meets the same traffic, and a file keeps it all. */
  driver_act (window, "win.pin", NULL);
  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 30, NULL);
  driver_settle (window);

  const HwSeries *pin = hw_plot_view_get_figure (view_of (window, COURSE))->series->pdata[2];
  char *text = hw_scenario_file_format (driver_scenario (window));
  g_autoptr (GBytes) bytes = g_bytes_new_take (text, strlen (text));
  g_autoptr (HwScenario) saved = hw_scenario_parse (bytes, "saved", NULL);

  assert_contains (pin->label, "<i>u</i> = 10");
  assert_close (hw_series_sample (pin, 0)->y, 5.8552, 1e-4, 0);
  assert_contains (text, "format=2");
  g_assert_cmpmem (&saved->traffic, sizeof (HwTraffic), traffic_of (window), sizeof (HwTraffic));
  driver_close (window);
}

static void
test_typed_steps (void)
{
  HwWindow *window = driver_open ();
  gpointer panel = driver_child (window->sidebar, "course");

  driver_act (window, "win.page", "over-time");
  gtk_expander_set_expanded (driver_child (panel, "expander"), TRUE);
  gtk_widget_activate_action (panel, "course.pattern", "i", HW_PATTERN_NONE);
  driver_settle (window);
  driver_press (panel, "Add a Step");
  await (traffic_of (window)->n_steps == 1);
  driver_settle (window);
  driver_type (gtk_grid_get_child_at (driver_child (panel, "steps"), 1, 1), "1,5");
  driver_type (gtk_grid_get_child_at (driver_child (panel, "steps"), 0, 1), "7");
  await (traffic_of (window)->steps[0].time == 7 && traffic_of (window)->steps[0].factor == 1.5);
  driver_type (driver_child (panel, "period"), "5");
  await (driver_label (window, "The period must be longer") != NULL);
  driver_click (gtk_grid_get_child_at (driver_child (panel, "steps"), 2, 1));
  await (traffic_of (window)->n_steps == 0);
  driver_close (window);
}

/* The page opens on a surge, which is nobody's work until it is changed. */
static void
test_example_surge (void)
{
  HwWindow *window = driver_open ();

  driver_show_page (window, "over-time");
  await (driver_label (window->over_time, "Mean recovers at") != NULL);
  g_assert_false (hw_document_is_modified (window->document)
                  || hw_document_can_undo (window->document));
  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 12, NULL);
  g_assert_cmpint (traffic_of (window)->n_steps, >, 0);
  driver_show_page (window, "explore");
  g_assert_cmpint (traffic_of (window)->n_steps, ==, 0);
  g_assert_cmpint (driver_scenario (window)->model.policy.upper[0], ==, 12);

  driver_show_page (window, "over-time");

  HwScenario *changed = hw_document_dup_scenario (window->document);

  changed->traffic.steps[0].factor = 7;
  hw_document_commit (window->document, changed, NULL);
  driver_show_page (window, "explore");
  g_assert_cmpfloat (traffic_of (window)->steps[0].factor, ==, 7);
  driver_close (window);
}

static void
test_place_in_line (void)
{
  HwWindow *window = driver_open ();

  driver_settle (window);
  driver_point_at_value (driver_find (window->explore, HW_TYPE_PLOT_VIEW, 0), 14, 0.05);
  driver_xdotool ("click 1");
  await (driver_label (window->explore, "Sojourn with 14 ahead") != NULL);
  driver_settle (window);

  const HwSeries *alone =
      hw_plot_view_get_figure (driver_find (window->explore, HW_TYPE_PLOT_VIEW, 1))
          ->series->pdata[2];

  g_assert_cmpstr (alone->label, ==, "If nobody came later: mean 11.40");
  driver_xdotool ("key Left Return");
  await (hw_scenario_found (driver_scenario (window)).value == 13);
  driver_settle (window);
  driver_click (driver_child (driver_child (window->explore, "second"), "anyone"));
  await (!hw_scenario_found (driver_scenario (window)).is_set);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/backlog", test_backlog);
  driver_add_test ("/window/traffic", test_traffic);
  driver_add_test ("/window/typed-steps", test_typed_steps);
  driver_add_test ("/window/example-surge", test_example_surge);
  driver_add_test ("/window/place-in-line", test_place_in_line);
  return g_test_run ();
}
