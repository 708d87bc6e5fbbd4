/* A plan on one or two pages, for someone who has never heard of a queue. */

#pragma once

#include "plan/hw-plan.h"

/* A PDF, which the caller unrefs. @title may be empty. @doubts are about the log, and nullable. */
GBytes *hw_plan_report (const HwPlans *plans, const HwPlan *plan, const char *title,
                        const char *const *doubts, GError **error);
