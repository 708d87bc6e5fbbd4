/* The distribution of a time, from the Laplace transform of its density, by the Euler method of
 * Abate and Whitt (1995). The cost does not grow with t. This is for times that can last 10^18 of
 * their shortest steps, and so rule out uniformisation. */

#pragma once

#include <complex.h>

/* A transform is asked for at so many values of s together, which fills the vector registers. */
#define HW_EULER_BATCH 16

typedef struct
{
  double re[HW_EULER_BATCH], im[HW_EULER_BATCH];
} HwComplexBatch;

/* Sets @values to F(@s) = E(e^(−s · time)). At a real s < 0 that may be infinite: it sets @margins
 * above 0 where it is not. */
typedef void (*HwTransformFunc) (const void *data, const HwComplexBatch *s, double complex *values,
                                 double *margins);

typedef struct
{
  double pdf, cdf;
  double tail;  /* 1 − cdf, which keeps its digits where it is small */
  double error; /* of the CDF and the tail, and of max(1, t) times the density */
} HwEulerValue;

/* The error of that, except in the far tail, where it is less. */
#define HW_EULER_ACCURACY 1e-7

/* @t is above 0. */
HwEulerValue hw_euler_invert (HwTransformFunc transform, const void *data, double t);

/* Keeps the terms of a transform out of the subnormal range, where arithmetic is slow. */
static inline double
hw_flush_subnormal (double value)
{
  return value < 1e-305 && value > -1e-305 ? 0 : value;
}
