/* The values of a variation for which the user has given none. */

#pragma once

#include "scenario/hw-variation.h"

/* A range that shows what its field does to @scenario, and reaches well past @wanted; unless a
 * @view is set. */
void hw_variation_choose_range (HwVariation *variation, const HwScenario *scenario, double wanted,
                                HwSpan view);

/* Takes in the range that was chosen for another scenario. */
void hw_variation_widen (HwVariation *variation, const HwVariation *other);

/* Spreads as many points evenly over a logarithmic axis, unless they are whole numbers. */
void hw_variation_make_geometric (HwVariation *variation);

/* A few round values around that of @scenario, for a family of curves. */
void hw_variation_choose_values (HwVariation *variation, const HwScenario *scenario);
