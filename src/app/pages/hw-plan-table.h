/* The comparison of plans. Choosing a row emits "chosen" with its number. */

#pragma once

#include <adwaita.h>

#include "base/hw-table.h"

#define HW_TYPE_PLAN_TABLE (hw_plan_table_get_type ())
G_DECLARE_FINAL_TYPE (HwPlanTable, hw_plan_table, HW, PLAN_TABLE, GtkBox)

/* Its cells are plain text. */
void hw_plan_table_show (HwPlanTable *self, const HwTable *table, int chosen);
