/* The exact course of every model to which hw-rules.h applies. */

#pragma once

#include "result/hw-course.h"

/* As hw_solve_course(), but it never simulates. */
HwCourse *hw_transient_solve (const HwModel *model, const HwCourseRequest *request, HwJob *job,
                              GError **error);
