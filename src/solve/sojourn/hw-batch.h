/* Complex numbers side by side, one for each of several values of s.
 *
 * A real batch uses only its first HW_REAL_LANES. With @is_real a constant, each function here is
 * compiled for one kind. */

#pragma once

#include <math.h>

#include "numeric/hw-simd.h"

#define HW_BATCH 48 /* enough to keep a processor busy while one state waits for the one before */
#define HW_REAL_LANES 16

/* What holds one is allocated with g_aligned_alloc(). */
typedef struct
{
  _Alignas(sizeof (HwBlock)) double re[HW_BATCH];
  double im[HW_BATCH];
} HwBatch;

/* The first s of a real batch is 0. In any other, none is nearer than the first to minus the rate
 * of any state. */
typedef struct
{
  HwBatch s;
  double weights[HW_BATCH]; /* of their errors */
  double negligible;        /* what adds less to their error may be left out */
  double allowance;         /* or, if that is chosen ahead, what adds less altogether */
  gboolean is_real;
} HwFrequencies;

/* The wait is without those who begin service at once. Both are without those who are at the last
 * position of an open level when they reach the final row. */
typedef struct
{
  HwBatch sojourn, waiting;
  double dropped; /* bounds the weighted sum of their errors; or that of the first, if real */
} HwTransforms;

G_ALWAYS_INLINE static inline int
hw_batch_lanes (gboolean is_real)
{
  return is_real ? HW_REAL_LANES : HW_BATCH;
}

/* The discounted time of one visit to a state that is left at this @rate. */
G_ALWAYS_INLINE static inline void
hw_batch_set_hold (HwBatch *restrict hold, const HwBatch *restrict s, double rate, gboolean is_real)
{
  HW_FOR_LANES (i, hw_batch_lanes (is_real))
    {
      const double re = s->re[i] + rate, factor = 1 / (re * re + s->im[i] * s->im[i]);

      hold->re[i] = factor * re;
      hold->im[i] = -factor * s->im[i];
    }
}

/* A loop would become a string instruction, which is slow to start. */
G_ALWAYS_INLINE static inline void
hw_batch_clear (HwBatch *batch, gboolean is_real)
{
#pragma GCC unroll 8
  for (int i = 0; i < hw_batch_lanes (is_real); i += HW_BLOCK)
    {
      *(HwBlock *) &batch->re[i] = (HwBlock){ 0 };
      if (!is_real)
        *(HwBlock *) &batch->im[i] = (HwBlock){ 0 };
    }
}

G_ALWAYS_INLINE static inline void
hw_batch_set (HwBatch *batch, const HwBatch *other, double factor, gboolean is_real)
{
  HW_FOR_LANES (i, hw_batch_lanes (is_real))
    {
      batch->re[i] = factor * other->re[i];
      if (!is_real)
        batch->im[i] = factor * other->im[i];
    }
}

G_ALWAYS_INLINE static inline void
hw_batch_add (HwBatch *restrict sum, const HwBatch *restrict more, double factor, gboolean is_real)
{
  HW_FOR_LANES (i, hw_batch_lanes (is_real))
    {
      sum->re[i] += factor * more->re[i];
      if (!is_real)
        sum->im[i] += factor * more->im[i];
    }
}

G_ALWAYS_INLINE static inline void
hw_batch_add_number (HwBatch *sum, double number, gboolean is_real)
{
  HW_FOR_LANES (i, hw_batch_lanes (is_real))
    sum->re[i] += number;
}

G_ALWAYS_INLINE static inline void
hw_batch_multiply (HwBatch *restrict batch, const HwBatch *restrict by, gboolean is_real)
{
  HW_FOR_LANES (i, hw_batch_lanes (is_real))
    {
      const double re = batch->re[i], im = is_real ? 0 : batch->im[i];

      batch->re[i] = is_real ? re * by->re[i] : re * by->re[i] - im * by->im[i];
      if (!is_real)
        batch->im[i] = re * by->im[i] + im * by->re[i];
    }
}

/* At least the sum of the absolute values, times their @weights; or the first of a real batch. */
G_ALWAYS_INLINE static inline double
hw_batch_size (const HwBatch *batch, const double *weights, gboolean is_real)
{
  double sums[HW_BLOCK];

  if (is_real)
    return batch->re[0];
#pragma GCC unroll 1
  for (int i = 0; i < HW_BLOCK; i++)
    {
      sums[i] = 0;
      for (int k = i; k < i + HW_BATCH; k += HW_BLOCK)
        sums[i] += weights[k] * (fabs (batch->re[k]) + fabs (batch->im[k]));
    }
  return hw_block_sum (sums);
}
