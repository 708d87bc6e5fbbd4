/* The cheapest policy of all, be it thresholds or a fixed level, and how safe it is. */

#pragma once

#include "search/hw-margin.h"
#include "search/hw-optimize.h"

typedef struct
{
  gboolean has_thresholds; /* none are possible with an unstable top level, or in a tiny room */
  HwOptimum thresholds;
  int n_fixed;
  HwTrial fixed[HW_MAX_LEVELS]; /* those that are stable, from the lowest */

  HwTrial best;        /* if it is not allowed, nothing is, and it comes nearest */
  gboolean has_margin; /* only once the search is over, and if it is allowed */
  HwMargin margin;

  /* The user's own thresholds, if they lie beyond the search and beat all that it has found. */
  gboolean is_better_beyond;
  HwTrial beyond;
} HwAdvice;

/* One round of the search. Fails if cancelled, if λ = 0, or if the share of a plain model is out of
 * reach. */
gboolean hw_advise (const HwSearch *search, HwAdvice *advice, HwEffort *effort, HwJob *job,
                    GError **error);

/* All its rounds. */
gboolean hw_advise_fully (const HwSearch *search, HwAdvice *advice, HwJob *job, GError **error);
