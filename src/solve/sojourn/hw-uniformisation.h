/* The sojourn and the wait by uniformisation (Jensen, 1953; Grassmann, 1977).
 *
 * With the initial distribution α and the matrix P of one step, x(k) = α · P^k. What leaves the
 * chain in step k is P(K = k), and the sojourn is the time of event K of a Poisson process
 * (hw-poisson-mixture.h). What first enters service in step k gives the wait likewise.
 *
 * Only positive terms are added, so even the far tail keeps its relative accuracy. */

#pragma once

#include "result/hw-poisson-mixture.h"
#include "solve/sojourn/hw-tagged-chain.h"

typedef struct
{
  double negligible;     /* the error that one state may add in one step */
  double tail_error;     /* that of ending with a geometric tail */
  double last_step;      /* the results are right only up to this one; may be infinite */
  double expected_steps; /* for the report of progress */
  gboolean skips_wait;   /* which may then be wrong */
} HwUniformisationOptions;

/* The wait is without those who begin service at once. Fails only if cancelled. */
gboolean hw_tagged_uniformise (const HwTaggedChain *chain, const HwUniformisationOptions *options,
                               HwSteps *sojourn, HwSteps *waiting, HwJob *job, GError **error);
