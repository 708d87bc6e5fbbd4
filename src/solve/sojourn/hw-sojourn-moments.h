/* The mean and deviation of the sojourn and the wait in a plain model, without their distributions,
 * in O(u²).
 *
 * A phase-type time with the initial distribution α and the generator T has the moments
 * E(S^n) = n! · α · (−T)^−n · 1 (Neuts, 1981). T is that of hw-tagged-chain.h, with its lumping and
 * its geometric tail. Nothing is pruned. */

#pragma once

#include "result/hw-distribution.h"
#include "solve/stationary/hw-birth-death.h"

typedef struct
{
  HwMoments sojourn;
  HwMoments waiting;
} HwSojournMoments;

HwSojournMoments hw_sojourn_moments_plain (const HwBirthDeath *steady);
