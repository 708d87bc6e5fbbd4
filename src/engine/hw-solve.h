/* The one door to a solution. It chooses the engine; nothing beyond it knows which. */

#pragma once

#include "solve/hw-solution.h"

/* @tolerance is usually HW_TOLERANCE. The caller frees the result, which is NULL only if cancelled.
 */
HwSolution *hw_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job,
                      GError **error);

/* The same at HW_DETAIL_AVERAGES, which is too quick to need cancelling. */
HwSolution *hw_solve_averages (const HwModel *model);

/* @index is the hw_policy_index(). @solution is borrowed, and good only for hw_measure_value(). */
typedef void (*HwPolicyFunc) (gsize index, const HwSolution *solution, gpointer data);

/* Calls @func, on all cores, for each valid pair of first thresholds up to @max_upper, which is
 * below any capacity. This can be far quicker than solving each. */
gboolean hw_solve_every_policy (const HwModel *model, HwDetail detail, int max_upper,
                                HwPolicyFunc func, gpointer data, HwJob *job, GError **error);
