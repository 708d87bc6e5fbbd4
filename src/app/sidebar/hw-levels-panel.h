/* The levels above the high one, and a diagram of the hysteresis loops. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_LEVELS_PANEL (hw_levels_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwLevelsPanel, hw_levels_panel, HW, LEVELS_PANEL, GtkBox)

void hw_levels_panel_attach (HwLevelsPanel *self, HwDocument *document);
