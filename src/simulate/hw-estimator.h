/* The engine that simulates: the steady state of any model, estimated from one long run. */

#pragma once

#include "simulate/hw-tally.h"

/* One run of the request's customers. It always gives every detail, and fails as hw_simulator_run()
 * does. */
HwSolution *hw_estimator_run (const HwModel *model, const HwRequest *request, guint32 seed,
                              HwJob *job, GError **error);

/* Of such a solution; borrowed from it. */
const HwCrossings *hw_estimator_crossings (const HwSolution *estimate);
