/* A figure's title and legend, in rows of their own above it. */

#pragma once

#include "draw/hw-figure.h"

/* Draws at the top of @box, which loses that height. */
void hw_render_legend (HwCanvas *canvas, const HwFigure *figure, HwBox *box);
