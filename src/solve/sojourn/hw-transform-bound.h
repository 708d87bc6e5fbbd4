/* Bounds on what a state of the tagged chain can still add to the Laplace transforms, for all s of
 * one batch. They tell hw-transform.c what it may leave out.
 *
 * A value x in a state adds x · E(e^(−sR)) to a transform, where R is the time that remains. Each
 * transition multiplies that factor by rate / (s + the rate of leaving), whose modulus is below 1
 * if s is imaginary, and the smaller the greater |s| is. So the factor falls geometrically with the
 * number of services ahead. */

#pragma once

#include "solve/sojourn/hw-tagged-chain.h"
#include "solve/sojourn/hw-transform-batch.h"

/* Bounds on |E(e^(−sR))|, where R is the time until the customer is in service. */
typedef struct
{
  double expected;   /* over all paths of the chain */
  double given_path; /* given any one sequence of states */
} HwDiscount;

typedef struct
{
  const HwTaggedChain *chain;
  double weight;         /* the sum of those of the batch */
  int last_position;     /* the last that adds anything to speak of */
  double error_beyond;   /* that of leaving out all later ones */
  HwDiscount *discounts; /* by position */

  /* By the gap between N and the ceiling of the lowest level: the share of the expected discount
   * that paths with a rise can have. The last entry serves for wider gaps too. */
  double *rising;
  int widest_gap;
} HwTransformBound;

/* It borrows @chain. */
HwTransformBound hw_transform_bound (const HwTaggedChain *chain);
void hw_transform_bound_clear (HwTransformBound *self);

void hw_transform_bound_tabulate (HwTransformBound *self, const HwTransformArguments *at);

/* The error of lumping a value of 1 with N = @n. The lumped chain is wrong only on the paths with a
 * switch, which are both missed and replaced; hence the 2. A negative real s may lie beyond a pole
 * of a lower level's lumped chain, so that is never allowed. */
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
