/* The probability that a customer's level changes before that customer leaves (see hw-delay.h). */

#pragma once

#include "model/hw-model.h"

#define HW_RISK_STRIP 8 /* values of b that share a risk */

typedef struct
{
  float *values;
  ptrdiff_t stride;
  int n_strips; /* beyond those, there is none */
} HwRisks;

/* For the states of @level up to N = @ceiling. */
void hw_risks_init (HwRisks *self, const HwModel *model, int level, int ceiling);
void hw_risks_clear (HwRisks *self);

/* The greatest of those with this N in a strip. */
static inline double
hw_risks_at (const HwRisks *self, int strip, int n)
{
  return strip < self->n_strips ? self->values[strip * self->stride + n] : 0;
}
