/* The main window. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_WINDOW (hw_window_get_type ())
G_DECLARE_FINAL_TYPE (HwWindow, hw_window, HW, WINDOW, AdwApplicationWindow)

HwWindow *hw_window_new (GtkApplication *application, GSettings *settings, HwDocument *document);

/* Opens a scenario or a lesson, after asking about unsaved changes. */
void hw_window_open (HwWindow *self, const char *path);
