/* The choices about reading a log. It shows what the last reading has made of them, and changes
 * only what the user has touched, so that the rest is still guessed. It then emits "changed". */

#pragma once

#include <adwaita.h>

#include "log/read/hw-log.h"

#define HW_TYPE_LOG_FORM (hw_log_form_get_type ())
G_DECLARE_FINAL_TYPE (HwLogForm, hw_log_form, HW, LOG_FORM, GtkGrid)

/* It borrows @source, and edits it. */
void hw_log_form_attach (HwLogForm *self, HwLogSource *source);

void hw_log_form_show (HwLogForm *self, const HwLogDraft *draft);
