/* Bounds on what a state of the tagged chain can still add to the Laplace transforms, for all s of
 * one batch. They tell hw-transform.c what it may leave out. There is one server.
 *
 * Let R be the time from a state until the customer is in service. A value x in that state adds
 * x · E(e^(−sR)) to the transform of the wait, and no more in modulus to that of the sojourn. We
 * call |E(e^(−sR))| the discount. Each transition multiplies it by rate / |s + the rate of
 * leaving|, which is below 1 if s is imaginary, and the smaller the greater |s| is. So the discount
 * falls geometrically with the number of services ahead. Of a real batch, only s = 0 is bounded. */

#pragma once

#include "solve/sojourn/hw-tagged-chain.h"
#include "solve/sojourn/hw-transform-batch.h"

/* Bounds on the discount. */
typedef struct
{
  double expected;   /* over all paths of the chain */
  double given_path; /* given any one sequence of states */
} HwDiscount;

typedef struct
{
  const HwTaggedChain *chain;
  double weight;         /* the sum of the batch's error weights; 1 if it is real */
  int last_position;     /* the last that adds anything to speak of */
  double error_beyond;   /* that of leaving out all later ones */
  HwDiscount *discounts; /* by position */

  /* The share of the expected discount that belongs to paths on which the lowest level rises. It is
   * indexed by how far N is below that level's ceiling, the greatest N at which it holds. The last
   * entry serves for wider gaps too. */
  double *rising;
  int widest_gap;
} HwTransformBound;

/* It borrows @chain. */
HwTransformBound hw_transform_bound (const HwTaggedChain *chain);
void hw_transform_bound_clear (HwTransformBound *self);

void hw_transform_bound_tabulate (HwTransformBound *self, const HwTransformArguments *at);

/* The error of lumping a value of 1 with N = @n, which is to assume that its level never changes.
 * The true paths with a switch are then left out, and as many false ones are added; hence the 2. A
 * negative real s may lie beyond a pole of a lower level's lumped chain, so that is never allowed.
 */
G_ALWAYS_INLINE static inline double
hw_transform_bound_lumping (const HwTransformBound *self, int level, int n, int position,
                            gboolean is_real)
{
  const HwTaggedChain *chain = self->chain;
  const HwDiscount discount = self->discounts[position];
  const int gap = MIN (chain->levels[level].ceiling - n, self->widest_gap);

  if (is_real && level < chain->highest)
    return INFINITY;

  const double switching = hw_switching_bound_at (&chain->switching, level, n, position);

  return 2
         * MIN (switching * discount.given_path,
                discount.expected * (level == chain->lowest ? self->rising[gap] : 1));
}
