/* Linear algebra on a chain, by the GTH algorithm (Grassmann, Taksar and Heyman, 1985). It takes
 * O(states · bandwidth²). What can fail does so if cancelled, or with HW_ERROR_TOO_LARGE. */

#pragma once

#include <complex.h>

#include "solve/direct/hw-ctmc.h"

/* π, with π·Q = 0, of a chain that never ends. The caller frees it. */
HwWide *hw_ctmc_stationary (const HwCtmc *chain, HwJob *job, GError **error);

/* Of the time to absorption: E(X) = α·(−T)⁻¹·1, and E(X²) = 2α·(−T)⁻²·1. */
gboolean hw_ctmc_moments (const HwCtmc *chain, HwMoments *moments, HwJob *job, GError **error);

/* Its Laplace transform, α·(sI − T)⁻¹·t. At a real s < 0 that exists only if the @least pivot is
 * above 0. hw_ctmc_moments() must have passed. */
double complex hw_ctmc_transform (const HwCtmc *chain, double complex s, double *least);

/* Turns each of the @rewards, which end with NULL, from its rate in each state into all that is to
 * come from there, discounted at @rate. */
gboolean hw_ctmc_discount (const HwCtmc *chain, double rate, HwWide *const *rewards, HwJob *job,
                           GError **error);
