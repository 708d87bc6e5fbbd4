#include "log/format/hw-first-rows.h"

#include "base/hw-error.h"
#include "log/format/hw-transcript.h"

#define ROWS_OF_TITLES 20

static void
row_clear (gpointer row)
{
  g_strfreev ((GStrv) ((HwRow *) row)->cells);
}

HwDatum
hw_row_datum (const HwRow *row, int column)
{
  HwDatum datum;

  hw_datum_parse (hw_row_cell (row, column), &datum);
  return datum;
}

gboolean
hw_row_has_value (const HwRow *row)
{
  for (int i = 0; i < row->n_cells; i++)
    if (hw_row_datum (row, i).kind > HW_DATUM_TEXT)
      return TRUE;
  return FALSE;
}

GArray *
hw_first_rows_take (HwRows *rows, char delimiter, gboolean seeks_values, GError **error)
{
  g_autoptr (GArray) first = g_array_new (FALSE, FALSE, sizeof (HwRow));
  g_autoptr (GError) failure = NULL;
  gsize size = 0;
  HwRow row;

  g_array_set_clear_func (first, row_clear);
  hw_rows_restart (rows, delimiter);
  while (first->len < HW_N_FIRST_ROWS && size < HW_MAX_LINE && hw_rows_next (rows, &row, &failure))
    if (row.n_cells > 0 && row.cells[0][0] != HW_FLAW_MARK
        && (!seeks_values || first->len < ROWS_OF_TITLES || hw_row_has_value (&row)))
      {
        char **cells = g_new0 (char *, row.n_cells + 1);

        for (int i = 0; i < row.n_cells; i++)
          {
            cells[i] = g_strdup (row.cells[i]);
            size += strlen (cells[i]) + 1;
          }
        row.cells = (const char *const *) cells;
        g_array_append_val (first, row);
      }
  return hw_error_pass (&failure, error) ? g_steal_pointer (&first) : NULL;
}
