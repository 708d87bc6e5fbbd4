/* One stay at one level: a birth–death walk from the N where it starts until it leaves the level.
 * Time is in units of 1/λ here. */

#pragma once

#include "model/hw-model.h"
#include "numeric/hw-wide.h"

/* The number of values of N from the floor of @level to its ceiling. */
int hw_passage_width (const HwModel *model, int level);

/* A new vector over those N: the distribution of the start, times @from_below + @from_above. */
HwWide *hw_passage_start (const HwModel *model, int level, double from_below, double from_above);

/* Replaces a starting vector α by α(−T)⁻¹, the expected time at each N before the walk leaves.
 * At an open level, time above the ceiling is left out. */
void hw_passage_occupy (const HwModel *model, int level, HwWide *vector);
