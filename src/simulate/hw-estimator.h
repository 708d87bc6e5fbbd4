/* The engine that simulates: the steady state of any model, estimated from two long runs. */

#pragma once

#include "simulate/hw-observations.h"

/* The runs share the request's customers. It always gives every detail, which is the same on any
 * number of cores, and fails as hw_simulator_run() does. */
HwSolution *hw_estimator_run (const HwModel *model, const HwRequest *request, guint32 seed,
                              HwJob *job, GError **error);
