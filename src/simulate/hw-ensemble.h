/* The transient behaviour of any model, estimated from many replications. Its seeds are fixed. */

#pragma once

#include "result/hw-course.h"

/* As hw_solve_course(). */
HwCourse *hw_ensemble_solve (const HwModel *model, const HwCourseRequest *request, HwJob *job,
                             GError **error);
