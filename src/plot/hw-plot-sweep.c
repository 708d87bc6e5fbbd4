/* A measure against one parameter. */

#include <glib/gi18n.h>
#include <math.h>

#include "engine/hw-solve.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-sweep.h"

/* The u at which the total cost is least, with l as it is. */
static int
cheapest_upper (const HwPolicyMap *costs, int lower)
{
  double least = INFINITY;
  int cheapest = 1;

  for (int upper = MAX (1, lower - 1); upper <= costs->max_upper; upper++)
    if (costs->values[hw_policy_index (upper, lower)] < least * (1 - 1e-6))
      least = costs->values[hw_policy_index (cheapest = upper, lower)];
  return cheapest;
}

/* The user's range; or else one that has the best policy's u in it, and the cheapest u for this l.
 */
static gboolean
choose_variation (const HwPlotter *plotter, const HwPlotSpec *spec, HwVariation *variation,
                  GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  double wanted = 0;

  if (g_str_equal (variation->field->key, "upper") && hw_solve_can_search (&scenario->model, NULL))
    {
      const HwOptimum *best =
          hw_cache_optimum (plotter->cache, scenario, FALSE, plotter->job, error);
      const HwPolicyMap *costs =
          best != NULL
              ? hw_cache_map (plotter->cache, scenario, HW_MEASURE_COST_TOTAL, plotter->job, error)
              : NULL;

      if (costs == NULL)
        return FALSE;
      wanted = MAX (best->model.upper[0], cheapest_upper (costs, scenario->model.lower[0]));
    }
  hw_variation_choose_range (variation, scenario, wanted, spec->x_range);
  return TRUE;
}

gboolean
hw_plot_sweep (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwSolution *solution =
      hw_cache_solution (plotter->cache, &scenario->model, plotter->job, error);
  g_autoptr (HwAssignments) assignments = hw_scenario_to_assignments (scenario);
  HwVariation variation;
  const HwSweep sweep = { assignments, &variation, 1, &spec->measure, 1 };
  gsize n_skipped;

  if (solution == NULL || !hw_variation_parse (spec->vary, &variation, error))
    return FALSE;
  if (variation.count == 0 && !choose_variation (plotter, spec, &variation, error))
    return FALSE;
  if ((figure->table = hw_sweep_run (&sweep, &n_skipped, plotter->job, error)) == NULL)
    return FALSE;

  const HwField *field = variation.field;
  const guint count = hw_table_n_rows (figure->table);
  const double now = hw_field_get_number (field, scenario);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0, NULL);
  g_autofree char *name = hw_measure_name (spec->measure);
  g_autofree char *label = g_markup_escape_text (_ (field->label), -1);
  g_autofree char *named = g_strjoin (" ", label, field->symbol, NULL);
  g_autofree char *plain_held = hw_sweep_describe_held (field, &scenario->model);
  g_autofree char *held = plain_held != NULL ? g_markup_escape_text (plain_held, -1) : NULL;

  line->readable = TRUE;
  for (guint i = 0; i < count; i++)
    {
      const guint row = variation.step > 0 ? i : count - 1 - i;
      const HwReading reading = hw_reading_in_unit (hw_table_reading (figure->table, row, 1),
                                                    hw_measure_unit (spec->measure));

      hw_series_add (line, hw_table_number (figure->table, row, 0), reading.value)->error =
          reading.error;
      line->estimated |= reading.estimated;
    }
  if (line->estimated)
    line->label = hw_plot_estimate_label (NULL, FALSE);
  if (now > 0 || field->type != HW_FIELD_CAPACITY)
    hw_plot_add_current (figure, now,
                         hw_plot_shown (spec->measure, hw_measure_value (spec->measure, solution,
                                                                         &scenario->costs)));

  figure->x = (HwAxis){
    .title = held != NULL ? g_strdup_printf ("%s (%s)", named, held) : g_strdup (named),
    .symbol = g_strdup (field->symbol != NULL ? field->symbol : label),
    .from = hw_series_sample (line, 0)->x,
    .to = hw_series_sample (line, count - 1)->x,
    .whole = (field->range.flags & HW_NUMBER_WHOLE) != 0,
  };
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;
  figure->y.title = hw_plot_measure_title (scenario, spec->measure);
  figure->y.ceiling = hw_plot_limits_of (scenario, spec->measure).ceiling;
  hw_plot_fit_measure_axis (figure, spec->log);
  /* Translators: a measure and a parameter, as in "Total cost against Upper threshold". */
  figure->summary = g_strdup_printf (_ ("%s against %s."), name, _ (field->label));
  return TRUE;
}
