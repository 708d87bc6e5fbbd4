/* A plan as the file that its platform takes. What is written is what was simulated. */

#pragma once

#include "base/hw-table.h"
#include "plan/hw-plan.h"

/* Fails if @platform has no such file, or does not take @name. An empty one stands for a default.
 */
gboolean hw_config_check (HwPlatform platform, const char *name, GError **error);

/* Of one of the @plans, after that check. The caller frees it. */
char *hw_plan_config (const HwPlans *plans, const HwPlan *plan, const char *name, HwCsvStyle style);
