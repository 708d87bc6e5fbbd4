/* A clock of 12 hours that has no AM or PM. One pass through a log finds it out, and a second puts
 * its times into the right half of the day. */

#pragma once

#include "log/read/hw-log-cell.h"

/* All zeros at first, but for @opening. */
typedef struct
{
  double opening; /* when days begin, if the clock is known to be such; else 0 */

  gboolean has_other_hours; /* than 1 to 12 */
  double earliest;          /* of the first times of days that pass noon; or 0 */
  double day, first, last;  /* the present day, and its times */
  gboolean has_passed_noon;
} HwHalfDays;

/* For each arrival in turn. With an opening, it moves @time to the afternoon if it belongs there.
 */
void hw_half_days_follow (HwHalfDays *self, HwLogTime *time);

/* The opening for a second pass; 0 if none is needed. */
static inline double
hw_half_days_find_opening (const HwHalfDays *self)
{
  return self->has_other_hours || self->opening > 0 ? 0 : self->earliest;
}
