/* The transient behaviour of any model, estimated from many replications. Its seeds are fixed. */

#pragma once

#include "result/hw-transient.h"

/* As hw_solve_transient(). */
HwTransient *hw_ensemble_solve (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                                GError **error);
