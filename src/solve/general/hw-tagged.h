/* The sojourn and the wait, by following one customer through a uniformised chain. */

#pragma once

#include "solve/general/hw-balance.h"

/* Both are good up to the time @horizon; their moments only if that is infinite. The caller frees
 * them. Fails if cancelled or too large. */
gboolean hw_tagged_solve (const HwBalance *balance, const HwRequest *request, double horizon,
                          HwDistribution **sojourn, HwDistribution **waiting, HwJob *job,
                          GError **error);
