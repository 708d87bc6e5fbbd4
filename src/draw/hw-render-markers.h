/* Drawing a figure's markers, with their labels in a row above the frame. */
#pragma once

#include "draw/hw-scale.h"

double hw_render_markers_height (const HwCanvas *canvas);

/* The labels stay within @outer. That of a marker beyond the frame points to it. */
void hw_render_markers (HwCanvas *canvas, const HwFigure *figure, const HwFrame *frame,
                        HwBox outer);

gboolean hw_render_markers_have_labels (const HwFigure *figure);
