/* The sojourn and the wait, by following one customer through a uniformised chain. */

#pragma once

#include "solve/sojourn/hw-customer.h"
#include "solve/sojourn/hw-switch-risk.h"
#include "solve/stationary/hw-balance.h"

/* One who comes as @request says, to a queue in @balance. It borrows @stencil and @risk. */
HwCustomer hw_tagged_customer (const HwBalance *balance, const HwRequest *request,
                               const HwStencil *stencil, const HwSwitchRisk *risk);

/* Both are good up to the time @horizon; their moments only if that is infinite. The caller frees
 * them. @waiting may be NULL. Fails if cancelled or too large. */
gboolean hw_tagged_solve (const HwBalance *balance, const HwRequest *request, double horizon,
                          HwDistribution **sojourn, HwDistribution **waiting, HwJob *job,
                          GError **error);
