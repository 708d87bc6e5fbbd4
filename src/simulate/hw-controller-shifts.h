/* The controller that asks for servers by the clock. */

#pragma once

#include "model/hw-shifts.h"
#include "simulate/hw-controller.h"

HwController *hw_shift_controller_new (const HwSchedule *schedule, double now);
