/* The Optimize, Paper and Simulate pages. */
#include "app/pages/hw-simulate-page.h"
#include "driver.h"
#include "scenario/hw-scenario-file.h"

static void
test_optimize (void)
{
  HwWindow *window = driver_open ();

  driver_xdotool ("key alt+2");
  await (driver_label (window, "Best: u = 12, l = 3, at a cost of 10.18") != NULL);
  driver_press (window, "Apply");
  await (driver_scenario (window)->model.policy.upper[0] == 12
         && driver_scenario (window)->model.policy.lower[0] == 3);
  driver_settle (window);

  driver_point_at_value (driver_find (window->optimize, HW_TYPE_PLOT_VIEW, 0), 20, 8);
  driver_xdotool ("click 1");
  await (driver_scenario (window)->model.policy.upper[0] == 20
         && driver_scenario (window)->model.policy.lower[0] == 8);
  driver_xdotool ("key Right Up Return");
  await (driver_scenario (window)->model.policy.upper[0] == 21
         && driver_scenario (window)->model.policy.lower[0] == 9);

  /* Nothing is called the best, or said to save, if the promise cannot be kept. */
  HwScenario *scenario = hw_document_dup_scenario (window->document);

  scenario->promise = (HwPromise){ 0.99, 0.1 };
  hw_document_commit (window->document, scenario, NULL);
  await (driver_label (window, "The promise cannot be kept") != NULL);
  g_assert_null (driver_label (driver_child (window->optimize, "bills"), "Best"));
  g_assert_null (driver_label (window->optimize, "saves"));
  g_assert_null (driver_label (window->optimize, "★"));
  driver_close (window);
}

static void
test_paper (void)
{
  HwWindow *window = driver_open ();

  driver_act (window, "win.page", "paper");
  driver_press (window->paper, "0.202");
  await (hw_model_load (&driver_scenario (window)->model, 0) == 0.9
         && driver_scenario (window)->model.policy.upper[0] == 5);
  driver_press (window->paper, "Figure 8");
  await (driver_label (window->explore, "12.03") != NULL);
  g_assert_cmpint (driver_scenario (window)->n_pins, ==, 3);
  g_assert_nonnull (driver_label (window->sidebar, "Figure 8 of Rao"));
  hw_document_move (window->document, HW_PARAMETER_LOWER, 0, 11, NULL);
  g_assert_null (driver_label (window->sidebar, "Figure 8 of Rao"));
  driver_close (window);
}

static void
test_simulate (void)
{
  HwWindow *window = driver_open ();
  HwPage *page = window->simulate;

  driver_act (window, "win.page", "simulate");
  await (driver_label (page, "Nobody has been served") != NULL);
  driver_type (driver_child (page, "seed"), "1");
  driver_press (page, "Follow One");
  driver_click (gtk_widget_get_next_sibling (driver_child (page, "play")));
  await (driver_label (page, "number 1 in line, with 0 behind") != NULL);
  driver_press (page, "Burst");
  await (driver_label (page, "with 12 behind") != NULL);

  gtk_adjustment_set_value (driver_child (page, "speed"), 4);
  driver_click (driver_child (page, "play"));
  await (driver_label (page, " ± ") != NULL && driver_label (page, "instead of") != NULL);

  /* Hidden, the run stands still, although Play is on. */
  HwPlotView *path = driver_find (page, HW_TYPE_PLOT_VIEW, 1);

  driver_act (window, "win.page", "explore");
  driver_settle (window);

  const double hidden_at = hw_plot_view_get_figure (path)->x.to;

  for (int frame = 0; frame < 20; frame++)
    driver_await_frame (window);
  g_assert_cmpfloat (hw_plot_view_get_figure (path)->x.to, ==, hidden_at);

  driver_act (window, "win.page", "simulate");
  await (hw_plot_view_get_figure (path)->x.to > hidden_at);
  driver_click (driver_child (page, "play"));
  hw_document_move (window->document, HW_PARAMETER_UPPER, 0, 20, NULL);
  await (driver_label (page, "Nobody has been served yet. The exact mean sojourn is 10.26")
         != NULL);

  /* Another scenario starts with an empty queue, at rest. */
  driver_press (page, "Burst");
  driver_click (driver_child (page, "play"));
  await (gtk_toggle_button_get_active (driver_child (page, "play")));
  driver_act (window, "win.example", "checkout.highwater");
  driver_settle (window);
  g_assert_false (gtk_toggle_button_get_active (driver_child (page, "play")));
  g_assert_true (
      g_str_has_prefix (hw_plot_view_get_figure (driver_find (page, HW_TYPE_PLOT_VIEW, 0))->summary,
                        "Customers present: 0."));
  driver_close (window);
}

static void
open_options (HwWindow *window, const char *lines)
{
  g_autoptr (GBytes) bytes = g_bytes_new (lines, strlen (lines));

  hw_document_commit (window->document, hw_scenario_parse (bytes, "test", NULL), NULL);
  driver_act (window, "win.page", "optimize");
}

static void
test_fixed_level_recommended (void)
{
  HwWindow *window = driver_open ();

  open_options (window, "[Queue]\nlambda=50\nmu-n=48\nmu-h=96\ncost-n=4\ncost-h=8\ncost-up=240\n"
                        "cost-down=0\ncost-holding=0\npromise=95%:0.2");
  await (driver_label (window, "Stay at the high rate: switching does not pay") != NULL);
  g_assert_nonnull (
      driver_label (window, "It costs 8.00, and the best thresholds, u = 11, l = 1, cost 153.4."));
  driver_press (window, "Apply");
  await (driver_scenario (window)->model.policy.is_fixed);
  g_assert_cmpint (driver_scenario (window)->model.policy.fixed_level, ==, 1);
  driver_settle (window);
  g_assert_false (gtk_widget_get_sensitive (driver_child (window->optimize, "apply")));

  /* The map is still there, and leads back to thresholds. */
  driver_point_at_value (driver_find (window->optimize, HW_TYPE_PLOT_VIEW, 0), 12, 6);
  driver_xdotool ("click 1");
  await (!driver_scenario (window)->model.policy.is_fixed);
  g_assert_cmpint (driver_scenario (window)->model.policy.upper[0], ==, 12);
  driver_close (window);
}

static void
test_second_pair (void)
{
  HwWindow *window = driver_open ();

  open_options (window, "[Queue]\nupper=3\nlower=2\ncapacity=14\nlevel=0.4:6:4:25");
  driver_settle (window);

  HwPlotView *map = driver_find (window->optimize, HW_TYPE_PLOT_VIEW, 0);

  driver_act (map, "plot.pair", "2");
  driver_settle (window);
  driver_point_at_value (map, 9, 7);
  driver_xdotool ("click 1");
  await (driver_scenario (window)->model.policy.upper[1] == 9);
  g_assert_cmpint (driver_scenario (window)->model.policy.lower[1], ==, 7);
  g_assert_cmpint (driver_scenario (window)->model.policy.upper[0], ==, 3);
  driver_close (window);
}

/* The advice comes before the map is full, and stays if that is cancelled. */
static void
test_long_search (void)
{
  HwWindow *window = driver_open ();
  HwRunner *runner = hw_page_get_runner (window->optimize);

  hw_runner_hold_after (runner, 1);
  open_options (window, "[Search]\nmax-upper=60\n[Map]\nmeasure=sojourn_p95");
  await (hw_runner_is_holding (runner));

  HwPlotView *map = driver_find (window->optimize, HW_TYPE_PLOT_VIEW, 0);

  while (driver_label (window->optimize, "Best: u = 12, l = 3") == NULL)
    {
      hw_runner_hold_after (runner, 1);
      await (hw_runner_is_holding (runner));
    }

  const HwHeat *heat = hw_plot_view_get_figure (map)->heat;

  g_assert_cmpfloat (heat->values[hw_heat_index (heat, (HwCell){ 10, 5 })], >, 5);
  g_assert_nonnull (driver_label (window->optimize, " left"));
  driver_press (window->optimize, "Cancel");
  await (!hw_runner_any_busy ());
  g_assert_null (driver_label (window->optimize, " left"));
  g_assert_nonnull (driver_label (window->optimize, "Best: u = 12, l = 3"));

  hw_runner_hold_after (runner, 1);
  driver_press (window->optimize, "Go On");
  await (driver_label (window->optimize, " left") != NULL);

  /* Leaving the page ends the search. */
  driver_act (window, "win.page", "explore");
  driver_settle (window);
  driver_close (window);
}

/* With every column and three fixed levels, on a small screen. */
static void
test_table_fits (void)
{
  HwWindow *window = driver_open ();
  GtkWidget *bills = driver_child (window->optimize, "bills");
  GtkWidget *scroller = gtk_widget_get_ancestor (bills, GTK_TYPE_SCROLLED_WINDOW);
  graphene_rect_t bounds;

  gtk_window_set_default_size (GTK_WINDOW (window), 1024, 600);
  await (gtk_widget_get_width (GTK_WIDGET (window)) <= 1024);
  open_options (
      window,
      "[Queue]\ntime-unit=min\nupper=3\nlower=2\ncapacity=12\nlevel=0.4:6:4:25\npromise=0.98:6");
  await (driver_label (bills, "Always level 3") != NULL);
  driver_settle (window);
  g_assert_nonnull (driver_label (bills, "Loss"));
  g_assert_true (gtk_widget_compute_bounds (bills, GTK_WIDGET (window), &bounds));
  g_assert_cmpfloat (bounds.size.width, <=, gtk_widget_get_width (scroller));
  g_assert_cmpfloat (bounds.origin.x + bounds.size.width, <=, 1024);
  g_assert_cmpfloat (bounds.origin.y + bounds.size.height, <=, 600);
  driver_close (window);
}

static gboolean
has_series (HwPlotView *view, const char *label)
{
  const HwFigure *figure = hw_plot_view_get_figure (view);

  for (guint i = 0; figure != NULL && i < figure->series->len; i++)
    if (g_strcmp0 (((const HwSeries *) figure->series->pdata[i])->label, label) == 0)
      return TRUE;
  return FALSE;
}

/* The run is shown before the exact mean of a long course, and before a slow density. */
static void
test_simulate_ahead (void)
{
  HwWindow *window = driver_open ();
  HwScenario *scenario = hw_scenario_new ();

  driver_act (window, "win.page", "simulate");
  driver_settle (window);

  HwPlotView *path = driver_find (window->simulate, HW_TYPE_PLOT_VIEW, 1),
             *sojourns = driver_find (window->simulate, HW_TYPE_PLOT_VIEW, 4);

  HwRunner *preparer = hw_page_get_second_runner (window->simulate);

  hw_runner_hold_after (preparer, 0);
  scenario->model = hw_model_simple (2, 0.99, 1000, 500);
  scenario->traffic.backlog = (HwCount){ TRUE, 1100 };
  hw_document_commit (window->document, scenario, NULL);
  await (driver_label (window->simulate, "Present: 1100.") != NULL);
  g_assert_false (has_series (path, "Exact mean"));
  g_assert_cmpfloat (hw_plot_view_get_figure (sojourns)->x.to, <, 100);

  hw_runner_release (preparer);
  await (has_series (path, "Exact mean"));
  g_assert_cmpfloat (hw_plot_view_get_figure (sojourns)->x.to, >, 1000);
  driver_close (window);
}

/* Any warning is fatal. */
static void
test_shortcuts (void)
{
  HwWindow *window = driver_open ();

  driver_act (window, "win.show-help-overlay", NULL);
  await (driver_dialog () != NULL && driver_label (driver_dialog (), "Export") != NULL);
  driver_await_frame (driver_dialog ());
  driver_xdotool ("key Escape");
  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_close (window);
}

/* In steady traffic the helper is never needed, but the lunch rush needs one. */
static void
test_refuted_advice (void)
{
  HwWindow *window = driver_open ();
  HwRunner *runner = hw_page_get_runner (window->optimize);

  driver_act (window, "win.example", "canteen.highwater");

  HwScenario *scenario = hw_document_dup_scenario (window->document);

  scenario->model.workload.lambda = 0.6;
  hw_document_commit (window->document, scenario, NULL);
  hw_runner_hold_after (runner, 1);
  driver_act (window, "win.page", "optimize");
  for (int is_final = 0; is_final < 2; is_final++)
    {
      await (driver_label (window->optimize, "On the log, “Always normal” breaks the promise")
             != NULL);
      g_assert_null (driver_label (window->optimize, "Apply"));
      g_assert_null (driver_label (window->optimize, "★"));
      g_assert_nonnull (driver_label (window->optimize, "In time, log"));
      hw_runner_release (runner);
      driver_settle (window);
    }
  g_assert_null (driver_label (window->optimize, "Traffic can rise"));
  driver_press (window->optimize, "Details");
  await (driver_label (window->optimize, "Traffic can rise") != NULL);
  driver_xdotool ("key Escape");
  driver_press (window->optimize, "Search the Log");
  await (driver_label (window->replay, "The cheapest for this log: u = ") != NULL);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/optimize", test_optimize);
  driver_add_test ("/window/paper", test_paper);
  driver_add_test ("/window/simulate", test_simulate);
  driver_add_test ("/window/fixed-level-recommended", test_fixed_level_recommended);
  driver_add_test ("/window/second-pair", test_second_pair);
  driver_add_test ("/window/long-search", test_long_search);
  driver_add_test ("/window/table-fits", test_table_fits);
  driver_add_test ("/window/simulate-ahead", test_simulate_ahead);
  driver_add_test ("/window/shortcuts", test_shortcuts);
  driver_add_test ("/window/refuted-advice", test_refuted_advice);
  return g_test_run ();
}
