/* Asks for a file, through the portal where there is one. */

#pragma once

#include <gtk/gtk.h>

/* @path is NULL if the user declines. It is not called once @owner is gone. */
typedef void (*HwChosenFunc) (gpointer owner, const char *path);

/* @extension is like "png". */
void hw_choose_file_to_open (GtkWidget *owner, const char *title, const char *extension,
                             HwChosenFunc chosen);

/* A name that ends in none of the @extensions, a list with NULL at its end, gets the first. */
void hw_choose_file_to_save (GtkWidget *owner, const char *title, const char *suggestion,
                             const char *const *extensions, HwChosenFunc chosen);
