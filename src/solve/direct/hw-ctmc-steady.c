/* The queue is given ever more room above its thresholds and its servers, until the last N holds
 * next to nothing. A geometric tail that has fallen so far within that margin holds, beyond it,
 * less than the margin times its last term. */

#include "solve/direct/hw-ctmc-steady.h"

#include "solve/direct/hw-ctmc-gth.h"

/* The first margin that is tried, and its least and greatest growth. None affects the result. */
#define FIRST_MARGIN 48
#define LEAST_GROWTH 1.2
#define MOST_GROWTH 8

void
hw_ctmc_steady_free (HwCtmcSteady *self)
{
  g_clear_pointer (&self->queue, hw_ctmc_free);
  g_free (self->pi);
  g_free (self);
}

static HwCtmcSteady *
solve_finite (const HwModel *model, HwJob *job, GError **error)
{
  g_autoptr (HwCtmcSteady) self = g_new0 (HwCtmcSteady, 1);

  self->rules = hw_rules (model);
  self->queue = hw_ctmc_new_queue (&self->rules, hw_rules_lowest_state (&self->rules), error);
  self->pi = self->queue != NULL ? hw_ctmc_stationary (self->queue, job, error) : NULL;
  return self->pi != NULL ? g_steal_pointer (&self) : NULL;
}

/* The greatest P(N = @n | N ≥ @start, active level). It is by level, since a stay at a level needs
 * its own tail, however rare that level is. */
static double
share_at (const HwCtmcSteady *self, int start, int n)
{
  HwWide tails[HW_MAX_LEVELS], there[HW_MAX_LEVELS];
  double most = 0;

  hw_wide_clear (tails, HW_MAX_LEVELS);
  hw_wide_clear (there, HW_MAX_LEVELS);
  for (int i = hw_ctmc_first_at (self->queue, start); i < self->queue->n_states; i++)
    {
      const HwState state = hw_ctmc_state (self->queue, i);

      tails[state.active] = hw_wide_add (tails[state.active], self->pi[i]);
      if (state.n == n)
        there[state.active] = hw_wide_add (there[state.active], self->pi[i]);
    }
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    most = MAX (most, there[m].mantissa > 0 ? hw_wide_ratio (there[m], tails[m]) : 0);
  return most;
}

/* The margin at which the tail would have fallen by the factor @excess, if it went on as in the
 * middle of this one. The end will not do for that, since what would lie beyond piles up there. */
static int
guess_margin (const HwCtmcSteady *self, int start, int margin, double excess)
{
  const int quarter = margin / 4;
  const double fall = log (share_at (self, start, start + 2 * quarter)
                           / share_at (self, start, start + 3 * quarter))
                      / quarter;
  const double growth =
      fall > 0 ? 1 + log (4 * MOST_GROWTH * excess) / fall / margin : MOST_GROWTH / 2.0;

  return (int) (margin
                * CLAMP (growth, LEAST_GROWTH,
                         hw_model_has_patience (&self->rules.model) ? 2 : MOST_GROWTH));
}

/* An N beyond which the queue only falls back. Under a target, there are more than enough servers
 * from there on. */
static int
find_tail (const HwModel *model)
{
  if (!hw_model_has_target (model))
    return MAX (hw_model_ceiling (model, hw_model_highest (model)), hw_model_most_servers (model));

  const HwHpa *hpa = &model->policy.hpa;
  const double enough =
      MIN (hpa->max_servers, 1 + 1.2 * model->workload.lambda / hw_model_mu (model, 0));

  return (int) MIN (1e8, enough * (1 + (1 + hpa->up_tolerance) * hpa->target));
}

HwCtmcSteady *
hw_ctmc_steady_new (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  const int start = MAX (find_tail (model), request->is_conditional ? request->found + 1 : 0);
  HwModel finite = *model;

  if (model->pool.capacity > 0)
    return solve_finite (model, job, error);
  for (int margin = FIRST_MARGIN;;)
    {
      finite.pool.capacity = start + margin;

      g_autoptr (HwCtmcSteady) self = solve_finite (&finite, job, error);
      const double excess = self != NULL ? margin * share_at (self, start, start + margin)
                                               / (HW_TAIL_SHARE * request->tolerance)
                                         : 0;

      if (excess <= 1)
        return g_steal_pointer (&self);
      margin = guess_margin (self, start, margin, excess);
    }
}
