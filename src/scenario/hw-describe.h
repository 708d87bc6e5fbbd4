/* A model, its costs and its promise in words. */

#pragma once

#include "scenario/hw-scenario.h"

/* The digits with which to show a load: near 1, its distance from 1 is what matters. */
int hw_load_digits (double rho);

/* All parameters, such as "λ = 1, ρn = 1.2, …". With @markup it is set for a figure;
 * without, it heads a report. */
char *hw_describe_model (const HwModel *model, const char *time_unit, gboolean markup);

/* Plain text that is short enough for a legend. It is saved as a pin's name, so it does not
 * depend on the locale. */
char *hw_describe_briefly (const HwModel *model);

/* "u = 10, l = 5", or "u = (10, 20), l = (5, 12)" with more levels. */
char *hw_describe_thresholds (const HwModel *model);

/* "95% leave within 10 min" */
char *hw_describe_promise (HwPromise promise, const char *time_unit);

/* "95%", with as many digits as it needs. */
char *hw_describe_share (double share, int digits);

/* What must be said about the result of a search: that it misses the promise, lies on the edge, or
 * is only local. Empty if there is nothing. */
char *hw_describe_optimum (const HwScenario *scenario, const HwOptimum *optimum);

/* The costs and any promise, as one line of plain text. */
char *hw_describe_costs (const HwScenario *scenario);

/* A sentence on what sets the range of hw_model_reach(), or NULL if that is fixed. */
const char *hw_describe_limit (const HwModel *model, HwPart part, int index);
