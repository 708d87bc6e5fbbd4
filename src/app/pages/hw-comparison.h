/* Tables of markup that set one policy beside others. These solve, so workers call them.
 * The caller unrefs the tables. */

#pragma once

#include "plot/hw-plot.h"

/* Every measure with its meaning, for the current setting and for each pin. */
HwTable *hw_compare_measures (const HwPlotter *plotter, GError **error);

/* The bills of the current and the best policy, and of the simpler ones that the best one beats. */
HwTable *hw_compare_costs (const HwPlotter *plotter, const HwOptimum *best, GError **error);

/* The total cost of @model, under the scenario's costs. */
double hw_total_cost (const HwScenario *scenario, const HwModel *model);
