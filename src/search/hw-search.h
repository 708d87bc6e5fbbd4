/* What a search for the best policy is asked. */

#pragma once

#include "model/hw-cost.h"
#include "search/hw-promise.h"

#define HW_ANY_LOSS 1.0

typedef struct
{
  HwModel model; /* a local search starts from its thresholds */
  HwCosts costs;
  HwPromise promise;
  double max_loss; /* the share that may be turned away or give up */
  int max_upper;
  gboolean single_threshold; /* only policies with l = u + 1 */
} HwSearch;

static inline gboolean
hw_search_limits_loss (const HwSearch *search)
{
  return hw_model_may_lose (&search->model) && search->max_loss < HW_ANY_LOSS;
}

/* Whether a policy can fail to be allowed. */
static inline gboolean
hw_search_has_limits (const HwSearch *search)
{
  return search->promise.share > 0 || hw_search_limits_loss (search);
}

/* Fails under a target or shifts, which have no thresholds to search. */
gboolean hw_search_check_control (const HwSearch *search, GError **error);

/* The search's model under control, with its own thresholds if they fit. Fails with
 * HW_ERROR_INVALID if none do, as when the top level is unstable. */
gboolean hw_search_controlled (const HwSearch *search, HwModel *model, GError **error);

/* The highest u that is tried for the last pair. */
int hw_search_highest_upper (const HwSearch *search);

/* A key for a memo, of @model and of all that judges it. The caller frees it. */
char *hw_search_key (const HwSearch *search, const char *what, const HwModel *model, int variant);
