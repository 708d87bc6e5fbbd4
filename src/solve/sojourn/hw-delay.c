/* With λ = 1, the time in a state is x(j, b) = (x(j, b − 1) + μ · x(j + 1, b)) / (1 + μ). Both
 * terms lie on the diagonal before that of d = j − b, so a whole diagonal is found at once. */

#include "solve/sojourn/hw-delay.h"

#include <math.h>

#include "numeric/hw-extent.h"
#include "numeric/hw-simd.h"

/* For one state: α(−T)⁻¹, the expected time in it, and α(−T)⁻². Summed over all states they give
 * E(S) and E(S²)/2, and over those with j ≥ 2 the same for the wait. */
typedef struct
{
  double first, second;
} Cell;

/* By b, from −1 on. */
typedef struct
{
  double *first, *second;
} Cells;

typedef struct
{
  Cells diagonals[2]; /* the even and the odd ones */
  int floor_n, ceiling;
  int most_behind; /* before the final row */
  double mu, hold;
} Level;

typedef struct
{
  const HwSteady *steady;
  Level levels[HW_MAX_LEVELS], *top;
  int last_position;
  double ratio; /* of an open level; or 0 */
  Cell *final;  /* by j: the inflow to the final row */

  Cells sums; /* of the waiting states that are solved together */
  Cell waiting, serving;
} Sweep;

static inline void
add (Cell *cell, Cell more, double factor)
{
  cell->first += factor * more.first;
  cell->second += factor * more.second;
}

/* For a state that is left at the rate 1/@hold. */
static inline Cell
solve (Cell inflow, double hold)
{
  const double first = inflow.first * hold + HW_DENORMAL_GUARD;

  return (Cell){ first, (inflow.second + first) * hold };
}

static inline Cell
cell_at (const Level *level, int d, int b)
{
  return (Cell){ level->diagonals[d & 1].first[b], level->diagonals[d & 1].second[b] };
}

static inline void
set_cell (const Level *level, int d, int b, Cell cell)
{
  level->diagonals[d & 1].first[b] = cell.first;
  level->diagonals[d & 1].second[b] = cell.second;
}

/* N = 2b + d */
static inline HwExtent
rows_of (const Sweep *sweep, const Level *level, int d)
{
  return (HwExtent){ MAX (MAX (0, 1 - d), (level->floor_n - d + 1) / 2),
                     MIN (MIN (level->most_behind, sweep->last_position - d),
                          level->ceiling < d ? -1 : (level->ceiling - d) / 2) };
}

G_ALWAYS_INLINE static inline void
solve_together (const Sweep *sweep, const Level *level, int d, HwExtent rows)
{
  const Cells from = level->diagonals[~d & 1], to = level->diagonals[d & 1], sums = sweep->sums;
  const double mu = level->mu, hold = level->hold;

  HW_DISJOINT
  for (ptrdiff_t b = rows.first; b <= rows.last; b++)
    {
      const Cell cell = solve ((Cell){ from.first[b - 1] + mu * from.first[b],
                                       from.second[b - 1] + mu * from.second[b] },
                               hold);

      sums.first[b] += to.first[b] = cell.first;
      sums.second[b] += to.second[b] = cell.second;
    }
}

/* A cell in service, or one that stands for all later positions, or one in a full room. */
static inline void
solve_alone (Sweep *sweep, const Level *level, int d, int b)
{
  const gboolean is_top = level == sweep->top;
  const gboolean is_far = is_top && sweep->ratio > 0 && b + d == sweep->last_position;
  Cell inflow = cell_at (level, d + 1, b - 1);

  /* Nobody arrives in a full room; and at the last position, as many come as arrive. */
  add (&inflow, cell_at (level, d + 1, b), level->mu);
  inflow.first += b == 0 ? hw_steady_entry (sweep->steady, (int) (level - sweep->levels), d) : 0;

  const Cell cell = solve (inflow, is_far || (is_top && 2 * b + d == level->ceiling) ? 1 / level->mu
                                                                                     : level->hold);

  set_cell (level, d, b, cell);
  add (b + d == 1 ? &sweep->serving : &sweep->waiting, cell, is_far ? 1 / (1 - sweep->ratio) : 1);
}

/* Adds what comes from another level to a cell that has been solved. */
static inline void
receive (Sweep *sweep, const Level *level, int d, int b, Cell inflow)
{
  const gboolean is_full = level == sweep->top && 2 * b + d == level->ceiling;
  const Cell more = solve (inflow, is_full ? 1 / level->mu : level->hold);
  Cell cell = cell_at (level, d, b);

  add (&cell, more, 1);
  set_cell (level, d, b, cell);
  add (b + d == 1 ? &sweep->serving : &sweep->waiting, more, 1);
}

/* What leaves the ends of the diagonal @d + 1, for another level or the final row. */
static inline void
hand_over (Sweep *sweep, const Level *level, int d)
{
  const HwExtent rows = rows_of (sweep, level, d + 1);

  if (hw_extent_is_empty (rows))
    return;

  const Cell last = cell_at (level, d + 1, rows.last);
  const gboolean is_at_ceiling = 2 * rows.last + d + 1 == level->ceiling;
  const Level *to = level + (level < sweep->top);

  if (2 * rows.first + d + 1 == level->floor_n && rows.first + d > 0)
    {
      Cell departing = { 0, 0 };

      add (&departing, cell_at (level, d + 1, rows.first), level->mu);
      receive (sweep, level - 1, d, rows.first, departing);
    }
  if (is_at_ceiling == (level == sweep->top))
    return;
  if (rows.last >= to->most_behind)
    add (&sweep->final[rows.last + d + 1], last, 1);
  else if (to != level)
    receive (sweep, to, d, rows.last + 1, last);
}

G_ALWAYS_INLINE static inline void
solve_diagonal (Sweep *sweep, const Level *level, int d)
{
  const HwExtent rows = rows_of (sweep, level, d);

  if (rows.first > rows.last + 1)
    return;
  set_cell (level, d, rows.first - 1, (Cell){ 0, 0 });
  set_cell (level, d, rows.last + 1, (Cell){ 0, 0 });
  if (hw_extent_is_empty (rows))
    return;
  solve_alone (sweep, level, d, rows.first);
  solve_together (sweep, level, d, (HwExtent){ rows.first + 1, rows.last - 1 });
  if (rows.last > rows.first)
    solve_alone (sweep, level, d, rows.last);
}

HW_KERNEL static void
solve_diagonals (Sweep *sweep)
{
  for (int d = sweep->last_position; d >= -sweep->top[-1].most_behind; d--)
    {
      for (const Level *level = sweep->levels; level <= sweep->top; level++)
        solve_diagonal (sweep, level, d);
      for (const Level *level = sweep->levels; level <= sweep->top; level++)
        hand_over (sweep, level, d);
    }
}

/* There, arrivals change nothing. */
static void
solve_final_row (Sweep *sweep)
{
  const double mu = sweep->top->mu;
  Cell cell = { 0, 0 };

  for (int j = sweep->last_position; j >= 1; j--)
    {
      const double kept = j == sweep->last_position ? 1 - sweep->ratio : 1;
      Cell inflow = sweep->final[j];

      if (sweep->top->most_behind < 0)
        inflow.first += hw_steady_entry (sweep->steady, (int) (sweep->top - sweep->levels), j);
      add (&inflow, cell, mu);
      cell = solve (inflow, 1 / (kept * mu));
      add (j == 1 ? &sweep->serving : &sweep->waiting, cell, 1 / kept);
    }
}

static HwMoments
moments (Cell sum, double lambda)
{
  return (HwMoments){ sum.first / lambda, sqrt (2 * sum.second - sum.first * sum.first) / lambda };
}

HwDelay
hw_delay_compute (const HwSteady *steady)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model), last = hw_steady_last_position (steady);
  const ptrdiff_t stride = model->policy.upper[top - 1] + 3;
  g_autofree double *memory = g_new0 (double, (4 * model->pool.n_levels + 2) * stride);
  g_autofree Cell *final = g_new0 (Cell, last + 1);
  Sweep sweep = { steady, .top = &sweep.levels[top],
                  last,   model->pool.capacity > 0 ? 0 : hw_model_load (model, top),
                  final,  { memory, memory + stride } };
  double *cells = memory + 2 * stride + 1;

  for (int m = 0; m <= top; m++, cells += 4 * stride)
    sweep.levels[m] = (Level){
      { { cells, cells + stride }, { cells + 2 * stride, cells + 3 * stride } },
      hw_model_floor (model, m),
      hw_model_is_open (model, m) ? G_MAXINT / 2 : hw_model_ceiling (model, m),
      m == top ? model->policy.lower[top - 1] - 2 : model->policy.upper[m] - 1,
      1 / hw_model_load (model, m),
      hw_model_load (model, m) / (1 + hw_model_load (model, m)),
    };
  solve_diagonals (&sweep);
  solve_final_row (&sweep);

  for (int b = 0; b < stride; b++)
    add (&sweep.waiting, (Cell){ sweep.sums.first[b], sweep.sums.second[b] }, 1);
  add (&sweep.serving, sweep.waiting, 1);
  return (HwDelay){ moments (sweep.serving, model->workload.lambda),
                    moments (sweep.waiting, model->workload.lambda) };
}
