/* Exports on a worker, to a file or to the clipboard, and says how it went. */

#pragma once

#include <gtk/gtk.h>

#include "app/document/hw-document.h"
#include "app/document/hw-runner.h"
#include "report/hw-export.h"

typedef struct HwExportRequest HwExportRequest;

/* Takes @source. Without a @path, the result is an image for the clipboard. */
HwExportRequest *hw_export_request_new (HwPlotSource *source, const HwExportOptions *options,
                                        const char *path);

/* A runner of HwExportRequest that reports in the window of @widget. A dialog closes on success. */
HwRunner *hw_exporter_new (GtkWidget *widget);

/* How it reports, for other runners: @result is the GFile that was written, or a GdkTexture. */
void hw_export_report (gpointer widget, gpointer result, const GError *error);

/* Puts the command line for a figure on the clipboard, and says so over @widget. */
void hw_export_copy_command (GtkWidget *widget, const HwPlotSource *source,
                             const HwExportOptions *options);

/* Not while a lesson hides the plots, which it then says over @widget. */
gboolean hw_export_is_allowed (GtkWidget *widget, HwDocument *document);
