#include "base/hw-table.h"

#include <math.h>

typedef struct
{
  HwReading number;
  const char *text; /* NULL for a number */
} Cell;

/* The first row of cells holds the names. */
struct HwTable
{
  GStringChunk *strings;
  GArray *cells;
  guint n_columns;
};

static const Cell *
cell_at (const HwTable *table, guint line, guint column)
{
  return &g_array_index (table->cells, Cell, line * table->n_columns + column);
}

HwTable *
hw_table_new (const char *first_name, ...)
{
  HwTable *table = g_atomic_rc_box_new0 (HwTable);
  va_list names;

  table->strings = g_string_chunk_new (256);
  table->cells = g_array_new (FALSE, FALSE, sizeof (Cell));
  va_start (names, first_name);
  for (const char *name = first_name; name != NULL; name = va_arg (names, const char *))
    hw_table_add_column (table, name);
  va_end (names);
  return table;
}

HwTable *
hw_table_ref (HwTable *table)
{
  return g_atomic_rc_box_acquire (table);
}

static void
table_clear (gpointer data)
{
  HwTable *table = data;

  g_string_chunk_free (table->strings);
  g_array_unref (table->cells);
}

void
hw_table_unref (HwTable *table)
{
  g_atomic_rc_box_release_full (table, table_clear);
}

void
hw_table_add_column (HwTable *table, const char *name)
{
  g_return_if_fail (table->cells->len == table->n_columns);

  hw_table_add_text (table, name);
  table->n_columns++;
}

void
hw_table_add_reading (HwTable *table, HwReading reading)
{
  const Cell cell = { reading, NULL };

  g_array_append_val (table->cells, cell);
}

void
hw_table_add_interval (HwTable *table, HwReading reading)
{
  hw_table_add_number (table, hw_reading_low (reading));
  hw_table_add_number (table, hw_reading_high (reading));
}

void
hw_table_add_number (HwTable *table, double number)
{
  hw_table_add_reading (table, (HwReading){ number });
}

void
hw_table_add_text (HwTable *table, const char *text)
{
  const Cell cell = { { NAN }, g_string_chunk_insert_const (table->strings, text) };

  g_array_append_val (table->cells, cell);
}

guint
hw_table_n_columns (const HwTable *table)
{
  return table->n_columns;
}

guint
hw_table_n_rows (const HwTable *table)
{
  return table->cells->len / table->n_columns - 1;
}

const char *
hw_table_column_name (const HwTable *table, guint column)
{
  return cell_at (table, 0, column)->text;
}

HwReading
hw_table_reading (const HwTable *table, guint row, guint column)
{
  return cell_at (table, row + 1, column)->number;
}

double
hw_table_number (const HwTable *table, guint row, guint column)
{
  return hw_table_reading (table, row, column).value;
}

static char *
display (const Cell *cell)
{
  if (cell->text != NULL)
    return g_strdup (cell->text);
  return isnan (cell->number.value) ? g_strdup ("") : hw_reading_text (cell->number, 6);
}

char *
hw_table_display (const HwTable *table, guint row, guint column)
{
  return display (cell_at (table, row + 1, column));
}

static void
append_csv_cell (GString *csv, const Cell *cell, HwCsvStyle style)
{
  if (cell->text == NULL)
    {
      /* Spreadsheets take a subnormal number for text. */
      const double value = fabs (cell->number.value) < DBL_MIN ? 0 : cell->number.value;
      g_autofree char *number = isnan (value) ? g_strdup ("") : hw_number_exact (value);

      g_string_append (csv, style & HW_CSV_SEMICOLON ? g_strdelimit (number, ".", ',') : number);
      return;
    }

  g_autoptr (GString) text = g_string_new (cell->text);
  const char first = cell->text[strspn (cell->text, " \t\r\n")];

  if (first != '\0' && strchr ("=+-@", first) != NULL)
    g_string_prepend_c (text, '\'');
  g_string_replace (text, "\"", "\"\"", 0);
  g_string_append_printf (csv, strpbrk (text->str, ",;\"\r\n") != NULL ? "\"%s\"" : "%s",
                          text->str);
}

char *
hw_table_to_csv (const HwTable *table, HwCsvStyle style)
{
  const char separator = style & HW_CSV_SEMICOLON ? ';' : ',';
  GString *csv = g_string_new (NULL);

  for (guint i = 0; i < table->cells->len; i++)
    {
      append_csv_cell (csv, &g_array_index (table->cells, Cell, i), style);
      g_string_append_c (csv, (char) ((i + 1) % table->n_columns == 0 ? '\n' : separator));
    }
  if ((style & HW_CSV_MARKED) && !g_str_is_ascii (csv->str))
    g_string_prepend (csv, "\uFEFF");
  return g_string_free (csv, FALSE);
}

char *
hw_table_to_text (const HwTable *table)
{
  g_autoptr (GPtrArray) texts = g_ptr_array_new_with_free_func (g_free);
  g_autofree glong *widths = g_new0 (glong, table->n_columns);
  GString *out = g_string_new (NULL);
  gboolean has_names = FALSE;

  for (guint i = 0; i < table->cells->len; i++)
    {
      char *text = display (&g_array_index (table->cells, Cell, i));
      glong *width = &widths[i % table->n_columns];

      g_ptr_array_add (texts, text);
      *width = MAX (*width, g_utf8_strlen (text, -1));
      has_names |= i < table->n_columns && text[0] != '\0';
    }

  for (guint i = has_names ? 0 : table->n_columns; i < texts->len; i++)
    {
      const char *text = texts->pdata[i];
      const guint column = i % table->n_columns;
      const int gap = (int) (widths[column] - g_utf8_strlen (text, -1));

      if (column == 0)
        g_string_append_printf (out, "%s%*s", text, gap, "");
      else
        g_string_append_printf (out, "  %*s%s", gap, "", text);
      if (column + 1 < table->n_columns)
        continue;

      while (out->len > 0 && out->str[out->len - 1] == ' ')
        g_string_truncate (out, out->len - 1);
      g_string_append_c (out, '\n');
    }
  return g_string_free (out, FALSE);
}
