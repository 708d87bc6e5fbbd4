/* The one door to a solution. It chooses the engine; nothing beyond it knows which. */

#pragma once

#include "engine/hw-engine.h"

/* Customers to simulate, for an answer during a drag, and for each of many answers. */
#define HW_QUICK_CUSTOMERS (1 << 16)
#define HW_BULK_CUSTOMERS (1 << 20)

/* An estimate is refined in steps, up to the final answer, for which 0 customers are asked. */
static inline guint64
hw_solve_refine (guint64 customers)
{
  return customers < HW_BULK_CUSTOMERS ? 4 * customers : 0;
}

/* Exact if that is possible and takes no more than a few seconds, and else simulated: only the
 * sojourn and the wait, if the stationary distribution is within reach. A plain model is never
 * simulated. The caller frees the result. It is NULL only if cancelled, if a conditional request of
 * a plain model is too large, if no engine supports the model, if shifts cannot keep up, or if the
 * controller never comes to rest. */
HwSolution *hw_solve_for (const HwModel *model, const HwRequest *request, HwJob *job,
                          GError **error);

/* The usual request. @tolerance is mostly HW_TOLERANCE. */
HwSolution *hw_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job,
                      GError **error);

/* At HW_DETAIL_AVERAGES, or a quick estimate; either is too short to need cancelling. */
HwSolution *hw_solve_averages (const HwModel *model);

/* Simulates, even where that is not needed. Every model gets the same random numbers. */
HwSolution *hw_solve_by_simulation (const HwModel *model, guint64 customers, HwJob *job,
                                    GError **error);

/* Whether the distributions of @model take so much longer than its averages that a drag should not
 * wait for them. */
gboolean hw_solve_has_slow_density (const HwModel *model);

/* Fails with HW_ERROR_TOO_LARGE if not even the averages of @model are solved exactly. */
gboolean hw_solve_probe (const HwModel *model, HwJob *job, GError **error);

/* Exact where the steady state is, and else simulated; a model that is not plain is also simulated
 * if that is the only way within the limits. Fails if cancelled, or with HW_ERROR_TOO_LARGE. */
HwTransient *hw_solve_transient (const HwModel *model, const HwTransientRequest *request,
                                 HwJob *job, GError **error);

/* The share in time for the request's promise: exact if that takes no more than a few seconds, and
 * else simulated. Fails likewise. */
HwPromiseCourse *hw_solve_promise_course (const HwModel *model, const HwTransientRequest *request,
                                          HwJob *job, GError **error);

/* As hw_solve_for() and hw_solve_transient(), with another table than hw_engines. */
HwSolution *hw_solve_with (const HwEngine *engines, const HwModel *model, const HwRequest *request,
                           HwJob *job, GError **error);
HwTransient *hw_solve_transient_with (const HwEngine *engines, const HwModel *model,
                                      const HwTransientRequest *request, HwJob *job,
                                      GError **error);
