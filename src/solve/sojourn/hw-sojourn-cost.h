/* An estimate, in advance, of what uniformisation of a tagged chain takes. It chooses the method,
 * refuses what is too large, and spreads the tolerance over the steps. It is good to a factor of a
 * few, and no result depends on it for being right. */

#pragma once

#include "solve/sojourn/hw-tagged-chain.h"

typedef struct
{
  double steps;
  double updates;  /* of one state, in all steps; a core does about 5·10⁹ a second */
  double states;   /* that need memory, at most */
  double prunable; /* states at the edge of the mass, which may be dropped in one step */
} HwSojournCost;

/* The time, in units of 1/λ, by which all but about e^−@depth of those who start at @position have
 * left. */
double hw_sojourn_longest (const HwTaggedChain *chain, int position, double depth);

/* For those who start at @position or before it, followed to a tail of e^−@depth or else to the
 * time @horizon, in units of 1/λ. */
HwSojournCost hw_sojourn_cost (const HwTaggedChain *chain, int position, double depth,
                               double horizon);
