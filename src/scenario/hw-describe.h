/* A scenario's costs, its promise and its method in words. The caller frees them. */

#pragma once

#include "result/hw-solution.h"
#include "result/hw-transient.h"
#include "scenario/hw-scenario.h"

/* "95% leave within 10 min" */
char *hw_describe_promise (const HwScenario *scenario);

/* "at most 1% are turned away", or NULL if there is no such limit. */
char *hw_describe_loss_limit (const HwScenario *scenario);

/* A heading for those who are not served: "Turned away", "Give up", or for both "Lost". Static. */
const char *hw_describe_lost (const HwModel *model);

/* A share with @digits digits, or as many more as show on which side of @limit it lies. */
char *hw_describe_achieved (HwReading achieved, double limit, int digits);

/* The same with four digits, for a headline or a cell. It is "> 99.99%" in place of a dozen nines,
 * unless the promise needs them to be judged. */
char *hw_describe_achieved_briefly (HwReading achieved, double promised);

/* A sentence on what a promise leaves out: those who are turned away. */
char *hw_describe_losses (double p_loss, double achieved, gboolean estimated);

/* The promise, the share @achieved, whether that keeps it, and any losses unless @p_loss is NaN. */
char *hw_describe_outcome (const HwScenario *scenario, HwReading achieved, double p_loss);

/* The costs and any promise, as one line of plain text. */
char *hw_describe_costs (const HwScenario *scenario);

/* A sentence that names the costs that are still the defaults, or NULL. Beside a real log those
 * mean nothing. */
char *hw_describe_example_costs (const HwScenario *scenario);

/* The start and the traffic, as one line of plain text. */
char *hw_describe_traffic (const HwScenario *scenario);

/* A point in the time of the traffic; by the clock, if that has one. */
char *hw_describe_moment (HwReading time, const HwScenario *scenario);

/* A time to clear, which may be infinite or unknown. */
char *hw_describe_clearing (HwReading time, const char *time_unit);

/* A sentence that says that @course, or the nullable @promise, is simulated. NULL if both are
 * exact. */
char *hw_describe_runs (const HwTransient *course, const HwPromiseCourse *promise);

/* A sentence that says that @solution is simulated, and how far to trust it. NULL if it is exact.
 */
char *hw_describe_method (const HwSolution *solution);
