/* The list of lessons, and the steps of the one in progress. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"
#include "study/hw-lesson.h"

#define HW_TYPE_LESSON_PANEL (hw_lesson_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwLessonPanel, hw_lesson_panel, HW, LESSON_PANEL, AdwBin)

void hw_lesson_panel_attach (HwLessonPanel *self, HwDocument *document);

/* Sets the user's own work aside until the lesson is left. */
void hw_lesson_panel_start (HwLessonPanel *self, HwLesson *lesson);
void hw_lesson_panel_leave (HwLessonPanel *self);
