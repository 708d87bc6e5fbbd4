/* The sweep of hw-delay.c, for the discounted time in each state:
 *
 *   x(j, b) = (x(j, b − 1) + μ · x(j + 1, b)) / (s + 1 + μ)
 *
 * Beside each batch runs one real number that bounds it, its size: the same recurrence in absolute
 * values. At a high frequency that shrinks with each move, and so does what the moves to come will
 * leave of it. Then little of the plane is swept.
 *
 * As in hw-chain.c, what is unlikely to change its level moves to a line, where only j counts. */

#include "solve/tuned/hw-transform.h"

#include "base/hw-simd.h"
#include "solve/hw-extent.h"
#include "solve/tuned/hw-chain.h"
#include "solve/tuned/hw-risk.h"

/* By position: the inflow, and then its result. */
typedef struct
{
  HwBatch *cells;
  double *sizes;
  HwExtent live; /* all others are 0 */
  HwHold hold;
} Row;

typedef struct
{
  Row row; /* that of one b after another */
  Row line;
  double *entries;
  HwRisks risks;
  int floor_n, last_position;
  double mu;
} Level;

/* The most that is left of a size by the time its customer is in service. */
typedef struct
{
  double in_all;
  double on_any_path;
} Left;

typedef struct
{
  Level levels[HW_MAX_LEVELS], *top;
  gpointer memory;
  double negligible;

  /* Without a capacity, this stands for the top level's positions after its last. */
  HwBatch far;
  double far_entry, far_size;
  gboolean is_open;

  gboolean is_real;
  Left *left; /* by position */
  HwTransforms *result;
} Sweeper;

static gpointer
begin (gconstpointer chain, double negligible)
{
  const HwSteady *steady = chain;
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model), last = hw_steady_last_position (steady);
  Sweeper *self = g_aligned_alloc0 (1, sizeof (Sweeper), _Alignof(Sweeper));
  gsize n_cells = 0;

  self->top = &self->levels[top];
  self->negligible = negligible;
  self->is_open = model->capacity == 0;
  self->far_entry = self->is_open ? hw_steady_entry (steady, top, last) : 0;
  self->left = g_new (Left, last + 1);
  for (int m = 0; m <= top; m++)
    {
      Level *level = &self->levels[m];
      const gboolean is_open = hw_model_is_open (model, m);

      level->floor_n = hw_model_floor (model, m);
      level->last_position = m < top ? model->upper[m] : last - is_open;
      level->mu = 1 / model->rho[m];
      level->entries = g_new0 (double, 3L * (level->last_position + 1));
      level->row.sizes = level->entries + level->last_position + 1;
      level->line.sizes = level->row.sizes + level->last_position + 1;
      for (int j = MAX (1, level->floor_n); j <= level->last_position; j++)
        level->entries[j] = hw_steady_entry (steady, m, j);
      hw_risks_init (&level->risks, model, m,
                     level->last_position + (is_open ? level->floor_n + HW_RISK_STRIP : 0));
      n_cells += 2 * ((gsize) level->last_position + 1);
    }

  self->memory = g_malloc0_n (n_cells + 1, sizeof (HwBatch));

  HwBatch *cells = (HwBatch *) hw_align (self->memory);

  for (Level *level = self->levels; level <= self->top; level++)
    {
      level->row.cells = cells;
      level->line.cells = cells + level->last_position + 1;
      level->row.live = level->line.live = HW_NO_EXTENT;
      cells = level->line.cells + level->last_position + 1;
    }
  return self;
}

static void
end (gpointer sweeper)
{
  Sweeper *self = sweeper;

  for (Level *level = self->levels; level <= self->top; level++)
    {
      g_free (level->entries);
      hw_risks_clear (&level->risks);
    }
  g_free (self->left);
  g_free (self->memory);
  g_aligned_free (self);
}

G_ALWAYS_INLINE static inline void
clear (Row *row, int position)
{
  hw_batch_fill (&row->cells[position], 0);
  row->sizes[position] = 0;
}

/* Where an inflow of this @size belongs: in the row of @level, in its line, or nowhere. A real s
 * may lie beyond the pole of a lower line. */
G_ALWAYS_INLINE static inline Row *
choose_row (Sweeper *self, Level *level, int position, int behind, double size)
{
  const Left left = self->left[position];

  if (size * left.in_all < self->negligible)
    {
      self->result->dropped += size * left.in_all;
      return NULL;
    }

  const double error = 2 * size * left.on_any_path
                       * hw_risks_at (&level->risks, behind / HW_RISK_STRIP, position + behind);

  if (error >= self->negligible || (self->is_real && level < self->top))
    return &level->row;
  self->result->dropped += error;
  return &level->line;
}

/* Adds @factor times a batch to a @row, which may be NULL. */
G_ALWAYS_INLINE static inline void
deliver (Row *row, int position, const HwBatch *batch, double factor, double size)
{
  if (row == NULL)
    return;
  hw_batch_add (&row->cells[position], batch, factor);
  row->sizes[position] += size;
  hw_extent_include (&row->live, position);
}

/* Empties a position of the row, if it can do without it. */
G_ALWAYS_INLINE static inline gboolean
dismiss (Sweeper *self, Level *level, int position, int behind)
{
  Row *row = &level->row, *to = choose_row (self, level, position, behind, row->sizes[position]);

  if (to == row)
    return FALSE;
  deliver (to, position, &row->cells[position], 1, row->sizes[position]);
  clear (row, position);
  return TRUE;
}

G_ALWAYS_INLINE static inline void
trim (Sweeper *self, Level *level, int behind)
{
  HwExtent live = level->row.live;

  while (live.first <= live.last && dismiss (self, level, live.last, behind))
    live.last--;
  while (live.first < live.last && dismiss (self, level, live.first, behind))
    live.first++;
  level->row.live = hw_extent_is_empty (live) ? HW_NO_EXTENT : live;
}

/* Returns the last position of which anything is left. */
static int
tabulate_left (Sweeper *self)
{
  Left factor = { 0, 0 }, left = { 1, 1 };
  int j = 0;

  for (const Level *level = self->levels; level <= self->top; level++)
    {
      const double hold = level->row.hold.size;

      factor.in_all = MAX (factor.in_all, level->mu * hold / (1 - hold));
      factor.on_any_path = MAX (factor.on_any_path, (1 + level->mu) * hold);
    }
  while (j < self->top->last_position + self->is_open && left.in_all >= self->negligible)
    {
      self->left[++j] = left;
      left = (Left){ left.in_all * factor.in_all, left.on_any_path * factor.on_any_path };
    }
  self->result->dropped += left.in_all < self->negligible ? left.in_all : 0;
  return j;
}

G_ALWAYS_INLINE static inline void
enter (Sweeper *self, Level *level, int last)
{
  for (int j = MAX (1, level->floor_n); j <= MIN (last, level->last_position); j++)
    {
      Row *row = choose_row (self, level, j, 0, level->entries[j]);

      if (row == NULL)
        continue;
      hw_batch_fill (&row->cells[j], level->entries[j]);
      row->sizes[j] = level->entries[j];
      hw_extent_include (&row->live, j);
    }
}

/* Solves some @positions in place. What comes from above them is part of their inflow. */
HW_KERNEL static void
solve (Sweeper *self, const Level *level, Row *row, const HwHold *hold, HwExtent positions)
{
  const double mu = level->mu, kept = hold->size, onward = kept * mu;
  const HwBatch value = hold->value;
  HwBatch above = { { 0 }, { 0 } }, *cells = row->cells;
  double size = 0, *sizes = row->sizes;

  if (self->is_real)
    for (int j = positions.last; j >= positions.first; j--)
      {
        hw_batch_pass (&cells[j], &above, mu, &value, TRUE, &above);
        size = sizes[j] = kept * sizes[j] + onward * size;
      }
  else
    for (int j = positions.last; j >= positions.first; j--)
      {
        hw_batch_pass (&cells[j], &above, mu, &value, FALSE, &above);
        size = sizes[j] = kept * sizes[j] + onward * size;
      }

  if (positions.first <= 2 && positions.last >= 2)
    hw_batch_add (&self->result->waiting, &cells[2], mu);
  if (positions.first == 1)
    hw_batch_add (&self->result->sojourn, &cells[1], mu);
}

/* Hands the departures from a @position on, to the same level or from its floor to the one below.
 */
G_ALWAYS_INLINE static inline void
depart (Sweeper *self, Level *level, int position, int behind)
{
  if (position == 1)
    return;

  const double size = level->row.sizes[position] * level->mu;
  Row *to =
      choose_row (self, level - (position + behind == level->floor_n), position - 1, behind, size);

  deliver (to, position - 1, &level->row.cells[position], level->mu, size);
}

G_ALWAYS_INLINE static inline void
sweep_row (Sweeper *self, Level *level, int behind)
{
  Row *row = &level->row;
  const int last = row->live.last;
  const gboolean is_at_ceiling =
      last + behind == level->last_position && (level < self->top || !self->is_open);
  int solved = last + 1;

  /* In a full room, only a departure counts. */
  if (is_at_ceiling && level == self->top)
    {
      solve (self, level, row, &level->line.hold, (HwExtent){ last, last });
      depart (self, level, --solved, behind);
    }
  while (row->live.first < solved)
    {
      solve (self, level, row, &row->hold, (HwExtent){ row->live.first, solved - 1 });
      solved = row->live.first;
      depart (self, level, solved, behind);
    }

  if (is_at_ceiling && level < self->top)
    deliver (choose_row (self, level + 1, last, behind + 1, row->sizes[last]), last,
             &row->cells[last], 1, row->sizes[last]);
  if (is_at_ceiling)
    clear (row, row->live.last--);
  trim (self, level, behind + 1);
}

/* They are left at the rate λ by arrivals, and at μ − λ by departures. */
G_ALWAYS_INLINE static inline void
sweep_far (Sweeper *self, int behind)
{
  Level *top = self->top;
  static const HwBatch nothing;
  const double all = self->far_size * top->mu / (top->mu - 1);

  if (all < self->negligible)
    {
      self->result->dropped += all;
      self->far_size = 0;
      return;
    }
  hw_batch_pass (&self->far, &nothing, 0, &top->line.hold.value, FALSE, NULL);
  self->far_size *= top->line.hold.size;

  const double size = self->far_size * top->mu;

  deliver (choose_row (self, top, top->last_position, behind, size), top->last_position, &self->far,
           top->mu, size);
}

HW_KERNEL static void
sweep (gpointer sweeper, const HwBatch *s, double complex guide, HwTransforms *result)
{
  Sweeper *self = sweeper;
  Level *const levels = self->levels, *const top = self->top;

  *result = (HwTransforms){ .dropped = 0 };
  self->result = result;
  self->is_real = guide == 0;

  for (Level *level = levels; level <= top; level++)
    {
      hw_hold_set (&level->row.hold, s, guide, 1 + level->mu);
      hw_hold_set (&level->line.hold, s, guide, level->mu);
    }

  const int last = tabulate_left (self);

  for (Level *level = levels; level <= top; level++)
    enter (self, level, last);
  self->far_size = last > top->last_position ? self->far_entry : 0;
  hw_batch_fill (&self->far, self->far_entry);

  for (int behind = 0, n_swept = 1; n_swept > 0; behind++)
    {
      n_swept = behind < top->floor_n - 1 && self->far_size > 0;
      if (n_swept > 0)
        sweep_far (self, behind);
      for (Level *level = top; level >= levels; level--)
        if (!hw_extent_is_empty (level->row.live))
          {
            sweep_row (self, level, behind);
            n_swept++;
          }
    }

  for (Level *level = levels; level <= top; level++)
    if (!hw_extent_is_empty (level->line.live))
      {
        solve (self, level, &level->line, &level->line.hold,
               (HwExtent){ 1, level->line.live.last });
        for (int j = 1; j <= level->line.live.last; j++)
          clear (&level->line, j);
        level->line.live = HW_NO_EXTENT;
      }
}

HwTransformable
hw_transform_of (const HwSteady *steady)
{
  const HwModel *model = &steady->model;
  const int last = hw_steady_last_position (steady);
  HwTransformable self = { steady,
                           begin,
                           end,
                           sweep,
                           1 / model->rho[hw_model_top (model)],
                           hw_chain_rate (model),
                           2 * MIN (steady->averages.mean_n, last),
                           2.0 * last * model->n_levels };

  for (int m = 0; m < model->n_levels; m++)
    self.slowest = MIN (self.slowest, 1 + 1 / model->rho[m]);
  return self;
}
