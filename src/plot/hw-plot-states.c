/* The probability of each N, split by level. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-number.h"
#include "plot/hw-plot-private.h"
#include "study/hw-paper.h"

#define SHOWN_SHARE 0.998 /* of the probability is within the axis */
#define LOG_LEFT_OUT 1e-6
#define LISTED_SHARE (1 - 1e-9) /* is in the table */
#define MAX_LISTED 2000000 /* rows, or some 100 MB; the longest exact tail has fifty times more */
#define BURST_WIDTH 0.36
#define MAX_BARS 4000 /* beyond this many, the smooth tail is drawn from a sample */

/* Bars below this part of the highest cannot be told apart. The others get at least this part of
 * the axis. */
#define LEAST_HEIGHT 0.02
#define LEAST_WIDTH 0.125

/* The N that are drawn: those in view, and some to either side. */
typedef struct
{
  int first, last;
} Numbers;

static Numbers
within_room (Numbers drawn, const HwModel *model)
{
  return (Numbers){ drawn.first, model->pool.capacity > 0 ? MIN (drawn.last, model->pool.capacity)
                                                          : drawn.last };
}

static int
next_n (int n, Numbers drawn, const HwModel *model)
{
  return n
         + (n <= hw_model_ceiling (model, hw_model_highest (model))
                ? 1
                : 1 + (drawn.last - drawn.first) / MAX_BARS);
}

/* Where all but 1 − @share of the probability lies, at either end. */
static HwSpan
extent_of (const HwSolution *solution, double share)
{
  return hw_span (hw_solution_number_quantile (solution, 1 - share),
                  hw_solution_number_quantile (solution, share));
}

/* Where a linear axis ends. Bursts can leave a few high bars before a tail that is far longer and
 * too flat to see. That tail is cut, if possible after the mean. */
static double
cut_flat_tail (const HwSolution *solution, HwSpan mass)
{
  const Numbers all = { (int) mass.from, (int) mass.to };
  double highest = 0;
  int last_seen = all.first;

  for (int n = all.first; n <= all.last; n = next_n (n, all, &solution->model))
    {
      const double total = hw_solution_total (solution, n);

      highest = MAX (highest, total);
      last_seen = total >= LEAST_HEIGHT * highest ? n : last_seen;
    }

  const double widest = (last_seen + 1) / LEAST_WIDTH;

  return mass.to <= widest ? mass.to : CLAMP (1.25 * solution->averages.mean_n, last_seen, widest);
}

static double
part_of (const HwSolution *solution, int kind, int n)
{
  double starting = 0;

  if (kind != HW_NUMBER_HISTOGRAM_STARTING)
    return MAX (0, hw_solution_probability (solution, kind, n)
                       - hw_solution_starting (solution, kind, n));
  for (int m = 0; m <= hw_model_top (&solution->model); m++)
    starting += hw_solution_starting (solution, m, n);
  return starting;
}

static void
add_bars (HwFigure *figure, const HwSolution *solution, Numbers drawn, gboolean side_by_side,
          const char *name)
{
  const HwModel *model = &solution->model;
  int kinds[HW_MAX_LEVELS + 1];
  const int count = hw_plot_list_bar_kinds (model, kinds);
  const gboolean keeps_to_thresholds = !hw_averages_count_servers (model);

  for (int k = 0; k < count; k++)
    {
      const int low = kinds[k] == HW_NUMBER_HISTOGRAM_STARTING ? 1 : kinds[k],
                high = kinds[k] == HW_NUMBER_HISTOGRAM_STARTING ? hw_model_top (model) : low;
      const int end = !keeps_to_thresholds             ? within_room (drawn, model).last
                      : hw_model_is_open (model, high) ? drawn.last
                                                       : hw_model_ceiling (model, high);
      HwSeries *bars = hw_plot_add_bar_series (figure, model, kinds[k], name);

      bars->estimated = hw_solution_is_estimate (solution);
      if (side_by_side)
        {
          bars->width = 0.9 / count;
          bars->shift = bars->width * (k - (count - 1) / 2.0);
        }

      for (int n = MAX (drawn.first, keeps_to_thresholds ? hw_model_floor (model, low) : 0);
           n <= MIN (end, drawn.last); n = next_n (n, drawn, model))
        {
          double base = 0;

          for (int below = 0; below < k && !side_by_side; below++)
            base += part_of (solution, kinds[below], n);

          const double top = base + part_of (solution, kinds[k], n);
          HwSample *sample = hw_series_add (bars, n, top);

          /* A bar's own height is a difference. Of an estimate, only the total has an interval. */
          sample->base = base;
          sample->error = bars->estimated ? NAN : HW_TINY + DBL_EPSILON * top;
        }
    }
}

static void
add_totals (HwSeries *series, const HwSolution *solution, Numbers drawn)
{
  series->readable = TRUE;
  drawn = within_room (drawn, &solution->model);
  for (int n = drawn.first; n <= drawn.last; n = next_n (n, drawn, &solution->model))
    {
      const HwReading total = hw_solution_read_total (solution, n);

      hw_series_add (series, n, total.value)->error = total.error;
    }
}

/* A narrow bar within each stack. */
static void
add_bursts (HwFigure *figure, const HwSolution *solution, Numbers drawn)
{
  HwSeries *bars = hw_figure_add_series (figure, HW_SHAPE_BARS, HW_INK_TEXT, 0,
                                         g_markup_escape_text (_ ("Of which in a burst"), -1));

  bars->readable = TRUE;
  bars->width = BURST_WIDTH;
  bars->estimated = hw_solution_is_estimate (solution);
  for (int n = drawn.first; n <= drawn.last; n = next_n (n, drawn, &solution->model))
    hw_series_add (bars, n, hw_solution_in_burst (solution, n))->error =
        bars->estimated ? NAN : HW_TINY;
}

static void
add_arrivals (HwFigure *figure, const HwSolution *solution, Numbers drawn)
{
  HwSeries *dots = hw_figure_add_series (figure, HW_SHAPE_DOTS, HW_INK_COMPANION + 1, 0,
                                         g_markup_escape_text (_ ("What arrivals find"), -1));

  dots->readable = TRUE;
  dots->estimated = hw_solution_is_estimate (solution);
  for (int n = drawn.first; n <= drawn.last; n = next_n (n, drawn, &solution->model))
    hw_series_add (dots, n, hw_solution_found (solution, n))->error =
        dots->estimated ? NAN : HW_TINY;
}

static void
add_rival (HwFigure *figure, const HwRival *rival, const HwSolution *solution, Numbers drawn)
{
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, rival->ink, rival->pattern,
                                         g_strdup (rival->label));

  line->companion = TRUE;
  line->extent = extent_of (solution, HW_NOTABLE_SHARE);
  hw_plot_mark_rival (line, rival, solution);
  add_totals (line, solution, drawn);
}

/* Points at the bar that the other plot is about. */
static void
add_found (HwFigure *figure, const HwSolution *solution, HwCount found)
{
  if (found.is_set)
    hw_series_add (
        hw_figure_add_series (figure, HW_SHAPE_STAR, HW_INK_COMPANION + 1, 0,
                              g_markup_printf_escaped (_ ("Finds %d present"), found.value)),
        found.value, MAX (hw_solution_total (solution, found.value), figure->y.from));
}

static HwTable *
make_table (const HwPlotSpec *spec, const HwSolution *solution, const GArray *rivals,
            const HwSolution *const *others)
{
  const HwModel *model = &solution->model;
  const int last =
      model->pool.capacity > 0
          ? model->pool.capacity
          : MAX (MIN (hw_solution_number_quantile (solution, LISTED_SHARE), MAX_LISTED),
                 hw_model_ceiling (model, hw_model_highest (model)) + 1);
  HwTable *table = hw_table_new ("n", NULL);

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      g_autofree char *name = g_strconcat ("p_", hw_level_key (m), NULL);

      hw_table_add_column (table, name);
    }
  hw_table_add_column (table, "p_total");
  for (guint i = 0; i < rivals->len; i++)
    hw_table_add_column (table, g_array_index (rivals, HwRival, i).name);
  if (hw_model_has_startup (model))
    hw_table_add_column (table, "p_starting");
  for (int i = 0; i < 2 && hw_solution_is_estimate (solution); i++)
    hw_table_add_column (table, i == 0 ? "p_total_low" : "p_total_high");
  if (hw_model_has_bursts (model))
    hw_table_add_column (table, "p_in_burst");
  if (spec->arrivals)
    hw_table_add_column (table, "p_found");

  for (int n = 0; n <= last; n++)
    {
      hw_table_add_number (table, n);
      for (int m = 0; m < model->pool.n_levels; m++)
        hw_table_add_number (table, hw_solution_probability (solution, m, n));
      hw_table_add_number (table, hw_solution_total (solution, n));
      for (guint i = 0; i < rivals->len; i++)
        hw_table_add_number (table, hw_solution_total (others[i], n));
      if (hw_model_has_startup (model))
        hw_table_add_number (table, part_of (solution, HW_NUMBER_HISTOGRAM_STARTING, n));
      if (hw_solution_is_estimate (solution))
        hw_table_add_interval (table, hw_solution_read_total (solution, n));
      if (hw_model_has_bursts (model))
        hw_table_add_number (table, hw_solution_in_burst (solution, n));
      if (spec->arrivals)
        hw_table_add_number (table, hw_solution_found (solution, n));
    }
  return table;
}

gboolean
hw_plot_states (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwModel *model = &plotter->scenario->model;
  const HwSolution *solution = hw_plotter_solve_stationary (plotter, model, error);
  const double depth = spec->y_range.has_from && spec->y_range.from > 0
                           ? CLAMP (spec->y_range.from, 1e-13, LOG_LEFT_OUT)
                           : LOG_LEFT_OUT;
  const double share = spec->log ? 1 - depth : SHOWN_SHARE;
  g_autoptr (GArray) rivals = hw_plot_list_rivals (plotter->scenario, spec->mm1);
  const HwSolution *others[HW_MAX_RIVALS];

  if (solution == NULL)
    return FALSE;

  const HwSpan mass = extent_of (solution, share);
  const HwSpan core =
      hw_plot_set_number_axis (&figure->x, model, (int) mass.from,
                               (int) (spec->log ? mass.to : cut_flat_tail (solution, mass)));

  for (guint i = 0; i < rivals->len; i++)
    {
      const HwRival *rival = &g_array_index (rivals, HwRival, i);
      const HwSolution *other = hw_plotter_solve_stationary (plotter, &rival->model, error);

      if (other == NULL)
        return FALSE;
      others[i] = other;
      if (rival->pinned)
        hw_axis_widen (&figure->x, core, extent_of (other, share).from - 0.5,
                       extent_of (other, share).to + 0.5);
    }

  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;

  const double margin = (HW_OVERSHOOT - 1) * (figure->x.to - figure->x.from) + 1;
  const Numbers drawn = { (int) CLAMP (figure->x.from - margin, 0, figure->x.most),
                          (int) MIN (figure->x.to + margin, figure->x.most) };
  g_autofree char *name = hw_paper_name_current (plotter->scenario);
  g_autofree char *mean = hw_reading_rounded (hw_measure_read (HW_MEASURE_MEAN_N, solution, NULL));
  g_autofree char *sd = hw_reading_rounded (hw_measure_read (HW_MEASURE_SD_N, solution, NULL));

  add_bars (figure, solution, drawn, spec->side_by_side, name);
  if (hw_model_has_bursts (model))
    add_bursts (figure, solution, within_room (drawn, model));
  if (spec->arrivals && hw_model_has_arrivals (model))
    add_arrivals (figure, solution, within_room (drawn, model));
  if (hw_solution_is_estimate (solution))
    {
      HwSeries *totals =
          hw_figure_add_series (figure, spec->side_by_side ? HW_SHAPE_LINE : HW_SHAPE_WHISKERS,
                                HW_INK_TEXT, 0, hw_plot_estimate_label (NULL, solution->too_short));

      totals->estimated = TRUE;
      add_totals (totals, solution, drawn);
    }
  ((HwSeries *) figure->series->pdata[0])->extent = extent_of (solution, HW_NOTABLE_SHARE);
  for (guint i = 0; i < rivals->len; i++)
    add_rival (figure, &g_array_index (rivals, HwRival, i), others[i], drawn);
  hw_plot_add_threshold_markers (figure, model);
  hw_figure_add_marker (figure, (HwMarker){ solution->averages.mean_n,
                                            g_markup_printf_escaped (_ ("mean %s"), mean) });

  figure->y.title = g_markup_escape_text (_ ("Probability"), -1);
  figure->y.log = spec->log;
  figure->y.ceiling = 1;
  hw_figure_fit_y (figure, TRUE);
  figure->surface = HW_HANDLE_FOUND;
  if (!plotter->no_markers)
    add_found (figure, solution, hw_scenario_found (plotter->scenario));
  figure->summary = g_strdup_printf (
      _ ("Bars of the probability of each number of customers, split by service rate. The mean is "
         "%s and the deviation %s. The number is at most %d for 95 percent of the time."),
      mean, sd, hw_solution_number_quantile (solution, 0.95));
  if (plotter->with_table)
    figure->table = make_table (spec, solution, rivals, others);
  return TRUE;
}
