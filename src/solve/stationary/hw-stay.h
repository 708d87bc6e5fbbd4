/* The first-passage time out of a level of the plain model: t_n and t_h in the paper. Users know it
 * as a stay at that level; options and JSON call it a visit. */

#pragma once

#include "result/hw-distribution.h"
#include "solve/stationary/hw-steady.h"

/* Infinite where beyond a double. */
HwMoments hw_stay_moments (const HwSteady *stationary, int level);

/* The caller frees it. */
HwDistribution *hw_stay_new (const HwSteady *stationary, int level);
