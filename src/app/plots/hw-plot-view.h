/* Shows a figure, with a readout that follows the pointer or the arrow keys. Dragging its markers,
 * or picking a policy, changes the document. Zooming and panning emit "ranges-chosen". A new size
 * emits "resized". */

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

/* The ends of the axes that the user has chosen. They show at once, before any new figure. */
void hw_plot_view_set_ranges (HwPlotView *self, HwSpan x_range, HwSpan y_range);
void hw_plot_view_get_ranges (HwPlotView *self, HwSpan *x_range, HwSpan *y_range);

/* Sets them as the user's choice, and emits "ranges-chosen". */
void hw_plot_view_choose_ranges (HwPlotView *self, HwSpan x_range, HwSpan y_range);

/* Holds both axes where they are. */
void hw_plot_view_lock (HwPlotView *self);

/* Whether the figure has axes that can be moved. */
gboolean hw_plot_view_can_zoom (HwPlotView *self);
