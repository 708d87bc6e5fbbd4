/* The time to absorption of a chain, by uniformisation (Jensen, 1953). */

#pragma once

#include "solve/direct/hw-ctmc.h"

/* Its distribution, with moments, given that it is not censored. Time is in the unit of the model,
 * whose arrival rate is @lambda. The share @left_out of what does not end at once may be left out.
 * Fails if cancelled or too large. */
HwDistribution *hw_ctmc_uniformise (const HwCtmc *chain, double lambda, double left_out, HwJob *job,
                                    GError **error);
