/* The plans for the scenario's log or traffic. The fixed one comes first, from the page's own
 * runner, and each further kind from its second. */

#pragma once

#include "app/pages/hw-page.h"
#include "plot/hw-plot-source.h"

#define HW_TYPE_PLAN_PAGE (hw_plan_page_get_type ())
G_DECLARE_FINAL_TYPE (HwPlanPage, hw_plan_page, HW, PLAN_PAGE, HwPage)

/* The day of the plan that is shown, or NULL. The caller frees it. */
HwPlotSource *hw_plan_page_dup_source (HwPlanPage *self);
