#include "simulate/hw-trace.h"

#include <math.h>

#define MOST_KEPT 3

struct HwTrace
{
  GArray *points;
  double from, to, width;

  double slice; /* that is open; −1 for all before the view */
  guint first;  /* the index of its first point */
  gsize count;
  HwPathPoint before, peak, last;
  double peak_end; /* NaN while it lasts */
};

HwTrace *
hw_trace_new (double from, double to, int n_slices)
{
  const HwTrace trace = { g_array_new (FALSE, FALSE, sizeof (HwPathPoint)), from, to,
                          (to - from) / n_slices, -1 };

  return g_memdup2 (&trace, sizeof trace);
}

void
hw_trace_free (HwTrace *self)
{
  g_array_unref (self->points);
  g_free (self);
}

static void
append_at (HwTrace *self, HwPathPoint point, double time)
{
  point.time = time;
  g_array_append_val (self->points, point);
}

static void
close_slice (HwTrace *self)
{
  if (self->count > MOST_KEPT)
    g_array_set_size (self->points, self->first);
  if (self->count > MOST_KEPT && self->slice < 0)
    append_at (self, self->last, self->last.time);
  else if (self->count > MOST_KEPT)
    {
      append_at (self, self->peak, self->peak.time);
      if (!isnan (self->peak_end))
        {
          append_at (self, self->before, self->peak_end);
          append_at (self, self->last,
                     MIN (self->to, self->from + (self->slice + 1) * self->width));
        }
    }
  self->first = self->points->len;
  self->count = 0;
  self->before = self->last;
}

void
hw_trace_add (HwTrace *self, HwPathPoint point)
{
  const double slice = MAX (-1, floor ((point.time - self->from) / self->width));

  if (point.time > self->to)
    return;
  if (slice != self->slice)
    close_slice (self);

  if (self->count == 0 || point.n > self->peak.n)
    {
      self->peak = point;
      self->peak_end = NAN;
    }
  else if (isnan (self->peak_end))
    self->peak_end = point.time;
  if (++self->count <= MOST_KEPT)
    g_array_append_val (self->points, point);
  self->slice = slice;
  self->last = point;
}

GArray *
hw_trace_finish (HwTrace *self)
{
  close_slice (self);
  return g_array_ref (self->points);
}
