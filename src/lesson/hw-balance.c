#include "lesson/hw-balance.h"

#include <glib/gi18n.h>

#include "model/hw-rules.h"

/* The terms of one side. */
typedef struct
{
  HwFormula *formula;
  const HwSolution *solution;
  GString *sum;
} Side;

gboolean
hw_balance_applies (const HwModel *model)
{
  return (hw_model_features (model)
          & ~(HW_PLAIN_FEATURES | HW_FEATURE_SERVERS | HW_FEATURE_PATIENCE | HW_FEATURE_NO_SERVERS
              | HW_FEATURE_ZERO_THRESHOLD | HW_FEATURE_STIFF))
             == 0
         && model->policy.metric == HW_METRIC_PRESENT;
}

static gboolean
exists (const HwModel *model, int level, int n)
{
  return hw_model_uses (model, level) && n >= hw_model_floor (model, level)
         && (n <= hw_model_ceiling (model, level) || hw_model_is_open (model, level));
}

int
hw_balance_level (const HwPlotSpec *spec, const HwModel *model)
{
  if (exists (model, spec->state_level, spec->state.value))
    return spec->state_level;
  for (int level = 0; level < model->pool.n_levels; level++)
    if (exists (model, level, spec->state.value))
      return level;
  return -1;
}

/* As in the paper, x and y are of the normal and the high level. Returns its name. */
static char *
let_probability (const Side *side, HwState state)
{
  const HwModel *model = &side->solution->model;
  char *name = g_strdup_printf ("p%d_%d", state.active, state.n);
  g_autofree char *tex =
      model->policy.is_fixed ? g_strdup_printf ("p_{%d}", state.n)
      : model->pool.n_levels == 2
          ? g_strdup_printf ("%c_{%d}", "xy"[state.active], state.n)
          : g_strdup_printf ("p_{%d,\\mathrm{%s}}", state.n, hw_level_subscript (state.active));

  hw_formula_let (side->formula, name, tex,
                  hw_solution_probability (side->solution, state.active, state.n));
  return name;
}

static void
append_rate (GString *rates, const Side *side, HwState state, HwMoveKind kind)
{
  const HwModel *model = &side->solution->model;
  const int busy = MIN (state.n, model->pool.servers[state.active]);
  const int count = kind == HW_MOVE_DEPARTURE     ? busy
                    : kind == HW_MOVE_ABANDONMENT ? state.n - busy
                                                  : 1;
  g_autofree char *mu = g_strdup_printf ("mu%d", state.active),
                  *tex = g_strdup_printf ("\\mu_\\mathrm{%s}", hw_level_subscript (state.active));

  hw_formula_let (side->formula, mu, model->policy.is_fixed ? "\\mu" : tex,
                  hw_model_mu (model, state.active));
  g_string_append (rates, rates->len > 0 ? " + " : "");
  if (count > 1)
    g_string_append_printf (rates, "%d * ", count);
  g_string_append (rates, kind == HW_MOVE_ARRIVAL     ? "lambda"
                          : kind == HW_MOVE_DEPARTURE ? mu
                                                      : "theta");
}

/* The flow from @state to the N @n, and to @level; either is −1 for any. */
static void
add_flow (const Side *side, HwState state, int n, int level)
{
  const HwRules rules = hw_rules (&side->solution->model);
  g_autoptr (GString) rates = g_string_new (NULL);
  HwMove moves[HW_MAX_MOVES];

  if (!exists (&rules.model, state.active, state.n))
    return;
  for (int i = 0, count = hw_rules_moves (&rules, state, moves); i < count; i++)
    if ((n < 0 || moves[i].to.n == n) && (level < 0 || moves[i].to.active == level))
      append_rate (rates, side, state, moves[i].kind);

  g_autofree char *probability = let_probability (side, state);

  if (rates->len > 0)
    g_string_append_printf (side->sum, "%s(%s) * %s", side->sum->len > 0 ? " + " : "", rates->str,
                            probability);
}

static void
add_column (const Side *side, int from, int n, int level)
{
  for (int m = 0; m < side->solution->model.pool.n_levels; m++)
    add_flow (side, (HwState){ from, m, m }, n, level);
}

static char *
name_state (const HwModel *model, int n, int level)
{
  return model->policy.is_fixed
             ? g_strdup_printf (_ ("State %d: out = in"), n)
             : g_strdup_printf (_ ("State %d (%s): out = in"), n, hw_level_name (model, level));
}

HwFormula *
hw_balance (const HwPlotSpec *spec, const HwSolution *solution)
{
  const HwModel *model = &solution->model;
  const int n = spec->cut.is_set ? spec->cut.value : spec->state.value,
            level = hw_balance_level (spec, model);

  if (spec->kind != HW_PLOT_CHAIN || !hw_balance_applies (model)
      || (!spec->cut.is_set && (!spec->state.is_set || level < 0)))
    return NULL;

  g_autofree char *title = spec->cut.is_set
                               ? g_strdup_printf (_ ("Between %d and %d: up = down"), n, n + 1)
                               : name_state (model, n, level);
  g_autoptr (HwFormula) formula = hw_formula_new (title);
  g_autoptr (GString) left = g_string_new (NULL), right = g_string_new (NULL);
  const Side sides[] = { { formula, solution, left }, { formula, solution, right } };

  hw_formula_let (formula, "lambda", "\\lambda", model->workload.lambda);
  hw_formula_let (formula, "theta", "\\theta", 1 / model->workload.patience);
  if (spec->cut.is_set)
    {
      add_column (&sides[0], n, n + 1, -1);
      add_column (&sides[1], n + 1, n, -1);
    }
  else
    {
      add_flow (&sides[0], (HwState){ n, level, level }, -1, -1);
      add_column (&sides[1], n - 1, n, level);
      add_column (&sides[1], n + 1, n, level);
    }
  if (left->len == 0 && right->len == 0)
    return NULL;
  hw_formula_balance (formula, left->len > 0 ? left->str : "0", right->len > 0 ? right->str : "0");
  return g_steal_pointer (&formula);
}
