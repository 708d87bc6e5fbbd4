/* The sojourn and the wait, from one pass of uniformisation. */

#pragma once

#include "result/hw-poisson-mixture.h"
#include "solve/sojourn/hw-customer.h"

typedef struct
{
  double negligible; /* in one cell, at the edge of the mass */
  double last_step;  /* the results are right only up to this one; may be infinite */
  double expected_steps;
  double misfit;       /* the mass by which an open line may differ from its final shape */
  HwExtent entered;    /* only those who enter at these levels are followed */
  gboolean skips_wait; /* which may then be wrong */
} HwChainRequest;

/* The wait is without those who begin service at once. Fails only if cancelled. */
gboolean hw_chain_solve (const HwCustomer *customer, const HwChainRequest *request,
                         HwSteps *sojourn, HwSteps *waiting, HwJob *job, GError **error);
