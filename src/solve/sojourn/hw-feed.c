#include "solve/sojourn/hw-feed.h"

#include "solve/sojourn/hw-sheet.h"

void
hw_feed_init (HwFeed *self, const HwSchedule *schedule, int last)
{
  *self = (HwFeed){ .stride = (ptrdiff_t) (last + 1) * HW_BLOCK };
  for (const HwPass *pass = schedule->passes; pass < schedule->end; pass++)
    self->n_passes += pass->serve > 0;
  self->memory = g_new0 (double, self->n_passes * self->stride + HW_BLOCK);
  self->cells = hw_align (self->memory);
  for (int step = 0; step < HW_ROUND; step++)
    self->rows[step] = HW_NO_EXTENT;
}

void
hw_feed_clear (HwFeed *self)
{
  g_free (self->memory);
}

static HwExtent
all_rows (const HwFeed *self)
{
  HwExtent rows = HW_NO_EXTENT;

  for (int step = 0; step < HW_ROUND; step++)
    rows = hw_extent_join (rows, self->rows[step]);
  return rows;
}

void
hw_feed_empty (HwFeed *self)
{
  const HwExtent rows = all_rows (self);

  for (int pass = 0; pass < self->n_passes && !hw_extent_is_empty (rows); pass++)
    memset (hw_feed_at (self, pass, rows.first), 0,
            (gsize) (rows.last + 1 - rows.first) * sizeof (HwBlock));
  for (int step = 0; step < HW_ROUND; step++)
    self->rows[step] = HW_NO_EXTENT;
}

HW_KERNEL static void
add_rows (HwFeed *self, const HwFeed *other, HwExtent rows, int last)
{
  for (int pass = 0; pass < self->n_passes; pass++)
    {
      _Alignas(sizeof (HwBlock)) double later[HW_BLOCK] = { 0 };

      for (int n = rows.first; n <= MIN (rows.last, last); n++)
        hw_row_add (hw_feed_at (self, pass, n), hw_feed_at (other, pass, n), 1);
      if (rows.last <= last)
        continue;
      for (int n = MAX (rows.first, last + 1); n <= rows.last; n++)
        hw_row_add (later, hw_feed_at (other, pass, n), 1);
      hw_row_add (hw_feed_at (self, pass, last), later, 1);
    }
}

gboolean
hw_feed_copy (HwFeed *self, const HwFeed *other, int last)
{
  const HwExtent rows = all_rows (other);

  if (hw_extent_is_empty (rows))
    return FALSE;
  add_rows (self, other, rows, last);
  for (int step = 0; step < HW_ROUND; step++)
    if (!hw_extent_is_empty (other->rows[step]))
      self->rows[step] =
          (HwExtent){ MIN (other->rows[step].first, last), MIN (other->rows[step].last, last) };
  return TRUE;
}
