/* Tables of markup that set one policy beside others. These solve, so workers call them.
 * The caller unrefs the tables. */

#pragma once

#include "plot/hw-plot.h"

/* Every measure with its meaning, for the current setting and for each pin. */
HwTable *hw_compare_measures (const HwPlotter *plotter, GError **error);

/* The bills of the best thresholds, the current policy, the best single threshold, and each fixed
 * level. */
HwTable *hw_compare_costs (const HwPlotter *plotter, const HwAdvice *advice, GError **error);
