/* A small table as real labels. Its cells are markup. */

#pragma once

#include <adwaita.h>

#include "base/hw-table.h"

#define HW_TYPE_GRID_VIEW (hw_grid_view_get_type ())
G_DECLARE_FINAL_TYPE (HwGridView, hw_grid_view, HW, GRID_VIEW, GtkGrid)

void hw_grid_view_show (HwGridView *self, const HwTable *table);
