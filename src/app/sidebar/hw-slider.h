/* One parameter of the model: its name, a field and a slider. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_SLIDER (hw_slider_get_type ())
G_DECLARE_FINAL_TYPE (HwSlider, hw_slider, HW, SLIDER, GtkGrid)

GtkWidget *hw_slider_new (HwDocument *document, HwParameter parameter, int index);

/* Adds the four sliders of the first screen, and the four that take their place under a target,
 * each on that @side of the one before. */
void hw_slider_add_main (GtkGrid *grid, GtkPositionType side, HwDocument *document);

/* Adds those that a step of a lesson is about, in a row. */
void hw_slider_add_staged (GtkGrid *grid, const HwStage *stage, HwDocument *document);

/* Puts the keyboard on the first of those. */
void hw_slider_focus_first (GtkGrid *grid);

/* Adds one for each number of the @group. */
void hw_slider_add_group (GtkBox *box, HwParameterGroup group, HwDocument *document);
