#include "log/format/hw-transcript.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"

/* In bytes. A row of HW_MAX_CELLS such cells is still shorter than HW_MAX_LINE. */
#define LONGEST_CELL 500

struct HwTranscript
{
  FILE *stream;
  double size;
  guint64 n_lines;

  GPtrArray *headings;
  GHashTable *columns; /* by heading, from 1 */

  int n_cells;
  char cells[HW_MAX_CELLS][LONGEST_CELL + 1];
  GString *row;
};

HwTranscript *
hw_transcript_new (GError **error)
{
  FILE *stream = hw_temporary_file_new (error);

  if (stream == NULL)
    return NULL;

  HwTranscript *self = g_new0 (HwTranscript, 1);

  self->stream = stream;
  self->headings = g_ptr_array_new_null_terminated (0, g_free, TRUE);
  self->columns = g_hash_table_new (g_str_hash, g_str_equal);
  self->row = g_string_new (NULL);
  return self;
}

void
hw_transcript_free (HwTranscript *self)
{
  if (self->stream != NULL)
    (void) fclose (self->stream);
  g_hash_table_unref (self->columns);
  g_ptr_array_unref (self->headings);
  g_string_free (self->row, TRUE);
  g_free (self);
}

/* Control characters become spaces. It does not cut within a character of UTF-8. */
static void
copy_cell (char *cell, const char *text, gssize length)
{
  const gsize whole = length < 0 ? strnlen (text, LONGEST_CELL + 1) : (gsize) length;
  gsize kept = MIN (whole, LONGEST_CELL);

  while (kept < whole && kept > 0 && (text[kept] & 0xC0) == 0x80)
    kept--;
  for (gsize i = 0; i < kept; i++)
    cell[i] = (char) ((guchar) text[i] < ' ' ? ' ' : text[i]);
  cell[kept] = '\0';
}

void
hw_transcript_set (HwTranscript *self, int column, const char *text, gssize length)
{
  if (column < 0 || column >= HW_MAX_CELLS)
    return;
  while (self->n_cells <= column)
    self->cells[self->n_cells++][0] = '\0';
  copy_cell (self->cells[column], text, length);
}

int
hw_transcript_column (HwTranscript *self, const char *heading, gssize length)
{
  char name[LONGEST_CELL + 1];

  copy_cell (name, heading, length);

  const int known = GPOINTER_TO_INT (g_hash_table_lookup (self->columns, name));

  if (known > 0 || self->headings->len == HW_MAX_CELLS)
    return known - 1;

  char *kept = g_strdup (name);

  g_ptr_array_add (self->headings, kept);
  g_hash_table_insert (self->columns, kept, GUINT_TO_POINTER (self->headings->len));
  return (int) self->headings->len - 1;
}

void
hw_transcript_spoil (HwTranscript *self, const char *cause)
{
  self->n_cells = 1;
  g_snprintf (self->cells[0], sizeof self->cells[0], "%c%s", HW_FLAW_MARK, cause);
}

gboolean
hw_transcript_end_row (HwTranscript *self, guint64 line, GError **error)
{
  g_string_truncate (self->row, 0);
  for (; self->n_lines + 1 < line; self->n_lines++)
    g_string_append_c (self->row, '\n');
  for (int i = 0; i < self->n_cells; i++)
    {
      if (i > 0)
        g_string_append_c (self->row, HW_UNIT_SEPARATOR);
      g_string_append (self->row, self->cells[i]);
    }
  g_string_append_c (self->row, '\n');
  self->n_lines++;
  self->n_cells = 0;
  self->size += (double) self->row->len;
  if (fwrite (self->row->str, 1, self->row->len, self->stream) < self->row->len)
    return hw_temporary_file_refuse (error);
  return hw_input_check_size (self->size, self->size, error);
}

gboolean
hw_transcript_add_lines (HwTranscript *self, HwRows *rows, HwLineFunc func, gpointer data,
                         GError **error)
{
  g_autoptr (GError) failure = NULL;
  HwRow row;

  hw_rows_restart (rows, 0);
  while (hw_rows_next (rows, &row, &failure))
    {
      if (row.n_cells > 0 && !func (self, row.cells[0], data, error))
        {
          g_prefix_error (error, _ ("line %.0f: "), (double) row.line);
          return FALSE;
        }
      if (!hw_transcript_end_row (self, row.line, error))
        return FALSE;
    }
  return hw_error_pass (&failure, error);
}

GStrv
hw_transcript_dup_headings (const HwTranscript *self)
{
  return self->headings->len > 0 ? g_strdupv ((GStrv) self->headings->pdata) : NULL;
}

HwRows *
hw_transcript_finish (HwTranscript *self, HwJob *job, GError **error)
{
  if (fflush (self->stream) == 0)
    return hw_rows_new (hw_input_new_for_stream (g_steal_pointer (&self->stream)), job);
  hw_temporary_file_refuse (error);
  return NULL;
}
