/* The best thresholds, by trying them all. */

#pragma once

#include "search/hw-survey.h"

/* Sets @best to the cheapest policy that is allowed, or if none is, the one that comes nearest.
 * While it is postponed, that is the best so far. @has_estimates tells that some policies were too
 * large to solve. Fails as hw_survey_open() does. */
HwSurveyState hw_exhaustive_search (const HwSearch *search, HwModel *best, gboolean *has_estimates,
                                    HwEffort *effort, HwJob *job, GError **error);
