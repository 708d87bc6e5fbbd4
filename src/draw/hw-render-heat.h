/* Drawing a heat map and its colour bar. */

#pragma once

#include "draw/hw-scale.h"

void hw_render_heat (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame);

/* The room that the colour bar takes, and the bar, to the right of the frame. */
double hw_render_heat_bar_width (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame);
void hw_render_heat_bar (const HwHeat *heat, HwCanvas *canvas, const HwFrame *frame);
