/* The best thresholds, and the plots that show why. */

#pragma once

#include <adwaita.h>

#include "app/pages/hw-page.h"

#define HW_TYPE_OPTIMIZE_PAGE (hw_optimize_page_get_type ())
G_DECLARE_FINAL_TYPE (HwOptimizePage, hw_optimize_page, HW, OPTIMIZE_PAGE, HwPage)
