/* Steady-state means with confidence intervals, by the method of batch means, in constant memory.
 *
 * Neighbouring customers have similar delays, so the run is cut into long batches whose means are
 * nearly independent. The first of them, which starts from an untypical state, is left out. */

#pragma once

#include "base/hw-job.h"
#include "result/hw-measure.h"
#include "simulate/hw-accumulator.h"
#include "simulate/hw-simulator.h"

typedef struct HwTally HwTally;

/* At 95%. NaN where there is too little to go by, as for the interval of something never seen. */
typedef struct
{
  double estimate, low, high;
} HwEstimate;

HwTally *hw_tally_new (const HwModel *model);

/* Of a run that has been summed already, in up to 500 slices of @size customers. Nothing may be
 * added. */
HwTally *hw_tally_new_of_slices (const HwModel *model, const HwAccumulator *slices, int count,
                                 guint64 size);
void hw_tally_free (HwTally *tally);

void hw_tally_add (HwTally *tally, const HwEvent *event);

gboolean hw_tally_can_estimate (HwMeasure measure);
HwEstimate hw_tally_estimate (const HwTally *tally, HwMeasure measure);

/* Whether the batches are too short to be independent, which makes the intervals too narrow. */
gboolean hw_tally_is_too_short (const HwTally *tally);

/* What a run has seen of the levels. */
typedef struct
{
  double rises[HW_MAX_LEVELS]; /* out of each */
  double requested_share[HW_MAX_LEVELS];
} HwCrossings;

HwCrossings hw_tally_crossings (const HwTally *tally);

/* Whether some pair of thresholds was crossed too seldom to know the weight of what lies beyond. */
gboolean hw_crossings_are_few (const HwCrossings *seen, const HwModel *model);

/* A level that matters and of which the run has seen too few stays, or −1. A run cannot know by
 * itself what it has missed, so this takes the @exact averages. */
int hw_tally_find_unseen_level (const HwTally *tally, const HwSolution *exact);

/* The same. A level may also matter through the variance of N alone. */
int hw_find_unseen_level (const HwCrossings *seen, const HwSolution *exact, gboolean with_variance);

/* Simulates from empty until @n_customers have left. Fails as hw_solve() does. */
HwTally *hw_tally_run (const HwModel *model, guint64 n_customers, guint32 seed, HwJob *job,
                       GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTally, hw_tally_free)
