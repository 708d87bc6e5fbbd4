/* The direct engine: textbook methods on the whole Markov chain, with no use of its structure. It
 * is built from the moves of hw-rules.h alone, so it solves whatever those describe. It serves the
 * models that no faster engine supports, and the tests hold those engines against it. */

#pragma once

#include "result/hw-solution.h"

/* Fails if cancelled, or with HW_ERROR_TOO_LARGE where the stationary distribution would take more
 * than a few seconds. Where only the sojourn would, it sets @out_of_reach. */
HwSolution *hw_direct_solve (const HwModel *model, const HwRequest *request, HwJob *job,
                             GError **error);

/* The same, but that the tagged customer's chain is lumped (hw-lumped-blocks.h). That is what lets
 * such models follow a drag. */
HwSolution *hw_direct_solve_lumped (const HwModel *model, const HwRequest *request, HwJob *job,
                                    GError **error);
