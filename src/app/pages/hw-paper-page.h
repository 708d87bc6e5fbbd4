/* The paper's tables and figures. */

#pragma once

#include <adwaita.h>

#include "app/pages/hw-page.h"

#define HW_TYPE_PAPER_PAGE (hw_paper_page_get_type ())
G_DECLARE_FINAL_TYPE (HwPaperPage, hw_paper_page, HW, PAPER_PAGE, HwPage)
