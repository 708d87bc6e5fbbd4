/* The title and the legend, above a figure. */

#pragma once

#include "draw/hw-figure.h"

/* @title is markup, and may be empty. @entries are HwSeries, of which those with a label count.
 * Takes their room off the top of @box. */
void hw_render_legend (HwCanvas *canvas, const char *title, const GPtrArray *entries, HwBox *box);
