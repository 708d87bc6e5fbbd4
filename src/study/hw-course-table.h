/* A course as rows of data. */

#pragma once

#include "base/hw-table.h"
#include "result/hw-course.h"

/* Whether @model has the level that @track is about. */
static inline gboolean
hw_track_exists (HwTrack track, const HwModel *model)
{
  return (int) track < HW_TRACK_LEVEL + model->pool.n_levels;
}

/* A table has "t", "factor" and each track, and then these. */
typedef struct
{
  const HwTraffic *traffic;
  int n_levels;
  gboolean has_names; /* of the curves */
  gboolean has_intervals;
} HwCourseColumns;

HwTable *hw_course_table_new (const HwCourseColumns *columns);
void hw_course_table_add (HwTable *table, const HwCourseColumns *columns, const HwCourse *course,
                          gsize instant, const char *name);
