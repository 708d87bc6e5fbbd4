#include "plan/hw-profile.h"

#include <math.h>

#define FEWEST_SLICES 24
#define HANDFUL 20

void
hw_profile_init (HwProfile *self, const HwDays *days)
{
  static const double widths[] = { 900, 300, 120, 60, 30, 10, 5, 1 };
  const double end = days->period > 0 ? days->period : days->origin + days->length;
  double width = hw_number_round_up (MAX (1e-9, days->length / FEWEST_SLICES));

  for (gsize i = G_N_ELEMENTS (widths); i-- > 0;)
    width = days->length >= FEWEST_SLICES * widths[i] ? widths[i] : width;
  while (end / width > HW_MAX_SLICES)
    width *= 2;
  *self = (HwProfile){ width, days->period, (int) MAX (1, ceil (end / width - 1e-9)),
                       (int) CLAMP (round (HW_HOUR / width), 1, HW_MAX_SLICES) };
}

/* What comes after the end belongs to the last. */
static HwSlice *
slice_at (HwProfile *self, double time)
{
  const double index = (self->period > 0 ? fmod (time, self->period) : time) / self->width;

  return &self->slices[(int) CLAMP (index, 0, self->count - 1)];
}

/* Over the time before @event, slice by slice. */
static void
add_time (const HwProfiler *self, const HwEvent *event)
{
  HwProfile *profile = self->profile;
  const HwServers servers = event->servers_before;
  const double now = self->lead + event->time * self->unit;
  const double end = profile->period > 0 ? now : MIN (now, profile->count * profile->width);
  const double begun = now - event->elapsed * self->unit, first = floor (begun / profile->width);

  for (gint64 k = (gint64) first; (double) k * profile->width < end; k++)
    {
      const double from = (double) k * profile->width,
                   time = MIN (end, from + profile->width) - MAX (begun, from);
      HwSlice *slice = slice_at (profile, from + profile->width / 2);

      slice->time += time;
      slice->paid += time * (servers.asked + servers.draining);
      slice->busy += time * servers.busy;
    }
}

gboolean
hw_profile_observe (gpointer profiler, const HwEvent *event)
{
  const HwProfiler *self = profiler;

  add_time (self, event);
  self->profile->switches += event->switches;
  if (hw_event_is_exit (event) && !isnan (event->waiting))
    {
      self->profile->waiting += event->waiting * self->unit;
      self->profile->reached++;
    }
  if (hw_event_is_arrival (event))
    slice_at (self->profile, self->lead + event->time * self->unit)->arrivals++;
  else if (hw_event_is_exit (event))
    slice_at (self->profile, self->lead + (event->time - event->sojourn) * self->unit)->in_time +=
        hw_replay_is_in_time (event, self->promise);
  return TRUE;
}

/* A rounding of the clock can put an exit into the slice beside that of its arrival. */
HwSlice
hw_profile_sum (const HwProfile *self, int first, int count)
{
  HwSlice sum = { 0 };

  for (const HwSlice *at = self->slices + first;
       at < self->slices + MIN (first + count, self->count); at++)
    sum = (HwSlice){ sum.time + at->time, sum.arrivals + at->arrivals, sum.in_time + at->in_time,
                     sum.paid + at->paid, sum.busy + at->busy };
  sum.in_time = MIN (sum.in_time, sum.arrivals);
  return sum;
}

/* It is not open just because the last customers are still being served. */
gboolean
hw_profile_is_open (const HwProfile *self, int slice)
{
  return self->slices[slice].arrivals > 0
         || (self->slices[slice].time > 0.99 * self->width
             && self->slices[slice].busy < 0.5 * self->slices[slice].time);
}

int
hw_profile_worst_hour (const HwProfile *self)
{
  double least = INFINITY;
  int worst = 0;

  for (int first = 0; first < self->count; first += self->per_hour)
    {
      const HwSlice hour = hw_profile_sum (self, first, self->per_hour);
      const double rank = hour.arrivals > 0
                              ? hour.in_time / hour.arrivals + 2 * (hour.arrivals < HANDFUL)
                              : INFINITY;

      worst = rank < least ? first : worst;
      least = MIN (least, rank);
    }
  return worst;
}
