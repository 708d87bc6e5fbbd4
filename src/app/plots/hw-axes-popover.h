/* The ends of a plot's axes, to be typed, locked or set free. */

#pragma once

#include "app/plots/hw-plot-view.h"

#define HW_TYPE_AXES_POPOVER (hw_axes_popover_get_type ())
G_DECLARE_FINAL_TYPE (HwAxesPopover, hw_axes_popover, HW, AXES_POPOVER, GtkPopover)

/* It borrows @view. */
GtkWidget *hw_axes_popover_new (HwPlotView *view);

/* Shows the view's present frame. */
void hw_axes_popover_refresh (HwAxesPopover *self);
