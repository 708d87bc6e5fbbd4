/* A log in any format, as rows of cells. The format is known by the contents, not by the name. This
 * blocks. */

#pragma once

#include "log/format/hw-rows.h"

typedef enum
{
  HW_LOG_DELIMITED,
  HW_LOG_WORKBOOK,
  HW_LOG_JSON_LINES,
  HW_LOG_LABELLED,
  HW_LOG_ACCESS,
  HW_LOG_SWF,
  HW_LOG_SPACED,
} HwLogFormat;

typedef struct
{
  HwRows *rows;
  HwLogFormat format;
  char delimiter;
  gboolean is_sparse; /* its first rows have no time and no number */
  GStrv headings;     /* NULL unless the format names the columns; no row is a heading then */
  GStrv sheets;       /* NULL unless it is a workbook */
  int sheet;
} HwLogFile;

/* It takes @input, and borrows @job. For @sheet, see hw-workbook.h. @file must be cleared even if
 * this fails, and may have its sheets then. */
gboolean hw_log_file_open (HwLogFile *file, HwInput *input, const char *sheet, HwJob *job,
                           GError **error);
void hw_log_file_clear (HwLogFile *file);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwLogFile, hw_log_file_clear)
