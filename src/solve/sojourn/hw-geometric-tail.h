/* The far customers of an unlimited single-server queue: those who are still at the last position
 * J of the tagged chain, or beyond, when B = l − 1 are behind, so that the level can no longer
 * fall. They alone have a long tail, which inverting a transform could not resolve. So the
 * transform leaves them out, and they are added here in closed form. */

#pragma once

#include "result/hw-poisson-mixture.h"
#include "solve/sojourn/hw-tagged-chain.h"

/* Adds them, if there are any, to two tables of the same length that have no tail yet. */
void hw_geometric_tail_add (const HwTaggedChain *chain, HwSteps *sojourn, HwSteps *waiting);
