/* The distributions of the sojourn and waiting times, from one pass of uniformisation. */

#pragma once

#include "solve/hw-distribution.h"
#include "solve/tuned/hw-steady.h"

typedef struct
{
  double tolerance;
  double horizon; /* the results are right only up to this time; may be infinite */
  double expected_steps;
  gboolean is_parted; /* those who enter at the top level are followed on a thread of their own */
} HwCohortRequest;

/* The caller sets the moments of the results, and frees them. */
gboolean hw_cohort_solve (const HwSteady *steady, const HwCohortRequest *request,
                          HwDistribution **sojourn, HwDistribution **waiting, HwJob *job,
                          GError **error);
