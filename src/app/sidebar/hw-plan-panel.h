/* What a plan needs to be told: the promise, the start-up time, the platform, and a price. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_PLAN_PANEL (hw_plan_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwPlanPanel, hw_plan_panel, HW, PLAN_PANEL, GtkBox)

void hw_plan_panel_attach (HwPlanPanel *self, HwDocument *document);
