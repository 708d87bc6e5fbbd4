/* Which columns of a log tell what, and in which units: as the user says, or else as is obvious. */

#pragma once

#include "log/columns/hw-log-outline.h"
#include "log/columns/hw-log-source.h"

typedef enum
{
  HW_ORIGIN_FORM,    /* a date, a clock, or a length that has its unit */
  HW_ORIGIN_EPOCH,   /* the size of the numbers */
  HW_ORIGIN_SAID,    /* the user, the heading or a dialect */
  HW_ORIGIN_DEFAULT, /* nothing says it */
} HwUnitOrigin;

/* A way to give a point in time as one number. */
typedef struct
{
  const char *name;   /* untranslated */
  double unit;        /* 0 if the digits are those of a date, as in 2026122109 */
  double zero;        /* as in hw-clock.h */
  double least, most; /* of the numbers that are taken for it */
  gboolean is_utc;
} HwEpoch;

typedef struct
{
  int column;  /* −1 if nothing tells it */
  int joined;  /* a second column: the date of a clock, or more of a count; or −1 */
  double unit; /* of plain numbers, in seconds */
  HwUnitOrigin origin;
  const HwEpoch *epoch, *date_epoch; /* nullable */
  gboolean counts_minutes;           /* "1:05" is a minute and five seconds */
} HwLogPart;

typedef struct
{
  HwLogPart parts[HW_N_ROLES];
  char decimal;     /* 0 if "1,234" is left open */
  char any_decimal; /* the mark that "1.234" or "1,234" is taken for even so, or 0 */

  gboolean has_responses;      /* the services include any wait */
  gboolean has_running_totals; /* the counts, and all beside them, are from the start */
  gboolean has_total_services; /* of an interval, and not their mean */
  gboolean counts_unserved;    /* the column of those served has the others */
  int outcome;                 /* a column that says whose "service" was only a wait; or −1 */

  /* Of the start and the end, one lacks the seconds that the other has. Else HW_N_ROLES. */
  HwRole coarse_end;

  gboolean is_open; /* what a row stands for has been asked */

  /* Columns that could have been read otherwise, or −1. */
  int possible_count, possible_arrival;
  int unreadable_time; /* it would have been the arrival */
} HwLogLayout;

/* With no column. */
HwLogLayout hw_log_layout_blank (void);

static inline gboolean
hw_log_layout_has (const HwLogLayout *layout, HwRole role)
{
  return layout->parts[role].column >= 0;
}

static inline gboolean
hw_log_layout_has_arrivals (const HwLogLayout *layout)
{
  return hw_log_layout_has (layout, HW_ROLE_ARRIVAL) || hw_log_layout_has (layout, HW_ROLE_GAP);
}

static inline gboolean
hw_log_layout_has_services (const HwLogLayout *layout)
{
  return hw_log_layout_has (layout, HW_ROLE_SERVICE) || hw_log_layout_has (layout, HW_ROLE_START);
}

static inline gboolean
hw_role_is_length (HwRole role)
{
  return role == HW_ROLE_GAP || role == HW_ROLE_SERVICE || role == HW_ROLE_WAIT;
}

gboolean hw_log_layout_uses (const HwLogLayout *layout, int column);

/* Names the columns of @layout in @source, so that none is guessed again. */
void hw_log_layout_record (const HwLogLayout *layout, const HwLogOutline *outline,
                           HwLogSource *source);
