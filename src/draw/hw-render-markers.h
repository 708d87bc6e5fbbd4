/* Drawing a figure's markers, with their labels in a row above the frame. */
#pragma once

#include "draw/hw-scale.h"

/* The labels stay within @outer. */
void hw_render_markers (HwCanvas *canvas, const HwFigure *figure, const HwFrame *frame,
                        HwBox outer);
