/* Asks for a file, through the portal where there is one. */

#pragma once

#include <gtk/gtk.h>

/* @path is NULL if the user declines. It is not called once @owner is gone. */
typedef void (*HwChosenFunc) (gpointer owner, const char *path);

/* The @extensions are like "png", and end with NULL. */
void hw_choose_file_to_open (GtkWidget *owner, const char *title, const char *const *extensions,
                             HwChosenFunc chosen);

/* A name that ends in none of the @extensions gets the first. */
void hw_choose_file_to_save (GtkWidget *owner, const char *title, const char *suggestion,
                             const char *const *extensions, HwChosenFunc chosen);

void hw_choose_folder (GtkWidget *owner, const char *title, HwChosenFunc chosen);
