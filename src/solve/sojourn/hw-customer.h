/* One customer, who is followed from arrival to departure: by steps in hw-chain.h, or by transforms
 * in hw-spectrum.h. Time is in arrivals. */

#pragma once

#include "solve/sojourn/hw-stencil.h"

/* A bound on the probability that the level changes while that matters, for those with this N at
 * @position or before it. */
typedef double (*HwRiskFunc) (gconstpointer data, int level, int n, int position);

typedef struct
{
  const HwStencil *stencil;
  double *entries[HW_MAX_LEVELS]; /* see hw_customer_entries() */
  HwRiskFunc risk;
  gconstpointer risk_data;
} HwCustomer;

/* With no entries yet. It borrows @stencil and @risk_data. */
HwCustomer hw_customer (const HwStencil *stencil, HwRiskFunc risk, gconstpointer risk_data);
void hw_customer_clear (HwCustomer *self);

/* For each plane, the probability of starting there: with nobody behind, and once the thresholds
 * have reacted to the arrival. */
static inline double *
hw_customer_entries (const HwCustomer *self, int level, int position)
{
  return self->entries[level] + (ptrdiff_t) position * self->stencil->groups[level].n_planes;
}

static inline double
hw_customer_risk (const HwCustomer *self, int level, int n, int position)
{
  return self->risk (self->risk_data, level, n, position);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwCustomer, hw_customer_clear)
