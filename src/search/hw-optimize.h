/* The cheapest thresholds that keep the promise and the limit on losses. */

#pragma once

#include "search/hw-trial.h"

typedef struct
{
  HwTrial best;         /* if it is not allowed, none was found that is, and it comes nearest */
  gboolean hopeless;    /* no level could keep the promise, so it is just the tightest */
  gboolean on_edge;     /* u is at max_upper, and could be higher */
  gboolean local;       /* not every policy was tried, so a better one may exist */
  gboolean simulated;   /* policies were compared by simulation */
  gboolean provisional; /* the search is postponed */
} HwOptimum;

/* One round of the search. Fails if cancelled, if no thresholds are possible, or if the share of a
 * plain model is out of reach. */
gboolean hw_optimize (const HwSearch *search, HwOptimum *optimum, HwEffort *effort, HwJob *job,
                      GError **error);
