/* The Laplace transforms of the sojourn and the wait.
 *
 * They leave out the far customers: those who reach the final row (see hw-delay.h) while they are
 * still at the last position or beyond. Only these have a long tail. */

#pragma once

#include "solve/hw-spectrum.h"
#include "solve/tuned/hw-steady.h"

/* It borrows @steady. */
HwTransformable hw_transform_of (const HwSteady *steady);
