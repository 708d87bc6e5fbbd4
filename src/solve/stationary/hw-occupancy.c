/* The active level rises and falls by one at a time, and each fall begins afresh. So the flow up
 * from one level is all that the next needs to know of it, and as many stays begin from above as
 * make the two flows equal. */

#include "solve/stationary/hw-occupancy.h"

typedef struct
{
  const HwLattice *lattice;
  HwOccupancy *result;
  int level;
  const HwElimination *part;
} Level;

/* What the states of a @part hold of a @vector by state. */
static HwWide *
gather (const HwElimination *part, const HwWide *vector)
{
  HwWide *gathered = g_new (HwWide, part->count);

  for (int k = 0; k < part->count; k++)
    gathered[k] = vector[part->pivots[k].state];
  return gathered;
}

/* The times are those of all stays together, so one more passage gives what remains of them. */
double
hw_occupancy_stay_cv (const HwElimination *part, const HwWide *times, HwWide stays)
{
  g_autofree HwWide *vector = gather (part, times);
  const HwWide time = hw_wide_sum (vector, part->count);

  hw_elimination_occupy (part, vector);

  const HwWide remaining = hw_wide_sum (vector, part->count);

  return sqrt (2 * hw_wide_ratio (hw_wide_mul (remaining, stays), hw_wide_mul (time, time)) - 1);
}

/* Returns the flow from these @times in the level to the level @to. Adds it to the states that it
 * reaches, in @inflow, unless that is NULL. */
static HwWide
flow_out (const Level *self, const HwWide *times, int to, HwWide *inflow)
{
  const HwLattice *lattice = self->lattice;
  HwWide flow = HW_WIDE_ZERO;

  for (int k = 0; k < self->part->count; k++)
    {
      const HwPivot *pivot = &self->part->pivots[k];

      for (int e = lattice->first_edge[pivot->state];
           pivot->exit > 0 && e < lattice->first_edge[pivot->state + 1]; e++)
        {
          const HwEdge *edge = &lattice->edges[e];

          if (lattice->states[edge->to].active != to)
            continue;

          const HwWide more = hw_wide_times (times[k], edge->rate);

          flow = hw_wide_add (flow, more);
          if (inflow != NULL)
            inflow[edge->to] = hw_wide_add (inflow[edge->to], more);
        }
    }
  return flow;
}

/* The times in one stay that begins from above: after a departure that leaves l − 1. */
static HwWide *
occupy_from_above (const Level *self)
{
  const HwRules *rules = &self->lattice->rules;
  const int n = rules->model.policy.lower[self->level] - 1;
  const double second = n > 0 ? rules->work.second : 0;
  HwWide *times = g_new (HwWide, self->part->count);

  for (int k = 0; k < self->part->count; k++)
    {
      const HwState *state = &self->lattice->states[self->part->pivots[k].state];

      times[k] = state->n == n && state->requested == self->level && state->work_phase < 2
                     ? hw_wide (state->work_phase == 0 ? 1 - second : second)
                     : HW_WIDE_ZERO;
    }
  hw_elimination_occupy (self->part, times);
  return times;
}

/* Of all stays that begin from below, and as many from above as balance them. */
static HwWide *
occupy_raised (const Level *self)
{
  HwWide *times = gather (self->part, self->result->times);

  hw_elimination_occupy (self->part, times);
  if (self->level == hw_model_top (&self->lattice->rules.model))
    return times;

  g_autofree HwWide *falling = occupy_from_above (self);
  const HwWide falls = hw_wide_div (flow_out (self, times, self->level + 1, NULL),
                                    flow_out (self, falling, self->level - 1, NULL));

  for (int k = 0; k < self->part->count; k++)
    times[k] = hw_wide_add_product (times[k], falls, falling[k]);
  return times;
}

/* Until a level is solved, its times hold its inflow from below. */
static void
solve_level (const Level *self, gboolean with_cv)
{
  HwOccupancy *result = self->result;
  const int m = self->level, count = self->part->count;
  g_autofree HwWide *times = m == 0 ? occupy_from_above (self) : occupy_raised (self);

  if (m < hw_model_top (&self->lattice->rules.model))
    {
      result->stays[m + 1] = flow_out (self, times, m + 1, result->times);
      result->stays[m] = hw_wide_add (result->stays[m], result->stays[m + 1]);
    }
  for (int k = 0; k < count; k++)
    result->times[self->part->pivots[k].state] = times[k];
  result->level_times[m] = hw_wide_sum (times, count);
  result->total = hw_wide_add (result->total, result->level_times[m]);
  result->stay_cvs[m] =
      with_cv ? hw_occupancy_stay_cv (self->part, result->times, result->stays[m]) : NAN;
  result->most_cells = MAX (result->most_cells, hw_elimination_n_cells (self->part));
}

/* A fixed level begins afresh when it is empty. */
static void
solve_busy_period (const HwLattice *lattice, const HwElimination *busy, HwOccupancy *result)
{
  result->times[0] = hw_wide (1);
  for (int e = 0; e < lattice->first_edge[1]; e++)
    result->times[lattice->edges[e].to] = hw_wide (lattice->edges[e].rate);
  hw_elimination_occupy (busy, result->times + lattice->first_state[1]);
  result->total = hw_wide_sum (result->times, lattice->n_states);
}

/* A level is taken out towards its way out, if it has only one: then nothing leaks before the end.
 */
static int
choose_part (const HwModel *model, int level)
{
  if (model->policy.is_fixed)
    return HW_BUSY_STATES;
  return level == 0 && !hw_model_has_startup (model) ? HW_NORMAL_STATES : level;
}

gboolean
hw_occupancy_solve (const HwLattice *lattice, gboolean with_cvs, HwOccupancy *result, HwJob *job,
                    GError **error)
{
  const HwModel *model = &lattice->rules.model;

  *result =
      (HwOccupancy){ g_new (HwWide, lattice->n_states), HW_WIDE_ZERO, .stays = { HW_WIDE_ZERO } };
  hw_wide_clear (result->times, lattice->n_states);
  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    {
      g_autoptr (HwElimination) part =
          hw_elimination_new (lattice, choose_part (model, m), job, error);

      if (part == NULL)
        return FALSE;
      if (model->policy.is_fixed)
        solve_busy_period (lattice, part, result);
      else
        solve_level (&(Level){ lattice, result, m, part }, with_cvs);
    }
  return TRUE;
}
