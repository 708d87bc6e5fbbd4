/* The plots that compare many settings: the map, the trade-off curve and the sweep. */

#include <glib/gi18n.h>
#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-model-text.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-sweep.h"

static double
shown (HwMeasure measure, double value)
{
  return hw_number_in_unit (value, hw_measure_unit (measure));
}

/* Its error and ceiling, as it is shown. */
static HwReading
limits_of (const HwScenario *scenario, HwMeasure measure)
{
  return hw_reading_in_unit (hw_measure_reading (measure, &scenario->model, 0),
                             hw_measure_unit (measure));
}

static char *
measure_title (const HwScenario *scenario, HwMeasure measure)
{
  g_autofree char *name = hw_measure_name_for (measure, &scenario->model);

  return hw_axis_title (name, hw_measure_unit (measure), scenario->time_unit);
}

static void
pick_policies (HwFigure *figure)
{
  figure->cell_names[0] = "u";
  figure->cell_names[1] = "l";
}

/* @kept is nullable. */
static HwHeat *
make_heat (const HwScenario *scenario, HwMeasure measure, const HwPolicyMap *map,
           const HwPolicyMap *kept)
{
  HwHeat *heat =
      hw_heat_new (map->max_upper, map->max_upper + 1, measure_title (scenario, measure));

  heat->error = limits_of (scenario, measure).error;
  heat->ceiling = limits_of (scenario, measure).ceiling;
  if (kept != NULL)
    {
      heat->struck = g_new0 (guint8, heat->n_columns * heat->n_rows);
      heat->struck_label = g_markup_escape_text (_ ("Breaks the promise"), -1);
    }
  for (int upper = 1; upper <= map->max_upper; upper++)
    for (int lower = 1; lower <= upper + 1; lower++)
      {
        const gsize policy = hw_policy_index (upper, lower);
        const gsize cell = hw_heat_index (heat, (HwCell){ upper, lower });

        heat->values[cell] = shown (measure, map->values[policy]);
        if (kept != NULL)
          heat->struck[cell] = kept->values[policy] == 0;
      }
  hw_heat_colour (heat, measure == HW_MEASURE_COST_TOTAL);
  return heat;
}

static void
add_current (HwFigure *figure, double x, double y)
{
  hw_series_add (hw_figure_add_series (figure, HW_SHAPE_RING, HW_INK_TEXT, 0,
                                       g_markup_escape_text (_ ("Current"), -1)),
                 x, y);
}

static void
add_best (HwFigure *figure, const HwOptimum *best, double x, double y)
{
  g_autofree char *thresholds = hw_describe_thresholds (&best->model);
  char *label = g_markup_printf_escaped (
      best->keeps_promise ? _ ("Best: %s") : _ ("Nearest to the promise: %s"), thresholds);

  hw_series_add (hw_figure_add_series (figure, HW_SHAPE_STAR, HW_INK_COMPANION + 1, 0, label), x,
                 y);
}

static HwTable *
tabulate_map (const HwModel *model, HwMeasure measure, const HwPolicyMap *map,
              const HwPolicyMap *kept)
{
  HwTable *table = hw_table_new ("upper", "lower", hw_measure_key (measure),
                                 kept != NULL ? "keeps_promise" : NULL, NULL);

  for (gsize i = 0; i < map->n_policies; i++)
    if (!isnan (map->values[i]))
      {
        const HwModel policy = hw_policy_at (model, i);

        hw_table_add_number (table, policy.upper[0]);
        hw_table_add_number (table, policy.lower[0]);
        hw_table_add_reading (table, hw_measure_reading (measure, model, map->values[i]));
        if (kept != NULL)
          hw_table_add_number (table, kept->values[i]);
      }
  return table;
}

static HwAxis
threshold_axis (const char *key, int most)
{
  const HwField *field = hw_field_find (hw_fields, key, NULL);

  return (HwAxis){ .title =
                       g_markup_printf_escaped ("%s <i>%s</i>", _ (field->label), field->symbol),
                   .from = 0.5,
                   .to = most + 0.5,
                   .whole = TRUE,
                   .exact = TRUE };
}

/* The map varies the first pair of thresholds, and keeps the others as they are in @model. */
static gboolean
is_on_map (const HwModel *policy, const HwModel *model)
{
  const HwModel cell = hw_policy_at (model, hw_policy_index (policy->upper[0], policy->lower[0]));

  return hw_model_equal (&cell, policy);
}

gboolean
hw_plot_map (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwModel *model = &scenario->model;
  const HwPolicyMap *map =
      hw_cache_map (plotter->cache, scenario, spec->measure, plotter->job, error);
  const HwOptimum *best =
      map != NULL ? hw_cache_optimum (plotter->cache, scenario, FALSE, plotter->job, error) : NULL;
  const HwPolicyMap *kept = NULL;

  if (best == NULL)
    return FALSE;
  if (scenario->promise.share > 0
      && (kept = hw_cache_promise_map (plotter->cache, scenario, plotter->job, error)) == NULL)
    return FALSE;

  g_autofree char *name = hw_measure_name (spec->measure);
  g_autofree char *thresholds = hw_describe_thresholds (&best->model);

  figure->heat = make_heat (scenario, spec->measure, map, kept);
  figure->x = threshold_axis ("upper", map->max_upper);
  figure->y = threshold_axis ("lower", map->max_upper + 1);
  pick_policies (figure);

  add_current (figure, model->upper[0], model->lower[0]);
  if (is_on_map (&best->model, model))
    add_best (figure, best, best->model.upper[0], best->model.lower[0]);
  if (kept != NULL)
    hw_figure_add_series (figure, HW_SHAPE_AREA, HW_INK_TEXT, 2,
                          g_strdup (figure->heat->struck_label));

  figure->summary =
      g_strdup_printf (_ ("%s for every pair of thresholds up to u = %d. The best policy is %s."),
                       name, map->max_upper, thresholds);
  if (plotter->with_table)
    figure->table = tabulate_map (model, spec->measure, map, kept);
  return TRUE;
}

static gboolean
locate (const HwPlotter *plotter, const HwPlotSpec *spec, const HwModel *model, HwSample *place,
        GError **error)
{
  const HwCosts *costs = &plotter->scenario->costs;
  const HwDetail detail =
      MAX (hw_measure_detail (spec->measure), hw_measure_detail (spec->against));
  g_autoptr (HwSolution) solution = hw_solve (model, detail, HW_TOLERANCE, plotter->job, error);

  if (solution == NULL)
    return FALSE;

  place->x = shown (spec->against, hw_measure_value (spec->against, solution, costs));
  place->y = shown (spec->measure, hw_measure_value (spec->measure, solution, costs));
  return TRUE;
}

/* Values that climb through decades get a logarithmic axis. */
static void
fit_measure_axis (HwFigure *figure, gboolean log)
{
  hw_figure_fit_y (figure, FALSE);
  figure->y.log = log || (figure->y.from > 0.1 && figure->y.to > 30 * figure->y.from);
  hw_figure_fit_y (figure, FALSE);
}

gboolean
hw_plot_trade_off (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure,
                   GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  HwCache *cache = plotter->cache;
  const HwPolicyMap *x = hw_cache_map (cache, scenario, spec->against, plotter->job, error);
  const HwPolicyMap *y =
      x != NULL ? hw_cache_map (cache, scenario, spec->measure, plotter->job, error) : NULL;
  const HwOptimum *best =
      y != NULL ? hw_cache_optimum (cache, scenario, FALSE, plotter->job, error) : NULL;
  HwSample current, cheapest;

  if (best == NULL || !locate (plotter, spec, &scenario->model, &current, error)
      || !locate (plotter, spec, &best->model, &cheapest, error))
    return FALSE;

  g_autoptr (GArray) front = hw_policy_map_pareto_front (x, y);
  HwSeries *line = hw_figure_add_series (figure, HW_SHAPE_LINE, HW_INK_MAIN, 0, NULL);
  HwSeries *dots = hw_figure_add_series (figure, HW_SHAPE_DOTS, HW_INK_MAIN, 0,
                                         g_markup_escape_text (_ ("Pareto front"), -1));

  figure->table = hw_table_new ("upper", "lower", hw_measure_key (spec->against),
                                hw_measure_key (spec->measure), NULL);
  figure->x.from = fmin (fmin (current.x, cheapest.x), DBL_MAX / 4);
  figure->x.to = fmin (fmax (current.x, cheapest.x), DBL_MAX / 4);
  for (guint i = 0; i < front->len; i++)
    {
      const gsize index = g_array_index (front, gsize, i);
      const HwModel policy = hw_policy_at (&scenario->model, index);
      const HwSample *sample = hw_series_add (line, shown (spec->against, x->values[index]),
                                              shown (spec->measure, y->values[index]));

      hw_series_add (dots, sample->x, sample->y)->cell =
          (HwCell){ policy.upper[0], policy.lower[0] };
      figure->x.from = MIN (figure->x.from, sample->x);
      figure->x.to = MAX (figure->x.to, sample->x);

      hw_table_add_number (figure->table, policy.upper[0]);
      hw_table_add_number (figure->table, policy.lower[0]);
      hw_table_add_reading (figure->table,
                            hw_measure_reading (spec->against, &policy, x->values[index]));
      hw_table_add_reading (figure->table,
                            hw_measure_reading (spec->measure, &policy, y->values[index]));
    }

  dots->readable = TRUE;
  add_current (figure, current.x, current.y);
  add_best (figure, best, cheapest.x, cheapest.y);
  pick_policies (figure);
  figure->x.title = measure_title (scenario, spec->against);
  figure->x.ceiling = limits_of (scenario, spec->against).ceiling;
  figure->y.title = measure_title (scenario, spec->measure);
  figure->y.ceiling = limits_of (scenario, spec->measure).ceiling;
  fit_measure_axis (figure, spec->log);
  figure->summary = g_strdup_printf (
      _ ("The policies that no other beats on both measures. There are %u of them."), front->len);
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
  if (variation.count == 0)
    hw_variation_choose_range (&variation, scenario);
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

      hw_series_add (line, hw_table_number (figure->table, row, 0),
                     shown (spec->measure, hw_table_number (figure->table, row, 1)))
          ->error = limits_of (scenario, spec->measure).error;
    }
  if (now > 0 || field->type != HW_FIELD_CAPACITY)
    add_current (
        figure, now,
        shown (spec->measure, hw_measure_value (spec->measure, solution, &scenario->costs)));

  figure->x = (HwAxis){
    .title = held != NULL ? g_strdup_printf ("%s (%s)", named, held) : g_strdup (named),
    .symbol = g_strdup (field->symbol != NULL ? field->symbol : label),
    .from = hw_series_sample (line, 0)->x,
    .to = hw_series_sample (line, count - 1)->x,
    .whole = (field->range.flags & HW_NUMBER_WHOLE) != 0,
  };
  figure->y.title = measure_title (scenario, spec->measure);
  figure->y.ceiling = limits_of (scenario, spec->measure).ceiling;
  fit_measure_axis (figure, spec->log);
  /* Translators: a measure and a parameter, as in "Total cost against Upper threshold". */
  figure->summary = g_strdup_printf (_ ("%s against %s."), name, _ (field->label));
  return TRUE;
}
