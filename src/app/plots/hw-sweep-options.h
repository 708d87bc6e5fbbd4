/* The options of a sweep: its range, a second parameter, further measures, and its scales. It uses
 * the actions of its card. */

#pragma once

#include <gtk/gtk.h>

#include "app/document/hw-document.h"

#define HW_TYPE_SWEEP_OPTIONS (hw_sweep_options_get_type ())
G_DECLARE_FINAL_TYPE (HwSweepOptions, hw_sweep_options, HW, SWEEP_OPTIONS, GtkPopover)

/* It shows the plot in @slot as that is now. */
GtkWidget *hw_sweep_options_new (HwDocument *document, HwSlot slot);
