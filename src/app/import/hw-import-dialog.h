/* Shows what is found in a log, lets the user correct how it is read, and makes it the scenario. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_IMPORT_DIALOG (hw_import_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HwImportDialog, hw_import_dialog, HW, IMPORT_DIALOG, AdwWindow)

/* It copies @source. */
void hw_import_dialog_show (GtkWindow *parent, HwDocument *document, const HwLogSource *source);
