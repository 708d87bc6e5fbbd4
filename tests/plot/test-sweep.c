/* The curves of a sweep, and what is marked on them. */

#include <math.h>

#include "plot/hw-plot.h"
#include "support.h"

static HwFigure *
plot (const HwScenario *scenario, const HwPlotSpec *spec)
{
  g_autoptr (HwCache) cache = hw_cache_new ();
  HwFigure *figure = hw_plot (&(HwPlotter){ scenario, cache }, spec, NULL);

  g_assert_no_error (figure->notice);
  return figure;
}

/* The @index-th of that shape which has samples. */
static const HwSeries *
find_series (const HwFigure *figure, HwShape shape, int index)
{
  for (guint i = 0; i < figure->series->len; i++)
    {
      const HwSeries *series = figure->series->pdata[i];

      if (series->shape == shape && series->samples->len > 0 && index-- == 0)
        return series;
    }
  return NULL;
}

static HwScenario *
new_fixed (double lambda, double mu)
{
  HwScenario *scenario = hw_scenario_new ();

  scenario->model.workload.lambda = lambda;
  hw_model_set_rate (&scenario->model, 0, mu);
  scenario->model = hw_model_fixed_at (&scenario->model, 0);
  return scenario;
}

/* The mean wait in M/M/c with μ = 1. */
static double
erlang_wait (int servers, double load)
{
  const double offered = servers * load;
  double blocking = 1;

  for (int k = 1; k <= servers; k++)
    blocking = offered * blocking / (k + offered * blocking);
  return blocking / (1 - load * (1 - blocking)) / (servers - offered);
}

static void
test_delay_against_load (void)
{
  static const int servers[] = { 1, 2, 10 };
  g_autoptr (HwScenario) scenario = new_fixed (0.5, 1);
  const HwPlotSpec spec = { HW_PLOT_SWEEP, .measure = HW_MEASURE_WAITING_MEAN, .vary = "load",
                            .family = "servers=1,2,10" };
  g_autoptr (HwFigure) figure = plot (scenario, &spec);

  for (int k = 0; k < 3; k++)
    {
      const HwSeries *line = find_series (figure, HW_SHAPE_LINE, k);
      g_autofree char *label = g_strdup_printf ("<i>c</i> = %d", servers[k]);
      double highest = 0;

      g_assert_cmpstr (line->label, ==, label);
      g_assert_false (line->is_discrete);
      for (guint i = 0; i < line->samples->len; i++)
        {
          const HwSample *sample = hw_series_sample (line, i);

          if (sample->x > 0 && sample->x < 1)
            assert_exact (sample->y, erlang_wait (servers[k], sample->x));
          else
            g_assert_true (isnan (sample->y));
          highest = fmax (highest, sample->y);
        }
      g_assert_cmpfloat (highest, >, figure->y.to);
    }
  g_assert_cmpuint (figure->markers->len, ==, 1);
  g_assert_cmpfloat (g_array_index (figure->markers, HwMarker, 0).x, ==, 1);
  g_assert_null (find_series (figure, HW_SHAPE_STAR, 0));
  assert_exact (hw_series_sample (find_series (figure, HW_SHAPE_RING, 0), 0)->y, 1);
}

/* M/M/1 with λ = 1 keeps 90% within 2 from μ = 1 + ln(10)/2 on. */
static void
test_promise (void)
{
  g_autoptr (HwScenario) scenario = new_fixed (1, 2);
  const HwPlotSpec spec = { HW_PLOT_SWEEP, .measure = HW_MEASURE_MEAN_N, .vary = "mu=1.1:4:0.1",
                            .no_current = TRUE };

  scenario->promise = (HwPromise){ 0.9, 2 };

  g_autoptr (HwFigure) figure = plot (scenario, &spec);
  const HwSeries *line = find_series (figure, HW_SHAPE_LINE, 0);

  g_assert_cmpuint (line->samples->len, >=, 30);
  for (guint i = 0; i < line->samples->len; i++)
    g_assert_cmpint (hw_series_sample (line, i)->is_struck, ==,
                     hw_series_sample (line, i)->x < 1 + log (10) / 2);
  g_assert_null (find_series (figure, HW_SHAPE_RING, 0));
}

static void
test_minima_and_gaps (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  const HwPlotSpec spec = { HW_PLOT_SWEEP, .measure = HW_MEASURE_COST_TOTAL, .vary = "upper=1:30:1",
                            .family = "lower=1,4" };
  g_autoptr (HwFigure) figure = plot (scenario, &spec);

  for (int k = 0; k < 2; k++)
    {
      const HwSeries *line = find_series (figure, HW_SHAPE_LINE, k);
      const HwSample *star = hw_series_sample (find_series (figure, HW_SHAPE_STAR, k), 0);
      const HwSample *least = hw_series_sample (line, 29);

      g_assert_true (line->is_discrete);
      for (guint i = 0; i < 30; i++)
        {
          const HwSample *sample = hw_series_sample (line, i);

          g_assert_cmpint (isnan (sample->y) != 0, ==, sample->x + 1 < line->key);
          least = sample->y < least->y ? sample : least;
        }
      g_assert_true (star->x == least->x && star->y == least->y);
    }
}

static void
test_measures_by_unit (void)
{
  g_autoptr (HwScenario) scenario = new_fixed (1, 2);
  const HwPlotSpec spec = { HW_PLOT_SWEEP, .measure = HW_MEASURE_SOJOURN_MEAN, .vary = "mu=2,5",
                            .n_more = 2, .more = { HW_MEASURE_MEAN_N, HW_MEASURE_WAITING_MEAN } };
  g_autoptr (HwFigure) figure = plot (scenario, &spec);

  assert_exact (hw_series_sample (find_series (figure, HW_SHAPE_LINE, 0), 1)->y, 0.25);
  assert_exact (hw_series_sample (find_series (figure, HW_SHAPE_LINE, 1), 1)->y, 0.05);
  assert_exact (hw_series_sample (find_series (figure->below, HW_SHAPE_LINE, 0), 0)->y, 1);
  g_assert_null (find_series (figure->below, HW_SHAPE_LINE, 1));
  g_assert_null (figure->below->below);
}

static gboolean
round_number (const GMatchInfo *match, GString *result, gpointer unused)
{
  g_autofree char *number = g_match_info_fetch (match, 0);

  g_string_append_printf (result, "%.4g", g_ascii_strtod (number, NULL));
  return FALSE;
}

static void
assert_rounds_to (const char *csv, const char *expected)
{
  g_autoptr (GRegex) number = g_regex_new ("[0-9.]+", 0, 0, NULL);
  g_autofree char *rounded = g_regex_replace_eval (number, csv, -1, 0, 0, round_number, NULL, NULL);

  g_assert_cmpstr (rounded, ==, expected);
}

static void
test_columns (void)
{
  g_autofree char *family =
      run_script ("highwater-cli export --fixed normal --mu 4 --plot sweep --measure mean_n "
                  "--vary lambda=2,3 --vary mu=4,5 --format csv -o -",
                  0, NULL);
  g_autofree char *pinned = run_script (
      "printf '[Scenario]\\nformat=3\\n[Queue]\\nfixed=normal\\nmu=3\\n[Pin "
      "1]\\ntitle=Quick\\nfixed=normal\\nmu=6\\n' "
      "| "
      "highwater-cli export - --plot sweep --measure mean_n --vary lambda=1,2 --format csv -o -",
      0, NULL);

  assert_rounds_to (family, "lambda,mu,mean_n\n2,4,1\n2,5,0.6667\n3,4,3\n3,5,1.5\n");
  assert_rounds_to (pinned, "lambda,mean_n,Quick: mean_n\n1,0.5,0.2\n2,2,0.5\n");
}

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
  g_test_add_func ("/sweep/delay-against-load", test_delay_against_load);
  g_test_add_func ("/sweep/promise", test_promise);
  g_test_add_func ("/sweep/minima-and-gaps", test_minima_and_gaps);
  g_test_add_func ("/sweep/measures-by-unit", test_measures_by_unit);
  g_test_add_func ("/sweep/columns", test_columns);
  g_test_add_func ("/sweep/too-short", test_too_short);
  return g_test_run ();
}
