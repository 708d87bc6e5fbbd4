/* The risk of a state of the chain in hw-delay.h: the probability that the level changes before the
 * customer leaves. At a given N, it is the greater the fewer are behind. */

#pragma once

#include "model/hw-model.h"

/* For b = @every · k behind and N = @n at @level, sets @risks[k · @stride + n]. It goes up to the
 * N of @ceiling, which at an open level is no boundary, and leaves alone what has no risk. */
void hw_risk_tabulate (const HwModel *model, int level, int ceiling, int every, float *risks,
                       ptrdiff_t stride);
