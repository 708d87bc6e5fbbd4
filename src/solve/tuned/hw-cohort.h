/* The sojourn and the wait, from one pass of uniformisation. Time is in arrivals. */

#pragma once

#include "solve/hw-poisson-mixture.h"
#include "solve/tuned/hw-steady.h"

typedef struct
{
  double tolerance;
  double horizon; /* the results are right only up to this time; may be infinite */
  double expected_steps;
  gboolean is_parted; /* those who enter at the top level are followed on a thread of their own */
} HwCohortRequest;

/* The wait is without those who begin service at once. */
gboolean hw_cohort_solve (const HwSteady *steady, const HwCohortRequest *request, HwSteps *sojourn,
                          HwSteps *waiting, HwJob *job, GError **error);
