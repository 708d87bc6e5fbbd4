/* The averages of every two-level policy, by the renewal–reward theorem, for any model that is a
 * Markov chain. Each policy takes the work of one value of N. */

#pragma once

#include "base/hw-job.h"
#include "model/hw-policy.h"

typedef struct HwRenewal HwRenewal;

/* @model has two levels; its thresholds are ignored. @max_upper is below any capacity. Fails if
 * cancelled or too large. */
HwRenewal *hw_renewal_new (const HwModel *model, int max_upper, HwJob *job, GError **error);
void hw_renewal_free (HwRenewal *self);

/* Calls @func for every u that goes with @lower. Any thread may. */
void hw_renewal_for_each (const HwRenewal *self, int lower, HwPolicyFunc func, gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwRenewal, hw_renewal_free)
