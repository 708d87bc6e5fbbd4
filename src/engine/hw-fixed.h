/* A fixed level of a plain model is, to the tuned engine, two levels of the same speed. */

#pragma once

#include "result/hw-solution.h"

/* As hw_solve(). A capacity must be at least 2. */
HwSolution *hw_fixed_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job,
                            GError **error);
