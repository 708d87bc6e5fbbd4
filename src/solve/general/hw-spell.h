/* The length of a stay at an active level. */

#pragma once

#include "solve/general/hw-balance.h"

/* Fails if a level is too large. */
gboolean hw_spell_check (const HwBalance *balance, GError **error);

/* The caller frees it. */
HwDistribution *hw_spell_new (const HwBalance *balance, int level);
