#include "log/read/hw-log-calendar.h"

#include <math.h>

#include "base/hw-number.h"

#define SUNDAY 6
#define SHORT_GAP 300 /* seconds; with more, an hour without arrivals is no surprise */

static void
add_mark (HwOffsets *self, HwOffset mark)
{
  if (self->count < HW_MAX_OFFSETS)
    self->marks[self->count] = mark;
  self->count++;
}

void
hw_offsets_add (HwOffsets *self, double time, double offset)
{
  if (self->count > 0 && offset != self->last.offset)
    add_mark (self, self->last);
  if (self->count == 0 || offset != self->last.offset)
    add_mark (self, (HwOffset){ time, offset });
  self->last = (HwOffset){ time, offset };
}

/* Early on a Sunday in spring or autumn, as in Europe, America and Australasia. */
static gboolean
may_change (double local)
{
  const GDate date = hw_clock_date (local);
  const int month = (int) g_date_get_month (&date);
  const double since = fmod (local, HW_WEEK) - SUNDAY * HW_DAY;

  return since >= 0 && since < 4.5 * HW_HOUR
         && (month == 3 || month == 4 || (month >= 9 && month <= 11));
}

void
hw_offsets_add_local (HwOffsets *self, double local)
{
  const double step = local - self->last_local;

  if (step <= -HW_HOUR / 2 && step > -HW_HOUR && may_change (local))
    self->jump_back = local;
  if (step >= HW_HOUR && step <= 1.5 * HW_HOUR && may_change (local))
    self->jump_on = local;
  self->last_local = local;
}

static int
compare_marks (gconstpointer a, gconstpointer b)
{
  return hw_number_compare (&((const HwOffset *) a)->time, &((const HwOffset *) b)->time);
}

HwCalendar
hw_calendar_new (HwOffsets *offsets, HwClock first, double start, double mean_gap)
{
  const gsize count = offsets->count <= HW_MAX_OFFSETS ? offsets->count : 1;
  const HwOffset *marks = offsets->marks;

  qsort (offsets->marks, count, sizeof (HwOffset), compare_marks);

  HwCalendar self = { hw_clock_after (first, start + marks[0].offset),
                      offsets->count == 1 && marks[0].offset == 0 };

  if (self.start.kind == HW_CLOCK_NONE)
    self.start.time = 0;
  else if (self.start.kind == HW_CLOCK_TIME)
    self.start.time -= HW_DAY * floor (self.start.time / HW_DAY);
  for (gsize i = 1; i < count; i++)
    if (marks[i].offset != marks[i - 1].offset)
      self.changes[self.n_changes++] =
          (HwOffset){ marks[i].time - start, marks[i].offset - marks[0].offset };
  if (self.start.kind == HW_CLOCK_DATE)
    self.unseen_change = offsets->jump_back > 0 ? offsets->jump_back
                         : mean_gap < SHORT_GAP ? offsets->jump_on
                                                : 0;
  return self;
}

double
hw_calendar_next_change (const HwCalendar *self, double time)
{
  for (int i = 0; i < self->n_changes; i++)
    if (self->changes[i].time > time)
      return self->changes[i].time;
  return INFINITY;
}

double
hw_calendar_local (const HwCalendar *self, double time)
{
  int count = self->n_changes;

  while (count > 0 && self->changes[count - 1].time > time)
    count--;
  return self->start.time + time + (count > 0 ? self->changes[count - 1].offset : 0);
}
