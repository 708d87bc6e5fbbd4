/* Exports on a worker, to a file or to the clipboard, and says how it went. */

#pragma once

#include <gtk/gtk.h>

#include "app/document/hw-runner.h"
#include "plot/hw-export.h"

/* Makes the default size 1920 × 1080. */
#define HW_SLIDE_SCALE 2

typedef struct HwExportRequest HwExportRequest;

/* Takes @source. Without a @path, the result is an image for the clipboard or a preview. */
HwExportRequest *hw_export_request_new (HwPlotSource *source, const HwExportOptions *options,
                                        const char *path);

/* A runner of HwExportRequest that reports in the window of @widget. A dialog closes on success. */
HwRunner *hw_exporter_new (GtkWidget *widget);

/* One that shows the image in @picture. */
HwRunner *hw_previewer_new (GtkPicture *picture);
