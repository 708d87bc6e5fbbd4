/* The cheapest thresholds that keep a promise. */

#pragma once

#include "search/hw-search.h"

typedef struct
{
  HwModel model;
  gboolean keeps_promise; /* if not, none does, and this policy comes closest */
  double share;           /* that leaves within the promised time */
  gboolean on_edge;       /* u is at max_upper, and could be higher */
  gboolean local;         /* found by a local search, so a better policy may exist */
} HwOptimum;

gboolean hw_optimize (const HwSearch *search, HwOptimum *optimum, HwJob *job, GError **error);
