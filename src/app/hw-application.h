/* The options, the settings, the shortcuts and the start. */

#pragma once

#include <adwaita.h>

#define HW_TYPE_APPLICATION (hw_application_get_type ())
G_DECLARE_FINAL_TYPE (HwApplication, hw_application, HW, APPLICATION, AdwApplication)

HwApplication *hw_application_new (void);

/* Opens the settings and the display. Each g_application_activate() then makes a window. */
gboolean hw_application_start (HwApplication *self, GError **error);
