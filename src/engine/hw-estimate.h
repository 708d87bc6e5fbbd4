/* How long to simulate, and whether to trust the run. Batch means cannot show a level that a run
 * has seldom or never met. So a run with few crossings of a pair of thresholds is held against the
 * nearest model that can be solved exactly, which tells whether that level matters. */

#pragma once

#include "engine/hw-engine.h"

/* Finds the stationary distribution exactly, or fails. */
typedef HwSolution *(*HwExactFunc) (const HwModel *model, HwJob *job, GError **error);

/* Runs the @simulator, which gives every detail. @solve_exactly is for the nearest model; if it is
 * NULL, the run is not held against one. */
HwSolution *hw_estimate (const HwEngine *simulator, const HwModel *model, const HwRequest *request,
                         HwExactFunc solve_exactly, HwJob *job, GError **error);

/* @model with an ideal controller, times that have few phases, exponential patience, and
 * exponential work on several servers. */
HwModel hw_model_soften (const HwModel *model);

/* One exponential server with the same load at each level, and no start-up. It is always solved. */
HwModel hw_model_make_plain (const HwModel *model);
