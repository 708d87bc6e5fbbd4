/* A plot's summary and data, as text. */

#pragma once

#include <adwaita.h>

#include "report/hw-export.h"

#define HW_TYPE_DATA_WINDOW (hw_data_window_get_type ())
G_DECLARE_FINAL_TYPE (HwDataWindow, hw_data_window, HW, DATA_WINDOW, AdwWindow)

/* Takes @source. */
void hw_data_window_show (GtkWidget *parent, HwPlotSource *source);
