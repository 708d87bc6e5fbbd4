#include "log/read/hw-arrival-bins.h"

#include <math.h>

/* Of a bin. An arrival on an edge belongs to the later one, however it is rounded. */
#define NUDGE 1e-6

static HwBins *
bins_new (double from, double length, double width)
{
  const gsize count = (gsize) MAX (1, ceil (length / width - NUDGE));
  HwBins *self = g_malloc0 (sizeof (HwBins) + count * sizeof (HwBin));

  self->from = from;
  self->width = width;
  self->count = count;
  return self;
}

static inline gsize
index_at (const HwBins *self, double time)
{
  const double place = (time - self->from) * (1 / self->width) + NUDGE;

  return place <= 0 ? 0 : (gsize) MIN ((gssize) place, (gssize) self->count - 1);
}

/* Open time, over which @count are spread evenly. */
static void
add_stretch (HwBins *self, double from, double to, double count)
{
  const gsize first = index_at (self, from), last = index_at (self, to);

  for (gsize i = first; i <= last && to > from; i++)
    {
      const double edge = self->from + (double) i * self->width;
      const double length =
          MAX (0, (i < last ? edge + self->width : to) - (i > first ? edge : from));

      self->bins[i].length += length;
      self->bins[i].count += count * length / (to - from);
    }
}

/* Their times are later by @shift in the bins. */
static void
add_arrivals (HwBins *self, const HwLogged *at, const HwLogged *end, double shift)
{
  while (at < end)
    {
      const HwLogged *first = at++;
      const gsize index = index_at (self, first->arrival + shift);
      const double edge = self->from + ((double) index + 1 - NUDGE) * self->width - shift;
      gssize stride = 1;

      /* By strides that double and then halve: a bin may have one arrival or a million. */
      for (; stride <= end - at && at[stride - 1].arrival < edge; stride *= 2)
        at += stride;
      for (; stride > 0; stride /= 2)
        at += stride <= end - at && at[stride - 1].arrival < edge ? stride : 0;
      self->bins[index].count += (double) (at - first);
    }
}

/* Without a @calendar, closed time is cut out. */
static HwBins *
fill (HwBins *self, const HwRecord *record, const HwCalendar *calendar)
{
  double begun = calendar != NULL ? hw_calendar_local (calendar, 0) : 0, time = begun;

  for (const HwCounted *at = record->intervals;
       at != NULL && at < record->intervals + record->n_intervals; at++)
    {
      begun = calendar != NULL ? hw_calendar_local (calendar, at->from) : time;
      time = begun + at->to - at->from;
      add_stretch (self, begun, time, at->count);
    }
  if (record->customers == NULL)
    return self;

  /* From one customer to the end of closed time, or to a change of the clocks. */
  for (const HwLogged *at = record->customers, *last = at + record->count - 1; at < last;)
    {
      const double shift = time - at->arrival,
                   change = calendar != NULL ? hw_calendar_next_change (calendar, at->arrival)
                                             : INFINITY;
      const HwLogged *first = at + 1;

      if (isinf (record->closed_after) && isinf (change))
        at = last;
      while (at < last && at[1].arrival - at->arrival <= record->closed_after
             && at[1].arrival < change)
        at++;
      add_arrivals (self, first, at + 1, shift);
      time = at->arrival + shift;
      if (at++ == last)
        break;

      const double gap = at->arrival - at[-1].arrival;

      add_stretch (self, begun, time, 0);
      time = calendar != NULL ? hw_calendar_local (calendar, at->arrival) : time;
      begun = time - (gap > record->closed_after ? 0 : gap);
      self->bins[index_at (self, time)].count += gap <= record->closed_after;
    }
  add_stretch (self, begun, time, 0);
  return self;
}

HwBins *
hw_bins_of_open_time (const HwRecord *record, double span, double width)
{
  return fill (bins_new (0, span, width), record, NULL);
}

HwBins *
hw_bins_of_local_time (const HwRecord *record, const HwCalendar *calendar, double width)
{
  const double from = HW_DAY * floor (calendar->start.time / HW_DAY);

  return fill (
      bins_new (from, hw_calendar_local (calendar, hw_record_end (record)) + HW_HOUR - from, width),
      record, calendar);
}

HwBins *
hw_bins_fold (const HwBins *local, double period)
{
  HwBins *self = bins_new (0, period, local->width);

  for (gsize i = 0; i < local->count; i++)
    {
      HwBin *bin = &self->bins[index_at (self, fmod (hw_bins_middle (local, i), period))];

      bin->count += local->bins[i].count;
      bin->length += local->bins[i].length;
    }
  return self;
}
