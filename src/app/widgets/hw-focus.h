/* Keeps the keyboard working when the focus is left on a widget that is no longer shown. */
#pragma once

#include <gtk/gtk.h>

void hw_focus_guard (GtkWindow *window);
