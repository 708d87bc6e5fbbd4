/* The customers in a log, or their counts. Immutable and reference counted. Reading one blocks. */

#pragma once

#include "log/columns/hw-log-layout.h"
#include "log/read/hw-log-calendar.h"
#include "simulate/hw-replay.h"

#define HW_N_FAULTS_NAMED 5

typedef struct
{
  guint64 line;
  char *cause;
} HwLogFault;

/* Of the customers whose time in the queue is logged. */
typedef struct
{
  double count, total;
  double n_waited; /* for any time at all */
} HwWaits;

typedef struct
{
  HwRecord record;
  HwLogOutline *outline;
  HwLogLayout layout;
  HwDateOrder date_order; /* HW_ORDER_OPEN if no date needed one */

  HwCalendar calendar;
  char *sheet;                     /* NULL unless there are several */
  gboolean has_found_closed_hours; /* and so chosen the record's closed time */
  gboolean has_found_sums;         /* in the place of mean services */
  HwWaits served_waits, unserved_waits;

  gsize n_rows;    /* that are used */
  gsize n_zeros;   /* service times of 0 that were taken for rounded ones */
  gsize n_skipped; /* rows that cannot be used */
  HwLogFault faults[HW_N_FAULTS_NAMED];
  gsize n_early;           /* rows that came before the one above them */
  gsize n_clock_jumps;     /* of a clock without a date, back by hours */
  gsize n_marked_unserved; /* rows whose length was only a wait */
  gboolean lacks_halves;   /* its clock has 12 hours, and no AM or PM */
} HwLog;

/* NULL-terminated. */
extern const char *const hw_log_extensions[];

gboolean hw_log_is_named (const char *path);

/* What was found on the way to a log, for those who show that even if the rest fails. All zeros at
 * first. */
typedef struct
{
  GStrv sheets; /* nullable, as is the outline */
  int sheet;
  HwLogOutline *outline;
  HwLogLayout layout;
} HwLogDraft;

void hw_log_draft_clear (HwLogDraft *draft);

/* It takes @input, and does not look at the file of @source. */
HwLog *hw_log_read_input (HwInput *input, const HwLogSource *source, HwLogDraft *draft, HwJob *job,
                          GError **error);

/* A message begins with the name of the file. */
HwLog *hw_log_read (const HwLogSource *source, HwJob *job, GError **error);

/* Fails if it has none or too many, and so cannot be replayed. */
gboolean hw_log_check_arrivals (const HwLog *self, GError **error);

/* Changes whenever the file does. Fails unless it is a plain file, which cannot keep a reader
 * waiting. The caller frees it. */
char *hw_log_stamp (const HwLogSource *source, GError **error);

HwLog *hw_log_ref (const HwLog *self);
void hw_log_unref (HwLog *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwLog, hw_log_unref)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwLogDraft, hw_log_draft_clear)
