/* The result of a search in words. The caller frees them. */

#pragma once

#include "scenario/hw-scenario.h"
#include "search/hw-advice.h"

/* What to do, in one line. */
char *hw_advice_headline (const HwScenario *scenario, const HwAdvice *advice);

/* These are whole sentences, and empty if there is nothing to say. */

/* Why; or why nothing will do. */
char *hw_advice_reasons (const HwScenario *scenario, const HwAdvice *advice);

/* Why no thresholds will do. */
char *hw_advice_failure (const HwScenario *scenario, const HwAdvice *advice);

/* That the search ended at its edge, was local, or was simulated. */
char *hw_advice_caveats (const HwScenario *scenario, const HwAdvice *advice);

/* Whether they speak of the edge. */
gboolean hw_advice_could_widen (const HwAdvice *advice);

/* How far the traffic can change. */
char *hw_advice_safety (const HwAdvice *advice);

/* "Breaks the promise" and the like. Not to be freed, and NULL if @trial is allowed. */
const char *hw_trial_warning (const HwTrial *trial);
