/* Plans in words, for someone who knows no queueing theory. All of it is plain text, and the caller
 * frees what is not const. */

#pragma once

#include "base/hw-table.h"
#include "plan/hw-plan.h"
#include "scenario/hw-scenario.h"

const char *hw_plan_name (const HwPlans *plans, const HwPlan *plan);

/* "45 s", "2 min" or "1.5 h", for a time in the model's unit. */
char *hw_plan_describe_time (const HwPlans *plans, double time);

/* "95% are done within 40 s" */
char *hw_plan_describe_promise (const HwPlans *plans);

/* "Autoscaler, 4 to 31 servers: 28% cheaper than a fixed pool" */
char *hw_plan_headline (const HwPlans *plans, const HwPlan *plan);

/* What it does, in one sentence. */
char *hw_plan_describe_rule (const HwPlans *plans, const HwPlan *plan);

/* The check, the worst hour and the traffic that it survives; or what would help. */
char *hw_plan_describe_evidence (const HwPlans *plans, const HwPlan *plan);

/* What it costs, beside a fixed pool and the present policy. */
char *hw_plan_describe_saving (const HwPlans *plans, const HwPlan *plan);

/* Sentences on what the plans take for granted. */
GStrv hw_plan_list_assumptions (const HwPlans *plans, const HwPlan *plan);

/* The plan of each row of the comparison, and NULL after the last. */
const HwPlan *hw_plans_row (const HwPlans *plans, int row);
HwTable *hw_plans_compare (const HwPlans *plans);

/* The heading of that table's costs, and the factor from a cost per unit of time to them. */
const char *hw_plans_cost_heading (const HwPlans *plans);
double hw_plans_cost_scale (const HwPlans *plans);

/* By the clock if there is one. @time is that of an HwProfile. */
char *hw_plan_describe_moment (const HwPlans *plans, double time);

/* The servers that @plan has, or under thresholds begins with, in the open hours: from, to,
 * servers. */
HwTable *hw_plan_list_shifts (const HwPlans *plans, const HwPlan *plan);

/* The same as a paragraph, which may be cut short. */
char *hw_plan_describe_shifts (const HwPlans *plans, const HwPlan *plan);
