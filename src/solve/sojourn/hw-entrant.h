/* A customer who comes to a plain queue in its steady state. */

#pragma once

#include "solve/sojourn/hw-customer.h"
#include "solve/sojourn/hw-risk.h"
#include "solve/stationary/hw-steady.h"

typedef struct
{
  HwCustomer customer; /* which borrows the rest */
  HwStencil *stencil;
  const HwModel *model;
  gsize has_risks; /* a small model may never need them */
  HwRisks risks[HW_MAX_LEVELS];
} HwEntrant;

/* It borrows @steady. */
HwEntrant *hw_entrant_new (const HwSteady *steady);
void hw_entrant_free (HwEntrant *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwEntrant, hw_entrant_free)
