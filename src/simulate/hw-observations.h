/* The distributions that a run has seen in each of its batches, and the solution that they
 * estimate. Each replica of that leaves one batch out, so that any measure has an interval by the
 * jackknife. */

#pragma once

#include "simulate/hw-batches.h"
#include "simulate/hw-tally.h"

typedef struct HwObservations HwObservations;

HwObservations *hw_observations_new (const HwModel *model, const HwRequest *request);
void hw_observations_free (HwObservations *self);

/* The @batch is −1 during the warm-up. */
void hw_observations_add (HwObservations *self, int batch, const HwEvent *event,
                          const HwSimulator *simulator);

/* Adds those of another run of the same model. */
void hw_observations_merge (HwObservations *self, const HwObservations *other);

/* Takes @self. @batches has the sums of each. */
HwSolution *hw_observations_conclude (HwObservations *self, const HwAccumulator *batches,
                                      const HwWeights *weights, HwCrossings crossings);

/* Of such a solution; borrowed from it. */
const HwCrossings *hw_observations_crossings (const HwSolution *estimate);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwObservations, hw_observations_free)
