/* The main window. Each has one document. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-draft-file.h"
#include "lesson/hw-lesson.h"
#include "scenario/hw-manifest.h"

#define HW_TYPE_WINDOW (hw_window_get_type ())
G_DECLARE_FINAL_TYPE (HwWindow, hw_window, HW, WINDOW, AdwApplicationWindow)

/* It is blank, and belongs to @application. */
HwWindow *hw_window_new (GtkApplication *application);

/* Whether it holds nothing that showing something else would lose. */
gboolean hw_window_is_blank (HwWindow *self);

/* Shows a copy of @contents in a blank window. @draft is the one that they came from, or NULL. */
void hw_window_show (HwWindow *self, const HwContents *contents, HwDraftFile *draft);

void hw_window_start_lesson (HwWindow *self, HwLesson *lesson);

/* Shows the dialog that makes a scenario of the log at @location. */
void hw_window_import (HwWindow *self, const char *location);

/* As one step that can be undone. It says what was read, and what is left out. */
void hw_window_adopt_manifest (HwWindow *self, const HwManifest *manifest);

/* Of its file; nullable. */
const char *hw_window_get_path (HwWindow *self);

/* Asks the application to open a scenario, a lesson, a log or a manifest: here, if this window is
 * blank. */
void hw_window_open (HwWindow *self, const char *path);

/* Writes any unsaved work to its draft now. */
void hw_window_keep_work (HwWindow *self);

/* The same, and then closes without a question, for when the system ends the program. */
void hw_window_close_at_once (HwWindow *self);
