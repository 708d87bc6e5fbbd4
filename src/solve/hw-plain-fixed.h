/* M/M/1 and M/M/1/K: a plain model at a fixed level. It is solved as its twin, a model under
 * control whose two levels have the same rate, and the answer is put down to the one level. */

#pragma once

#include "solve/hw-plain.h"

static inline gboolean
hw_plain_fixed_accepts (const HwModel *model, const HwRequest *request)
{
  return model->policy.is_fixed && hw_plain_accepts (model, request);
}

/* As hw_plain_solve(). */
HwSolution *hw_plain_fixed_solve (const HwModel *model, const HwRequest *request, HwJob *job,
                                  GError **error);
