/* The customers in a log. Immutable and reference counted. Reading one blocks. */

#pragma once

#include "log/hw-log-layout.h"
#include "simulate/hw-replay.h"

#define HW_MAX_LOG_ROWS 20000000
#define HW_N_FAULTS_NAMED 5

typedef struct
{
  guint64 line;
  char *cause;
} HwLogFault;

typedef struct
{
  HwRecord record;
  HwLogOutline *outline;
  HwLogLayout layout;
  HwDateOrder date_order; /* HW_ORDER_OPEN if no date needed one */

  gsize n_skipped; /* rows that cannot be used */
  HwLogFault faults[HW_N_FAULTS_NAMED];
  gsize n_early;       /* rows that came before the one above them */
  gsize n_clock_jumps; /* of a clock without a date, back by hours */
} HwLog;

/* NULL-terminated. */
extern const char *const hw_log_extensions[];

gboolean hw_log_is_named (const char *path);

/* In two steps, for those who show the outline even if the rest fails. */
HwLog *hw_log_read_rows (HwRows *rows, HwLogOutline *outline, const HwLogLayout *layout,
                         const HwLogSource *source, HwJob *job, GError **error);

/* A message begins with the name of the file. */
HwLog *hw_log_read (const HwLogSource *source, HwJob *job, GError **error);

/* Fails if it has none, and so cannot be replayed. */
gboolean hw_log_check_arrivals (const HwLog *self, GError **error);

/* Changes whenever the file does. Fails unless it is a plain file, which cannot keep a reader
 * waiting. The caller frees it. */
char *hw_log_stamp (const HwLogSource *source, GError **error);

HwLog *hw_log_ref (const HwLog *self);
void hw_log_unref (HwLog *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLog, hw_log_unref)
