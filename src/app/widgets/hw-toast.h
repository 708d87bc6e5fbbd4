/* Short messages at the foot of a window, whose content must be a GtkOverlay.
 *
 * This is not AdwToastOverlay, which can go on animating a toast that it has freed, if that is
 * dismissed while it slides in. Here a window has one toast, whose text changes. */
#pragma once

#include <adwaita.h>

#include "model/hw-model.h"

#define HW_TYPE_TOAST (hw_toast_get_type ())
G_DECLARE_FINAL_TYPE (HwToast, hw_toast, HW, TOAST, AdwBin)

/* Plain text, in the window of @widget. It replaces the message before. Returns the borrowed toast,
 * or NULL if @widget is in no such window. */
HwToast *hw_toast (GtkWidget *widget, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Gives the present message a button. A floating @target is taken. */
void hw_toast_offer (HwToast *self, const char *label, const char *action, GVariant *target);

void hw_toast_dismiss (GtkWidget *widget);

/* For tests, which must not race the clock: from now on no message goes by itself. */
void hw_toast_disable_timeout (void);

/* Says so if an edit had to lower the top level's load to keep the queue stable. */
void hw_toast_if_rescued (GtkWidget *widget, const HwModel *before, const HwModel *after);
