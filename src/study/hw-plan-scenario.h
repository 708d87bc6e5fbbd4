/* From a scenario to the request for its plans, and back. */

#pragma once

#include "plan/hw-plan.h"
#include "scenario/hw-scenario.h"

/* @log is the scenario's, or NULL. Fails without a promise, or with bounds that leave no room. */
gboolean hw_scenario_request_plan (const HwScenario *scenario, const HwLog *log,
                                   HwPlanRequest *request, GError **error);

/* Whether the scenario's own policy can be compared with plans, whose servers are all alike. */
gboolean hw_scenario_has_comparable_policy (const HwScenario *scenario);

/* Whether it is also somebody's choice, and not the thresholds that every scenario begins with. */
gboolean hw_scenario_has_present_policy (const HwScenario *scenario);

/* A text that holds all that its plans depend on, if its model were @model. The caller frees it. */
char *hw_scenario_plan_fingerprint (const HwScenario *scenario, const HwModel *model);

/* A copy under the policy of @plan, with the costs by which that was chosen. The caller frees it.
 */
HwScenario *hw_scenario_with_plan (const HwScenario *scenario, const HwPlans *plans,
                                   const HwPlan *plan);

/* The options with which another command has the queue and the policy of @scenario, and gives the
 * figures of its plan. With a @log, they leave out what that brings. The caller frees them. */
GStrv hw_scenario_list_options (const HwScenario *scenario, const HwLog *log);
