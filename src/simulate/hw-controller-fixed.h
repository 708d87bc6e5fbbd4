/* The controller that always requests the same. */

#pragma once

#include "simulate/hw-controller.h"

HwController *hw_fixed_controller_new (int request);
