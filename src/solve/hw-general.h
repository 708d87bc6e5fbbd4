/* The exact engine for every model to which hw-rules.h applies. */

#pragma once

#include "result/hw-solution.h"

/* As hw_solve_for(), but it fails with HW_ERROR_TOO_LARGE where the work would pass a few seconds.
 */
HwSolution *hw_general_solve (const HwModel *model, const HwRequest *request, HwJob *job,
                              GError **error);
