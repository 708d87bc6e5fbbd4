/* The arrival rate, the time unit, and each level as a load, a rate and a service time. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_UNITS_PANEL (hw_units_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwUnitsPanel, hw_units_panel, HW, UNITS_PANEL, GtkBox)

void hw_units_panel_attach (HwUnitsPanel *self, HwDocument *document);
