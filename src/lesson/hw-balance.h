/* The balance equation of the state or the cut that is chosen in a state diagram. */

#pragma once

#include "lesson/hw-formula.h"
#include "scenario/hw-plot-spec.h"

/* Whether N and the level are a Markov chain by themselves. */
gboolean hw_balance_applies (const HwModel *model);

/* NULL if that is not so, or @spec chooses nothing that the model has. */
HwFormula *hw_balance (const HwPlotSpec *spec, const HwSolution *solution);

/* The level of the state that @spec chooses: its own, or else the lowest that has that N; or −1. */
int hw_balance_level (const HwPlotSpec *spec, const HwModel *model);
