/* Hysteretic control: from level m, it requests m + 1 once the count is above upper[m], and from
 * there m again once it is below lower[m]. It may look only now and then, and have a cool-down. */

#pragma once

#include "model/hw-model.h"
#include "simulate/hw-controller.h"

HwController *hw_threshold_controller_new (const HwPolicy *policy, int n_levels);
