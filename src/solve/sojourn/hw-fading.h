/* How little a sweep can leave of an inflow, at any of the frequencies of a batch. */

#pragma once

#include "solve/sojourn/hw-batch.h"
#include "solve/sojourn/hw-customer.h"

/* The most that is left of an inflow by the time its customer is in service. */
typedef struct
{
  double in_all;
  double on_any_path;
} HwLeft;

typedef struct
{
  const HwCustomer *customer;
  double weight;  /* of the errors at all frequencies together */
  int last;       /* the last position of which anything is left */
  double beyond;  /* the error of leaving out all later ones */
  HwLeft *left;   /* by position */
  double *rising; /* by the gap below the lowest ceiling: what rises over it, of what is left */
  int widest_gap; /* in that table */
} HwFading;

/* It borrows @customer. */
HwFading hw_fading (const HwCustomer *customer);
void hw_fading_clear (HwFading *self);

void hw_fading_tabulate (HwFading *self, const HwFrequencies *at);

/* The most by which the line of a @level is wrong about an inflow of 1, if the @risk of a change is
 * as given. A real s may lie beyond the pole of a lower line. */
G_ALWAYS_INLINE static inline double
hw_fading_error_in_line (const HwFading *self, int level, int n, int position, double risk,
                         gboolean is_real)
{
  const HwStencil *stencil = self->customer->stencil;
  const HwLeft left = self->left[position];
  const int gap = MIN (stencil->groups[level].ceiling - n, self->widest_gap);

  if (is_real && level < stencil->highest)
    return INFINITY;
  return 2
         * MIN (risk * left.on_any_path,
                left.in_all * (level == stencil->lowest ? self->rising[gap] : 1));
}
