/* The shifts, each with its time and a slider for its servers. It is shown only under shifts. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_SHIFTS_PANEL (hw_shifts_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwShiftsPanel, hw_shifts_panel, HW, SHIFTS_PANEL, GtkBox)

void hw_shifts_panel_attach (HwShiftsPanel *self, HwDocument *document);
