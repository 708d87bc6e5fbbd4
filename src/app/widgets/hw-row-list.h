/* A list of featureless items, for a view whose cells go by position. It holds none of them. */
#pragma once

#include <gio/gio.h>

#define HW_TYPE_ROW_LIST (hw_row_list_get_type ())
G_DECLARE_FINAL_TYPE (HwRowList, hw_row_list, HW, ROW_LIST, GObject)

GListModel *hw_row_list_new (guint n_rows);
