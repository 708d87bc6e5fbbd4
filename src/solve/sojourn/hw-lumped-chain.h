/* The tagged chain at a level that will not change any more. Those behind the customer then do not
 * matter, so all states (j, b, phase) with one j and phase are lumped (Kemeny and Snell, 1960):
 *
 *   x(j) ← stay · x(j) + inner · x(j, other phase) + advance · x(j + 1)
 */

#pragma once

#include "solve/sojourn/hw-step-kernel.h"

typedef struct
{
  const HwStepPlan *plan;
  HwTileStore store; /* each row is a tile */
} HwLumpedChain;

/* An empty one. It borrows @plan. */
void hw_lumped_chain_init (HwLumpedChain *self, const HwStepPlan *plan);
void hw_lumped_chain_clear (HwLumpedChain *self);

/* Returns the row of a @tile in a @phase, to which mass may be added. */
static inline double *
hw_lumped_chain_occupy (HwLumpedChain *self, int phase, int tile)
{
  hw_extent_include (&self->store.rows, tile);
  return hw_tile_store_at (&self->store, phase, tile);
}

/* Copies a @tile of another chain, into one that is empty there. */
void hw_lumped_chain_copy_tile (HwLumpedChain *self, const HwLumpedChain *other, int tile);

/* Empties a @tile after which there is nothing. */
void hw_lumped_chain_drop_tile (HwLumpedChain *self, int tile);

/* Takes HW_ROUND steps, and adds to as many @flows. */
void hw_lumped_chain_advance (HwLumpedChain *self, HwOutflow *flows);

/* Drops the tiles at either end that hold less than @negligible, and returns their mass. */
double hw_lumped_chain_trim (HwLumpedChain *self, double negligible);

/* How near a chain with a geometric tail is to having only its last phase, with x(j + 1) = ρ · x(j)
 * at all positions that wait. */
typedef struct
{
  double in_service; /* the mass there */
  double waiting;    /* that of the geometric shape through the first position that waits */
  double distance;   /* the mass by which the chain differs from it */
} HwGeometricFit;

/* It stops adding up the distance once that is above @too_far. */
HwGeometricFit hw_lumped_chain_fit (const HwLumpedChain *self, double too_far);
