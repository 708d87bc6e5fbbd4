/* The averages of every two-level policy, by the renewal–reward theorem, for any model that is a
 * Markov chain. Each policy takes the work of one value of N. */

#pragma once

#include "base/hw-job.h"
#include "model/hw-policy.h"
#include "model/hw-rules.h"

typedef struct HwRenewal HwRenewal;

/* A further reward, which accrues at a rate that is the same for all N from @last_n on. */
typedef struct
{
  double (*rate) (gconstpointer data, HwState state);
  gconstpointer data;
  int last_n;
} HwStateReward;

/* @model has two levels; its thresholds are ignored. @max_upper is below any capacity. The average
 * of @further, which is nullable, is given as further_reward. Fails if cancelled or too large. */
HwRenewal *hw_renewal_new (const HwModel *model, int max_upper, const HwStateReward *further,
                           HwJob *job, GError **error);
void hw_renewal_free (HwRenewal *self);

/* Calls @func for every u that goes with @lower. Any thread may. */
void hw_renewal_for_each (const HwRenewal *self, int lower, HwPolicyFunc func, gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwRenewal, hw_renewal_free)
