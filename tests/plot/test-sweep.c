/* Sweeps whose points are simulated. */

#include <math.h>

#include "plot/hw-plot.h"
#include "support.h"

/* M/D/1 settles in thousands of customers at a load of 0.5, and in hundreds of millions at 0.9999.
 */
static void
test_too_short (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  g_autoptr (HwCache) cache = hw_cache_new ();
  const HwModel controlled = hw_model_simple (0.5, 0.5, 5, 2);
  HwPlotSpec spec = { HW_PLOT_SWEEP, .measure = HW_MEASURE_MEAN_N,
                      .vary = "rho-n=0.5:0.9999:0.4999" };

  scenario->model = hw_model_fixed_at (&controlled, 0);
  scenario->model.workload.service_cv = 0;
  hw_cache_set_customers (cache, 100000);

  g_autoptr (HwFigure) figure = hw_plot (&(HwPlotter){ scenario, cache, 64, TRUE }, &spec, NULL);
  g_autofree char *csv = hw_table_to_csv (figure->table, HW_CSV_PLAIN);
  const HwSeries *line = figure->series->pdata[0], *doubtful = figure->series->pdata[1];

  g_assert_true (g_regex_match_simple ("^rho-n,mean_n,mean_n_low,mean_n_high,too_short\n"
                                       "0.5,[0-9.]+,[0-9.]+,[0-9.]+,0\n0.9999,[0-9.]+,,,1\n$",
                                       csv, 0, 0));

  /* Pollaczek and Khinchine. */
  assert_close (hw_series_sample (line, 0)->y, 0.75, 2 * hw_series_sample (line, 0)->error, 0);
  g_assert_true (isnan (hw_series_sample (line, 1)->y));
  assert_contains (doubtful->label, "too briefly");
  g_assert_cmpfloat (hw_series_sample (doubtful, 0)->x, ==, 0.9999);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/sweep/too-short", test_too_short);
  return g_test_run ();
}
