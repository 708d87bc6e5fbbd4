/* The plots over N: state probabilities, and the service rate with its hysteresis loops. */

#include <glib/gi18n.h>
#include <math.h>

#include "io/hw-describe.h"
#include "io/hw-number.h"
#include "plot/hw-plot-private.h"

#define SHOWN_SHARE 0.998 /* of the probability is within the axis */
#define LOG_SHOWN_SHARE (1 - 1e-6)
#define LISTED_SHARE (1 - 1e-9) /* is in the table */
#define MAX_BARS 4000           /* beyond this many, the smooth tail is drawn from a sample */
#define OVERSHOOT 2.5           /* the screen's axis may be this much longer than needed */

static int
next_n (int n, int last, const HwModel *model)
{
  return n + (n <= hw_model_ceiling (model, hw_model_top (model)) ? 1 : 1 + last / MAX_BARS);
}

static char *
level_label (const HwModel *model, int level)
{
  if (model->n_levels > 2)
    return g_markup_escape_text (hw_level_name (level), -1);
  return g_markup_printf_escaped ("%s, <i>%s</i>", hw_level_name (level), level == 0 ? "x" : "y");
}

static void
add_bars (HwFigure *figure, const HwSteady *steady, int level, int last, gboolean side_by_side)
{
  const HwModel *model = &steady->model;
  const int end = hw_model_is_open (model, level) ? last : hw_model_ceiling (model, level);
  HwSeries *bars = hw_figure_add_series (figure, HW_SHAPE_BARS, HW_INK_LEVEL + level, level,
                                         level_label (model, level));

  bars->readable = TRUE;
  if (side_by_side)
    {
      bars->width = 0.9 / model->n_levels;
      bars->shift = bars->width * (level - hw_model_top (model) / 2.0);
    }

  for (int n = hw_model_floor (model, level); n <= MIN (end, last); n = next_n (n, last, model))
    {
      double base = 0;

      for (int m = 0; m < level && !side_by_side; m++)
        base += hw_steady_probability (steady, m, n);
      hw_series_add (bars, n, base + hw_steady_probability (steady, level, n))->base = base;
    }
}

static void
add_rival (HwFigure *figure, const HwRival *rival, const HwSteady *steady, int last)
{
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, rival->ink, rival->pattern,
                                         g_strdup (rival->label));

  line->readable = TRUE;
  if (rival->model.capacity > 0)
    last = MIN (last, rival->model.capacity);
  for (int n = 0; n <= last; n = next_n (n, last, &rival->model))
    hw_series_add (line, n, hw_plot_total_probability (steady, n));
}

static void
add_thresholds (HwFigure *figure, const HwModel *model)
{
  for (int m = 0; m < hw_model_top (model); m++)
    {
      const HwBand band = { model->lower[m] - 0.5, model->upper[m] + 0.5 };

      g_array_append_val (figure->bands, band);
      hw_figure_add_marker (figure, HW_MARKER_LOWER, m, band.from,
                            hw_plot_threshold_label (model, HW_PART_LOWER, m));
      hw_figure_add_marker (figure, HW_MARKER_UPPER, m, band.to,
                            hw_plot_threshold_label (model, HW_PART_UPPER, m));
    }
}

static HwTable *
make_table (const HwSteady *steady, const GArray *rivals, const HwSteady *const *others)
{
  const HwModel *model = &steady->model;
  const int last = model->capacity > 0 ? model->capacity
                                       : MAX (hw_steady_quantile (steady, LISTED_SHARE),
                                              hw_steady_last_position (steady));
  HwTable *table = hw_table_new ("n", NULL);

  for (int m = 0; m < model->n_levels; m++)
    {
      g_autofree char *name = g_strconcat ("p_", hw_level_key (m), NULL);

      hw_table_add_column (table, name);
    }
  hw_table_add_column (table, "p_total");
  for (guint i = 0; i < rivals->len; i++)
    hw_table_add_column (table, g_array_index (rivals, HwRival, i).name);

  for (int n = 0; n <= last; n++)
    {
      hw_table_add_number (table, n);
      for (int m = 0; m < model->n_levels; m++)
        hw_table_add_number (table, hw_steady_probability (steady, m, n));
      hw_table_add_number (table, hw_plot_total_probability (steady, n));
      for (guint i = 0; i < rivals->len; i++)
        hw_table_add_number (table, hw_plot_total_probability (others[i], n));
    }
  return table;
}

gboolean
hw_plot_states (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwModel *model = &plotter->scenario->model;
  const HwSolution *solution = hw_cache_solution (plotter->cache, model, plotter->job, error);
  const double share = spec->log ? LOG_SHOWN_SHARE : SHOWN_SHARE;
  g_autoptr (GArray) rivals = hw_plot_list_rivals (plotter->scenario, spec->mm1);
  const HwSteady *others[HW_MAX_RIVALS];

  if (solution == NULL)
    return FALSE;

  const HwSteady *steady = solution->steady;
  int most = hw_steady_quantile (steady, share);

  for (guint i = 0; i < rivals->len; i++)
    {
      const HwRival *rival = &g_array_index (rivals, HwRival, i);
      const HwSolution *other =
          hw_cache_solution (plotter->cache, &rival->model, plotter->job, error);

      if (other == NULL)
        return FALSE;
      others[i] = other->steady;
      if (rival->pinned)
        most = (int) fmax (most, hw_steady_quantile (others[i], share));
    }

  hw_plot_set_number_axis (&figure->x, model, most);

  const int last = (int) (OVERSHOOT * figure->x.to);
  g_autofree char *mean = hw_number_rounded (steady->averages.mean_n);
  g_autofree char *sd = hw_number_rounded (steady->sd_n);

  for (int m = 0; m < model->n_levels; m++)
    add_bars (figure, steady, m, last, spec->side_by_side);
  for (guint i = 0; i < rivals->len; i++)
    add_rival (figure, &g_array_index (rivals, HwRival, i), others[i], last);
  add_thresholds (figure, model);
  hw_figure_add_marker (figure, HW_MARKER_NOTE, 0, steady->averages.mean_n,
                        g_markup_printf_escaped (_ ("mean %s"), mean));

  figure->y.title = g_markup_escape_text (_ ("Probability"), -1);
  figure->y.log = spec->log;
  hw_figure_fit_y (figure, TRUE);
  figure->summary = g_strdup_printf (
      _ ("Bars of the probability of each number of customers, split by service rate. The mean is "
         "%s and the deviation %s. The number is at most %d for 95 percent of the time."),
      mean, sd, hw_steady_quantile (steady, 0.95));
  if (plotter->with_table)
    figure->table = make_table (steady, rivals, others);
  return TRUE;
}

static void
add_segment (HwSeries *series, double x0, double y0, double x1, double y1)
{
  hw_series_add (series, x0, y0);
  hw_series_add (series, x1, y1);
}

gboolean
hw_plot_rates (const HwPlotter *plotter, HwFigure *figure)
{
  const HwModel *model = &plotter->scenario->model;
  const int top = hw_model_top (model);
  g_autofree char *thresholds = hw_describe_thresholds (model);

  hw_plot_set_number_axis (&figure->x, model, (int) (1.2 * model->upper[top - 1]));
  figure->table = hw_table_new ("level", "mu", "least_n", "most_n", NULL);

  const double far = OVERSHOOT * figure->x.to;

  for (int m = 0; m <= top; m++)
    {
      const double mu = hw_model_mu (model, m);
      const double left = hw_model_floor (model, m) - 0.5;
      const double most = hw_model_is_open (model, m) ? NAN : (double) hw_model_ceiling (model, m);
      const double right = fmin (most + 0.5, far);

      add_segment (hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_LEVEL + m, 0,
                                         g_markup_escape_text (hw_level_name (m), -1)),
                   left, mu, right, mu);
      if (m < top)
        add_segment (hw_figure_add_series (figure, HW_SHAPE_ARROW, HW_INK_TEXT, 0, NULL), right, mu,
                     right, hw_model_mu (model, m + 1));
      if (m > 0)
        add_segment (hw_figure_add_series (figure, HW_SHAPE_ARROW, HW_INK_TEXT, 0, NULL), left, mu,
                     left, hw_model_mu (model, m - 1));

      hw_table_add_text (figure->table, hw_level_key (m));
      hw_table_add_number (figure->table, mu);
      hw_table_add_number (figure->table, left + 0.5);
      hw_table_add_number (figure->table, most);
    }

  add_segment (hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 2,
                                     g_markup_printf_escaped ("%s λ", _ ("Arrival rate"))),
               -0.5, model->lambda, far, model->lambda);
  for (guint i = 0; i < figure->series->len; i++)
    {
      HwSeries *series = figure->series->pdata[i];

      series->readable = series->shape == HW_SHAPE_LINE;
    }

  figure->y.title = hw_axis_title (_ ("Service rate"), HW_UNIT_RATE, plotter->scenario->time_unit);
  hw_figure_fit_y (figure, TRUE);
  figure->y.to *= 1.05;
  figure->summary = g_strdup_printf (
      _ ("The service rate against the number of customers. It switches at %s."), thresholds);
  return TRUE;
}
