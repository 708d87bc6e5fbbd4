/* The queue over time, after a backlog or under changing traffic. */

#pragma once

#include "app/pages/hw-results-page.h"

#define HW_TYPE_OVER_TIME_PAGE (hw_over_time_page_get_type ())
G_DECLARE_FINAL_TYPE (HwOverTimePage, hw_over_time_page, HW, OVER_TIME_PAGE, HwResultsPage)
