/* Writes a lesson from the window's views. Its actions are those of "editor"; to preview and to
 * leave, it activates "lesson.preview" and "lesson.close-editor". */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"
#include "lesson/hw-lesson.h"

#define HW_TYPE_LESSON_EDITOR (hw_lesson_editor_get_type ())
G_DECLARE_FINAL_TYPE (HwLessonEditor, hw_lesson_editor, HW, LESSON_EDITOR, AdwBin)

/* Goes on with what was being written, or with a copy of @lesson, which is nullable. */
void hw_lesson_editor_open (HwLessonEditor *self, HwDocument *document, const HwLesson *lesson);

/* Puts the view of the present step on show. */
void hw_lesson_editor_show_view (HwLessonEditor *self);

/* NULL if it has a fault. @step is the one that is being written. */
HwLesson *hw_lesson_editor_dup_lesson (HwLessonEditor *self, guint *step);
