/* The sojourn or the wait in the steady state, by uniformisation of the lumped chain. */

#pragma once

#include "solve/direct/hw-ctmc-steady.h"

/* That of those who see its end. With a finite @horizon, only hw_distribution_share_of_all() is
 * right, and only up to that time. Fails if cancelled, or with HW_ERROR_TOO_LARGE. */
HwDistribution *hw_lumped_sojourn_solve (const HwCtmcSteady *steady, HwCtmcTime time,
                                         double horizon, HwJob *job, GError **error);
