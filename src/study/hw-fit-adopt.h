/* A fit becomes a scenario. */

#pragma once

#include "log/fit/hw-fit.h"
#include "log/read/hw-log.h"
#include "scenario/hw-scenario.h"

/* Puts what @fit has into @scenario, which stays valid, and keeps the rest. Several servers become
 * identical, unless every level was given a rate; otherwise the speeds stay in their ratio. If the
 * log has arrivals, the scenario then refers to it. Returns sentences on what else had to change,
 * which may be none. The caller frees them. */
char *hw_fit_adopt (HwScenario *scenario, const HwFit *fit, const HwLog *log,
                    const HwLogSource *source);

/* Only the traffic, and the time that is shown. Its factors apply to the scenario's own λ. */
void hw_fit_adopt_traffic (HwScenario *scenario, const HwFit *fit);
