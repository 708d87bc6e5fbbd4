/* The textbook's formulas that apply to a model, with its numbers filled in. Only Little's law and
 * the balance equations take anything from the solver. */

#pragma once

#include "lesson/hw-formula.h"
#include "scenario/hw-scenario.h"

/* Their names in lessons, after "all"; it ends with NULL. */
extern const char *const hw_working_names[];

/* An array of HwFormula, which the caller unrefs. @only is an index into those names. */
GPtrArray *hw_working_list (const HwScenario *scenario, const HwSolution *solution, int only);
