/* The pinned settings. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_PIN_PANEL (hw_pin_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwPinPanel, hw_pin_panel, HW, PIN_PANEL, GtkBox)

void hw_pin_panel_attach (HwPinPanel *self, HwDocument *document);
