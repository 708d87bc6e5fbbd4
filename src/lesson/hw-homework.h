/* A variant of one lesson for each student. No two have the same values drawn, and each is stable,
 * can be solved, and has choices that differ. */

#pragma once

#include "base/hw-table.h"
#include "lesson/hw-lesson.h"

typedef struct
{
  char *student;
  HwLesson *lesson;
  GPtrArray *worked; /* an HwWorkedStep for each step */
} HwVariant;

/* An array of HwVariant, which the caller unrefs. Students who are added at the end leave the
 * others' variants as they were. */
GPtrArray *hw_homework_draw (const HwLesson *lesson, const char *const *students, guint32 seed,
                             HwJob *job, GError **error);

/* A row for each student and each step that has a right response. */
HwTable *hw_homework_tabulate (const GPtrArray *variants);
