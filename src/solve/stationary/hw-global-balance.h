/* Solves the global balance equations x · Q = 0 of a generator, one active level at a time. */

#pragma once

#include "base/hw-job.h"
#include "solve/stationary/hw-generator.h"

/* Returns x, which is not normalised; the caller frees it. Unless the level is fixed, sets
 * @entry_rates[m] to the flow by which level m becomes active, on the same scale. Fails if
 * cancelled or too large. */
HwWide *hw_global_balance_solve (const HwGenerator *generator, HwWide *entry_rates, HwJob *job,
                                 GError **error);
