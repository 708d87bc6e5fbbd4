/* Rows of eight positions, for each plane of one level. */

#pragma once

#include "solve/sojourn/hw-schedule.h"

typedef struct
{
  gpointer memory;
  double *cells;    /* of row 0 in buffer 0, which need not exist */
  ptrdiff_t stride; /* from one buffer to the next */
  HwExtent rows;    /* all others are 0 */
} HwSheet;

#define HW_NO_SHEET ((HwSheet){ .rows = HW_NO_EXTENT })

/* Makes room for these @rows, and for one more at either end. */
static inline void
hw_sheet_open (HwSheet *self, const HwSchedule *schedule, HwExtent rows)
{
  self->stride = (ptrdiff_t) (rows.last + 3 - rows.first) * HW_BLOCK;
  self->memory = g_new0 (double, schedule->n_buffers * self->stride + HW_BLOCK);
  self->cells = hw_align (self->memory) + (ptrdiff_t) (1 - rows.first) * HW_BLOCK;
}

static inline double *
hw_sheet_at (const HwSheet *self, int buffer, int row)
{
  return self->cells + buffer * self->stride + (ptrdiff_t) row * HW_BLOCK;
}

G_ALWAYS_INLINE static inline double
hw_row_weigh (const double *row, const double *weights)
{
  const HwHalfBlock *a = (const HwHalfBlock *) row, *b = (const HwHalfBlock *) weights;
  const HwHalfBlock sums = a[0] * b[0] + a[1] * b[1];

  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

/* Between rounds, each plane is in the buffer of its own number. */
G_ALWAYS_INLINE static inline double
hw_sheet_mass (const HwSheet *self, const HwSchedule *schedule, int strip, HwExtent rows)
{
  const HwStencil *stencil = schedule->stencil;
  HwHalfBlock sums = { 0 };
  double beyond = 0;

  for (int n = rows.first; n <= rows.last && strip == schedule->open_strip; n++)
    beyond += hw_sheet_at (self, 0, n)[hw_stencil_lane_of (stencil, stencil->last_position)]
              * stencil->ratio / (1 - stencil->ratio);
  for (int p = 0; p < schedule->group->n_planes; p++)
    {
      const HwHalfBlock *cells = (const HwHalfBlock *) hw_sheet_at (self, p, rows.first);
      HwHalfBlock own = cells[0] + cells[1];

      for (ptrdiff_t i = 1; i <= rows.last - rows.first; i++)
        own += cells[2 * i] + cells[2 * i + 1];
      sums += own;
    }
  return beyond + (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

G_ALWAYS_INLINE static inline void
hw_sheet_clear_row (const HwSheet *self, const HwSchedule *schedule, int row)
{
  const HwSheet sheet = *self;

  for (int buffer = schedule->n_buffers - 1; buffer >= 0; buffer--)
    memset (hw_sheet_at (&sheet, buffer, row), 0, sizeof (HwBlock));
}

G_ALWAYS_INLINE static inline void
hw_row_add (double *restrict to, const double *restrict from, double factor)
{
  HW_FOR_LANES (i, HW_BLOCK)
    to[i] += factor * from[i];
}

/* Adds all its @rows to one row of another sheet, whose planes are a @stride apart. */
G_ALWAYS_INLINE static inline void
hw_sheet_add_rows (const HwSheet *self, const HwSchedule *schedule, HwExtent rows, double *to,
                   ptrdiff_t stride)
{
  const HwSheet sheet = *self;
  const int n_planes = schedule->group->n_planes;

  for (int p = 0; p < n_planes; p++, to += stride)
    HW_FOR_LANES (i, HW_BLOCK)
      {
        double sum = 0;

        for (int n = 0; n <= rows.last - rows.first; n++)
          sum += hw_sheet_at (&sheet, p, rows.first + n)[i];
        to[i] += sum;
      }
}

/* Adds the first @count lanes of a row to @to, and empties them. */
G_ALWAYS_INLINE static inline void
hw_row_move (double *restrict to, double *restrict from, int count)
{
  static const double ones[2 * HW_BLOCK] = { 1, 1, 1, 1, 1, 1, 1, 1 };
  const double *shares = ones + HW_BLOCK - MIN (count, HW_BLOCK);

  HW_FOR_LANES (i, HW_BLOCK)
    {
      to[i] += shares[i] * from[i];
      from[i] -= shares[i] * from[i];
    }
}

/* Empties the positions of a @strip that are both safe and in service, and returns their mass. */
G_ALWAYS_INLINE static inline double
hw_sheet_absorb (const HwSheet *self, const HwSchedule *schedule, int strip, HwExtent rows, int odd)
{
  const int first = hw_stencil_first_of (schedule->stencil, strip);
  double sums[HW_BLOCK] = { 0 };

  for (int p = 0; p < schedule->group->n_planes; p++)
    {
      const int count =
          MIN (schedule->group->planes[p].servers + 1, schedule->stencil->first_unsafe) - first;
      double *row = hw_sheet_at (self, schedule->buffers[p][odd], rows.first);

      for (int n = rows.first; n <= rows.last && count > 0; n++, row += HW_BLOCK)
        hw_row_move (sums, row, count);
    }
  return hw_block_sum (sums);
}
