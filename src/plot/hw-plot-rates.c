/* The service rate against N, with its hysteresis loops. */
#include <glib/gi18n.h>
#include <math.h>

#include "model/hw-model-text.h"
#include "plot/hw-plot-private.h"

static void
add_segment (HwSeries *series, double x0, double y0, double x1, double y1)
{
  hw_series_add (series, x0, y0);
  hw_series_add (series, x1, y1);
}

gboolean
hw_plot_rates (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  HwModel counted = plotter->scenario->model;
  const HwModel *model = &counted;
  const gboolean of_waiting = hw_model_has (model, HW_PARAMETER_METRIC);

  if (hw_model_counts_servers (model))
    return (hw_model_has_target (model) ? hw_plot_target_rule : hw_plot_shifts) (plotter, spec,
                                                                                 figure, error);

  /* The axis has what the controller counts. */
  counted.policy.metric = HW_METRIC_PRESENT;
  const int bottom = hw_model_lowest (model), top = hw_model_highest (model);
  const int last = hw_plot_last_landmark (model);
  const gboolean has_several = hw_model_most_servers (model) > 1;
  g_autofree char *thresholds = hw_describe_thresholds (model);

  hw_plot_set_number_axis (&figure->x, model, 0, MAX ((int) (1.2 * last), last + 2));
  if (of_waiting)
    hw_plot_count_waiting (&figure->x);
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;

  figure->table =
      hw_table_new ("level", "mu", "least_n", "most_n", has_several ? "servers" : NULL, NULL);

  const double far = HW_OVERSHOOT * figure->x.to;

  for (int m = bottom; m <= top; m++)
    {
      const double mu = hw_model_full_rate (model, m);
      const double left = hw_model_floor (model, m) - 0.5;
      const double most = hw_model_is_open (model, m) ? NAN : (double) hw_model_ceiling (model, m);
      const double right = fmin (most + 0.5, far);

      add_segment (hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_CATEGORY + m,
                                         top > 1 ? m + (m >= 2) : 0,
                                         g_markup_escape_text (hw_level_name (model, m), -1)),
                   left, mu, right, mu);
      if (m < top)
        add_segment (hw_figure_add_series (figure, HW_SHAPE_ARROW, HW_INK_TEXT, 0, NULL), right, mu,
                     right, hw_model_full_rate (model, m + 1));
      if (m > bottom)
        add_segment (hw_figure_add_series (figure, HW_SHAPE_ARROW, HW_INK_TEXT, 0, NULL), left, mu,
                     left, hw_model_full_rate (model, m - 1));

      hw_table_add_text (figure->table, hw_level_key (m));
      hw_table_add_number (figure->table, hw_model_mu (model, m));
      hw_table_add_number (figure->table, left + 0.5);
      hw_table_add_number (figure->table, most);
      if (has_several)
        hw_table_add_number (figure->table, model->pool.servers[m]);
    }

  add_segment (hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 2,
                                     g_markup_printf_escaped ("%s <i>λ</i>", _ ("Arrival rate"))),
               -0.5, model->workload.lambda, far, model->workload.lambda);
  for (guint i = 0; i < figure->series->len; i++)
    {
      HwSeries *series = figure->series->pdata[i];

      series->readable = series->shape == HW_SHAPE_LINE;
    }

  figure->y.title = hw_axis_title (has_several ? _ ("Rate of all servers") : _ ("Service rate"),
                                   HW_UNIT_RATE, plotter->scenario->time_unit);
  figure->y.to = model->workload.lambda;
  for (int m = bottom; m <= top; m++)
    figure->y.to = MAX (figure->y.to, hw_model_full_rate (model, m));
  figure->y.to *= 1.05;
  figure->summary =
      model->policy.is_fixed
          ? g_strdup (_ ("The service rate, which is fixed."))
          : g_strdup_printf (
              _ ("The service rate against the number of customers. It switches at %s."),
              thresholds);
  return TRUE;
}
