/* A file of another format, written out as delimited text in a temporary file. It is then parsed
 * only once, however often its rows are gone through. Each row keeps the number of its line. */

#pragma once

#include "log/format/hw-rows.h"

/* A row whose first cell begins with this could not be parsed. The rest of that cell is the cause.
 */
#define HW_FLAW_MARK '\x1E'

typedef struct HwTranscript HwTranscript;

HwTranscript *hw_transcript_new (GError **error);
void hw_transcript_free (HwTranscript *self);

/* Gives the present row a cell. A @length of −1 means that @text ends with a 0. A long text is cut,
 * and a column outside the limit is left out. */
void hw_transcript_set (HwTranscript *self, int column, const char *text, gssize length);

/* The column with this heading, which is added if it is new; −1 if there is no room. */
int hw_transcript_column (HwTranscript *self, const char *heading, gssize length);

/* Makes the present row one that is flawed. */
void hw_transcript_spoil (HwTranscript *self, const char *cause);

gboolean hw_transcript_end_row (HwTranscript *self, guint64 line, GError **error);

/* Turns each line of @rows that is not blank into a row. */
typedef gboolean (*HwLineFunc) (HwTranscript *self, const char *line, gpointer data,
                                GError **error);
gboolean hw_transcript_add_lines (HwTranscript *self, HwRows *rows, HwLineFunc func, gpointer data,
                                  GError **error);

/* NULL if no column was named. The caller frees them. */
GStrv hw_transcript_dup_headings (const HwTranscript *self);

/* Its cells are parted by HW_UNIT_SEPARATOR. Nothing can be added afterwards. */
HwRows *hw_transcript_finish (HwTranscript *self, HwJob *job, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwTranscript, hw_transcript_free)
