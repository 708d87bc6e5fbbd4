/* The state diagram as a figure. */

#include <glib/gi18n.h>

#include "lesson/hw-balance.h"
#include "model/hw-model-text.h"
#include "plot/hw-paint-chain.h"
#include "plot/hw-plot-private.h"

#define STATES_BEYOND 3 /* the last landmark, in the table */

static void
shade (HwChainPicture *picture, const HwSolution *solution)
{
  const HwModel *model = &picture->rules.model;
  const int count = MIN (HW_SHADED_STATES, hw_solution_number_quantile (solution, 0.9999) + 1);
  double most = 0;

  for (int pass = 0; pass < 2; pass++)
    for (int level = hw_model_lowest (model); level <= hw_model_highest (model); level++)
      for (int is_starting = 0; is_starting <= hw_model_has_startup (model); is_starting++)
        for (int n = 0; n < count; n++)
          {
            const double starting = hw_solution_starting (solution, level, n),
                         p = is_starting ? starting
                                         : hw_solution_probability (solution, level, n) - starting;

            most = MAX (most, p);
            if (pass == 1 && p > 0)
              picture->shades[hw_chain_row (model, level, level + is_starting)][n] =
                  (guint8) (255 * p / most);
          }
}

gboolean
hw_plot_add_chain (const HwPlotter *plotter, const HwModel *model, const HwSimulatorState *now,
                   HwFigure *figure, GError **error)
{
  const HwSolution *solution = hw_plotter_solve_stationary (plotter, model, error);
  HwModel without_phases = *model;

  if (solution == NULL)
    return FALSE;
  without_phases.workload.service_cv = without_phases.pool.startup_cv = 1;
  without_phases.workload.arrival_cv = without_phases.workload.burst_factor = 1;

  HwChainPicture *picture = figure->paint_data = g_new0 (HwChainPicture, 1);

  figure->paint = hw_paint_chain;
  figure->free_paint_data = hw_chain_picture_free;
  picture->cut = -1;
  picture->rules = hw_rules (&without_phases);
  picture->lit = now != NULL ? (HwState){ now->n, now->requested, now->level } : (HwState){ -1 };
  shade (picture, solution);
  return TRUE;
}

static void
add_state (HwTable *table, HwState state)
{
  hw_table_add_number (table, state.n);
  hw_table_add_text (table, hw_level_key (state.active));
  hw_table_add_text (table, hw_level_key (state.requested));
}

static HwTable *
list_moves (const HwRules *rules)
{
  const HwModel *model = &rules->model;
  const int top = hw_model_highest (model),
            last = model->pool.capacity > 0 ? model->pool.capacity
                                            : hw_plot_last_landmark (model) + STATES_BEYOND;
  HwTable *table =
      hw_table_new ("n", "level", "requested", "to_n", "to_level", "to_requested", "rate", NULL);
  HwMove moves[HW_MAX_MOVES];
  HwState state;

  for (int row = 0; row <= hw_chain_row (model, top, top); row++)
    for (int n = 0; n <= last; n++)
      for (int i = hw_chain_find_state (model, row, n, &state)
                       ? hw_rules_moves (rules, state, moves)
                       : 0;
           i-- > 0;)
        {
          add_state (table, state);
          add_state (table, moves[i].to);
          hw_table_add_number (table, moves[i].rate * hw_model_pace (model));
        }
  return table;
}

/* With other times, or a controller that is not ideal, N and the level are no Markov chain. */
static gboolean
is_simplified (const HwModel *model)
{
  const HwFeatures drawn = HW_PLAIN_FEATURES | HW_FEATURE_SERVERS | HW_FEATURE_STARTUP
                           | HW_FEATURE_PATIENCE | HW_FEATURE_NO_SERVERS | HW_FEATURE_ZERO_THRESHOLD
                           | HW_FEATURE_STIFF;

  return (hw_model_features (model) & ~drawn) != 0
         || (hw_model_has_startup (model) && model->pool.startup_cv != 1);
}

static void
add_balance (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure)
{
  const HwModel *model = &plotter->scenario->model;
  HwChainPicture *picture = figure->paint_data;
  const int level = hw_balance_level (spec, model);

  figure->pick = hw_chain_pick;
  picture->equation = hw_balance (spec, hw_plotter_solve_stationary (plotter, model, NULL));
  if (picture->equation == NULL)
    return;
  picture->is_chosen = TRUE;
  if (spec->cut.is_set)
    picture->cut = spec->cut.value;
  else
    picture->lit = (HwState){ spec->state.value, level, level };

  g_autofree char *before = figure->summary, *text = hw_formula_to_text (picture->equation);

  figure->summary = g_strjoin (" ", before, text, NULL);
  if (plotter->hides_results)
    g_clear_pointer (&picture->equation, hw_formula_free);
}

gboolean
hw_plot_chain (const HwPlotter *plotter, const HwPlotSpec *spec, HwFigure *figure, GError **error)
{
  const HwModel *model = &plotter->scenario->model;
  g_autofree char *policy = hw_describe_policy (model);

  if (!hw_plot_add_chain (plotter, model, NULL, figure, error))
    return FALSE;
  if (is_simplified (model))
    hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                          g_markup_printf_escaped (
                              "<i>%s</i>", _ ("Simplified: exponential times, ideal controller")));
  if (plotter->with_table)
    figure->table = list_moves (&((const HwChainPicture *) figure->paint_data)->rules);
  figure->summary = g_strdup_printf (
      _ ("The states of the queue, and the rates between them. Likelier ones are darker. %s."),
      policy);
  if (hw_balance_applies (model))
    add_balance (plotter, spec, figure);
  else if (spec->state.is_set || spec->cut.is_set)
    hw_figure_add_series (figure, HW_SHAPE_NOTE, HW_INK_TEXT, 0,
                          g_markup_printf_escaped (
                              "<i>%s</i>", _ ("No balance equation: the true states hold more")));
  return TRUE;
}
