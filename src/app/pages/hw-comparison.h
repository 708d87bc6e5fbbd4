/* Tables of markup that set one policy beside others. These solve, so workers call them.
 * The caller unrefs the tables. */

#pragma once

#include "plot/hw-plot.h"
#include "search/hw-hindsight.h"
#include "study/hw-check.h"

/* Every measure with its meaning, for the current setting and for each pin. */
HwTable *hw_compare_measures (const HwPlotter *plotter, GError **error);

/* The bills of the best thresholds, the current policy, the best single threshold, and each fixed
 * level. If it @is_brief, it has only the best policy, the pins, and the current one if that is
 * another. */
HwTable *hw_compare_costs (const HwPlotter *plotter, const HwAdvice *advice, const HwCheck *check,
                           gboolean is_brief, GError **error);

/* The replays of the current setting, of what was @found unless that is NULL, and of each pin; and
 * what the steady model expects. */
HwTable *hw_compare_replays (const HwPlotter *plotter, const HwHindsight *found, GError **error);

/* The bills of the present target and of some around it, in steady traffic; or that of the present
 * shifts. */
HwTable *hw_compare_targets (const HwPlotter *plotter, GError **error);
