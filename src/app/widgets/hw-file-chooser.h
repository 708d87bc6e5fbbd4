/* Asks for a file, through the portal where there is one. */
#pragma once

#include <gtk/gtk.h>

typedef void (*HwChosenFunc) (gpointer owner, const char *path);

/* Asks for a file with the extension @suffix, such as "png", to open; or to save if @suggestion
 * names one. @chosen gets a NULL path if the user declines, and is not called once @owner is gone.
 */
void hw_choose_file (GtkWidget *owner, const char *title, const char *suffix,
                     const char *suggestion, HwChosenFunc chosen);
