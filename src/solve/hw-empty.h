/* The steady state of a queue to which nobody comes. */

#pragma once

#include "result/hw-solution.h"

/* Never fails. */
HwSolution *hw_empty_solve (const HwModel *model, const HwRequest *request, HwJob *job,
                            GError **error);

static inline gboolean
hw_empty_accepts (const HwModel *model, const HwRequest *request)
{
  return !hw_model_has_arrivals (model);
}
