/* Bounds on P(S ≤ t) for the sojourn S in a plain model, which are much cheaper than its
 * distribution. A search settles most promises with them. */

#pragma once

#include "result/hw-solution.h"
#include "solve/stationary/hw-birth-death.h"

/* In O(u): as if every service ran at the slowest rate, and at the fastest. */
HwBounds hw_sojourn_bounds_from_rates (const HwBirthDeath *steady, double time);

/* In O(u²): from the mean and deviation of the sojourn for each way of entering. */
HwBounds hw_sojourn_bounds_from_moments (const HwBirthDeath *steady, double time);
