/* The values (u, l) that a pair of thresholds can take, numbered in order of u, then l. */

#pragma once

#include "model/hw-averages.h"

gsize hw_policy_index (int upper, int lower);

/* @model with the thresholds at @index as its @pair. With more than two levels, it may not be
 * valid. */
HwModel hw_policy_at (const HwModel *model, int pair, gsize index);

/* The least u that is worth trying. With u = 0 the normal level serves nobody, so that is only for
 * a normal level without servers. It has no index. */
int hw_policy_lowest_upper (const HwModel *model);

/* @model under control, with every threshold as low as is worth trying. It is valid if any policy
 * is. */
HwModel hw_policy_tightest (const HwModel *model);

/* Takes the averages of one of many two-level policies. */
typedef void (*HwPolicyFunc) (int upper, int lower, const HwAverages *averages, gpointer data);

/* Gives @model the thresholds or the fixed level of @policy. Returns whether it is still valid. */
gboolean hw_policy_adopt (HwModel *model, const HwModel *policy);
