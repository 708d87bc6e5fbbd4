/* The best thresholds of a model that is simulated. The nearest exact model gives a shortlist.
 * Short runs choose among those and walk on from there, and long runs settle it. All runs have the
 * same random numbers, so the differences between policies are far surer than their intervals. */

#pragma once

#include "search/hw-survey.h"

/* @model is that of hw_search_controlled(). While it is postponed, @best is the best so far. */
HwSurveyState hw_shortlist_search (const HwSearch *search, const HwModel *model, HwTrial *best,
                                   HwEffort *effort, HwJob *job, GError **error);
