/* The distribution of a time T from uniformisation: T is the time of event K of a Poisson process
 * of rate τ, where the distribution of the number of steps K is known.
 *
 *   P(T > t) = Σ Poisson(k; τt) · P(K > k)        density(t) = τ · Σ Poisson(k; τt) · P(K = k + 1)
 *
 * (Jensen, 1953). P(K = k) is given as a table, which may be followed by a geometric tail. */

#pragma once

#include "result/hw-distribution.h"

/* The distribution of K. */
typedef struct
{
  GArray *leaving; /* of double: P(K = k + 1) */
  double atom;     /* P(K = 0) */
  double rest;     /* P(K is beyond the table) */
  double decay;    /* there, P(K = k + 1 | K > k) */
  double rate;     /* τ */

  /* The CDF of K is off by at most @error_bound. Besides, rounding gives P(K = k) a relative error
   * of @rounding + k · @step_rounding, which does not grow beyond the table. */
  double error_bound;
  double rounding, step_rounding;
} HwSteps;

void hw_steps_clear (HwSteps *steps);

/* Copies what it needs. The caller sets the moments, and frees it. */
HwDistribution *hw_poisson_mixture_new (const HwSteps *steps);

/* The same with moments, of @steps whose probabilities add up to less than 1 since the rest is
 * censored. It scales them up. */
HwDistribution *hw_poisson_mixture_new_censored (HwSteps *steps);

/* A Poisson variable with this mean exceeds the result with probability below 10⁻¹⁶. */
double hw_poisson_reach (double mean);

/* Those of T. */
HwMoments hw_steps_moments (const HwSteps *steps);

/* Whether @error_bound leaves the variance of those @moments right within a relative @accuracy. */
gboolean hw_steps_give_moments (const HwSteps *steps, HwMoments moments, double accuracy);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwSteps, hw_steps_clear)
