/* The one process that has all windows: its settings, its shortcuts, its start and its end. */

#pragma once

#include <adwaita.h>

#define HW_TYPE_APPLICATION (hw_application_get_type ())
G_DECLARE_FINAL_TYPE (HwApplication, hw_application, HW, APPLICATION, AdwApplication)

HwApplication *hw_application_new (void);

/* Opens the settings and the display. g_application_activate() then brings back unsaved work, or
 * else makes a blank window. */
gboolean hw_application_start (HwApplication *self, GError **error);
