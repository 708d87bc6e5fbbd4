/* A value that has been typed counts, even without Enter. */

#pragma once

#include <gtk/gtk.h>

/* Commits the field that is being typed in, in the window of @widget. Returns FALSE if its text was
 * refused, which the field has said. */
gboolean hw_typing_finish (GtkWidget *widget);

/* Does so before every shortcut and mnemonic, since those leave the focus where it is. */
void hw_typing_guard (GtkWindow *window);
