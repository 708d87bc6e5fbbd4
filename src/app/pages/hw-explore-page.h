/* The first screen: headline measures, two plots, and the table of all measures. */

#pragma once

#include <adwaita.h>

#include "app/pages/hw-results-page.h"

#define HW_TYPE_EXPLORE_PAGE (hw_explore_page_get_type ())
G_DECLARE_FINAL_TYPE (HwExplorePage, hw_explore_page, HW, EXPLORE_PAGE, HwResultsPage)
