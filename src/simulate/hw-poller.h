/* The looks of a controller, at the times 0, T, 2T, …; or with T = 0, all the time.
 *
 * A look that would see what the last one saw, and decide as that did, is skipped. So an idle queue
 * costs nothing, and neither does a very small T. */

#pragma once

#include <math.h>

#include "simulate/hw-controller.h"

/* Times that differ by less than this part are equal, but for rounding. */
#define HW_SAME_TIME 1e-12

typedef struct
{
  double period;
  double last; /* the number of the latest look */
  double next; /* the time of the next that is needed; or infinity */
} HwPoller;

HwPoller hw_poller (double period);

/* Whether it looks now. If not, and the queue has changed, it will look at its next time. */
gboolean hw_poller_looks (HwPoller *self, const HwSight *sight);

/* Whether it will look at the first of its times after @now. */
static inline gboolean
hw_poller_is_set (const HwPoller *self, double now)
{
  return self->period > 0 && self->next - self->period < now * (1 - 2 * HW_SAME_TIME);
}

/* It will look again after @now, at the first of its times from @time on, if not sooner. */
void hw_poller_wake (HwPoller *self, double now, double time);

/* The time of the last look before @now, skipped or not. */
double hw_poller_previous (const HwPoller *self, double now);

/* It will look at the new time 0. */
void hw_poller_restart_clock (HwPoller *self);

/* Whether @now is at least, or more than, a @length after the time @then. */
static inline gboolean
hw_time_has_reached (double now, double then, double length)
{
  return now + HW_SAME_TIME * (now + length) >= then + length;
}

static inline gboolean
hw_time_has_passed (double now, double then, double length)
{
  return now - HW_SAME_TIME * (now + length) > then + length;
}

/* A time that has just passed it. */
static inline double
hw_time_after (double then, double length)
{
  return then + length + 4 * HW_SAME_TIME * (fabs (then) + 2 * length);
}
