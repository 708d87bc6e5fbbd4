/* The kind of controller, and how it really runs. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_CONTROLLER_PANEL (hw_controller_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwControllerPanel, hw_controller_panel, HW, CONTROLLER_PANEL, GtkBox)

void hw_controller_panel_attach (HwControllerPanel *self, HwDocument *document);
