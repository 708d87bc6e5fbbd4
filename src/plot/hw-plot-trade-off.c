/* The policies that no other beats on both of two measures. */

#include <glib/gi18n.h>
#include <math.h>

#include "engine/hw-solve.h"
#include "plot/hw-plot-policies.h"
#include "search/hw-front.h"

static gboolean
locate (const HwPlotter *plotter, const HwPlotSpec *spec, const HwModel *model, HwSample *place,
        GError **error)
{
  const HwTerms *terms = HW_TERMS_OF (plotter->scenario);
  const HwDetail detail =
      MAX (hw_measure_detail (spec->measure, model), hw_measure_detail (spec->against, model));
  g_autoptr (HwSolution) solution =
      hw_solve_for (model, &(HwRequest){ detail, HW_TOLERANCE, HW_SHORT_RUN }, plotter->job, error);

  if (solution == NULL)
    return FALSE;

  place->x = hw_plot_shown (spec->against, hw_measure_value (spec->against, solution, terms));
  place->y = hw_plot_shown (spec->measure, hw_measure_value (spec->measure, solution, terms));
  return TRUE;
}

static HwTable *
new_table (const HwPlotSpec *spec, gboolean has_estimates)
{
  const HwMeasure measures[] = { spec->against, spec->measure };
  HwTable *table = hw_table_new ("upper", "lower", hw_measure_key (measures[0]),
                                 hw_measure_key (measures[1]), NULL);

  for (int i = 0; i < 4 && has_estimates; i++)
    {
      g_autofree char *name =
          g_strconcat (hw_measure_key (measures[i / 2]), i % 2 == 0 ? "_low" : "_high", NULL);

      hw_table_add_column (table, name);
    }
  return table;
}

/* Returns the number of its policies. */
static guint
add_front (HwFigure *figure, const HwPlotSpec *spec, const HwSurvey *x, const HwSurvey *y)
{
  g_autoptr (GArray) front = hw_pareto_front (x, y);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0, NULL);
  HwSeries *dots = hw_figure_add_series (figure, HW_SHAPE_DOTS, HW_INK_MAIN, 0,
                                         g_markup_escape_text (_ ("Pareto front"), -1));

  dots->readable = TRUE;
  line->estimated = dots->estimated = hw_survey_has_estimates (x) || hw_survey_has_estimates (y);
  figure->table = new_table (spec, dots->estimated);
  for (guint i = 0; i < front->len; i++)
    {
      const gsize index = g_array_index (front, gsize, i);
      const HwModel policy = hw_policy_set_at (x->set, index);
      const HwCell cell = { policy.policy.upper[spec->pair], policy.policy.lower[spec->pair] };
      const HwReading readings[] = { hw_survey_read (x, index), hw_survey_read (y, index) };
      HwSample *sample = hw_series_add (line, hw_plot_shown (spec->against, readings[0].value),
                                        hw_plot_shown (spec->measure, readings[1].value));

      sample->error = readings[1].estimated ? hw_plot_shown (spec->measure, readings[1].error) : 0;
      hw_series_add (dots, sample->x, sample->y)->cell = cell;
      figure->x.from = MIN (figure->x.from, sample->x);
      figure->x.to = MAX (figure->x.to, sample->x);

      hw_table_add_number (figure->table, cell.column);
      hw_table_add_number (figure->table, cell.row);
      for (int k = 0; k < 2; k++)
        hw_table_add_reading (figure->table, readings[k]);
      for (int k = 0; k < 2 && dots->estimated; k++)
        hw_table_add_interval (figure->table, readings[k]);
    }
  return front->len;
}

gboolean
hw_plot_trade_off (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure,
                   GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  HwAtlas atlas = hw_atlas (plotter, spec);
  const HwAdvice *advice = hw_cache_advice (plotter->cache, scenario, plotter->job, error);
  const HwSurvey *x =
      advice != NULL ? hw_atlas_consult (&atlas, HW_ASK_MEASURE, spec->against, error) : NULL;
  const HwSurvey *y =
      x != NULL ? hw_atlas_consult (&atlas, HW_ASK_MEASURE, spec->measure, error) : NULL;
  HwSample current, best;

  if (y == NULL || !locate (plotter, spec, &scenario->model, &current, error)
      || !locate (plotter, spec, &advice->best.model, &best, error))
    return FALSE;

  figure->x.from = fmin (fmin (current.x, best.x), DBL_MAX / 4);
  figure->x.to = fmin (fmax (current.x, best.x), DBL_MAX / 4);

  const guint count = add_front (figure, spec, x, y);

  hw_plot_add_current (figure, current.x, current.y);
  if (hw_trial_is_allowed (&advice->best) || !advice->thresholds.provisional)
    hw_plot_add_best (figure, scenario, advice, &advice->best, best.x, best.y);
  hw_atlas_finish (&atlas, figure);
  figure->x.title = hw_plot_measure_title (scenario, spec->against);
  figure->x.ceiling = hw_plot_limits_of (scenario, spec->against).ceiling;
  figure->x.log = spec->log_x && figure->x.to > 0;
  figure->x.from = figure->x.log ? MAX (figure->x.from, 1e-4 * figure->x.to) : figure->x.from;
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;
  figure->y.title = hw_plot_measure_title (scenario, spec->measure);
  figure->y.ceiling = hw_plot_limits_of (scenario, spec->measure).ceiling;
  hw_plot_fit_measure_axis (figure, spec->log);
  figure->summary = g_strdup_printf (
      _ ("The policies that no other beats on both measures. There are %u of them."), count);
  return TRUE;
}
