/* Small triangles where data run off the frame. */

#pragma once

#include "draw/hw-scale.h"

void hw_render_signs (HwCanvas *canvas, const HwFigure *figure, const HwFrame *frame);
