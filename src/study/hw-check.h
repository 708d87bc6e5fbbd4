/* Policies held against the traffic that a scenario really has: its log, or else its steps. */
#pragma once

#include "scenario/hw-advice-text.h"
#include "study/hw-cache.h"

/* Both fail only if cancelled. */
gboolean hw_check_advice (HwCache *cache, const HwScenario *scenario, const HwAdvice *advice,
                          HwCheck *check, HwJob *job, GError **error);

/* One more policy, on what hw_check_advice() has chosen. The result is borrowed from @cache. */
const HwTrial *hw_check_policy (HwCache *cache, const HwScenario *scenario, HwCheckedOn on,
                                const HwModel *model, HwJob *job, GError **error);
