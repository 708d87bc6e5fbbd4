/* What a real controller costs: the exact answer for the same rule under an ideal one (see
 * hw_control_idealise()). */

#pragma once

#include "study/hw-cache.h"

typedef struct
{
  const HwSolution *solution; /* with its averages, and borrowed; NULL if none is exact */
  double share;               /* in time; NaN without a promise, or if that is out of reach */
} HwIdeal;

/* Whether there may be one. This is instant. */
gboolean hw_ideal_is_possible (const HwModel *model);

/* Fails only if cancelled. */
gboolean hw_ideal_find (HwCache *cache, const HwScenario *scenario, HwIdeal *ideal, HwJob *job,
                        GError **error);

/* A sentence, which the caller frees. Without a solution, it ends in an ellipsis. */
char *hw_ideal_describe (const HwIdeal *ideal, const HwScenario *scenario);
