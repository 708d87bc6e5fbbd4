/* What a clock on the wall shows. Such a time is in seconds since the midnight that began Monday,
 * 1 January of the year 1, in no particular zone. The caller frees all texts. */

#pragma once

#include <glib.h>

#define HW_HOUR 3600.0
#define HW_DAY 86400.0
#define HW_WEEK (7 * HW_DAY)
#define HW_UNIX_ZERO (719162 * HW_DAY)        /* 1 January 1970 */
#define HW_SPREADSHEET_ZERO (693593 * HW_DAY) /* 30 December 1899 */

/* How much is known. */
typedef enum
{
  HW_CLOCK_NONE,
  HW_CLOCK_TIME, /* of day */
  HW_CLOCK_WEEKDAY,
  HW_CLOCK_DATE,
} HwClockKind;

typedef struct
{
  HwClockKind kind;
  double time; /* on the first day or in the first week, if no more is known */
} HwClock;

static inline HwClock
hw_clock_after (HwClock clock, double seconds)
{
  return (HwClock){ clock.kind, clock.time + seconds };
}

/* The nearest that there is. */
GDate hw_clock_date (double time);

/* "09:00", "Mon 09:00:30" or "2026-03-17 09:00", in any language; or "none". */
gboolean hw_clock_parse (const char *text, HwClock *clock, GError **error);

/* In that form; NULL for none. */
char *hw_clock_format (HwClock clock);

/* For people, with seconds only if @precision is below a minute. */
char *hw_clock_describe (HwClock clock, double precision);

/* Only its day: "Day 2", "Tue" or "17 Mar", or with @has_year "17 Mar 2026". */
char *hw_clock_describe_day (HwClock clock, gboolean has_year);

/* Only its time of day. */
char *hw_clock_describe_time (HwClock clock, double precision);
