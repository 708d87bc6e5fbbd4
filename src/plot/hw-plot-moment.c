/* The probability of each N at the time of the cursor, beside the steady state. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-markup.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-describe.h"

#define SHOWN_SHARE 0.998
#define MOST_POINTS 1000

static int
n_at (const HwNumberHistogram *histogram, int bar)
{
  return histogram->first + bar * histogram->stride;
}

static double
total_at (const HwNumberHistogram *histogram, int bar)
{
  double total = 0;

  for (int kind = 0; kind <= HW_NUMBER_HISTOGRAM_STARTING; kind++)
    total += histogram->bars[bar][kind];
  return total;
}

static int
last_shown (const HwNumberHistogram *histogram)
{
  int bar = histogram->count - 1;

  for (double beyond = 0;
       bar > 0 && (beyond += histogram->stride * total_at (histogram, bar)) < 1 - SHOWN_SHARE;)
    bar--;
  return n_at (histogram, bar + 1);
}

static void
add_bars (HwFigure *figure, const HwTransient *course, const HwNumberHistogram *histogram)
{
  const HwModel *model = &course->model;
  int kinds[HW_MAX_LEVELS + 1];
  const int n_kinds = hw_plot_list_bar_kinds (model, kinds);
  g_autofree double *bases = g_new0 (double, histogram->count);

  for (const int *kind = kinds; kind < kinds + n_kinds; kind++)
    {
      HwSeries *bars = hw_plot_add_bar_series (figure, model, *kind, NULL);

      bars->width = histogram->stride;
      bars->estimated = course->n_runs > 0;
      for (int i = 0; i < histogram->count; i++)
        {
          HwSample *sample =
              hw_series_add (bars, n_at (histogram, i) + (histogram->stride - 1) / 2.0,
                             bases[i] + histogram->bars[i][*kind]);

          sample->base = bases[i];
          sample->error = bars->estimated ? NAN : 1e-7 * sample->y + 1e-10;
          bases[i] = sample->y;
        }
    }
}

static void
add_steady (HwFigure *figure, const HwSolution *steady)
{
  const int capacity = steady->model.pool.capacity;
  const int last = (int) MIN (hw_solution_number_quantile (steady, 1 - 1e-6) + 1,
                              capacity > 0 ? capacity : G_MAXINT);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 7,
                                         g_markup_escape_text (_ ("Steady state"), -1));

  line->readable = line->companion = TRUE;
  line->estimated = hw_solution_is_estimate (steady);
  for (int n = 0; n <= last; n += 1 + last / MOST_POINTS)
    hw_series_add (line, n, hw_solution_total (steady, n))->error =
        hw_solution_read_total (steady, n).error;
}

static HwTable *
tabulate (const HwModel *model, const HwNumberHistogram *histogram)
{
  HwTable *table = hw_table_new ("n", "last_n", NULL);

  for (int m = 0; m < model->pool.n_levels; m++)
    hw_table_add_column (table, hw_instant_measure_key ((HwInstantMeasure) (HW_INSTANT_LEVEL + m)));
  hw_table_add_column (table, hw_instant_measure_key (HW_INSTANT_P_STARTING));
  for (int i = 0; i < histogram->count; i++)
    {
      hw_table_add_number (table, n_at (histogram, i));
      hw_table_add_number (table, n_at (histogram, i + 1) - 1);
      for (int m = 0; m <= model->pool.n_levels; m++)
        hw_table_add_number (
            table,
            hw_number_round (
                (double) histogram->stride
                    * histogram
                          ->bars[i][m < model->pool.n_levels ? m : HW_NUMBER_HISTOGRAM_STARTING],
                6));
    }
  return table;
}

gboolean
hw_plot_moment (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwModel *model = &scenario->model;
  gsize instant;
  const HwTransient *course =
      hw_cache_moment (plotter->cache, scenario, model, &instant, plotter->job, error);
  const HwSolution *steady =
      course != NULL ? hw_cache_averages (plotter->cache, model, plotter->job, error) : NULL;

  if (steady == NULL)
    return FALSE;

  const HwNumberHistogram *histogram = course->instants[instant].histogram;
  const int steady_most = hw_solution_number_quantile (steady, SHOWN_SHARE),
            most = last_shown (histogram);
  g_autofree char *time = hw_describe_moment ((HwReading){ scenario->moment }, scenario);
  g_autofree char *mean =
      hw_reading_rounded (hw_transient_read (course, instant, HW_INSTANT_MEAN_N));

  hw_plot_set_number_axis (&figure->x, model,
                           histogram->first > 20 * steady_most ? histogram->first : 0,
                           MAX (most, MIN (steady_most, 3 * most + 20)));
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;

  add_bars (figure, course, histogram);
  add_steady (figure, steady);
  if (course->n_runs > 0)
    hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                          g_markup_printf_escaped ("<i>%s</i>", _ ("Simulated")));
  hw_plot_add_threshold_markers (figure, model);
  /* Translators: a mean number of customers, and a time. */
  g_autofree char *label = g_strdup_printf (_ ("mean %s at t = %s"), mean, time);

  hw_figure_add_marker (figure, (HwMarker){ course->instants[instant].values[HW_INSTANT_MEAN_N],
                                            hw_markup_symbols (label),
                                            g_markup_printf_escaped ("<i>t</i> = %s", time) });
  figure->y.title = g_markup_escape_text (_ ("Probability"), -1);
  figure->y.ceiling = 1;
  hw_figure_fit_y (figure, TRUE);
  figure->summary = g_strdup_printf (
      _ ("Bars of the probability of each number of customers at the time %s. The mean is %s."),
      time, mean);
  if (plotter->with_table)
    figure->table = tabulate (model, histogram);
  return TRUE;
}
