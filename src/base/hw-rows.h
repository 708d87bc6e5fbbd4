/* The rows of a file of delimited text, one at a time, in constant memory. This blocks. */

#pragma once

#include <glib.h>

#define HW_MAX_LINE 1000000 /* bytes */
#define HW_MAX_CELLS 1000   /* in a row; any more are left out */

typedef struct HwRows HwRows;

/* Valid until the next one is read. */
typedef struct
{
  guint64 line;             /* on which it begins */
  int n_cells;              /* up to the last that is not empty, so 0 in a blank row */
  int n_places;             /* with the empty ones at its end */
  const char *const *cells; /* unquoted and trimmed; see hw_rows_decode() */
} HwRow;

/* @location is a path, "-", or the URI of a file or a resource. */
HwRows *hw_rows_open (const char *location, GError **error);

/* The same for @bytes, which it keeps. */
HwRows *hw_rows_new (GBytes *bytes);
void hw_rows_free (HwRows *self);

/* Goes to the first row. A @delimiter of 0 makes each line one cell. A pipe can go back only from
 * within its first HW_MAX_LINE bytes and the row after them; otherwise this returns FALSE. */
gboolean hw_rows_restart (HwRows *self, char delimiter);

/* Returns FALSE at the end, and with an error if the file is not text or has too long a line. */
gboolean hw_rows_next (HwRows *self, HwRow *row, GError **error);

/* The bytes of text that have been read. */
guint64 hw_rows_offset (const HwRows *self);

/* From 0 to 1; 0 for a pipe. */
double hw_rows_progress (const HwRows *self);

/* A cell is UTF-8 or Windows-1252. This gives one line of UTF-8, which the caller frees. */
char *hw_rows_decode (const char *cell);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwRows, hw_rows_free)
