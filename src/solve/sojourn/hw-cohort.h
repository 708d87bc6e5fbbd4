/* The sojourn and the wait by steps, for those who enter at the top level apart from the others, or
 * for all together. */

#pragma once

#include "result/hw-poisson-mixture.h"
#include "solve/sojourn/hw-customer.h"

typedef struct
{
  double tolerance;
  double horizon; /* the results are right only up to this time; may be infinite */
  double expected_steps;
  gboolean is_parted; /* those who enter at the top level are followed on a thread of their own */
} HwCohortRequest;

/* The wait is without those who begin service at once. */
gboolean hw_cohort_solve (const HwCustomer *customer, const HwCohortRequest *request,
                          HwSteps *sojourn, HwSteps *waiting, HwJob *job, GError **error);
