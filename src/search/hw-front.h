/* The trade-off between two measures. */

#pragma once

#include "search/hw-survey.h"

/* The indices (gsize) of the known policies that no other beats in both @x and @y, from the best @x
 * on. The caller unrefs them. */
GArray *hw_pareto_front (const HwSurvey *x, const HwSurvey *y);
