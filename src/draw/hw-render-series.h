/* Drawing one series, and its swatch in a legend. */

#pragma once

#include "draw/hw-scale.h"

void hw_render_series (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series);
void hw_render_swatch (HwCanvas *canvas, HwBox box, const HwSeries *series);
