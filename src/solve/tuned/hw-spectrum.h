/* The distributions of the sojourn and waiting times, from their transforms. In a large model this
 * is much quicker than taking steps, but its rounding errors do not shrink with the tails. */

#pragma once

#include "solve/hw-distribution.h"
#include "solve/tuned/hw-steady.h"

typedef struct
{
  double tolerance;
  double longest;  /* in arrivals: the longest span of time that is worth resolving */
  gsize n_threads; /* the results do not depend on it */
} HwSpectrumRequest;

/* Leaves the results NULL, without an error, if it cannot meet the @request. The caller sets their
 * moments, and frees them. */
gboolean hw_spectrum_solve (const HwSteady *steady, const HwSpectrumRequest *request,
                            HwDistribution **sojourn, HwDistribution **waiting, HwJob *job,
                            GError **error);
