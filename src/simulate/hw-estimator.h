/* The engine that simulates. Its seed is fixed, so one model always gets the same answer, and
 * similar models get similar ones. */

#pragma once

#include "solve/hw-solution.h"

/* As hw_solve_for(). It always gives every detail. */
HwSolution *hw_estimator_solve (const HwModel *model, const HwRequest *request, HwJob *job,
                                GError **error);

/* The same with another @seed, for a given number of customers. */
HwSolution *hw_estimator_run (const HwModel *model, const HwRequest *request, guint32 seed,
                              HwJob *job, GError **error);
