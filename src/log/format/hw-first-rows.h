/* A copy of the first rows of a file, from which its shape is guessed. */

#pragma once

#include "log/format/hw-datum.h"
#include "log/format/hw-rows.h"

#define HW_N_FIRST_ROWS 1000

/* An array of HwRow, none of them blank or flawed; the caller unrefs it. With @seeks_values, all
 * but the first few have a time or a number, however far it must look for them. */
GArray *hw_first_rows_take (HwRows *rows, char delimiter, gboolean seeks_values, GError **error);

static inline const HwRow *
hw_first_rows_at (const GArray *rows, guint index)
{
  return &g_array_index (rows, HwRow, index);
}

HwDatum hw_row_datum (const HwRow *row, int column);

/* Whether any cell is a time or a number. */
gboolean hw_row_has_value (const HwRow *row);
