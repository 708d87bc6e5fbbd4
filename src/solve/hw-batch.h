/* Complex numbers side by side, one for each of several values of s. */

#pragma once

#include <complex.h>
#include <glib.h>
#include <math.h>

#include "base/hw-simd.h"

#define HW_BATCH 32 /* enough to keep a processor busy while one state waits for the one before */

/* What holds one is allocated with g_aligned_alloc0(). */
typedef struct
{
  _Alignas(sizeof (HwBlock)) double re[HW_BATCH];
  double im[HW_BATCH];
} HwBatch;

/* The discounted time of one visit to a state: one over s plus the rate at which it is left. */
typedef struct
{
  HwBatch value;
  double size; /* its absolute value at the guide; see HwTransformable */
} HwHold;

G_ALWAYS_INLINE static inline void
hw_hold_set (HwHold *restrict hold, const HwBatch *restrict s, double complex guide, double rate)
{
  const double real = creal (guide) + rate;

  for (int i = 0; i < HW_BATCH; i++)
    {
      const double re = s->re[i] + rate, factor = 1 / (re * re + s->im[i] * s->im[i]);

      hold->value.re[i] = factor * re;
      hold->value.im[i] = -factor * s->im[i];
    }
  hold->size = 1 / sqrt (real * real + cimag (guide) * cimag (guide));
}

/* A loop would become a string instruction, which is slow to start. */
G_ALWAYS_INLINE static inline void
hw_batch_fill (HwBatch *batch, double value)
{
#pragma GCC unroll 8
  for (int i = 0; i < HW_BATCH; i += HW_BLOCK / 2)
    {
      *(HwHalfBlock *) &batch->re[i] = (HwHalfBlock){ value, value, value, value };
      *(HwHalfBlock *) &batch->im[i] = (HwHalfBlock){ 0 };
    }
}

G_ALWAYS_INLINE static inline void
hw_batch_add (HwBatch *restrict sum, const HwBatch *restrict more, double factor)
{
  for (int i = 0; i < HW_BATCH; i++)
    {
      sum->re[i] += factor * more->re[i];
      sum->im[i] += factor * more->im[i];
    }
}

/* Adds @rate times the state @before to the inflow in @cell, and multiplies by @hold. A @copy, if
 * there is one, gets the result too, and can stay in the registers. */
G_ALWAYS_INLINE static inline void
hw_batch_pass (HwBatch *restrict cell, const HwBatch *before, double rate,
               const HwBatch *restrict hold, gboolean is_real, HwBatch *copy)
{
  for (int i = 0; i < HW_BATCH && is_real; i++)
    {
      cell->re[i] = cell->re[i] * hold->re[i] + (rate * hold->re[i]) * before->re[i];
      if (copy != NULL)
        copy->re[i] = cell->re[i];
    }
  for (int i = 0; i < HW_BATCH && !is_real; i++)
    {
      const double re = cell->re[i] + rate * before->re[i], im = cell->im[i] + rate * before->im[i];

      cell->re[i] = re * hold->re[i] - im * hold->im[i];
      cell->im[i] = re * hold->im[i] + im * hold->re[i];
      if (copy != NULL)
        {
          copy->re[i] = cell->re[i];
          copy->im[i] = cell->im[i];
        }
    }
}
