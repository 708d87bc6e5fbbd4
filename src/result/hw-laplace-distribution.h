/* An HwDistribution that is known by its Laplace transform, as first-passage times are. */

#pragma once

#include "numeric/hw-euler-inversion.h"
#include "result/hw-distribution.h"

/* The head of such a distribution. Its own members count time in units of 1/@lambda. */
typedef struct
{
  HwDistribution parent;
  HwTransformFunc transform; /* its data is the distribution */
  double lambda;
  double density_at_zero;
} HwLaplaceDistribution;

/* For HwDistribution.evaluate. */
void hw_laplace_distribution_evaluate (const HwDistribution *distribution, HwPoint *points,
                                       gsize n_points);
