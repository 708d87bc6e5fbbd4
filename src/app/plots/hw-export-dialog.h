/* Chooses the form and size of an export, with a preview. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"
#include "report/hw-export.h"

#define HW_TYPE_EXPORT_DIALOG (hw_export_dialog_get_type ())
G_DECLARE_FINAL_TYPE (HwExportDialog, hw_export_dialog, HW, EXPORT_DIALOG, AdwWindow)

/* Takes @source. If that has plots of @document, from @slot on, their looks can be kept there. */
void hw_export_dialog_show (GtkWidget *parent, HwPlotSource *source, HwDocument *document,
                            HwSlot slot);
