/* Small things that many widgets do. */

#pragma once

#include <adwaita.h>

#include "plot/hw-canvas.h"

#define HW_RESOURCE(name) "/io/github/highwater/Highwater/" name

/* Plain text, in the nearest toast overlay. It replaces the toast before. Returns a borrowed toast,
 * or NULL if @widget is in no window. */
AdwToast *hw_toast (GtkWidget *widget, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Says so if an edit had to lower the top level's load to keep the queue stable. */
void hw_toast_if_rescued (GtkWidget *widget, const HwModel *before, const HwModel *after);

/* A dialog over the window of @widget. */
void hw_alert (GtkWidget *widget, const char *heading, const GError *error);

void hw_set_accessible_name (gpointer widget, const char *name);
void hw_set_css_class (gpointer widget, const char *name, gboolean on);

/* A label that starts at the left, with a CSS class if @css_class is not NULL. */
GtkWidget *hw_label_new (const char *text, const char *css_class);

/* A label after a dot in the colour that plots use for the same thing. */
GtkWidget *hw_swatch_label_new (const char *text, HwInk ink);

/* Sets the text only if it differs, which spares a layout. */
void hw_label_update (GtkLabel *label, const char *text);

void hw_box_clear (GtkBox *box);

/* Adds a child to a flow box that only lays things out. Returns the child's holder. */
GtkWidget *hw_flow_box_add (GtkFlowBox *box, GtkWidget *child);

typedef void (*HwChosenFunc) (gpointer owner, const char *path);

/* Asks for a file with the extension @suffix, such as "png", to open; or to save if @suggestion
 * names one. @chosen gets a NULL path if the user declines, and is not called once @owner is gone.
 */
void hw_choose_file (GtkWidget *owner, const char *title, const char *suffix,
                     const char *suggestion, HwChosenFunc chosen);
