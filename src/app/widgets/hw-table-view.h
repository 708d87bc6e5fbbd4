/* A small table as real labels. Its cells are markup. */

#pragma once

#include <adwaita.h>

#include "base/hw-table.h"

#define HW_TYPE_TABLE_VIEW (hw_table_view_get_type ())
G_DECLARE_FINAL_TYPE (HwTableView, hw_table_view, HW, TABLE_VIEW, GtkGrid)

void hw_table_view_show (HwTableView *self, const HwTable *table);

/* Puts the headings into @header, as wide as their columns, so that they can stay while the rest
 * scrolls. Call it before the first table is shown. */
void hw_table_view_set_header (HwTableView *self, GtkBox *header);
