/* The Laplace transforms of the sojourn and the wait, with one server. See hw-stencil.h. */

#pragma once

#include "solve/general/hw-lattice.h"
#include "solve/general/hw-stencil.h"
#include "solve/hw-spectrum.h"

typedef struct
{
  const HwLattice *lattice;
  const HwStencil *stencil; /* in which others arrive, and the customer is followed to the end */
  const double *entries;    /* by the states of the lattice */
} HwPhaseChain;

/* It borrows @chain. */
HwTransformable hw_phase_transform_of (const HwPhaseChain *chain);
