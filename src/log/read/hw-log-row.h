/* From the rows of a log, in the order of the file, to customers or intervals. */

#pragma once

#include "log/read/hw-half-days.h"
#include "log/read/hw-log-calendar.h"
#include "log/read/hw-log-cell.h"

/* In seconds. What the row lacks is NaN; but without arrivals, all come at 0. */
typedef struct
{
  double arrival; /* since that of the first row */
  double service, wait;
  double count, served, length; /* of an interval */
  gboolean is_sum;              /* it is labelled as that of other rows */
} HwLogEntry;

typedef struct
{
  HwCellReader cells;

  gboolean has_begun;
  HwLogTime origin;
  double last_clock, midnights; /* that a clock without a date has passed */
  gsize n_clock_jumps, n_marked_unserved;
  HwHalfDays half_days;
  double sum_of_gaps;
  HwOffsets offsets;
} HwRowReader;

/* @zone is nullable. @year is that of the first date, if dates have none. */
void hw_row_reader_init (HwRowReader *self, const HwLogOutline *outline, const HwLogLayout *layout,
                         HwDateOrder order, GTimeZone *zone, int year);

gboolean hw_row_reader_read (HwRowReader *self, const HwRow *row, HwLogEntry *entry);

/* What the clock showed at the arrival of the first row, without any offset. */
HwClock hw_row_reader_first_clock (const HwRowReader *self, gboolean knows_order);
