/* What can be seen of a running simulation, in words and numbers. The caller frees them. */

#pragma once

#include "base/hw-table.h"
#include "scenario/hw-scenario.h"
#include "simulate/hw-run.h"

/* The mean sojourn so far, beside that of @solution. */
char *hw_run_describe (const HwObservation *observation, const HwSolution *solution,
                       const HwScenario *scenario);

/* What has been counted, over what @solution expects; without one, over question marks. Markup. */
HwTable *hw_run_count (const HwObservation *observation, const HwSolution *solution,
                       const char *time_unit);

/* Of the customer who is followed; NULL if there is none. */
char *hw_run_tell_story (const HwObservation *observation, const char *time_unit);

/* What the last event did. */
char *hw_run_caption (const HwObservation *observation);
