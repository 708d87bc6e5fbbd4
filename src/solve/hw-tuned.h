/* The engine that is tuned for the paper's model: one server, which switches at once. */

#pragma once

#include "result/hw-solution.h"

/* As hw_solve(). */
HwSolution *hw_tuned_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job,
                            GError **error);
