/* From the cells of a log, in the order of the file, to times and numbers. */

#pragma once

#include "log/columns/hw-log-layout.h"
#include "log/read/hw-log-zone.h"

typedef enum
{
  HW_FAULT_MISSING,
  HW_FAULT_UNREADABLE,
  HW_FAULT_NO_SUCH_DAY,
  HW_FAULT_NO_COUNT,
  HW_FAULT_NEGATIVE,
  HW_FAULT_BACKWARDS,
  HW_FAULT_TOO_WIDE,
  HW_FAULT_FLAWED,

  /* These put the whole log in doubt. */
  HW_FAULT_DOUBTFUL, /* its number can be read in two ways */
  HW_FAULT_OTHER_ZONE,
} HwRowFault;

/* A point in time, or a length. In its column's unit, the sum of @whole and @part. */
typedef struct
{
  double whole, part, unit;
  double clock; /* the seconds since midnight, if its cell has only a clock; else NaN */
  int range;    /* the length of the interval that it begins, or 0 */

  /* With a day it is in seconds, as in hw-clock.h. Adding the offset gives the local time. */
  gboolean has_day, has_zone;
  int offset;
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
  HwLogZone zone;

  /* For dates without one: the present year, and how much later it must be to have the 29 February
   * that has come. */
  int year, years_to_leap;

  HwRowFault fault; /* of the last cell that could not be used */
  int faulty;       /* column */

  HwDateTally dates;
  HwDatum last_day; /* in a column of dates */
  guint32 letters;  /* of the zone before */
  gboolean knows_letters;
  double last_instant;
} HwCellReader;

/* Always returns FALSE. */
gboolean hw_cell_reader_fail (HwCellReader *self, HwRowFault fault, int column);

/* A length may be written in any way. A point in time must be like the others in its column. */
gboolean hw_cell_reader_read_time (HwCellReader *self, const HwRow *row, HwRole role,
                                   HwLogTime *time);

/* Neither is negative. A length is in seconds. */
gboolean hw_cell_reader_read_count (HwCellReader *self, const HwRow *row, int column,
                                    double *count);
gboolean hw_cell_reader_read_length (HwCellReader *self, const HwRow *row, HwRole role,
                                     double *length);

/* Why it has just refused @row. The caller frees it. */
char *hw_cell_reader_explain (const HwCellReader *self, const HwRow *row);

/* A bit for each order of dates that suits the rows so far best. */
guint hw_cell_reader_possible_orders (const HwCellReader *self);

double hw_log_time_between (const HwLogTime *from, const HwLogTime *to);
