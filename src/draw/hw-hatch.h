/* Ruled fills, so that colour is never alone in telling areas apart. */

#pragma once

#include "draw/hw-canvas.h"

/* Rules the inside of the path, which lies within @bounds, in the current colour and in one of
 * seven ways, by @pattern (from 1). The path is used up. */
void hw_hatch (HwCanvas *canvas, HwBox bounds, int pattern);
