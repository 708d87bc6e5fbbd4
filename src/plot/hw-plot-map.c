/* A measure for every value of one pair of thresholds. */

#include <glib/gi18n.h>
#include <math.h>

#include "draw/hw-outline.h"
#include "model/hw-policy.h"
#include "plot/hw-plot-policies.h"
#include "scenario/hw-advice-text.h"
#include "scenario/hw-field.h"

#define NARROW_REGION 0.01
#define WIDE_REGION 0.05
#define LEAST_SIDE 16
#define MAX_CELLS_APART 12 /* times the distance from Current to Best */

typedef struct
{
  const HwScenario *scenario;
  HwMeasure measure;
  const HwSurvey *values;
  HwSurvey *verdicts, *losses, *costs; /* NULL where they do not matter */
  double dearest;                      /* of the policies in a region */
} Map;

static gboolean
breaks_promise (const Map *map, int upper, int lower)
{
  return map->verdicts != NULL
         && hw_survey_read_near (map->verdicts, upper, lower).value < map->scenario->promise.share;
}

static gboolean
loses_too_many (const Map *map, int upper, int lower)
{
  return map->losses != NULL
         && hw_survey_read_near (map->losses, upper, lower).value > map->scenario->max_loss;
}

static HwHeat *
make_heat (const Map *map, gboolean is_rough)
{
  const HwPolicySet *set = map->values->set;
  const HwReading limits = hw_plot_limits_of (map->scenario, map->measure);
  HwHeat *heat = hw_heat_new (set->max_upper, set->max_upper + 1,
                              hw_plot_measure_title (map->scenario, map->measure));
  const gsize n_cells = (gsize) heat->n_columns * (gsize) heat->n_rows;

  heat->error = limits.error;
  heat->ceiling = limits.ceiling;
  if (is_rough || map->values->errors != NULL)
    heat->errors = g_new0 (float, n_cells);
  if (map->verdicts != NULL || map->losses != NULL)
    {
      heat->struck = g_new0 (guint8, n_cells);
      heat->struck_label = g_markup_escape_text (map->losses == NULL     ? _ ("Breaks the promise")
                                                 : map->verdicts == NULL ? _ ("Loses too many")
                                                                         : _ ("Not allowed"),
                                                 -1);
    }
  for (int upper = set->least_upper; upper <= set->max_upper; upper++)
    for (int lower = set->least_lower; hw_policy_set_has (set, upper, lower); lower++)
      {
        const gsize cell = hw_heat_index (heat, (HwCell){ upper, lower });
        const HwReading reading = hw_reading_in_unit (
            hw_survey_read_near (map->values, upper, lower), hw_measure_unit (map->measure));

        heat->values[cell] = reading.value;
        if (reading.estimated)
          heat->errors[cell] = reading.error < FLT_MAX ? (float) reading.error : NAN;
        if (heat->struck != NULL)
          heat->struck[cell] =
              breaks_promise (map, upper, lower) || loses_too_many (map, upper, lower);
      }
  return heat;
}

/* Outlines the allowed policies that cost at most @excess more than @least. */
static void
add_region (HwFigure *figure, const Map *map, double least, double excess, int pattern)
{
  const HwHeat *heat = figure->heat;
  const HwPolicySet *set = map->costs->set;
  g_autofree guint8 *inside = g_new0 (guint8, (gsize) heat->n_columns * (gsize) heat->n_rows);
  g_autofree char *percent = hw_number_percent (excess, 2);
  gboolean exists = FALSE;

  for (int upper = set->least_upper; upper <= set->max_upper; upper++)
    for (int lower = set->least_lower; hw_policy_set_has (set, upper, lower); lower++)
      {
        const gsize cell = hw_heat_index (heat, (HwCell){ upper, lower });

        inside[cell] = map->costs->values[hw_policy_index (upper, lower)] <= least * (1 + excess)
                       && (heat->struck == NULL || !heat->struck[cell]);
        exists |= inside[cell];
      }
  if (exists)
    hw_outline_trace (
        hw_figure_add_series (
            figure, HW_SHAPE_OUTLINE, HW_INK_TEXT, pattern,
            /* Translators: policies that cost at most this percentage more than the best. */
            g_markup_printf_escaped (map->measure == HW_MEASURE_COST_TOTAL ? _ ("Within %s")
                                                                           : _ ("Cost within %s"),
                                     percent)),
        heat, inside);
}

static gboolean
is_near_best (gsize index, gpointer data)
{
  const Map *map = data;

  return map->costs->values[index] <= map->dearest;
}

/* The regions need only a few verdicts, which are found even if the rest stays coarse. */
static HwSurveyState
settle_regions (Map *map, const HwAtlas *atlas, const HwAdvice *advice, GError **error)
{
  const HwPlotter *plotter = atlas->plotter;

  if (map->costs == NULL || !advice->has_margin || plotter->no_markers
      || !hw_survey_is_complete (map->costs)
      || (map->losses != NULL && !hw_survey_is_complete (map->losses)))
    return HW_SURVEY_POSTPONED;
  map->dearest = advice->best.cost.value * (1 + WIDE_REGION);
  if (map->verdicts == NULL || atlas->state == HW_SURVEY_COMPLETE)
    return HW_SURVEY_COMPLETE;
  if (atlas->state == HW_SURVEY_POSTPONED)
    return HW_SURVEY_POSTPONED;
  return hw_survey_advance (map->verdicts, &(HwSieve){ is_near_best, NULL, map },
                            hw_cache_effort (plotter->cache), plotter->job, error);
}

static HwTable *
tabulate (const Map *map)
{
  const HwPolicySet *set = map->values->set;
  const gboolean has_estimates = hw_survey_has_estimates (map->values);
  HwTable *table = hw_table_new ("upper", "lower", hw_measure_key (map->measure),
                                 map->verdicts != NULL ? "keeps_promise" : NULL, NULL);

  if (map->losses != NULL)
    hw_table_add_column (table, "keeps_max_loss");
  for (int i = 0; i < 2 && has_estimates; i++)
    hw_table_add_column (table, i == 0 ? "low" : "high");
  for (int upper = set->least_upper; upper <= set->max_upper; upper++)
    for (int lower = set->least_lower; hw_policy_set_has (set, upper, lower); lower++)
      {
        const HwReading reading = hw_survey_read (map->values, hw_policy_index (upper, lower));

        if (isnan (reading.value))
          continue;
        hw_table_add_number (table, upper);
        hw_table_add_number (table, lower);
        hw_table_add_reading (table, reading);
        if (map->verdicts != NULL)
          hw_table_add_number (table, !breaks_promise (map, upper, lower));
        if (map->losses != NULL)
          hw_table_add_number (table, !loses_too_many (map, upper, lower));
        if (has_estimates)
          hw_table_add_interval (table, reading);
      }
  return table;
}

static HwAxis
threshold_axis (const char *key, int number, int current, int best, int side, int most)
{
  const HwField *field = hw_field_find (hw_fields, key, NULL);

  /* It starts at 1 if it can, and otherwise moves in quarters, so that a click seldom shifts it. */
  const int quarter = side / 4,
            centred = (int) lround ((current + best - side) / 2.0 / quarter) * quarter;
  const int first =
      MAX (current, best) <= 0.85 * side ? 0 : CLAMP (centred, 0, MAX (0, most - side));

  g_autofree char *name = g_markup_printf_escaped ("%s <i>%s</i>", _ (field->label), field->symbol);

  return (HwAxis){ .title = number > 0 ? g_strdup_printf ("%s<sub>%d</sub>", name, number)
                                       : g_strdup (name),
                   .from = first + 0.5,
                   .to = MIN (first + side, most) + 0.5,
                   .whole = TRUE,
                   .binned = TRUE,
                   .exact = TRUE,
                   .least = 0.5,
                   .most = most + 0.5 };
}

/* The cells along a side of the view: twice the best u, as long as Current and Best are both in it
 * and well apart. */
static int
choose_side (HwCell current, HwCell best)
{
  const int distance = MAX (abs (current.column - best.column), abs (current.row - best.row));
  const int wanted = distance > 0
                         ? CLAMP (2 * best.column, 3 * distance / 2 + 2, MAX_CELLS_APART * distance)
                         : 2 * best.column;
  int side = LEAST_SIDE;

  /* 16, 24, 32, 48, … */
  while (side < wanted)
    side = side % 3 == 0 ? side / 3 * 4 : side / 2 * 3;
  return side;
}

/* The other thresholds stay as they are in the scenario, so a policy may lie outside the map. */
static gboolean
find_on_map (const HwPolicySet *set, const HwModel *policy, HwCell *cell)
{
  const int upper = policy->policy.upper[set->pair], lower = policy->policy.lower[set->pair];

  if (upper < set->least_upper)
    return FALSE;

  const HwModel there = hw_policy_set_at (set, hw_policy_index (upper, lower));

  if (!hw_model_equal (&there, policy))
    return FALSE;
  *cell = (HwCell){ MIN (upper, set->max_upper), MIN (lower, set->max_upper + 1) };
  return TRUE;
}

static gboolean
set_axes (HwFigure *figure, const HwPlotSpec *spec, const HwPolicySet *set, HwCell current,
          HwCell goal, GError **error)
{
  const int side = choose_side (current, goal),
            number = set->model.pool.n_levels > 2 ? set->pair + 1 : 0;

  figure->x = threshold_axis ("upper", number, current.column, goal.column, side, set->max_upper);
  figure->y = threshold_axis ("lower", number, current.row, goal.row, side,
                              MIN (set->max_lower, set->max_upper + 1));
  figure->y.to = MIN (figure->y.to, figure->x.to + 1);
  return hw_plot_fix_axis (&figure->x, spec->x_range, error)
         && hw_plot_fix_axis (&figure->y, spec->y_range, error);
}

static gboolean
survey (Map *map, HwAtlas *atlas, GError **error)
{
  const HwSearch search = hw_scenario_search (map->scenario, FALSE);

  if ((map->values = hw_atlas_consult (atlas, HW_ASK_MEASURE, map->measure, error)) == NULL)
    return FALSE;
  if (search.promise.share > 0
      && (map->verdicts = hw_atlas_consult (atlas, HW_ASK_VERDICT, 0, error)) == NULL)
    return FALSE;
  if (hw_search_limits_loss (&search)
      && (map->losses = hw_atlas_consult (atlas, HW_ASK_MEASURE, HW_MEASURE_P_UNSERVED, error))
             == NULL)
    return FALSE;

  /* The noise of short runs is wider than the regions. */
  return atlas->is_simulated
         || (map->costs = hw_atlas_consult (atlas, HW_ASK_MEASURE, HW_MEASURE_COST_TOTAL, error))
                != NULL;
}

gboolean
hw_plot_map (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwModel *model = &scenario->model;
  const HwAdvice *advice = hw_cache_advice (plotter->cache, scenario, plotter->job, error);
  HwAtlas atlas = hw_atlas (plotter, spec);
  Map map = { scenario, spec->measure };

  if (advice == NULL || !survey (&map, &atlas, error))
    return FALSE;

  const HwSurveyState regions = settle_regions (&map, &atlas, advice, error);

  if (regions == HW_SURVEY_FAILED)
    return FALSE;

  const HwPolicySet *set = map.values->set;
  const HwTrial *best = &advice->thresholds.best;
  HwCell current = { 1, 1 }, goal;

  find_on_map (set, model, &current);
  goal = current;

  const gboolean has_star = !advice->thresholds.hopeless
                            && (hw_trial_is_allowed (best) || !advice->thresholds.provisional)
                            && find_on_map (set, &best->model, &goal);

  if (!set_axes (figure, spec, set, model->policy.is_fixed ? goal : current, goal, error))
    return FALSE;
  figure->heat = make_heat (&map, atlas.state != HW_SURVEY_COMPLETE);
  hw_heat_colour (figure->heat, hw_heat_cell_at (figure->heat, figure->x.from, figure->y.from),
                  hw_heat_cell_at (figure->heat, figure->x.to - 0.01, figure->y.to - 0.01),
                  spec->measure == HW_MEASURE_COST_TOTAL);

  if (regions == HW_SURVEY_COMPLETE)
    {
      add_region (figure, &map, advice->best.cost.value, NARROW_REGION, 0);
      add_region (figure, &map, advice->best.cost.value, WIDE_REGION, 1);
    }
  if (!model->policy.is_fixed)
    hw_plot_add_current (figure, model->policy.upper[spec->pair], model->policy.lower[spec->pair]);
  if (has_star)
    hw_plot_add_best (figure, scenario, advice, best, goal.column, goal.row);
  if (figure->heat->struck != NULL)
    hw_figure_add_series (figure, HW_SHAPE_AREA, HW_INK_TEXT, 2,
                          g_strdup (figure->heat->struck_label));
  hw_atlas_finish (&atlas, figure);

  g_autofree char *name = hw_measure_name (spec->measure, &plotter->scenario->model);
  g_autofree char *headline = hw_advice_headline (scenario, advice);

  figure->summary = g_strdup_printf (_ ("%s for every pair of thresholds up to u = %d. %s"), name,
                                     set->max_upper, headline);
  if (plotter->with_table && atlas.state != HW_SURVEY_POSTPONED)
    figure->table = tabulate (&map);
  return TRUE;
}
