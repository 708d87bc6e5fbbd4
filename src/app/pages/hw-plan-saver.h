/* Writes a plan's report or configuration on a worker, and says how it went. */

#pragma once

#include <gtk/gtk.h>

#include "app/document/hw-runner.h"
#include "plan/hw-plan.h"
#include "scenario/hw-scenario.h"

typedef struct HwPlanFile HwPlanFile;

/* Its report, or else its configuration. */
HwPlanFile *hw_plan_file_new (const HwScenario *scenario, const HwPlans *plans, const HwPlan *plan,
                              gboolean is_report);
void hw_plan_file_free (HwPlanFile *file);

/* It reports in the window of @widget. */
HwRunner *hw_plan_saver_new (GtkWidget *widget);

/* Takes @file. */
void hw_plan_saver_save (HwRunner *saver, HwPlanFile *file, const char *path);
