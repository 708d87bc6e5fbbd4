/* Extended-range floats: non-negative numbers with the precision of a double, and an exponent of
 * their own that makes their range practically unlimited. A power such as ρ^N may reach 10^±20000.
 * There is no subtraction, on purpose: sums and products keep their relative accuracy. */

#pragma once

#include <glib.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

/* mantissa · 2^(256 · scale), with a mantissa from 2^−256 to 2^256. So the product of two mantissas
 * fits a double, and the scale seldom changes. */
typedef struct
{
  double mantissa;
  int scale;
} HwWide;

/* Its scale is below any other, so that it gives way in a sum. Memory full of zeros will not do. */
#define HW_WIDE_ZERO ((HwWide){ 0, -(1 << 20) })

/* Brings @mantissa into its range. */
static inline HwWide
hw_wide_normalise (double mantissa, int scale)
{
  uint64_t bits;

  /* One test of the exponent, in place of two comparisons. */
  memcpy (&bits, &mantissa, sizeof bits);
  if (G_LIKELY ((bits >> 52) - (1023 - 256) < 512))
    return (HwWide){ mantissa, scale };
  if (mantissa == 0)
    return HW_WIDE_ZERO;

  for (; mantissa > 0x1p256; scale++)
    mantissa *= 0x1p-256;
  for (; mantissa < 0x1p-256; scale--)
    mantissa *= 0x1p256;
  return (HwWide){ mantissa, scale };
}

static inline HwWide
hw_wide (double value)
{
  return hw_wide_normalise (value, 0);
}

/* Infinity or zero if it does not fit. */
static inline double
hw_wide_value (HwWide a)
{
  if (a.scale < -5) /* below 2^−1280, whatever its mantissa */
    return 0;
  return a.scale == 0 ? a.mantissa : ldexp (a.mantissa, 256 * a.scale);
}

static inline HwWide
hw_wide_add (HwWide a, HwWide b)
{
  if (a.scale == b.scale)
    return hw_wide_normalise (a.mantissa + b.mantissa, a.scale);

  const HwWide high = a.scale > b.scale ? a : b;
  const HwWide low = a.scale > b.scale ? b : a;
  const int gap = high.scale - low.scale;

  if (gap > 2)
    return high;
  return hw_wide_normalise (high.mantissa + low.mantissa * (gap == 1 ? 0x1p-256 : 0x1p-512),
                            high.scale);
}

static inline HwWide
hw_wide_mul (HwWide a, HwWide b)
{
  return hw_wide_normalise (a.mantissa * b.mantissa, a.scale + b.scale);
}

/* @sum + @a · @b */
static inline HwWide
hw_wide_add_product (HwWide sum, HwWide a, HwWide b)
{
  if (G_LIKELY (sum.scale == a.scale + b.scale))
    return hw_wide_normalise (sum.mantissa + a.mantissa * b.mantissa, sum.scale);
  return sum.mantissa > 0 ? hw_wide_add (sum, hw_wide_mul (a, b)) : hw_wide_mul (a, b);
}

static inline HwWide
hw_wide_times (HwWide a, double factor)
{
  return hw_wide_normalise (a.mantissa * factor, a.scale);
}

static inline HwWide
hw_wide_div (HwWide a, HwWide b)
{
  return hw_wide_normalise (a.mantissa / b.mantissa, a.scale - b.scale);
}

static inline double
hw_wide_ratio (HwWide a, HwWide b)
{
  return hw_wide_value (hw_wide_div (a, b));
}

/* Vectors of @count such numbers. The caller frees those that are returned. */

static inline void
hw_wide_clear (HwWide *vector, int count)
{
  for (int i = 0; i < count; i++)
    vector[i] = HW_WIDE_ZERO;
}

static inline HwWide *
hw_wide_new_zeros (int count)
{
  HwWide *vector = g_new0 (HwWide, count);

  hw_wide_clear (vector, count);
  return vector;
}

static inline HwWide *
hw_wide_copy (const HwWide *vector, int count)
{
  return g_memdup2 (vector, (gsize) count * sizeof *vector);
}

static inline void
hw_wide_scale (HwWide *vector, int count, HwWide factor)
{
  for (int i = 0; i < count; i++)
    vector[i] = hw_wide_mul (vector[i], factor);
}

static inline HwWide
hw_wide_sum (const HwWide *vector, int count)
{
  HwWide sum = HW_WIDE_ZERO;

  for (int i = 0; i < count; i++)
    sum = hw_wide_add (sum, vector[i]);
  return sum;
}

static inline HwWide
hw_wide_dot (const HwWide *a, const HwWide *b, int count)
{
  HwWide sum = HW_WIDE_ZERO;

  for (int i = 0; i < count; i++)
    sum = hw_wide_add_product (sum, a[i], b[i]);
  return sum;
}
