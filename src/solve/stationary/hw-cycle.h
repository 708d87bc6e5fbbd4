/* The averages of every two-level policy, in constant time each.
 *
 * A cycle climbs from l − 1 to u + 1 at the normal rate and falls back at the high rate. Each
 * average is a reward per cycle over the cycle's length, and both are sums over single steps of N,
 * which do not depend on the thresholds. */

#pragma once

#include "model/hw-policy.h"

typedef struct HwCycles HwCycles;

/* @model has two levels; its thresholds are ignored. @max_upper is below any capacity. */
HwCycles *hw_cycles_new (const HwModel *model, int max_upper);
void hw_cycles_free (HwCycles *cycles);

/* Calls @func for l = @upper + 1, …, 1. */
void hw_cycles_for_each (const HwCycles *cycles, int upper, HwPolicyFunc func, gpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwCycles, hw_cycles_free)
