/* From the rows of a log, in the order of the file, to customers. */

#pragma once

#include "log/hw-log-layout.h"
#include "simulate/hw-replay.h"

typedef enum
{
  HW_FAULT_MISSING,
  HW_FAULT_UNREADABLE,
  HW_FAULT_NO_SUCH_DAY,
  HW_FAULT_NEGATIVE,
  HW_FAULT_BACKWARDS,
  HW_FAULT_TOO_WIDE,
  HW_FAULT_DOUBTFUL, /* its number can be read in two ways, and so can the whole log */
} HwRowFault;

/* A point in time, or a length. In its column's unit, the sum of @whole and @part. */
typedef struct
{
  double whole, part, unit;
  double clock; /* the seconds since midnight, if its cell has only a clock; else NaN */
  gboolean has_day;
} HwLogTime;

/* What the dates whose form proves no order have shown. */
typedef struct
{
  gsize impossible[HW_N_ORDERS];
  guint unlikely; /* a bit for each order */
  gboolean vary;
  HwDatum last; /* of any form */
  int last_days[HW_N_ORDERS];
} HwDateTally;

/* It borrows its pointers. */
typedef struct
{
  const HwLogOutline *outline;
  const HwLogLayout *layout;
  HwDateOrder order;

  HwRowFault fault; /* of the last row that could not be used */
  int faulty;       /* column */

  HwDateTally dates;
  gboolean has_begun;
  HwLogTime origin;
  double last_clock, midnights; /* that a clock without a date has passed */
  gsize n_clock_jumps;
  double sum_of_gaps;
} HwRowReader;

HwRowReader hw_row_reader (const HwLogOutline *outline, const HwLogLayout *layout,
                           HwDateOrder order);

/* Arrivals count from that of the first row. What the log lacks is 0. */
gboolean hw_row_reader_read (HwRowReader *self, const HwRow *row, HwLogged *customer);

/* Why it has just refused @row. The caller frees it. */
char *hw_row_reader_explain (const HwRowReader *self, const HwRow *row);

/* A bit for each order of dates that suits the rows so far best. */
guint hw_row_reader_possible_orders (const HwRowReader *self);
