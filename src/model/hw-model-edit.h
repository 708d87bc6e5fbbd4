/* Changes that take a valid model to a valid model. Each clamps its value to what is possible and
 * pushes other parameters out of the way, which is why no slider position is an error. */

#pragma once

#include "model/hw-model.h"

/* No level changes how it is held, except that a service time holds them all by their rates. With
 * identical servers, a load gives the whole number of them that comes nearest.
 * A capacity or a patience of 0 removes it, and lowers the top level's load if that would be
 * unstable. A λ of 0 and a level without servers hold their levels by their rates. */
void hw_model_move (HwModel *model, HwParameter parameter, int index, double value);

/* The values that hw_model_move() can reach. */
void hw_model_reach (const HwModel *model, HwParameter parameter, int index, double *least,
                     double *most);

/* All then work at the rate of the lowest level in use, and a level that could not keep up gets
 * more of them. */
void hw_model_set_identical_servers (HwModel *model, gboolean identical);

/* Puts it under a @target above 0, or under @shifts of which some have servers, or with neither
 * under its thresholds. */
void hw_model_set_control (HwModel *model, double target, const HwShifts *shifts);

/* Adds a faster level on top, which is held like the one below. */
void hw_model_add_level (HwModel *model);

/* Removes the top level. The new top level's load is lowered if it would be unstable. */
void hw_model_remove_level (HwModel *model);
