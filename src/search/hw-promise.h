/* A service promise, such as "95% of customers leave within 10 minutes". */

#pragma once

#include "base/hw-job.h"
#include "model/hw-model.h"

typedef struct
{
  double share; /* 0: no promise */
  double time;
} HwPromise;

/* P(S ≤ @time). */
gboolean hw_promise_share (const HwModel *model, double time, double *share, HwJob *job,
                           GError **error);

/* An upper bound on P(S ≤ @time), in O(u). */
double hw_promise_best_case (const HwModel *model, double time);

/* Decides with the cheapest of several bounds that is enough, and solves only if none is.
 * Every model keeps the absence of a promise. */
gboolean hw_promise_check (const HwModel *model, HwPromise promise, gboolean *kept, HwJob *job,
                           GError **error);
