/* The queue in the words of those who run it: arrivals, servers, service time and start-up. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_TRAFFIC_PANEL (hw_traffic_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwTrafficPanel, hw_traffic_panel, HW, TRAFFIC_PANEL, GtkBox)

void hw_traffic_panel_attach (HwTrafficPanel *self, HwDocument *document);
