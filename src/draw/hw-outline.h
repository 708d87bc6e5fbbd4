/* The border of a set of cells. */

#pragma once

#include "draw/hw-figure.h"

/* Adds closed loops to @series, around the cells of @heat for which @inside is set. That goes by
 * hw_heat_index(). */
void hw_outline_trace (HwSeries *series, const HwHeat *heat, const guint8 *inside);
