/* The time in each state of a lattice, found one active level at a time. */

#pragma once

#include "solve/stationary/hw-elimination.h"

/* All in the same units, of which only ratios mean anything. */
typedef struct
{
  HwWide *times; /* by state; the caller frees them, even after a failure */
  HwWide total;

  /* By active level, unless that is fixed. */
  HwWide level_times[HW_MAX_LEVELS];
  HwWide stays[HW_MAX_LEVELS];    /* that begin there */
  double stay_cvs[HW_MAX_LEVELS]; /* NaN unless asked for */

  gsize most_cells; /* of hw_elimination_n_cells() */
} HwOccupancy;

/* Fails if cancelled or too large. */
gboolean hw_occupancy_solve (const HwLattice *lattice, gboolean with_cvs, HwOccupancy *result,
                             HwJob *job, GError **error);

/* The deviation of a stay in @part over its mean, from the @times by state of so many @stays. */
double hw_occupancy_stay_cv (const HwElimination *part, const HwWide *times, HwWide stays);
