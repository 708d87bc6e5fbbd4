/* The choices of how to read a log. It emits "changed" when the user makes one. */

#pragma once

#include <adwaita.h>

#include "log/hw-log-layout.h"

#define HW_TYPE_LOG_FORM (hw_log_form_get_type ())
G_DECLARE_FINAL_TYPE (HwLogForm, hw_log_form, HW, LOG_FORM, GtkGrid)

/* Offers the columns of @outline, and shows what was chosen or guessed. Call it once. */
void hw_log_form_fill (HwLogForm *self, HwLogOutline *outline, const HwLogLayout *layout,
                       const HwLogSource *source);

/* Sets all of @source but its file. */
void hw_log_form_read (HwLogForm *self, HwLogSource *source);
