/* What a search for thresholds is asked. */

#pragma once

#include "model/hw-cost.h"
#include "search/hw-promise.h"

typedef struct
{
  HwModel model; /* with more than two levels, the search starts from its thresholds */
  HwCosts costs;
  HwPromise promise;
  int max_upper;
  gboolean single_threshold; /* only policies with l = u + 1 */
} HwSearch;
