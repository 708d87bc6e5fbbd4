/* Estimates from HW_N_REPLICAS batches, with control variates.
 *
 * A control is a sum over a batch whose mean is known to be 0, such as the work that came beyond
 * what was expected. A regression on the controls takes that luck out of an estimate. Its intercept
 * is a weighted mean of the batches, with weights that depend on the controls alone, so one set of
 * weights serves all measures and whole distributions (Hesterberg and Nelson, 1998). Intervals come
 * from the jackknife, which fits the weights anew without each batch. */

#pragma once

#include "result/hw-solution.h"

#define HW_N_CONTROLS 4

typedef struct
{
  double of[HW_N_CONTROLS][HW_N_REPLICAS];
} HwControls;

/* They are about 1. Those of all batches together are never negative. */
typedef struct
{
  double without[1 + HW_N_REPLICAS][HW_N_REPLICAS];
} HwWeights;

/* With @controls NULL, the weights are equal. */
HwWeights hw_weights (const HwControls *controls);

/* Of each batch, if the batch @omitted is left out; that may be −1. */
static inline const double *
hw_weights_without (const HwWeights *self, int omitted)
{
  return self->without[1 + omitted];
}

double hw_weighted_sum (const HwWeights *self, const double *batches, int omitted);

/* Σ @parts / Σ @wholes, with its interval. */
HwReading hw_batch_ratio (const HwWeights *self, const double *parts, const double *wholes);
