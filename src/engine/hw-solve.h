/* The one door to a solution. It chooses the engine; nothing beyond it knows which. */

#pragma once

#include "solve/hw-solution.h"

/* Customers to simulate, for an answer during a drag, and for each of many answers. */
#define HW_QUICK_CUSTOMERS (1 << 16)
#define HW_BULK_CUSTOMERS (1 << 20)

/* Exact if that is possible and takes no more than a few seconds, and else simulated; but a plain
 * model is never simulated. The caller frees the result. It is NULL only if cancelled, or if a
 * conditional request of a plain model is too large. */
HwSolution *hw_solve_for (const HwModel *model, const HwRequest *request, HwJob *job,
                          GError **error);

/* The usual request. @tolerance is mostly HW_TOLERANCE. */
HwSolution *hw_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job,
                      GError **error);

/* At HW_DETAIL_AVERAGES, or a quick estimate; either is too short to need cancelling. */
HwSolution *hw_solve_averages (const HwModel *model);

/* Whether @model has thresholds, and an exact engine. */
gboolean hw_solve_can_search (const HwModel *model, GError **error);

/* @index is the hw_policy_index(). @solution is borrowed, and good only for hw_measure_value(). */
typedef void (*HwPolicyFunc) (gsize index, const HwSolution *solution, gpointer data);

/* Calls @func, on all cores, for each valid pair of first thresholds up to @max_upper, which is
 * below any capacity. This can be far quicker than solving each. It never simulates. */
gboolean hw_solve_every_policy (const HwModel *model, HwDetail detail, int max_upper,
                                HwPolicyFunc func, gpointer data, HwJob *job, GError **error);
