/* M/M/1 and M/M/1/K: a plain model at a fixed level. It is solved as its twin, a model under
 * control whose two levels have the same rate, and the answer is put down to the one level. */

#pragma once

#include "result/hw-solution.h"

/* As hw_plain_solve(). */
HwSolution *hw_plain_fixed_solve (const HwModel *model, const HwRequest *request, HwJob *job,
                                  GError **error);
