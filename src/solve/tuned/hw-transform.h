/* The Laplace transforms of the sojourn and the wait, with λ = 1, at a batch of values of s.
 *
 * They leave out those who begin service at once from the wait, and the far customers from both:
 * those who reach the final row (see hw-delay.h) while they are still at the last position or
 * beyond. Only these have a long tail. */

#pragma once

#include <complex.h>

#include "solve/tuned/hw-steady.h"

#define HW_BATCH 32 /* enough to keep a processor busy while one state waits for the one before */

typedef struct
{
  double re[HW_BATCH], im[HW_BATCH];
} HwBatch;

typedef struct
{
  HwBatch sojourn, waiting;
  double dropped; /* bounds the error of each value that the guide bounds */
} HwTransforms;

typedef struct HwTransformer HwTransformer;

/* It borrows @steady. States at the edge of the mass are dropped below @negligible. */
HwTransformer *hw_transformer_new (const HwSteady *steady, double negligible);
void hw_transformer_free (HwTransformer *self);

/* What is negligible is decided at @guide, which bounds each s that is no nearer than itself to
 * minus any state's rate. */
void hw_transformer_sweep (HwTransformer *self, const HwBatch *s, double complex guide,
                           HwTransforms *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTransformer, hw_transformer_free)
