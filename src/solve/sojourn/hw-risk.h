/* The probability that a customer's level changes before that customer leaves (see hw-delay.h). */

#pragma once

#include "model/hw-model.h"

#define HW_RISK_STRIP 8 /* positions that share a risk */

typedef struct
{
  float *values;
  ptrdiff_t stride;
  int most_behind; /* with more, there is none */
} HwRisks;

/* For the states of @level up to a @last position. */
void hw_risks_init (HwRisks *self, const HwModel *model, int level, int last);
void hw_risks_clear (HwRisks *self);

/* The greatest of those with this N in the strip of @position: that of the one who came last. */
static inline double
hw_risks_at (const HwRisks *self, int n, int position)
{
  const int strip = (position - 1) / HW_RISK_STRIP, behind = n - (strip + 1) * HW_RISK_STRIP;

  return behind <= self->most_behind ? self->values[strip * self->stride + HW_RISK_STRIP + behind]
                                     : 0;
}
