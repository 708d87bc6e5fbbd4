/* The shape of a log: its heading, which rows count, and what each column holds in them. Immutable
 * and reference counted. */

#pragma once

#include "log/columns/hw-log-column.h"
#include "log/columns/hw-log-dialect.h"
#include "log/columns/hw-log-filter.h"
#include "log/format/hw-log-file.h"

#define HW_MAX_LOG_ROWS 20000000

typedef struct
{
  HwLogFormat format;
  char delimiter;
  const HwLogDialect *dialect;
  gboolean has_heading;
  guint64 first_line; /* of the data */
  GArray *filter;
  gboolean has_rows; /* that pass it; if none does, the columns are those of the first rows */
  int n_previewed;
  int n_columns;
  HwLogColumn columns[];
} HwLogOutline;

/* It goes through the whole file. For @conditions, see hw-log-filter.h. */
HwLogOutline *hw_log_outline_read (const HwLogFile *file, const char *conditions, GError **error);
HwLogOutline *hw_log_outline_ref (HwLogOutline *self);
void hw_log_outline_unref (HwLogOutline *self);

/* Whether @row is one of data, and passes the filter. */
gboolean hw_log_outline_takes (const HwLogOutline *self, const HwRow *row);

/* The index of the column with this heading, or this number from 1; else −1. */
int hw_log_outline_find (const HwLogOutline *self, const char *name);

/* A name that finds @column. The caller frees it. */
char *hw_log_outline_name (const HwLogOutline *self, int column);

/* “Heading”, or "column 3", for a message. The caller frees it. */
char *hw_log_outline_quote (const HwLogOutline *self, int column);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLogOutline, hw_log_outline_unref)
