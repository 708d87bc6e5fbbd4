#include "simulate/hw-look-window.h"

#include "simulate/hw-poller.h"

typedef struct
{
  double time; /* of the last look that wanted it */
  int wanted;
} Entry;

static Entry *
entry_at (const HwLookWindow *self, guint index)
{
  return &g_array_index (self->entries, Entry, index);
}

HwLookWindow
hw_look_window (double length, int sign)
{
  return (HwLookWindow){ length, sign, g_array_new (FALSE, FALSE, sizeof (Entry)) };
}

void
hw_look_window_unshare (HwLookWindow *self)
{
  self->entries = g_array_copy (self->entries);
}

void
hw_look_window_clear (HwLookWindow *self)
{
  g_array_unref (self->entries);
}

void
hw_look_window_restart_clock (HwLookWindow *self, double now)
{
  for (guint i = self->first; i < self->entries->len; i++)
    entry_at (self, i)->time -= now;
}

void
hw_look_window_extend (HwLookWindow *self, double time)
{
  if (self->entries->len > 0)
    entry_at (self, self->entries->len - 1)->time =
        MAX (entry_at (self, self->entries->len - 1)->time, time);
}

int
hw_look_window_add (HwLookWindow *self, double now, int wanted)
{
  guint last = self->entries->len;

  while (last > self->first
         && self->sign * entry_at (self, last - 1)->wanted <= self->sign * wanted)
    last--;
  if (last + 1 != self->entries->len)
    g_array_set_size (self->entries, last + 1);
  *entry_at (self, last) = (Entry){ now, wanted };

  while (self->first < last
         && hw_time_has_reached (now, entry_at (self, self->first)->time, self->length))
    self->first++;
  if (2 * self->first > last)
    {
      g_array_remove_range (self->entries, 0, self->first);
      self->first = 0;
    }
  return entry_at (self, self->first)->wanted;
}

double
hw_look_window_expiry (const HwLookWindow *self)
{
  return self->first + 1 < self->entries->len ? entry_at (self, self->first)->time + self->length
                                              : INFINITY;
}
