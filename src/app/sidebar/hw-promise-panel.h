/* The promise: a share of customers, a time, and whether that is their sojourn or their wait. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_PROMISE_PANEL (hw_promise_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwPromisePanel, hw_promise_panel, HW, PROMISE_PANEL, GtkBox)

void hw_promise_panel_attach (HwPromisePanel *self, HwDocument *document);
