/* The steps of the traffic, beside what the levels can serve. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-markup.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-describe.h"

#define MOST_PIECES 4000 /* beyond that many, the axis ends after one period */
#define MOST_GRIPS 30

static void
add_steps (HwFigure *figure, const HwTraffic *traffic)
{
  HwSeries *area = hw_figure_add_series (figure, HW_SHAPE_AREA, HW_INK_MAIN, 0, NULL);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0, NULL);
  HwPiece piece = hw_traffic_piece_at (traffic, MAX (0, figure->x.from));

  line->readable = line->is_steps = TRUE;
  figure->table = hw_table_new ("t", "factor", NULL);
  for (int i = 0; i < 2 * MOST_PIECES; i++, piece = hw_traffic_next_piece (traffic, piece))
    {
      for (int end = 0; end < 2 && piece.to > piece.from; end++)
        {
          const double t = end == 0 ? piece.from : MIN (piece.to, figure->x.to);

          hw_series_add (area, t, piece.factor);
          hw_series_add (line, t, piece.factor);
        }
      if (piece.to > piece.from)
        {
          hw_table_add_number (figure->table, piece.from);
          hw_table_add_number (figure->table, piece.factor);
        }
      if (piece.to >= figure->x.to)
        break;
    }
}

static void
add_capacity (HwFigure *figure, const HwModel *model, int level)
{
  if (!hw_model_has_load (model, level))
    return;
  /* Translators: %s is a level, such as "High rate". */
  HwSeries *line = hw_figure_add_series (
      figure, HW_SHAPE_LINE, HW_INK_CATEGORY + level, level == 0 ? 7 : 8,
      hw_model_counts_servers (model)
          ? g_markup_printf_escaped (
              ngettext ("%d server can serve", "%d servers can serve", model->pool.servers[level]),
              model->pool.servers[level])
          : g_markup_printf_escaped (_ ("%s can serve"), hw_level_name (model, level)));

  line->companion = TRUE;
  hw_series_add (line, figure->x.from, 1 / hw_model_load (model, level));
  hw_series_add (line, figure->x.to, 1 / hw_model_load (model, level));
}

gboolean
hw_plot_traffic (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwTraffic *traffic = &scenario->traffic;

  if (!hw_plot_set_time_axis (figure, scenario, spec, error))
    return FALSE;
  if (traffic->period > 0
      && traffic->n_steps * (figure->x.to - figure->x.from) > MOST_PIECES * traffic->period)
    figure->x.to = figure->x.from + traffic->period;

  add_steps (figure, traffic);
  add_capacity (figure, &scenario->model, hw_model_lowest (&scenario->model));
  if (!scenario->model.policy.is_fixed)
    add_capacity (figure, &scenario->model, hw_model_top (&scenario->model));
  for (int i = 0; i < traffic->n_steps && traffic->n_steps <= MOST_GRIPS; i++)
    hw_figure_add_marker (
        figure, (HwMarker){ traffic->steps[i].time, .handle = HW_HANDLE_STEP, .index = i });

  /* There is room to drag a step upwards. */
  hw_figure_fit_y (figure, TRUE);
  figure->y.to = MAX (3, 1.15 * figure->y.to);
  figure->y.title = hw_markup_symbols (_ ("Factor on λ"));
  figure->surface = HW_HANDLE_FACTOR;
  figure->summary = hw_describe_traffic (scenario);
  return TRUE;
}
