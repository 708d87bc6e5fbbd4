/* The customers whom hw-transform.h leaves out. Their time is so many services at the top rate μ,
 * and one exponential time of rate μ − λ. */

#pragma once

#include "solve/hw-poisson-mixture.h"
#include "solve/tuned/hw-steady.h"

/* The steps have their rate in arrivals, and no rest yet. */
void hw_far_add (const HwSteady *steady, HwSteps *sojourn, HwSteps *waiting);
