/* The plots that compare all policies: the map and the trade-off curve. */

#include <glib/gi18n.h>
#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-model-text.h"
#include "plot/hw-plot-private.h"
#include "scenario/hw-field.h"

#define LEAST_SIDE 16
#define MAX_CELLS_APART 12 /* times the distance from Current to Best */

static void
pick_policies (HwFigure *figure)
{
  figure->cell_names[0] = "u";
  figure->cell_names[1] = "l";
  figure->zooms_both_ways = TRUE;
}

/* @kept is nullable. */
static HwHeat *
make_heat (const HwScenario *scenario, HwMeasure measure, const HwPolicyMap *map,
           const HwPolicyMap *kept)
{
  HwHeat *heat =
      hw_heat_new (map->max_upper, map->max_upper + 1, hw_plot_measure_title (scenario, measure));

  heat->error = hw_plot_limits_of (scenario, measure).error;
  heat->ceiling = hw_plot_limits_of (scenario, measure).ceiling;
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

        heat->values[cell] = hw_plot_shown (measure, map->values[policy]);
        if (kept != NULL)
          heat->struck[cell] = kept->values[policy] == 0;
      }

  return heat;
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
threshold_axis (const char *key, int current, int best, int side, int most)
{
  const HwField *field = hw_field_find (hw_fields, key, NULL);

  /* It starts at 1 if it can, and otherwise moves in quarters, so that a click seldom shifts it. */
  const int quarter = side / 4,
            centred = (int) lround ((current + best - side) / 2.0 / quarter) * quarter;
  const int first =
      MAX (current, best) <= 0.85 * side ? 0 : CLAMP (centred, 0, MAX (0, most - side));

  return (HwAxis){ .title =
                       g_markup_printf_escaped ("%s <i>%s</i>", _ (field->label), field->symbol),
                   .from = first + 0.5,
                   .to = MIN (first + side, most) + 0.5,
                   .whole = TRUE,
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

  const HwCell current = hw_heat_cell_at (figure->heat, model->upper[0], model->lower[0]);
  const HwCell goal = is_on_map (&best->model, model)
                          ? (HwCell){ best->model.upper[0], best->model.lower[0] }
                          : current;
  const int side = choose_side (current, goal);

  figure->x = threshold_axis ("upper", current.column, goal.column, side, map->max_upper);
  figure->y = threshold_axis ("lower", current.row, goal.row, side, map->max_upper + 1);
  figure->y.to = MIN (figure->y.to, figure->x.to + 1);
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error)
      || !hw_plot_fix_axis (&figure->y, spec->y_range, error))
    return FALSE;

  hw_heat_colour (figure->heat, hw_heat_cell_at (figure->heat, figure->x.from, figure->y.from),
                  hw_heat_cell_at (figure->heat, figure->x.to - 0.01, figure->y.to - 0.01),
                  spec->measure == HW_MEASURE_COST_TOTAL);
  pick_policies (figure);

  hw_plot_add_current (figure, model->upper[0], model->lower[0]);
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
      MAX (hw_measure_detail (spec->measure, model), hw_measure_detail (spec->against, model));
  g_autoptr (HwSolution) solution = hw_solve (model, detail, HW_TOLERANCE, plotter->job, error);

  if (solution == NULL)
    return FALSE;

  place->x = hw_plot_shown (spec->against, hw_measure_value (spec->against, solution, costs));
  place->y = hw_plot_shown (spec->measure, hw_measure_value (spec->measure, solution, costs));
  return TRUE;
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
      const HwSample *sample = hw_series_add (line, hw_plot_shown (spec->against, x->values[index]),
                                              hw_plot_shown (spec->measure, y->values[index]));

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
  hw_plot_add_current (figure, current.x, current.y);
  add_best (figure, best, cheapest.x, cheapest.y);
  pick_policies (figure);
  figure->x.title = hw_plot_measure_title (scenario, spec->against);
  figure->x.ceiling = hw_plot_limits_of (scenario, spec->against).ceiling;
  if (!hw_plot_fix_axis (&figure->x, spec->x_range, error))
    return FALSE;
  figure->y.title = hw_plot_measure_title (scenario, spec->measure);
  figure->y.ceiling = hw_plot_limits_of (scenario, spec->measure).ceiling;
  hw_plot_fit_measure_axis (figure, spec->log);
  figure->summary = g_strdup_printf (
      _ ("The policies that no other beats on both measures. There are %u of them."), front->len);
  return TRUE;
}
