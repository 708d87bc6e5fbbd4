/* One step of uniformisation within one level, x ← x · P, planned as a list of vector loops.
 *
 * The positions of the tagged customer are cut into tiles of eight, one in each lane of a vector.
 * For each phase, a tile has a row of eight for each N. A pass is one loop over those rows:
 *
 *   to(N, j) = stay · own(N, j) + arrive · own(N − 1, j)
 *              + inner · other(N, j) + serve · departing(N + 1, j + 1)
 *
 * It has room for one inner transition and one departure into its phase. A phase with more terms
 * gets further passes, which add to the result of the first.
 *
 * Inner transitions lead to higher phases, so the phases are taken from the last to the first, and
 * most can be overwritten in place. One that is still needed afterwards has two buffers, and uses
 * them in turn. */

#pragma once

#include "solve/sojourn/hw-tagged-chain.h"

/* The steps that a tile takes while it is in the cache. The number is even, so that every phase
 * ends in its first buffer; and at most the width of a tile, so that no mass crosses a whole one.
 */
#define HW_ROUND 8

G_STATIC_ASSERT (HW_ROUND % 2 == 0 && HW_ROUND <= HW_BLOCK);

static inline int
hw_tile_of (const HwTaggedChain *chain, int position)
{
  return (position - chain->first_position) / HW_BLOCK;
}

static inline int
hw_lane_of (const HwTaggedChain *chain, int position)
{
  return (position - chain->first_position) % HW_BLOCK;
}

/* Its first position. */
static inline int
hw_tile_start (const HwTaggedChain *chain, int tile)
{
  return chain->first_position + tile * HW_BLOCK;
}

/* The numbers of the buffers in the formula above. */
typedef struct
{
  int to, own, other, departing;
} HwOperands;

/* The coefficients that differ between the positions of a tile. */
typedef struct
{
  _Alignas(sizeof (HwBlock)) double stay[HW_BLOCK];
  double stay_lumped[HW_BLOCK]; /* in the lumped chain, where a change behind is no transition */
  double advance[HW_BLOCK];     /* the part of serve that moves the customer up to this position */
  double leave[HW_BLOCK];       /* the probability that the customer's own service ends */
} HwLaneWeights;

typedef struct
{
  HwOperands operands[2]; /* after an even and an odd number of steps */
  double stay, arrive;
  double inner, serve; /* either may be 0 */
  int servers;
  HwLaneWeights *weights; /* by hw_step_plan_kind() */
} HwPass;

typedef struct
{
  const HwTaggedChain *chain;
  const HwLevelRates *level;
  HwPass *passes, *end;
  int (*buffers)[2]; /* of each phase, after an even and an odd number of steps */
  int n_buffers;
  int n_overtaken; /* the first tiles, in which those behind the customer can leave first */
  int n_near_head; /* the first tiles, in which the customer's service can begin or end */
  int tail_tile;   /* that with the geometric tail, which is never overtaken; or −1 */
  gpointer memory;
} HwStepPlan;

/* For level @m of a @chain, which it borrows. */
void hw_step_plan_init (HwStepPlan *self, const HwTaggedChain *chain, int m);
void hw_step_plan_clear (HwStepPlan *self);

/* Tiles of one kind have the same weights. Each overtaken tile is a kind of its own; then come all
 * ordinary ones; and last that of the tail. */
static inline int
hw_step_plan_kind (const HwStepPlan *self, int tile)
{
  return MIN (tile, self->n_overtaken) + (tile == self->tail_tile);
}
