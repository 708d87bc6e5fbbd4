/* A queue to watch. */

#pragma once

#include <adwaita.h>

#include "app/pages/hw-page.h"

#define HW_TYPE_SIMULATE_PAGE (hw_simulate_page_get_type ())
G_DECLARE_FINAL_TYPE (HwSimulatePage, hw_simulate_page, HW, SIMULATE_PAGE, HwPage)

/* From all views to two large ones. */
void hw_simulate_page_thin_out (HwSimulatePage *self);

/* Plays the next part of a lesson's experiment. Returns FALSE if none is waiting. */
gboolean hw_simulate_page_run_on (HwSimulatePage *self);
