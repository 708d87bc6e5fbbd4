/* The state vector of the tagged chain during uniformisation, and the product x ← x · P. It is
 * stored in tiles, only where it has mass, and lumped wherever the level is unlikely to change. */

#pragma once

#include "solve/sojourn/hw-lumped-chain.h"

typedef struct HwTiles HwTiles;

/* It borrows @chain, and begins with its initial distribution, other than those who are safe. It
 * makes an approximation wherever that adds less than @negligible to the error for each state. */
HwTiles *hw_tiles_new (const HwTaggedChain *chain, double negligible);

/* A second copy of the first tiles of @self, up to that of the last server, for a @chain that
 * differs only in what is safe or lumped. The two share all later tiles. Advance it after @self. */
HwTiles *hw_tiles_branch (HwTiles *self, const HwTaggedChain *chain);

void hw_tiles_free (HwTiles *self);

/* Takes HW_ROUND steps, and fills as many @flows. */
void hw_tiles_advance (HwTiles *self, HwOutflow *flows);

/* The lumped chain of the top level, if there is no mass anywhere else; or NULL. */
const HwLumpedChain *hw_tiles_only_lumped (const HwTiles *self);

/* The mass that has been dropped, plus what lumping may have sent the wrong way. */
double hw_tiles_error (const HwTiles *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTiles, hw_tiles_free)
