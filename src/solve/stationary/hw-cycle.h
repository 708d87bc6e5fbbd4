/* The averages of every two-level policy of the plain model, by the renewal–reward theorem, in
 * constant time each. */

#pragma once

#include "model/hw-policy.h"

typedef struct HwCycles HwCycles;

/* @model has two levels; its thresholds are ignored. @max_upper is below any capacity. */
HwCycles *hw_cycles_new (const HwModel *model, int max_upper);
void hw_cycles_free (HwCycles *self);

/* Calls @func for l = @upper + 1, …, 1. */
void hw_cycles_for_each (const HwCycles *self, int upper, HwPolicyFunc func, gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwCycles, hw_cycles_free)
