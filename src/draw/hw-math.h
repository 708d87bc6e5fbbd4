/* Equations in TeX, set as on a blackboard: with stacked fractions and large brackets. */

#pragma once

#include "draw/hw-canvas.h"

/* Sets the @parts of an equation, which end with NULL, from the top left corner of @box. A part
 * that does not fit begins a new line, below the first relation, and one that is too wide even
 * there is made smaller. Returns the size that it takes, and as y its first baseline. Without
 * @draws, it only measures. */
HwBox hw_math_show (HwCanvas *canvas, const char *const *parts, HwBox box, gboolean draws);
