/* Good thresholds where there are too many policies to try, or each takes a simulation. */

#pragma once

#include "search/hw-survey.h"

#define HW_FIRST_STRIDE 16

/* Descends from the best of the @starts, which are of HwModel, in steps from @stride down to 1.
 * Then no step of one threshold, of two, or of all of them improves on @best. While it is
 * postponed, that is the best so far. */
HwSurveyState hw_local_search (const HwSearch *search, const GArray *starts, int stride, HwTry how,
                               HwTrial *best, HwEffort *effort, HwJob *job, GError **error);

/* An array of just @model, with its thresholds brought within the search. The caller unrefs it. */
GArray *hw_local_start (const HwSearch *search, const HwModel *model);

/* For a forecast: about how many trials a descent from @stride takes, and the seconds that each of
 * this kind has taken so far, on all cores together. */
double hw_local_search_count (const HwSearch *search, const HwModel *model, int stride);
double hw_local_search_pace (const HwSearch *search, HwTry how, HwEffort *effort);
