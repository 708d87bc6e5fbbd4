#include "model/hw-shifts.h"

#include <math.h>

#include "base/hw-memo.h"

const HwShifts *
hw_shifts_intern (const HwShift *shifts, gsize count)
{
  const gsize size = sizeof (HwShifts) + count * sizeof (HwShift);

  if (count == 0)
    return NULL;

  g_autofree HwShifts *self = g_malloc0 (size);

  self->count = count;
  memcpy (self->shifts, shifts, count * sizeof (HwShift));
  return hw_intern (self, size);
}

int
hw_schedule_count (const HwSchedule *self)
{
  int count = (int) self->shifts->count;

  while (count > 1 && self->period > 0 && self->shifts->shifts[count - 1].time >= self->period)
    count--;
  return count;
}

gboolean
hw_schedule_repeats (const HwSchedule *self)
{
  return self->period > 0 && hw_schedule_count (self) > 1;
}

static HwDuty
make_duty (const HwSchedule *self, double cycle, int index)
{
  const HwShift *shifts = self->shifts->shifts;
  const int last = hw_schedule_count (self) - 1;
  const gboolean repeats = hw_schedule_repeats (self);
  const double end = index < last ? cycle * self->period + shifts[index + 1].time
                     : repeats    ? (cycle + 1) * self->period + shifts[0].time
                                  : INFINITY;

  return (HwDuty){ (int) shifts[index >= 0 ? index
                                : repeats  ? last
                                           : 0]
                       .servers,
                   end - self->lead, cycle, index };
}

HwDuty
hw_schedule_at (const HwSchedule *self, double time)
{
  HwDuty duty = make_duty (
      self, hw_schedule_repeats (self) ? floor ((time + self->lead) / self->period) : 0, -1);

  while (duty.until <= time && duty.index + 1 < hw_schedule_count (self))
    duty = hw_schedule_next (self, duty);
  return duty;
}

HwDuty
hw_schedule_next (const HwSchedule *self, HwDuty duty)
{
  return duty.index + 1 < hw_schedule_count (self) ? make_duty (self, duty.cycle, duty.index + 1)
                                                   : make_duty (self, duty.cycle + 1, 0);
}

double
hw_schedule_lasting_servers (const HwSchedule *self)
{
  const HwShift *shifts = self->shifts->shifts;
  const int last = hw_schedule_count (self) - 1;
  double sum = shifts[last].servers * (self->period - shifts[last].time + shifts[0].time);

  if (!hw_schedule_repeats (self))
    return shifts[last].servers;
  for (int i = 0; i < last; i++)
    sum += shifts[i].servers * (shifts[i + 1].time - shifts[i].time);
  return sum / self->period;
}

double
hw_schedule_last_time (const HwSchedule *self)
{
  return self->shifts->shifts[hw_schedule_count (self) - 1].time;
}
