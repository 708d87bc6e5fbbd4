/* Whether a promise is kept. */

#pragma once

#include "result/hw-solution.h"

/* The share that is in time. Any detail of @solution will do. */
gboolean hw_promise_share (const HwSolution *solution, HwPromise promise, HwReading *share,
                           HwJob *job, GError **error);

/* The same, or if that is quicker, a bound on it that lies on the same side of the promise. */
gboolean hw_promise_decide (const HwSolution *solution, HwPromise promise, HwReading *share,
                            HwJob *job, GError **error);

/* A fixed level that serves at least as well as any policy of @model. Returns FALSE if none is
 * known to. */
gboolean hw_promise_ideal (const HwModel *model, HwModel *ideal);
