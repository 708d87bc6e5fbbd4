/* The length of a stay at a level: t_n and t_h in the paper, "visit" in options and JSON. */

#pragma once

#include "result/hw-distribution.h"
#include "solve/stationary/hw-steady.h"

/* Infinite where beyond a double. */
HwMoments hw_stay_moments (const HwSteady *steady, int level);

/* The caller frees it. */
HwDistribution *hw_stay_new (const HwSteady *steady, int level);
