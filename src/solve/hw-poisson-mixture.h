/* A distribution given by uniformisation: the time of step K of a Poisson clock, where the
 * distribution of K is known. */

#pragma once

#include "solve/hw-distribution.h"

typedef struct
{
  const double *leaving; /* P(K = k + 1) */
  gsize n_steps;
  double atom;  /* P(K = 0) */
  double rest;  /* P(K > n_steps) */
  double decay; /* the share of the rest that leaves at each further step */
  double rate;  /* of the clock */
  double error_bound;
} HwSteps;

/* Copies what it needs. The caller sets the moments, and frees it. */
HwDistribution *hw_poisson_mixture_new (const HwSteps *steps);

/* A Poisson variable with this mean exceeds the result with probability below 10⁻¹⁶. */
double hw_poisson_reach (double mean);

/* Those of the time, from the steps alone. */
HwMoments hw_steps_moments (const HwSteps *steps);
