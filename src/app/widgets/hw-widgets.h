/* Small things that many widgets do. */

#pragma once

#include <adwaita.h>

#include "draw/hw-canvas.h"

#define HW_RESOURCE(name) "/io/github/highwater/Highwater/" name

void hw_set_accessible_name (gpointer widget, const char *name);
void hw_set_accessible_description (gpointer widget, const char *description);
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

/* The size of its font. */
double hw_font_pixels (GtkWidget *widget);
