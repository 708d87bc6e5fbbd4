/* A sweep on Explore. */

#include "app/plots/hw-sweep-options.h"
#include "driver.h"
#include "support.h"

static int
count_curves (HwPlotView *view)
{
  const HwFigure *figure = hw_plot_view_get_figure (view);
  int count = 0;

  for (guint i = 0; figure != NULL && figure->surface_names[0] != NULL && i < figure->series->len;
       i++)
    count += ((const HwSeries *) figure->series->pdata[i])->readable;
  return count;
}

/* M/M/2 with μ = 1 at a load of 0.75 has a mean wait of 9/7. */
static void
test_click (void)
{
  HwWindow *window = driver_open ();
  gpointer card = driver_child (window->explore, "second");
  HwPlotView *view = driver_find (card, HW_TYPE_PLOT_VIEW, 0);

  hw_document_set_model (window->document, &(HwModel) PLAIN_MODEL (0.5, 0.5, 0.5, 10, 5, 0), NULL);
  driver_act (card, "plot.preset", "delay");
  await (count_curves (view) == 3);
  driver_settle (window);
  driver_point_at_value (view, 0.75, 9.0 / 7);
  driver_xdotool ("click 1");
  await (driver_scenario (window)->model.pool.servers[0] == 2);
  assert_close (hw_model_load (&driver_scenario (window)->model, 1), 0.75, 0.011, 0);
  assert_exact (hw_model_mu (&driver_scenario (window)->model, 1), 1);
  driver_act (window, "win.undo", NULL);
  g_assert_cmpint (driver_scenario (window)->model.pool.servers[0], ==, 1);
  driver_close (window);
}

static double
first_value (HwPlotView *view)
{
  return hw_series_sample (hw_plot_view_get_figure (view)->series->pdata[0], 0)->y;
}

static void
test_options (void)
{
  HwWindow *window = driver_open ();
  gpointer card = driver_child (window->explore, "first"), options;
  HwPlotView *view = driver_find (card, HW_TYPE_PLOT_VIEW, 0);

  driver_act (card, "plot.preset", "cost");
  await (count_curves (view) > 0);
  driver_settle (window);
  driver_click (driver_child (card, "options"));
  await ((options = driver_find (card, HW_TYPE_SWEEP_OPTIONS, 0)) != NULL);
  gtk_editable_set_text (driver_child (options, "values"), "1, many");
  g_signal_emit_by_name (driver_child (options, "values"), "activate");
  await (driver_label (options, "many") != NULL);
  gtk_editable_set_text (driver_child (options, "range"), "5:20:1");
  gtk_editable_set_text (driver_child (options, "values"), "1 2, 3; 4 5");
  gtk_popover_popdown (options);
  await (count_curves (view) == 5);
  g_assert_cmpstr (driver_scenario (window)->plots[HW_SLOT_FIRST].family, ==, "lower=1,2,3,4,5");
  driver_settle (window);

  const double before = first_value (view);

  hw_document_move (window->document, HW_PARAMETER_RHO, 1, 0.9, NULL);
  await (first_value (view) != before);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/families/click", test_click);
  driver_add_test ("/families/options", test_options);
  return g_test_run ();
}
