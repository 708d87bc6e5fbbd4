/* Storage for the values that one tile hands to the next during uniformisation. hw-halo.h has the
 * layout; the loop in hw-step-kernel.h reads and writes it. */

#include "solve/sojourn/hw-halo.h"

#include "solve/sojourn/hw-tile-store.h"

void
hw_halo_init (HwHalo *self, const HwStepPlan *plan, int last)
{
  *self = (HwHalo){ .stride = (ptrdiff_t) (last + 1) * HW_BLOCK };
  for (const HwPass *pass = plan->passes; pass < plan->end; pass++)
    self->n_passes += pass->serve > 0;
  self->memory = g_new0 (double, self->n_passes * self->stride + HW_BLOCK);
  self->cells = hw_align (self->memory);
  for (int step = 0; step < HW_ROUND; step++)
    self->rows[step] = HW_NO_EXTENT;
}

void
hw_halo_clear (HwHalo *self)
{
  g_free (self->memory);
}

static HwExtent
all_rows (const HwHalo *self)
{
  HwExtent rows = HW_NO_EXTENT;

  for (int step = 0; step < HW_ROUND; step++)
    rows = hw_extent_join (rows, self->rows[step]);
  return rows;
}

void
hw_halo_empty (HwHalo *self)
{
  const HwExtent rows = all_rows (self);

  for (int pass = 0; pass < self->n_passes && !hw_extent_is_empty (rows); pass++)
    memset (hw_halo_at (self, pass, rows.first), 0,
            (gsize) (rows.last + 1 - rows.first) * sizeof (HwBlock));
  for (int step = 0; step < HW_ROUND; step++)
    self->rows[step] = HW_NO_EXTENT;
}

HW_KERNEL static void
add_rows (HwHalo *self, const HwHalo *other, HwExtent rows, int last)
{
  for (int pass = 0; pass < self->n_passes; pass++)
    for (int n = rows.first; n <= rows.last; n++)
      hw_row_add (hw_halo_at (self, pass, MIN (n, last)), hw_halo_at (other, pass, n), 1);
}

gboolean
hw_halo_copy (HwHalo *self, const HwHalo *other, int last)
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
