/* One value for every pair (u, l) of a model's first thresholds. The others stay as they are. */

#pragma once

#include "model/hw-policy.h"
#include "search/hw-promise.h"
#include "solve/hw-measure.h"

/* Free with g_free(). */
typedef struct
{
  int max_upper;
  gsize n_policies;
  double values[]; /* by hw_policy_index(); NaN where the other thresholds forbid the pair */
} HwPolicyMap;

/* @max_upper is lowered to what the capacity or the next threshold allows. */
HwPolicyMap *hw_policy_map_measure (const HwModel *model, const HwCosts *costs, HwMeasure measure,
                                    int max_upper, HwJob *job, GError **error);

/* 1 where the promise is kept, 0 where it is not. */
HwPolicyMap *hw_policy_map_promise (const HwModel *model, HwPromise promise, int max_upper,
                                    HwJob *job, GError **error);

/* The indices (gsize) of the policies that no other beats in both @x and @y, by rising @x.
 * The caller unrefs them. */
GArray *hw_policy_map_pareto_front (const HwPolicyMap *x, const HwPolicyMap *y);
