/* The course of any model, from many runs. Its seeds are fixed. */

#pragma once

#include "result/hw-course.h"

/* As hw_solve_course(). */
HwCourse *hw_ensemble_solve (const HwModel *model, const HwCourseRequest *request, HwJob *job,
                             GError **error);
