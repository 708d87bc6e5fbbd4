/* A scenario's costs, its promise and the result of its search in words. The caller frees them. */

#pragma once

#include "scenario/hw-scenario.h"
#include "solve/hw-solution.h"

/* "95% leave within 10 min" */
char *hw_describe_promise (const HwScenario *scenario);

/* A sentence on what a promise leaves out: those who are turned away. */
char *hw_describe_losses (double p_loss, double achieved);

/* The promise, the share @achieved, whether that keeps it, and any losses. */
char *hw_describe_outcome (const HwScenario *scenario, HwReading achieved, double p_loss);

/* What must be said about the result of a search: that it misses the promise, lies on the edge, or
 * is only local. Empty if there is nothing. */
char *hw_describe_optimum (const HwScenario *scenario, const HwOptimum *optimum);

/* The costs and any promise, as one line of plain text. */
char *hw_describe_costs (const HwScenario *scenario);

/* A sentence that says that @solution is simulated, and how far to trust it. NULL if it is exact.
 */
char *hw_describe_method (const HwSolution *solution);
