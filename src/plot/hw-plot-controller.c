/* What a target or shifts ask for. With its tolerances, a target is a hysteretic policy that has
 * one level for each server. */

#include <glib/gi18n.h>
#include <math.h>

#include "model/hw-model-text.h"
#include "plot/hw-plot-private.h"

#define MOST_COUNT (G_MAXINT / 2)
#define MOST_ARROWED 40 /* numbers of servers in view */
#define MOST_DUTIES 5000

/* The least count at which a look takes @servers to at least @wanted. */
static int
least_count (const HwHpa *hpa, int servers, int wanted)
{
  int low = 0, high = MOST_COUNT;

  while (low < high)
    if (hw_hpa_follow (hpa, low + (high - low) / 2, servers) >= wanted)
      high = low + (high - low) / 2;
    else
      low += (high - low) / 2 + 1;
  return low;
}

static void
add_arrow (HwFigure *figure, double x, int from, int to)
{
  HwSeries *arrow = hw_figure_add_series (figure, HW_SHAPE_ARROW, HW_INK_TEXT, 0, NULL);

  hw_series_add (arrow, x, from);
  hw_series_add (arrow, x, to);
}

static void
add_busy_line (HwFigure *figure, const HwModel *model, double from, double to)
{
  const double busy = model->workload.lambda / hw_model_mu (model, 0);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_TEXT, 2,
                                         g_markup_escape_text (_ ("Busy on average"), -1));

  line->readable = TRUE;
  hw_series_add (line, from, busy);
  hw_series_add (line, to, busy);
  figure->y.title = g_markup_escape_text (_ ("Servers"), -1);
  figure->y.whole = TRUE;
  figure->y.to = 1.05 * MAX (figure->y.to, busy) + 0.2;
}

gboolean
hw_plot_target_rule (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure,
                     GError **error)
{
  const HwModel *model = &plotter->scenario->model;
  const HwHpa *hpa = &model->policy.hpa;
  const int shown =
      MIN (hpa->max_servers, MAX (hpa->min_servers + 6, 3 * hw_model_usual_servers (model) / 2));
  g_autofree char *policy = hw_describe_policy (model);

  hw_plot_set_number_axis (
      &figure->x, model, 0,
      (int) MIN (1e9, 1.1 * least_count (hpa, MAX (hpa->min_servers, shown - 1), shown) + 2));
  if (model->policy.metric == HW_METRIC_WAITING)
    hw_plot_count_waiting (&figure->x);
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;

  const double far = HW_OVERSHOOT * figure->x.to;
  const int top = hw_hpa_follow (hpa, (int) CLAMP (figure->x.to, 0, MOST_COUNT), hpa->min_servers);
  const int bottom =
      hw_hpa_follow (hpa, (int) CLAMP (figure->x.from, 0, MOST_COUNT), hpa->min_servers);
  HwSeries *kept = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0,
                                         g_markup_escape_text (_ ("So many servers are kept"), -1));

  figure->table = hw_table_new ("servers", "least_n", "most_n", NULL);
  for (int servers = hpa->min_servers; servers <= hpa->max_servers;
       servers = MAX (servers + 1, hw_hpa_floor (hpa)))
    {
      const int least = least_count (hpa, servers, servers),
                beyond = least_count (hpa, servers, servers + 1);

      if (least >= beyond)
        continue;
      hw_table_add_number (figure->table, servers);
      hw_table_add_number (figure->table, least);
      hw_table_add_number (figure->table, beyond < MOST_COUNT ? beyond - 1.0 : NAN);
      if (least > far)
        continue;
      hw_series_add (kept, least - 0.5, servers);
      hw_series_add (kept, MIN (beyond - 0.5, far), servers);
      hw_series_add (kept, MIN (beyond - 0.5, far), NAN);
      if (top - bottom > MOST_ARROWED)
        continue;
      if (beyond <= figure->x.to)
        add_arrow (figure, beyond - 0.5, servers, hw_hpa_follow (hpa, beyond, servers));
      if (least > 0 && least <= figure->x.to)
        add_arrow (figure, least - 0.5, servers, hw_hpa_follow (hpa, least - 1, servers));
    }
  figure->y.to = MIN (hpa->max_servers, ceil (top / (1 - MIN (0.5, hpa->down_tolerance))));
  add_busy_line (figure, model, -0.5, far);
  figure->summary = g_strdup_printf (
      _ ("The servers that one look recommends, against the number of customers. %s."), policy);
  return TRUE;
}

gboolean
hw_plot_shifts (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwSchedule *schedule = &scenario->model.policy.schedule;
  const double last = hw_schedule_last_time (schedule);
  g_autofree char *policy = hw_describe_policy (&scenario->model);

  if (!hw_plot_set_traffic_axis (figure, scenario, spec,
                                 schedule->period > 0 ? schedule->period
                                 : last > 0           ? 1.25 * last
                                                      : 1,
                                 error))
    return FALSE;

  HwSeries *area = hw_figure_add_series (figure, HW_SHAPE_AREA, HW_INK_MAIN, 0, NULL);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0,
                                         g_markup_escape_text (_ ("Asked for"), -1));
  double from = MAX (0, figure->x.from);
  HwDuty duty = hw_schedule_at (schedule, from);

  line->readable = line->is_steps = TRUE;
  figure->table = hw_table_new ("t", "servers", NULL);
  for (int i = 0; i < MOST_DUTIES && from < figure->x.to;
       i++, from = duty.until, duty = hw_schedule_next (schedule, duty))
    {
      for (int end = 0; end < 2; end++)
        {
          hw_series_add (area, end == 0 ? from : MIN (duty.until, figure->x.to), duty.servers);
          hw_series_add (line, end == 0 ? from : MIN (duty.until, figure->x.to), duty.servers);
        }
      hw_table_add_number (figure->table, from);
      hw_table_add_number (figure->table, duty.servers);
    }
  figure->y.to = hw_model_most_servers (&scenario->model);
  add_busy_line (figure, &scenario->model, figure->x.from, figure->x.to);
  figure->summary = g_strdup_printf (_ ("%s, over time."), policy);
  return TRUE;
}
