/* The sojourn and the wait, from their Laplace transforms. That is mostly quicker than taking
 * steps, but its rounding errors do not shrink with the tails. */

#pragma once

#include "result/hw-poisson-mixture.h"
#include "solve/sojourn/hw-customer.h"

typedef struct
{
  double tolerance;
  double longest;  /* the longest span of time that is worth resolving */
  gsize n_threads; /* the results do not depend on it */
} HwSpectrumRequest;

/* As many as are worth starting, in place of so many @updates of a state by steps. */
gsize hw_spectrum_threads (double updates);

/* The stencil of @customer is single, and has arrivals. The wait is without those who begin service
 * at once. Leaves the steps without their arrays, and gives no error, if it cannot meet the
 * @request. */
gboolean hw_spectrum_solve (const HwCustomer *customer, const HwSpectrumRequest *request,
                            HwSteps *sojourn, HwSteps *waiting, HwJob *job, GError **error);
