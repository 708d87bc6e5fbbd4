/* Short messages at the foot of a window. */
#pragma once

#include <adwaita.h>

#include "model/hw-model.h"

/* Plain text, in the nearest toast overlay. It replaces the toast before. Returns a borrowed toast,
 * or NULL if @widget is in no window. */
AdwToast *hw_toast (GtkWidget *widget, const char *format, ...) G_GNUC_PRINTF (2, 3);

void hw_toast_dismiss (GtkWidget *widget);

/* Says so if an edit had to lower the top level's load to keep the queue stable. */
void hw_toast_if_rescued (GtkWidget *widget, const HwModel *before, const HwModel *after);
