/* Simulated answers, and how far to trust them. The seed is fixed, so one model always gets the
 * same answer, and similar models get similar ones. */
#pragma once

#include "result/hw-solution.h"

/* Finds the stationary distribution exactly, or fails. */
typedef HwSolution *(*HwExactFunc) (const HwModel *model, HwJob *job, GError **error);

/* As hw_solve_for(). It always gives every detail. A run cannot know by itself of rare states that
 * it has never met, so it is held against a like model that @solve_exactly can do, unless that is
 * NULL. */
HwSolution *hw_estimate (const HwModel *model, const HwRequest *request, HwExactFunc solve_exactly,
                         HwJob *job, GError **error);

/* @model with times that have few phases, and with exponential work on several servers. */
HwModel hw_model_soften (const HwModel *model);

/* One exponential server with the same load at each level, and no start-up. It is always solved. */
HwModel hw_model_make_plain (const HwModel *model);
