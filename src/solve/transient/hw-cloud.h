/* The probability of every state at one instant. Only the N around the mass are kept. Immutable
 * once it is closed, and reference counted.
 *
 * An idle server is kept in the phase in which its next service will begin. */

#pragma once

#include "result/hw-course.h"
#include "solve/sojourn/hw-stencil.h"
#include "solve/stationary/hw-balance.h"

#define HW_UNLIMITED (G_MAXINT / 2)
#define HW_CLOUD_NEGLIGIBLE 1e-17

/* The chain, by requested level. An open level's ceiling is HW_UNLIMITED. */
typedef struct
{
  HwRules rules;
  int lowest, highest;
  HwGroup groups[HW_MAX_LEVELS];
} HwGrid;

HwGrid *hw_grid_new (const HwModel *model);
void hw_grid_free (HwGrid *self);

/* The planes of one level. Each is a row along N, padded with zeros to whole blocks. */
typedef struct
{
  HwExtent numbers;
  int first_plane; /* those before it are empty */
  ptrdiff_t stride;
  double *cells;
} HwSheaf;

typedef struct
{
  const HwGrid *grid;
  HwSheaf sheaves[HW_MAX_LEVELS];

  /* Once it is closed. */
  HwExtent numbers;
  double mass;                /* that it had before it was scaled to 1 */
  double values[HW_N_TRACKS]; /* those that are averages */
  double departures;          /* their rate, in units of λ */
} HwCloud;

/* Empty, with room for the @numbers of each level. It borrows @grid. */
HwCloud *hw_cloud_new (const HwGrid *grid, const HwExtent *numbers);
void hw_cloud_close (HwCloud *self);

/* These are closed. A backlog is within any capacity. */
HwCloud *hw_cloud_of_backlog (const HwGrid *grid, int backlog);
HwCloud *hw_cloud_of_balance (const HwGrid *grid, const HwBalance *balance);

HwCloud *hw_cloud_ref (HwCloud *self);
void hw_cloud_unref (HwCloud *self);

/* It begins at the first of the level's numbers. */
static inline double *
hw_cloud_row (const HwCloud *self, int level, int plane)
{
  return self->sheaves[level].cells + plane * self->sheaves[level].stride;
}

/* The sum of all differences. */
double hw_cloud_distance (const HwCloud *a, const HwCloud *b);

/* Fills in all but the losses. */
void hw_cloud_observe (const HwCloud *self, HwInstant *instant, gboolean with_census);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwGrid, hw_grid_free)
G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwCloud, hw_cloud_unref)
