/* A distribution given by uniformisation: the time of step K of a Poisson clock, where the
 * distribution of K is known. */

#pragma once

#include "result/hw-distribution.h"

typedef struct
{
  GArray *leaving; /* of double: P(K = k + 1) */
  double atom;     /* P(K = 0) */
  double rest;     /* P(K is later than all those) */
  double decay;    /* the share of the rest that leaves at each further step */
  double rate;     /* of the clock */
  double error_bound;
} HwSteps;

void hw_steps_clear (HwSteps *steps);

/* Copies what it needs. The caller sets the moments, and frees it. */
HwDistribution *hw_poisson_mixture_new (const HwSteps *steps);

/* A Poisson variable with this mean exceeds the result with probability below 10⁻¹⁶. */
double hw_poisson_reach (double mean);

/* Those of the time, from the steps alone. */
HwMoments hw_steps_moments (const HwSteps *steps);

/* Whether the error of the steps leaves the variance of those @moments right within a @share. */
gboolean hw_steps_give_moments (const HwSteps *steps, HwMoments moments, double share);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwSteps, hw_steps_clear)
