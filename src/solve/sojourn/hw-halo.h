/* The halo of a tile: the values that it needs from its neighbour, as in any tiled stencil code.
 *
 * A departure moves the customer from position j + 1 to j, so the last lane of a tile needs the
 * first lane of the tile after it. That tile takes a whole round of steps first, and leaves here
 * its first lane as it was before each step, for each N and each pass with a departure. The next
 * tile reads those, and overwrites them with its own. */

#pragma once

#include "solve/sojourn/hw-step-plan.h"

typedef struct
{
  gpointer memory;
  double *cells;    /* for each such pass, a row for each N, with a lane for each step */
  ptrdiff_t stride; /* from one pass to the next */
  int n_passes;
  HwExtent rows[HW_ROUND]; /* by step; all others are 0 */
} HwHalo;

/* An empty one, for N up to @last. */
void hw_halo_init (HwHalo *self, const HwStepPlan *plan, int last);
void hw_halo_clear (HwHalo *self);

void hw_halo_empty (HwHalo *self);

/* Fills @self, which is empty and for the same passes. Its row @last gets the sum of all later ones
 * too. Returns whether there was anything to copy. */
gboolean hw_halo_copy (HwHalo *self, const HwHalo *other, int last);

static inline double *
hw_halo_at (const HwHalo *self, int pass, int n)
{
  return self->cells + pass * self->stride + (ptrdiff_t) n * HW_BLOCK;
}
