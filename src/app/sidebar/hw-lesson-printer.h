/* Asks for a file, and writes a lesson to it as a PDF. */

#pragma once

#include <gtk/gtk.h>

#include "report/hw-worksheet.h"

/* It goes on for as long as @widget lives, which shows how it ends. */
void hw_lesson_print (GtkWidget *widget, HwLesson *lesson, HwPaperKind kind);
