/* The exact transient: the solution of the forward equations π′(t) = π(t)·Q(t), after a backlog or
 * under an arrival rate that changes in steps. */

#pragma once

#include "result/hw-transient.h"

/* Fails if cancelled, or with HW_ERROR_TOO_LARGE where the work would pass about ten seconds. */
HwTransient *hw_transient_engine_solve (const HwModel *model, const HwTransientRequest *request,
                                        HwJob *job, GError **error);
