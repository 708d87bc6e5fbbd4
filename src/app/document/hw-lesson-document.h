/* A lesson that is being written, with its history, its file and its draft. It emits "changed" for
 * any change, "replaced" before that if the text is another, and "failed" with a GError. */

#pragma once

#include <glib-object.h>

#include "lesson/hw-lesson-text.h"

#define HW_TYPE_LESSON_DOCUMENT (hw_lesson_document_get_type ())
G_DECLARE_FINAL_TYPE (HwLessonDocument, hw_lesson_document, HW, LESSON_DOCUMENT, GObject)

/* It begins to look for a draft, which it shows unless it has been changed by then. */
HwLessonDocument *hw_lesson_document_new (void);

/* To change in place, and then to commit. It may be another after "replaced". */
GKeyFile *hw_lesson_document_get (HwLessonDocument *self);

/* Changes from one @source in a row are one step of the history; NULL never merges. */
void hw_lesson_document_commit (HwLessonDocument *self, gconstpointer source);

/* Takes @text, as a step that can be undone. It has no file then. */
void hw_lesson_document_replace (HwLessonDocument *self, GKeyFile *text);

/* By −1 to undo, and 1 to redo. */
gboolean hw_lesson_document_can_go (HwLessonDocument *self, int steps);
void hw_lesson_document_go (HwLessonDocument *self, int steps);

const char *hw_lesson_document_get_path (HwLessonDocument *self); /* nullable */
gboolean hw_lesson_document_is_modified (HwLessonDocument *self);
void hw_lesson_document_save (HwLessonDocument *self, const char *path);
