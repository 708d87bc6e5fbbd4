/* What one strip hands to the next in a round: the first lane of each row from which a pass
 * departs, before each step. */

#pragma once

#include "solve/sojourn/hw-schedule.h"

G_STATIC_ASSERT (HW_ROUND <= HW_BLOCK);

typedef struct
{
  gpointer memory;
  double *cells;    /* for each pass that departs, a row for each N, with a lane for each step */
  ptrdiff_t stride; /* from one pass to the next */
  int n_passes;
  HwExtent rows[HW_ROUND]; /* all others are 0 */
} HwFeed;

/* An empty one, for N up to @last. */
void hw_feed_init (HwFeed *self, const HwSchedule *schedule, int last);
void hw_feed_clear (HwFeed *self);

void hw_feed_empty (HwFeed *self);

/* @self is empty, and for the same passes. Its row @last gets all later ones too. Returns whether
 * there was anything to copy. */
gboolean hw_feed_copy (HwFeed *self, const HwFeed *other, int last);

static inline double *
hw_feed_at (const HwFeed *self, int pass, int n)
{
  return self->cells + pass * self->stride + (ptrdiff_t) n * HW_BLOCK;
}
