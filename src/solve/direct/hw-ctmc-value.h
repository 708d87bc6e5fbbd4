/* The marginal costs of a Markov model, from its value function. */

#pragma once

#include "base/hw-job.h"
#include "result/hw-marginal-cost.h"

/* @model has thresholds or a fixed level. The future is discounted at the rate 1 / @horizon. Fails
 * if cancelled, or with HW_ERROR_TOO_LARGE. */
HwMarginalCosts *hw_ctmc_marginal_costs (const HwModel *model, double horizon, HwJob *job,
                                         GError **error);
