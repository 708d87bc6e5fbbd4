/* The policy that would have been cheapest for the customers of a log. */

#pragma once

#include "search/hw-search.h"
#include "simulate/hw-replay.h"

#define HW_HINDSIGHT_CUSTOMERS 1.5e8 /* that a search replays before it turns local */

typedef struct
{
  HwModel best;        /* thresholds, or a fixed level */
  gboolean is_allowed; /* if none keeps the promise and the limit on losses, it comes nearest */
  gboolean is_local;   /* not every policy was tried */
  gboolean is_on_edge; /* its last u is the highest that was tried */
} HwHindsight;

/* Replays @record under policies of @search, about @customers in all, from coarse to fine. If that
 * leaves some untried, it goes on from the best by moving its thresholds. @unit is as for a replay.
 */
gboolean hw_hindsight_search (const HwSearch *search, const HwRecord *record, double unit,
                              double customers, HwHindsight *found, HwJob *job, GError **error);
