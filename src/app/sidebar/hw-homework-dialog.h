/* Makes a variant of a lesson for each student, on a worker. */

#pragma once

#include <adwaita.h>

#include "lesson/hw-lesson.h"

#define HW_TYPE_HOMEWORK_DIALOG (hw_homework_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HwHomeworkDialog, hw_homework_dialog, HW, HOMEWORK_DIALOG, GtkWindow)

void hw_homework_dialog_show (GtkWidget *widget, HwLesson *lesson);
