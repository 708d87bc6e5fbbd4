/* The exact transient of any Markov model, from its list of moves. */

#pragma once

#include "result/hw-transient.h"

/* Fails if cancelled, or with HW_ERROR_TOO_LARGE. */
HwTransient *hw_direct_solve_transient (const HwModel *model, const HwTransientRequest *request,
                                        HwJob *job, GError **error);
