/* Arithmetic on a batch: the values of a Laplace transform at several s, side by side, so that one
 * walk through the chain serves them all and every operation is a vector loop.
 *
 * A real batch uses only its first HW_REAL_LANES. With @is_real a constant, each function here is
 * compiled for one kind. */

#pragma once

#include <math.h>

#include "numeric/hw-simd.h"

/* Each value of a column waits for the one before it. Six vectors of eight keep the multipliers
 * busy meanwhile, and with their factors just fit the 32 registers of AVX-512. */
#define HW_BATCH 48
#define HW_REAL_LANES 16 /* enough values of s for a Chernoff bound */

typedef struct
{
  _Alignas(sizeof (HwBlock)) double re[HW_BATCH];
  double im[HW_BATCH];
} HwBatch;

/* The first s of a real batch is 0. In any other, the first has the least |s + q|, for the rate q
 * of leaving any state. */
typedef struct
{
  HwBatch s;
  double weights[HW_BATCH]; /* by which the error at each s counts */
  double negligible;        /* what adds less to the weighted error may be left out */
  gboolean is_real;
} HwTransformArguments;

/* The wait is without those who begin service at once. Both are without the far customers of
 * hw-geometric-tail.h. */
typedef struct
{
  HwBatch sojourn, waiting;
  double error; /* bounds the weighted sum of their errors; or that at s = 0, if real */
} HwTransformValues;

G_ALWAYS_INLINE static inline int
hw_batch_lanes (gboolean is_real)
{
  return is_real ? HW_REAL_LANES : HW_BATCH;
}

/* 1 / (s + @rate): the discounted time of one visit to a state that is left at that rate. */
G_ALWAYS_INLINE static inline void
hw_batch_set_reciprocal (HwBatch *restrict batch, const HwBatch *restrict s, double rate,
                         gboolean is_real)
{
  HW_FOR_LANES (i, hw_batch_lanes (is_real))
    {
      const double re = s->re[i] + rate, factor = 1 / (re * re + s->im[i] * s->im[i]);

      batch->re[i] = factor * re;
      batch->im[i] = -factor * s->im[i];
    }
}

/* By whole vectors: a plain loop would become a string instruction, which is slow to start. */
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

/* Σ weight · (|re| + |im|), which is at least the weighted sum of the moduli; or the first value of
 * a real batch. */
G_ALWAYS_INLINE static inline double
hw_batch_norm (const HwBatch *batch, const double *weights, gboolean is_real)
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
