/* Storage for the probabilities of one tile at one level: a row of eight positions for each N, in
 * each buffer of the level's HwStepPlan. Between rounds of steps, phase p is in buffer p.
 *
 * The lumped chain, which has no N, keeps a row for each tile in the same layout. */

#pragma once

#include "solve/sojourn/hw-step-plan.h"

typedef struct
{
  gpointer memory;
  double *cells;    /* of row 0 in buffer 0, which need not exist */
  ptrdiff_t stride; /* from one buffer to the next */
  HwExtent rows;    /* all others are 0 */
} HwTileStore;

#define HW_NO_TILE_STORE ((HwTileStore){ .rows = HW_NO_EXTENT })

/* Makes room for these @rows, and for one more at either end. */
static inline void
hw_tile_store_allocate (HwTileStore *self, const HwStepPlan *plan, HwExtent rows)
{
  self->stride = (ptrdiff_t) (rows.last + 3 - rows.first) * HW_BLOCK;
  self->memory = g_new0 (double, plan->n_buffers * self->stride + HW_BLOCK);
  self->cells = hw_align (self->memory) + (ptrdiff_t) (1 - rows.first) * HW_BLOCK;
}

static inline double *
hw_tile_store_at (const HwTileStore *self, int buffer, int row)
{
  return self->cells + buffer * self->stride + (ptrdiff_t) row * HW_BLOCK;
}

G_ALWAYS_INLINE static inline double
hw_row_dot (const double *row, const double *weights)
{
  const HwHalfBlock *a = (const HwHalfBlock *) row, *b = (const HwHalfBlock *) weights;
  const HwHalfBlock sums = a[0] * b[0] + a[1] * b[1];

  return (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

G_ALWAYS_INLINE static inline void
hw_row_add (double *restrict to, const double *restrict from, double factor)
{
  HW_FOR_LANES (i, HW_BLOCK)
    to[i] += factor * from[i];
}

/* Adds the first @count lanes of a row to @to, and empties them. A mask avoids a branch. */
G_ALWAYS_INLINE static inline void
hw_row_move (double *restrict to, double *restrict from, int count)
{
  static const double ones[2 * HW_BLOCK] = { 1, 1, 1, 1, 1, 1, 1, 1 };
  const double *mask = ones + HW_BLOCK - MIN (count, HW_BLOCK);

  HW_FOR_LANES (i, HW_BLOCK)
    {
      to[i] += mask[i] * from[i];
      from[i] -= mask[i] * from[i];
    }
}

/* The probability in one @row of a @tile, in all phases, with any geometric tail beyond it. */
G_ALWAYS_INLINE static inline double
hw_tile_store_mass (const HwTileStore *self, const HwStepPlan *plan, int tile, int row)
{
  const HwTaggedChain *chain = plan->chain;
  const int last_phase = plan->level->n_phases - 1;
  HwHalfBlock sums = { 0 };
  double beyond = 0;

  if (tile == plan->tail_tile)
    beyond = hw_tile_store_at (self, last_phase, row)[hw_lane_of (chain, chain->last_position)]
             * chain->tail_ratio / (1 - chain->tail_ratio);
  for (int p = 0; p <= last_phase; p++)
    {
      const HwHalfBlock *halves = (const HwHalfBlock *) hw_tile_store_at (self, p, row);

      sums += halves[0] + halves[1];
    }
  return beyond + (sums[0] + sums[2]) + (sums[1] + sums[3]);
}

G_ALWAYS_INLINE static inline void
hw_tile_store_clear_row (const HwTileStore *self, const HwStepPlan *plan, int row)
{
  const HwTileStore store = *self; /* a copy, which the writes cannot alias */

  for (int buffer = plan->n_buffers - 1; buffer >= 0; buffer--)
    memset (hw_tile_store_at (&store, buffer, row), 0, sizeof (HwBlock));
}

/* Empties the positions of a @tile that are both safe and in service, and returns their mass. @odd
 * is whether an odd number of steps has been taken. */
G_ALWAYS_INLINE static inline double
hw_tile_store_take_safe (const HwTileStore *self, const HwStepPlan *plan, int tile, HwExtent rows,
                         int odd)
{
  const int first = hw_tile_start (plan->chain, tile);
  double sums[HW_BLOCK] = { 0 };

  for (int p = 0; p < plan->level->n_phases; p++)
    {
      const int count = MIN (plan->level->phases[p].servers + 1, plan->chain->first_unsafe) - first;
      double *row = hw_tile_store_at (self, plan->buffers[p][odd], rows.first);

      for (int n = rows.first; n <= rows.last && count > 0; n++, row += HW_BLOCK)
        hw_row_move (sums, row, count);
    }
  return hw_block_sum (sums);
}
