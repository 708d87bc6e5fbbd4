#include "simulate/hw-poller.h"

HwPoller
hw_poller (double period)
{
  return (HwPoller){ period, -1, INFINITY };
}

/* The number of the first look from @time on. */
static double
number_at (const HwPoller *self, double time)
{
  return ceil (time / self->period * (1 - HW_SAME_TIME));
}

gboolean
hw_poller_looks (HwPoller *self, const HwSight *sight)
{
  if (self->period == 0 || (sight->is_look && self->next <= sight->time * (1 + HW_SAME_TIME)))
    {
      self->last = self->period > 0 ? round (self->next / self->period) : 0;
      self->next = INFINITY;
      return TRUE;
    }
  if (!sight->is_look && !hw_poller_is_set (self, sight->time))
    hw_poller_wake (self, sight->time, sight->time);
  return FALSE;
}

void
hw_poller_wake (HwPoller *self, double now, double time)
{
  if (self->period > 0)
    self->next =
        MIN (self->next, self->period * MAX (self->last + 1, number_at (self, MAX (now, time))));
  else if (time > now)
    self->next = MIN (self->next, time);
}

double
hw_poller_previous (const HwPoller *self, double now)
{
  return self->period > 0 ? self->period * (number_at (self, now) - 1) : now;
}

void
hw_poller_restart_clock (HwPoller *self)
{
  self->last = -1;
  self->next = 0;
}
