/* The first-passage time out of a level of the plain model: t_n and t_h in the paper. Users know it
 * as a stay at that level; options and JSON call it a visit. */

#pragma once

#include "result/hw-distribution.h"
#include "solve/stationary/hw-birth-death.h"

/* Infinite where beyond a double. */
HwMoments hw_birth_death_first_passage_moments (const HwBirthDeath *stationary, int level);

/* The caller frees it. */
HwDistribution *hw_birth_death_first_passage_new (const HwBirthDeath *stationary, int level);
