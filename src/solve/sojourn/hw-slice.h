/* As much of a batch as suits the registers. The vectors are the widest for which the including
 * file is compiled, so this is not for an HW_KERNEL. With HW_IS_REAL it has no imaginary parts. */

#pragma once

#include "solve/sojourn/hw-batch.h"

#if defined(__AVX512F__)
#define HW_VECTOR_SIZE 64
#elif defined(__AVX2__)
#define HW_VECTOR_SIZE 32
#else
#define HW_VECTOR_SIZE 16
#endif

typedef double HwVector __attribute__ ((vector_size (HW_VECTOR_SIZE)));

#define HW_SLICE_VECTORS 2
#define HW_SLICE_LANES (HW_SLICE_VECTORS * (int) HW_LANES_OF (HwVector))

#if HW_IS_REAL
#define HW_IF_COMPLEX(code)
#else
#define HW_IF_COMPLEX(code) code
#endif

typedef struct
{
  HwVector re[HW_SLICE_VECTORS];
  HW_IF_COMPLEX (HwVector im[HW_SLICE_VECTORS];)
} HwSlice;

/* The slice with these parts in its vector i. */
#define HW_SLICE_OF(real, imaginary)                                                               \
  G_GNUC_EXTENSION ({                                                                              \
    HwSlice slice_;                                                                                \
    for (int i = 0; i < HW_SLICE_VECTORS; i++)                                                     \
      {                                                                                            \
        slice_.re[i] = (real);                                                                     \
        HW_IF_COMPLEX (slice_.im[i] = (imaginary));                                                \
      }                                                                                            \
    slice_;                                                                                        \
  })

G_ALWAYS_INLINE static inline HwSlice
hw_slice_real (double number)
{
  return HW_SLICE_OF (number - (HwVector){ 0 }, (HwVector){ 0 });
}

G_ALWAYS_INLINE static inline HwSlice
hw_slice_add (HwSlice a, HwSlice b)
{
  return HW_SLICE_OF (a.re[i] + b.re[i], a.im[i] + b.im[i]);
}

G_ALWAYS_INLINE static inline HwSlice
hw_slice_plus (HwSlice a, double number)
{
  return HW_SLICE_OF (a.re[i] + number, a.im[i]);
}

G_ALWAYS_INLINE static inline HwSlice
hw_slice_times (HwSlice a, double factor)
{
  return HW_SLICE_OF (a.re[i] * factor, a.im[i] * factor);
}

/* @sum + @a · @b */
G_ALWAYS_INLINE static inline HwSlice
hw_slice_add_product (HwSlice sum, HwSlice a, HwSlice b)
{
  return HW_SLICE_OF (sum.re[i] + a.re[i] * b.re[i] HW_IF_COMPLEX (-a.im[i] * b.im[i]),
                      sum.im[i] + a.re[i] * b.im[i] + a.im[i] * b.re[i]);
}

G_ALWAYS_INLINE static inline HwSlice
hw_slice_mul (HwSlice a, HwSlice b)
{
  return HW_SLICE_OF (a.re[i] * b.re[i] HW_IF_COMPLEX (-a.im[i] * b.im[i]),
                      a.re[i] * b.im[i] + a.im[i] * b.re[i]);
}

/* The square of its size must be in range. */
G_ALWAYS_INLINE static inline HwSlice
hw_slice_inverse (HwSlice a)
{
  HwVector factors[HW_SLICE_VECTORS];

  for (int i = 0; i < HW_SLICE_VECTORS; i++)
    factors[i] = 1 / (a.re[i] * a.re[i] HW_IF_COMPLEX (+a.im[i] * a.im[i]));
  return HW_SLICE_OF (a.re[i] * factors[i], -a.im[i] * factors[i]);
}

G_ALWAYS_INLINE static inline HwSlice
hw_slice_power (HwSlice a, int exponent)
{
  HwSlice power = exponent % 2 == 1 ? a : hw_slice_real (1);

  while ((exponent /= 2) > 0)
    {
      a = hw_slice_mul (a, a);
      if (exponent % 2 == 1)
        power = hw_slice_mul (power, a);
    }
  return power;
}

G_ALWAYS_INLINE static inline HwSlice
hw_slice_from (const HwBatch *batch, int lane)
{
  return HW_SLICE_OF (((const HwVector *) (batch->re + lane))[i],
                      ((const HwVector *) (batch->im + lane))[i]);
}

G_ALWAYS_INLINE static inline void
hw_slice_add_to (HwBatch *batch, int lane, HwSlice more)
{
  for (int i = 0; i < HW_SLICE_VECTORS; i++)
    {
      ((HwVector *) (batch->re + lane))[i] += more.re[i];
      HW_IF_COMPLEX (((HwVector *) (batch->im + lane))[i] += more.im[i]);
    }
}
