/* A measure against one parameter. */

#include <glib/gi18n.h>
#include <math.h>

#include "model/hw-policy.h"
#include "plot/hw-plot-policies.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-sweep.h"

/* The u at which the total cost is least, with l as it is. */
static int
cheapest_upper (const HwSurvey *costs, int lower)
{
  double least = INFINITY;
  int cheapest = 1;

  for (int upper = MAX (1, lower - 1); upper <= costs->set->max_upper; upper++)
    if (costs->values[hw_policy_index (upper, lower)] < least * (1 - 1e-6))
      least = costs->values[hw_policy_index (cheapest = upper, lower)];
  return cheapest;
}

/* A range for @swept that has the best thresholds' u in it, and the cheapest u for its l. */
static gboolean
choose_variation (const HwPlotter *plotter, const HwPlotSpec *spec, const HwScenario *swept,
                  HwVariation *variation, GError **error)
{
  double wanted = 0;

  if (g_str_equal (variation->field->key, "upper") && !swept->model.policy.is_fixed)
    {
      const HwAdvice *advice =
          hw_cache_advice (plotter->cache, plotter->scenario, plotter->job, error);
      HwAtlas atlas = hw_atlas (plotter, &(HwPlotSpec){ .pair = 0 });

      if (advice == NULL)
        return FALSE;
      if (!advice->thresholds.provisional)
        wanted = advice->thresholds.best.model.policy.upper[0];
      if (!advice->thresholds.simulated && !advice->thresholds.hopeless)
        {
          const HwSurvey *costs =
              hw_atlas_consult (&atlas, HW_ASK_MEASURE, HW_MEASURE_COST_TOTAL, error);

          if (costs == NULL)
            return FALSE;
          if (atlas.state == HW_SURVEY_COMPLETE)
            wanted = MAX (wanted, cheapest_upper (costs, swept->model.policy.lower[0]));
        }
    }
  hw_variation_choose_range (variation, swept, wanted, spec->x_range);
  return TRUE;
}

/* At a fixed level a threshold would do nothing, so one is swept under control. */
static HwScenario *
choose_scenario (const HwScenario *scenario, const HwField *field)
{
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  HwScenario *swept = hw_scenario_copy (scenario);
  HwModel controlled;

  if ((g_str_equal (field->key, "upper") || g_str_equal (field->key, "lower"))
      && hw_search_controlled (&search, &controlled, NULL))
    swept->model = controlled;
  return swept;
}

static HwTable *
run_sweep (const HwPlotter *plotter, const HwScenario *swept, const HwVariation *variation,
           HwMeasure measure, GError **error)
{
  g_autoptr (HwAssignments) assignments = hw_scenario_to_assignments (swept);
  g_autofree char *text = hw_scenario_file_format (swept);
  g_autofree char *key =
      g_strdup_printf ("sweep %u %s %a %a %zu %s", measure, variation->field->key, variation->from,
                       variation->step, variation->count, text);
  const HwSweep sweep = { assignments, variation, 1, &measure, 1, hw_cache_effort (plotter->cache),
                          key };
  gsize n_skipped;

  return hw_sweep_run (&sweep, &n_skipped, plotter->job, error);
}

/* A run that was too short has no interval, and may be far off. It is a dot, and breaks the line.
 */
static void
add_points (HwFigure *figure, gboolean rises, HwUnit unit)
{
  const HwTable *table = figure->table;
  const guint count = hw_table_n_rows (table);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0, NULL);
  HwSeries *doubtful = hw_sweep_count_too_short (table) == 0
                           ? NULL
                           : hw_figure_add_series (figure, HW_SHAPE_DOTS, HW_INK_CATEGORY + 1, 0,
                                                   hw_plot_estimate_label (NULL, TRUE));

  line->readable = TRUE;
  for (guint i = 0; i < count; i++)
    {
      const guint row = rises ? i : count - 1 - i;
      const double x = hw_table_number (table, row, 0);
      const HwReading reading = hw_reading_in_unit (hw_table_reading (table, row, 1), unit);

      if (doubtful != NULL && hw_sweep_is_too_short (table, row))
        {
          hw_series_add (doubtful, x, reading.value);
          hw_series_add (line, x, NAN);
        }
      else
        {
          hw_series_add (line, x, reading.value)->error = reading.error;
          line->estimated |= reading.estimated;
        }
    }
  if (line->estimated)
    line->label = hw_plot_estimate_label (NULL, FALSE);
  else if (doubtful != NULL && doubtful->samples->len < count)
    line->label = g_markup_escape_text (_ ("Exact"), -1);
}

gboolean
hw_plot_sweep (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwSolution *solution =
      (hw_measure_detail (spec->measure, &scenario->model) == HW_DETAIL_AVERAGES
           ? hw_cache_averages
           : hw_cache_solution) (plotter->cache, &scenario->model, plotter->job, error);
  HwVariation variation;

  if (solution == NULL || !hw_variation_parse_for (spec->vary, &scenario->model, &variation, error))
    return FALSE;

  g_autoptr (HwScenario) swept = choose_scenario (scenario, variation.field);

  if ((variation.count == 0 && !choose_variation (plotter, spec, swept, &variation, error))
      || (figure->table = run_sweep (plotter, swept, &variation, spec->measure, error)) == NULL)
    return FALSE;

  const HwField *field = variation.field;
  const double first = hw_table_number (figure->table, 0, 0),
               last = hw_table_number (figure->table, hw_table_n_rows (figure->table) - 1, 0);
  const double now = hw_field_get_number (field, scenario);

  /* A level cannot go by a number of servers that varies. */
  g_autofree char *name = hw_field_is_of_level (field)
                              ? hw_measure_name (spec->measure, NULL)
                              : hw_measure_name_for (spec->measure, &scenario->model);
  g_autofree char *label = g_markup_escape_text (_ (field->label), -1);
  g_autofree char *named = g_strjoin (" ", label, field->symbol, NULL);
  g_autofree char *plain_held = hw_sweep_describe_held (field, &scenario->model);
  g_autofree char *held = plain_held != NULL ? g_markup_escape_text (plain_held, -1) : NULL;

  add_points (figure, variation.step > 0, hw_measure_unit (spec->measure));
  if ((now > 0 || field->type != HW_FIELD_CAPACITY)
      && swept->model.policy.is_fixed == scenario->model.policy.is_fixed)
    hw_plot_add_current (figure, now,
                         hw_plot_shown (spec->measure, hw_measure_value (spec->measure, solution,
                                                                         HW_TERMS_OF (scenario))));

  figure->x = (HwAxis){
    .title = held != NULL ? g_strdup_printf ("%s (%s)", named, held) : g_strdup (named),
    .symbol = g_strdup (field->symbol != NULL ? field->symbol : label),
    .from = MIN (first, last),
    .to = MAX (first, last),
    .whole = (field->range.flags & HW_NUMBER_WHOLE) != 0,
  };
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;
  figure->y.title = hw_axis_title (name, hw_measure_unit (spec->measure), scenario->time_unit);
  figure->y.ceiling = hw_plot_limits_of (scenario, spec->measure).ceiling;
  hw_plot_fit_measure_axis (figure, spec->log);
  /* Translators: a measure and a parameter, as in "Total cost against Upper threshold". */
  figure->summary = g_strdup_printf (_ ("%s against %s."), name, _ (field->label));
  return TRUE;
}
