/* The pairs (u, l) that a model's first thresholds can take, numbered in order of u, then l. */

#pragma once

#include "model/hw-model.h"

gsize hw_policy_index (int upper, int lower);

/* @model with the thresholds at @index. With more than two levels, it may not be valid. */
HwModel hw_policy_at (const HwModel *model, gsize index);
