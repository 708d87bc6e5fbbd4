/* The costs, the limit on losses and the range of the search. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_COST_PANEL (hw_cost_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwCostPanel, hw_cost_panel, HW, COST_PANEL, GtkBox)

void hw_cost_panel_attach (HwCostPanel *self, HwDocument *document);
