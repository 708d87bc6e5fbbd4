/* The exact averages of all policies (u, l) of a two-level model, far quicker than by solving each.
 * The queue regenerates whenever the level falls, so each average is a reward per cycle over the
 * length of a cycle (renewal–reward), and policies share most of those sums. They come in lines of
 * the (u, l) plane, along which either u or l is constant. */

#pragma once

#include "base/hw-job.h"
#include "model/hw-policy.h"
#include "model/hw-terms.h"

typedef struct HwPricer HwPricer;

/* Whether a pricer declares every feature of @model. If not, solve each policy by itself. */
gboolean hw_pricer_supports (const HwModel *model);

/* That must hold, and hw_solve_probe() must pass for u = @max_upper, which is below any capacity.
 * Fails if cancelled or too large. */
HwPricer *hw_pricer_new (const HwModel *model, int max_upper, HwJob *job, GError **error);
void hw_pricer_free (HwPricer *self);

/* The same, but from its averages hw_pricer_bound() tells the most that can be in time for
 * @promise. It fails with HW_ERROR_TOO_LARGE too if no such bound is known. */
HwPricer *hw_pricer_new_bounding (const HwModel *model, int max_upper, HwPromise promise,
                                  HwJob *job, GError **error);

/* Poisson arrivals see time averages. */
static inline double
hw_pricer_bound (const HwAverages *averages)
{
  return averages->further_reward / (1 - averages->p_loss);
}

/* Calls @func for each policy of a @line, from 0 to max_upper. Any thread may. */
void hw_pricer_run (const HwPricer *self, int line, HwPolicyFunc func, gpointer data);
