/* Shows a figure, with a readout that follows the pointer or the arrow keys. Dragging its markers,
 * or picking a policy, changes the document. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"
#include "draw/hw-scale.h"

#define HW_TYPE_PLOT_VIEW (hw_plot_view_get_type ())
G_DECLARE_FINAL_TYPE (HwPlotView, hw_plot_view, HW, PLOT_VIEW, GtkWidget)

/* Until this is called, the view is a thumbnail without legend or interaction. */
void hw_plot_view_attach (HwPlotView *self, HwDocument *document);

/* Keeps a reference to @figure. */
void hw_plot_view_set_figure (HwPlotView *self, HwFigure *figure);

/* Borrowed, until the next figure is set; the figure is nullable. */
const HwFigure *hw_plot_view_get_figure (HwPlotView *self);
const HwFrame *hw_plot_view_get_frame (HwPlotView *self);
