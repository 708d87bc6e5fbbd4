/* The length of a stay at an active level. */

#pragma once

#include "solve/general/hw-balance.h"

/* Fails if cancelled or too large. */
gboolean hw_spell_moments (const HwBalance *balance, int level, HwMoments *moments, HwJob *job,
                           GError **error);

/* NULL where that would fail. The caller frees it. */
HwDistribution *hw_spell_new (const HwBalance *balance, int level);
