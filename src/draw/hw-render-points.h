/* The point markers of a line. */

#pragma once

#include "draw/hw-scale.h"

#define HW_N_POINT_SYMBOLS 7

/* One, at a pixel. A struck one is hollow. */
void hw_render_point (HwCanvas *canvas, const HwSeries *series, double x, double y,
                      gboolean is_struck);

/* On each sample of a discrete line, as far as there is room, and else at even distances. */
void hw_render_points (HwCanvas *canvas, const HwFrame *frame, const HwSeries *series);
