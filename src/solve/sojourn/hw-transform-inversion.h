/* The sojourn and the wait with one server, by inverting their Laplace transforms with a fast
 * Fourier transform. The result has the same form as that of uniformisation, and is mostly quicker
 * to get; but its rounding errors are absolute, and do not shrink with the tails. */

#pragma once

#include "result/hw-poisson-mixture.h"
#include "solve/sojourn/hw-tagged-chain.h"

typedef struct
{
  double tolerance;
  double longest;  /* the longest span of time that is worth resolving */
  gsize n_threads; /* the results do not depend on it */
} HwInversionOptions;

/* Whether it has one server and has arrivals, and any geometric tail has only one phase. */
gboolean hw_tagged_can_invert (const HwTaggedChain *chain);

/* For such a @chain. The wait is without those who begin service at once.
 * Leaves the steps without their arrays, and gives no error, if it cannot meet the @options. */
gboolean hw_tagged_invert (const HwTaggedChain *chain, const HwInversionOptions *options,
                           HwSteps *sojourn, HwSteps *waiting, HwJob *job, GError **error);
