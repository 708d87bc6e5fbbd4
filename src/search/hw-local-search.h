/* Good thresholds for more than two levels, where there are too many policies to try. */

#pragma once

#include "search/hw-search.h"

/* No move of one threshold, of one pair or of all of them by one step improves on @best. */
gboolean hw_local_search (const HwSearch *search, HwModel *best, HwJob *job, GError **error);
