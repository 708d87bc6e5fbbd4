/* Hysteretic control: from level m, it requests m + 1 once N is above upper[m], and from there m
 * again once N is below lower[m]. */

#pragma once

#include "model/hw-model.h"
#include "simulate/hw-controller.h"

HwController *hw_threshold_controller_new (const HwPolicy *policy, int n_levels);
