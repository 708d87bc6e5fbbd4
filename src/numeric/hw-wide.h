/* Non-negative numbers with the precision of a double and a practically unlimited range.
 * ρ^N reaches 10^±20000 inside the model's limits. There is no subtraction, on purpose. */

#pragma once

#include <math.h>
#include <stdint.h>
#include <string.h>

/* digits · 2^(256 · scale) */
typedef struct
{
  double digits;
  int scale;
} HwWide;

#define HW_WIDE_ZERO ((HwWide){ 0, -(1 << 20) })

static inline HwWide
hw_wide_scaled (double digits, int scale)
{
  uint64_t bits;

  /* One test of the exponent, in place of two comparisons. */
  memcpy (&bits, &digits, sizeof bits);
  if (__builtin_expect ((bits >> 52) - (1023 - 256) < 512, 1))
    return (HwWide){ digits, scale };
  if (digits == 0)
    return HW_WIDE_ZERO;

  for (; digits > 0x1p256; scale++)
    digits *= 0x1p-256;
  for (; digits < 0x1p-256; scale--)
    digits *= 0x1p256;
  return (HwWide){ digits, scale };
}

static inline HwWide
hw_wide (double value)
{
  return hw_wide_scaled (value, 0);
}

/* Infinity or zero if it does not fit. */
static inline double
hw_wide_value (HwWide a)
{
  return a.scale == 0 ? a.digits : ldexp (a.digits, 256 * a.scale);
}

static inline HwWide
hw_wide_add (HwWide a, HwWide b)
{
  if (a.scale == b.scale)
    return hw_wide_scaled (a.digits + b.digits, a.scale);

  const HwWide high = a.scale > b.scale ? a : b;
  const HwWide low = a.scale > b.scale ? b : a;
  const int gap = high.scale - low.scale;

  if (gap > 2)
    return high;
  return hw_wide_scaled (high.digits + low.digits * (gap == 1 ? 0x1p-256 : 0x1p-512), high.scale);
}

static inline void
hw_wide_clear (HwWide *numbers, int count)
{
  for (int i = 0; i < count; i++)
    numbers[i] = HW_WIDE_ZERO;
}

static inline HwWide
hw_wide_mul (HwWide a, HwWide b)
{
  return hw_wide_scaled (a.digits * b.digits, a.scale + b.scale);
}

static inline HwWide
hw_wide_settle (HwWide a)
{
  return hw_wide_scaled (a.digits, a.scale);
}

/* @sum + @a · @b */
static inline HwWide
hw_wide_add_product (HwWide sum, HwWide a, HwWide b)
{
  if (__builtin_expect (sum.scale == a.scale + b.scale, 1))
    return hw_wide_scaled (sum.digits + a.digits * b.digits, sum.scale);
  return sum.digits > 0 ? hw_wide_add (sum, hw_wide_mul (a, b)) : hw_wide_mul (a, b);
}

/* The same, but quicker: the digits may be out of their range. Such a sum is only for this
 * function, hw_wide_mul() and hw_wide_settle(). */
static inline HwWide
hw_wide_pile_up (HwWide sum, HwWide a, HwWide b)
{
  if (__builtin_expect (sum.scale == a.scale + b.scale, 1))
    return (HwWide){ sum.digits + a.digits * b.digits, sum.scale };
  if (sum.digits == 0)
    return (HwWide){ a.digits * b.digits, a.scale + b.scale };
  return hw_wide_add (hw_wide_settle (sum), hw_wide_mul (a, b));
}

static inline HwWide
hw_wide_sum (const HwWide *numbers, int count)
{
  HwWide sum = HW_WIDE_ZERO;

  for (int i = 0; i < count; i++)
    sum = hw_wide_pile_up (sum, numbers[i], (HwWide){ 1, 0 });
  return hw_wide_settle (sum);
}

static inline HwWide
hw_wide_times (HwWide a, double factor)
{
  return hw_wide_scaled (a.digits * factor, a.scale);
}

static inline HwWide
hw_wide_div (HwWide a, HwWide b)
{
  return hw_wide_scaled (a.digits / b.digits, a.scale - b.scale);
}

static inline double
hw_wide_ratio (HwWide a, HwWide b)
{
  return hw_wide_value (hw_wide_div (a, b));
}
