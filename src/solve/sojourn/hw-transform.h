/* The Laplace transforms of the sojourn and the wait with one server, at many s together.
 *
 * For a phase-type time with the initial distribution α, the generator T and the exit rates t, the
 * transform is α · (sI − T)⁻¹ · t (Neuts, 1981). The wait ends with a departure from position 2,
 * and the sojourn with one from position 1. */

#pragma once

#include "solve/sojourn/hw-tagged-chain.h"
#include "solve/sojourn/hw-transform-batch.h"

typedef struct HwTransform HwTransform;

/* It borrows @chain, which has one server and has arrivals. It lumps the top level wherever that
 * falls with less than the probability @unlikely, and leaves it to the caller to count that as an
 * error. Each thread needs one of its own. */
HwTransform *hw_transform_new (const HwTaggedChain *chain, double unlikely);
void hw_transform_free (HwTransform *self);

void hw_transform_evaluate (HwTransform *self, const HwTransformArguments *at,
                            HwTransformValues *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTransform, hw_transform_free)
