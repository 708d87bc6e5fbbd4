/* The share in time under changing traffic, for any model, estimated from many runs. */

#pragma once

#include "result/hw-transient.h"

/* As hw_solve_promise_course(). The share at an instant is that of the customers who come around
 * it, within a two-hundredth of the whole time. */
HwPromiseCourse *hw_ensemble_solve_promise (const HwModel *model, const HwTransientRequest *request,
                                            HwJob *job, GError **error);
