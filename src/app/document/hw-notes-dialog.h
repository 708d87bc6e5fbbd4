/* Edits the scenario's title and notes.  */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_NOTES_DIALOG (hw_notes_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HwNotesDialog, hw_notes_dialog, HW, NOTES_DIALOG, AdwWindow)

void hw_notes_dialog_show (GtkWidget *parent, HwDocument *document);
