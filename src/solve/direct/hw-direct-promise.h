/* The exact share in time under changing traffic, for any Markov model. */

#pragma once

#include "result/hw-transient.h"

/* Fails if cancelled, or with HW_ERROR_TOO_LARGE. */
HwPromiseCourse *hw_direct_solve_promise (const HwModel *model, const HwTransientRequest *request,
                                          HwJob *job, GError **error);
