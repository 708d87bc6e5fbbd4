/* The view is split by concern: what it shows, what pointer and keys pick in it, and its zoom. */
#pragma once

#include "app/plots/hw-plot-view.h"
#include "draw/hw-readout.h"

struct _HwPlotView
{
  GtkWidget parent_instance;

  HwDocument *document; /* NULL in a thumbnail */
  HwFigure *figure;
  HwFrame frame;
  GskRenderNode *picture; /* of the figure, kept while only the readout moves */
  HwMemo *layouts;

  double pointer_x, pointer_y;
  gboolean reading;
  HwSpot spot;

  gboolean dragging, has_moved;
  HwMarker held; /* without a handle while picking policies */

  HwSpan x_range, y_range; /* the user's */
  gboolean panning;
  HwFrame frame_at_start; /* of a pan or a pinch */
};

void hw_plot_view_input_init (HwPlotView *self);
void hw_plot_view_zoom_init (HwPlotView *self);

/* Fits the frame to the figure and the ranges. */
void hw_plot_view_follow (HwPlotView *self);

/* Has the figure drawn again. */
void hw_plot_view_invalidate (HwPlotView *self);

/* In a picture without axes. */
gboolean hw_plot_view_pick (HwPlotView *self, double x, double y, HwCell *cell);
