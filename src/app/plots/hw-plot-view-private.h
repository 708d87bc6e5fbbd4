/* The view is split by concern: what it shows, and what pointer and keys do to it. */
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

  double pointer_x, pointer_y;
  gboolean reading;
  HwSpot spot;

  gboolean dragging;
  HwMarker held; /* without a handle while picking policies */
};

void hw_plot_view_input_init (HwPlotView *self);

/* Has the figure drawn again. */
void hw_plot_view_invalidate (HwPlotView *self);
