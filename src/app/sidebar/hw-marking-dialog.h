/* Scores students' responses against the answers of a homework. */

#pragma once

#include <gtk/gtk.h>

#define HW_TYPE_MARKING_DIALOG (hw_marking_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HwMarkingDialog, hw_marking_dialog, HW, MARKING_DIALOG, GtkWindow)

/* Over the window of @widget. */
void hw_marking_dialog_show (GtkWidget *widget);

/* As if they had been chosen. @responses may be a folder. A NULL leaves the choice as it is. */
void hw_marking_dialog_choose (HwMarkingDialog *self, const char *answers, const char *responses);
