/* A distribution given by its Laplace transform, which is inverted by the Euler method of Abate
 * and Whitt (1995). This is for times that can last 10^18 arrivals, and so rule out uniformisation.
 */

#pragma once

#include <complex.h>

#include "result/hw-distribution.h"

#define HW_LANES 16 /* values of s per pass; also the partial sums that Euler's mean takes */

typedef struct
{
  double re[HW_LANES], im[HW_LANES];
} HwLanes;

typedef struct HwInverted HwInverted;

/* The head of such a distribution. Its own members count time in units of 1/@rate. */
struct HwInverted
{
  HwDistribution parent;

  /* At a real s < 0 the transform exists only where it sets @least above 0. */
  void (*transform) (const HwInverted *self, const HwLanes *s, double complex *values,
                     double *least);
  double rate;
  double initial_density;
};

/* For HwDistribution.evaluate. */
void hw_inverted_evaluate (const HwDistribution *distribution, HwPoint *points, gsize n_points);

/* Keeps a transform's terms out of the slow subnormal range. */
static inline double
hw_flush (double value)
{
  return value < 1e-305 && value > -1e-305 ? 0 : value;
}
