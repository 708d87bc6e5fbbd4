#include "log/read/hw-half-days.h"

#include <math.h>

#include "base/hw-clock.h"

#define NOON (HW_DAY / 2)
#define LEAST_FALL (5 * HW_HOUR)
#define MOST_EARLY (2 * HW_HOUR) /* that somebody comes before the opening */

void
hw_half_days_follow (HwHalfDays *self, HwLogTime *time)
{
  if (self->has_other_hours)
    return;

  const double local = time->whole + time->offset, day = HW_DAY * floor (local / HW_DAY),
               clock = local - day;

  self->has_other_hours =
      clock < HW_HOUR || clock >= NOON + HW_HOUR || (!time->has_day && isnan (time->clock));
  if (self->first == 0 || day != self->day)
    *self = (HwHalfDays){ self->opening, self->has_other_hours, self->earliest, day, clock };
  if (self->last - clock > LEAST_FALL && !self->has_passed_noon)
    {
      self->has_passed_noon = TRUE;
      self->earliest = self->earliest > 0 ? MIN (self->earliest, self->first) : self->first;
    }
  self->last = clock;
  if (self->opening > 0 && clock < NOON
      && (self->has_passed_noon || clock < MIN (self->opening, 8 * HW_HOUR) - MOST_EARLY))
    {
      time->whole += NOON;
      time->clock += NOON;
    }
}
