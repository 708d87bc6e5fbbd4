/* Lessons as key files that can be edited. Each step stands by itself, so steps can be moved. Steps
 * count from 0, and the caller frees what is returned. */

#pragma once

#include "lesson/hw-lesson.h"

#define HW_LESSON_HEAD (-1) /* in place of a step */

/* With no title and no steps. */
GKeyFile *hw_lesson_text_new (void);

GKeyFile *hw_lesson_text_of (const HwLesson *lesson);

/* What a student may see of a variant, whose steps have been @worked. */
GKeyFile *hw_lesson_text_for_student (const HwLesson *variant, const GPtrArray *worked,
                                      const char *student);

int hw_lesson_text_count (GKeyFile *text);

/* An empty value is none. */
char *hw_lesson_text_get (GKeyFile *text, int step, const char *key);
void hw_lesson_text_set (GKeyFile *text, int step, const char *key, const char *value);

/* Makes @scenario and @page those of a step's question, or with @then of its answer. A step has
 * two plots, and no pins and no log. */
void hw_lesson_text_set_view (GKeyFile *text, int step, gboolean then, const HwScenario *scenario,
                              const char *page);

/* That view, whatever the step's texts are; or NULL if it is not valid. */
HwScenario *hw_lesson_text_get_view (GKeyFile *text, int step, gboolean then);

/* Moves a step to the place @to, or with −1 removes it. */
void hw_lesson_text_move (GKeyFile *text, int step, int to);

HwLesson *hw_lesson_text_parse (GKeyFile *text, const char *name, GError **error);
