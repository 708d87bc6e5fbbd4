/* The engine for several exponential servers, or one with phase-type work, and with phase-type
 * start-ups. The chain of hw-rules.h is then a quasi-birth–death process in N (Neuts, 1981). This
 * file only joins its stationary distribution and stays, of stationary/, to the tagged customer's
 * sojourn and wait, of sojourn/. */

#pragma once

#include "result/hw-solution.h"

/* Fails if cancelled, or with HW_ERROR_TOO_LARGE where the stationary distribution would take more
 * than a few seconds. Where only the sojourn would, it sets @out_of_reach. */
HwSolution *hw_general_solve (const HwModel *model, const HwRequest *request, HwJob *job,
                              GError **error);
