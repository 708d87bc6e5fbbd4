/* The rows of a file of delimited text, one at a time, in constant memory. This blocks. */

#pragma once

#include "base/hw-job.h"
#include "log/format/hw-input.h"

#define HW_MAX_LINE 1000000 /* bytes */
#define HW_MAX_CELLS 1000   /* in a row; any more are left out */

#define HW_MAX_LINES 100000000

/* Parts the cells of a transcript (hw-transcript.h), which need no quotes. */
#define HW_UNIT_SEPARATOR '\x1F'

typedef struct HwRows HwRows;

/* Valid until the next one is read. */
typedef struct
{
  guint64 line;             /* on which it begins */
  int n_cells;              /* up to the last that is not empty, so 0 in a blank row */
  int n_places;             /* with the empty ones at its end */
  const char *const *cells; /* unquoted and trimmed; see hw_rows_decode() */
} HwRow;

/* It takes @input. Reading reports its progress to @job, which is borrowed, and ends if that is
 * cancelled. */
HwRows *hw_rows_new (HwInput *input, HwJob *job);
void hw_rows_free (HwRows *self);

/* Goes to the first row. A @delimiter of 0 makes each line one cell. */
void hw_rows_restart (HwRows *self, char delimiter);

/* Returns FALSE at the end, and with an error if the file is not text or passes a limit. */
gboolean hw_rows_next (HwRows *self, HwRow *row, GError **error);

/* Passes quickly over the whole lines in the next @size bytes, unless a quote may join some.
 * Returns how many of them are not empty. */
gsize hw_rows_skip (HwRows *self, gsize size);

static inline const char *
hw_row_cell (const HwRow *row, int column)
{
  return column < row->n_cells ? row->cells[column] : "";
}

/* The bytes of text that have been read. */
guint64 hw_rows_offset (const HwRows *self);

/* A cell is UTF-8 or Windows-1252. This gives one line of UTF-8, which the caller frees. */
char *hw_rows_decode (const char *cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwRows, hw_rows_free)
