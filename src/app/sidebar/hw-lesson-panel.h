/* The list of lessons, and the steps of the one in progress. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"
#include "lesson/hw-lesson.h"

#define HW_TYPE_LESSON_PANEL (hw_lesson_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwLessonPanel, hw_lesson_panel, HW, LESSON_PANEL, AdwBin)

void hw_lesson_panel_attach (HwLessonPanel *self, HwDocument *document);

/* Sets the user's own work aside until the lesson is left. */
void hw_lesson_panel_start (HwLessonPanel *self, HwLesson *lesson);

/* Brings back the user's own work, if a lesson is in progress. */
void hw_lesson_panel_leave (HwLessonPanel *self);

gboolean hw_lesson_panel_is_teaching (HwLessonPanel *self);

/* Whether a question is up, and its answer is not. */
gboolean hw_lesson_panel_is_asking (HwLessonPanel *self);

/* A press of a clicker. Going on shows a step's answer before the next step. Returns FALSE if the
 * panel has no use for it. */
gboolean hw_lesson_panel_click (HwLessonPanel *self, gboolean forwards);
