/* The days on which policies are chosen and checked. A *day* is one turn of the traffic's cycle,
 * which may be a week, or else all of it.
 *
 * A log of several days is split: every other one is kept for the check. Further days are made by
 * a local block bootstrap in operational time, in which the fitted cycle is flat. Blocks are taken
 * from the hours around their place, so a new day has the log's cycle, bursts and service times,
 * but its bursts come at other times. More traffic takes longer blocks, and presses them together.
 * Counts and a scenario's own traffic are drawn from their rates. */

#pragma once

#include "log/read/hw-log.h"
#include "model/hw-traffic.h"

typedef enum
{
  HW_DAYS_TRAINING,   /* few, for the search */
  HW_DAYS_VALIDATION, /* more, to set its winner's margin */
  HW_DAYS_TEST,       /* for the check */
} HwDayUse;

/* Immutable. Its times are seconds. */
typedef struct
{
  double length;           /* of a day */
  double period;           /* of the cycle, or 0 */
  double origin;           /* where the time 0 lies in the cycle, or else in its hour */
  HwClock clock;           /* at the start of that cycle or hour */
  gboolean is_steady;      /* a scenario's, without steps; a day is then only a long run */
  gboolean has_cycle;      /* that shifts could follow */
  gboolean has_bursts;     /* that were found in a log */
  gboolean has_other_days; /* in the log, for the check */
  double customers;        /* in a day, on average */
  int counts[3];           /* by HwDayUse */
} HwDays;

typedef struct
{
  HwRecord record;
  double lead; /* where its time 0 lies in the cycle, or the hour */
} HwDay;

/* @log has arrivals, and is referenced. @model gives the shape of work that it lacks. */
HwDays *hw_days_new_for_log (const HwLog *log, const HwModel *model);

/* Up to the time @until, in a @unit of so many seconds. Fails with HW_ERROR_TOO_LARGE if that has
 * too few customers, or too many. */
HwDays *hw_days_new_for_traffic (const HwModel *model, const HwTraffic *traffic, double until,
                                 double unit, GError **error);
void hw_days_free (HwDays *days);

/* With @factor times the traffic. The same arguments give the same day, which has a customer. */
HwDay hw_days_draw (const HwDays *days, HwDayUse use, int index, double factor);

/* For all else that is random on that day. */
guint32 hw_days_seed (HwDayUse use, int index);
void hw_day_clear (HwDay *day);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwDay, hw_day_clear)
