#include "simulate/hw-staffing.h"

void
hw_staffing_init (HwStaffing *self, double now, double from, double to)
{
  *self = (HwStaffing){ from, (to - from) / HW_N_SLICES, now, now };
}

/* How much of the time from @from to @to lies in it. */
static double
overlap (const HwStaffing *self, int slice, double from, double to)
{
  return MIN (to, self->from + (slice + 1) * self->width)
         - MAX (from, self->from + slice * self->width);
}

void
hw_staffing_add (HwStaffing *self, double time, HwServers servers)
{
  const double first = CLAMP ((self->end - self->from) / self->width, 0, HW_N_SLICES),
               last = MIN ((time - self->from) / self->width, HW_N_SLICES - 1);

  for (int slice = (int) first; slice <= last; slice++)
    {
      const double length = MAX (0, overlap (self, slice, self->end, time));

      self->areas[slice][HW_STAFF_ASKED] += length * servers.asked;
      self->areas[slice][HW_STAFF_READY] += length * servers.ready;
      self->areas[slice][HW_STAFF_BUSY] += length * servers.busy;
    }
  self->end = time;
}

void
hw_staffing_scroll (HwStaffing *self, double time)
{
  const double beyond = (time - self->from) / self->width - HW_N_SLICES;

  if (beyond <= 0)
    return;

  const double shift = floor (beyond + HW_N_SLICES / 4.0);
  const gsize kept = (gsize) MAX (0, HW_N_SLICES - shift);

  memmove (self->areas, self->areas + HW_N_SLICES - kept, kept * sizeof self->areas[0]);
  memset (self->areas + kept, 0, (HW_N_SLICES - kept) * sizeof self->areas[0]);
  self->from += shift * self->width;
}

double
hw_staffing_mean (const HwStaffing *self, int slice, HwStaff what)
{
  const double length = overlap (self, slice, self->begun, self->end);

  return length > 1e-9 * self->width ? self->areas[slice][what] / length : NAN;
}
