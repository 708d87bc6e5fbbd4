/* Drawing one series, and its swatch in a legend. */

#pragma once

#include "draw/hw-scale.h"

/* A line that is drawn @over_bars gets a halo. */
void hw_render_series (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series,
                       gboolean over_bars);
void hw_render_swatch (HwCanvas *canvas, HwBox box, const HwSeries *series);
