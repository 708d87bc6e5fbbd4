/* What a pin is called on screen and in figures. One that the user has not named goes by how it
 * differs from the current setting, as in "u = 20, l = 10". Files and scripts keep its own name.
 * The caller frees the results. */

#pragma once

#include "scenario/hw-scenario.h"

char *hw_pin_markup (const HwScenario *scenario, int index);

/* The same as plain text. */
char *hw_pin_name (const HwScenario *scenario, int index);
