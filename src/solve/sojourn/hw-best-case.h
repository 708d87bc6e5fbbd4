/* An upper bound on a customer's chance of being in time that holds under every two-level policy:
 * the chance if the high level is requested as that customer comes, and is never given up.
 *
 * Where start-ups are long, it is close to the truth. As a reward of the state that an arrival
 * finds, it is priced for all policies at once (hw-renewal-reward.h). */

#pragma once

#include "base/hw-job.h"
#include "model/hw-rules.h"
#include "model/hw-terms.h"

typedef struct HwBestCase HwBestCase;

/* @model has two levels and Poisson arrivals, and nobody gives up. Fails if cancelled; or with
 * HW_ERROR_TOO_LARGE if it would take long, or the high level is in some way the slower. */
HwBestCase *hw_best_case_new (const HwModel *model, HwPromise promise, HwJob *job, GError **error);
void hw_best_case_free (HwBestCase *self);

/* For one who finds this state; 0 if it is full. It does not rise with N. */
double hw_best_case_chance (const HwBestCase *self, HwState found);

/* The N from which on it stays the same. */
int hw_best_case_last_n (const HwBestCase *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwBestCase, hw_best_case_free)
