/* The one renderer, for the screen and for files. */

#pragma once

#include "draw/hw-scale.h"

/* Draws @figure into @box, over the ranges in @frame, and sets the frame's pixel positions.
 * The legend and the markers' labels have rows of their own, so they never cover data. */
void hw_render (cairo_t *cr, const HwFigure *figure, HwFrame *frame, const HwStyle *style,
                HwBox box);
