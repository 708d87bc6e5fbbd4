/* The length of a stay at an active level. */

#pragma once

#include "solve/stationary/hw-balance.h"

/* Fails if a level is too large. */
gboolean hw_spell_check (const HwBalance *balance, GError **error);

/* @balance is not of a fixed level, and so has eliminated this one before. The caller frees it. */
HwDistribution *hw_spell_new (const HwBalance *balance, int level);
