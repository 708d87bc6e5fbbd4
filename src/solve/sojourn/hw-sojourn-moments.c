/* Solves x · (−T) = α and y · (−T) = x by forward substitution: T is triangular, since the position
 * j only falls and the number behind b only rises. With λ = 1,
 *
 *   x(j, b) = (x(j, b − 1) + μ · x(j + 1, b)) / (1 + μ)
 *
 * and y likewise, with x(j, b) added to its inflow. Both neighbours lie on the diagonal d + 1, if
 * d = j − b. So the states of one diagonal do not depend on each other, and are one vector loop;
 * only its two ends can be special. */

#include "solve/sojourn/hw-sojourn-moments.h"

#include <math.h>

#include "numeric/hw-extent.h"
#include "numeric/hw-simd.h"

/* For one state: x, the expected time in it, and y. Summed over all states they give
 * E(S) and E(S²)/2, and over those with j ≥ 2 the same for the wait. */
typedef struct
{
  double first, second;
} Value;

/* By b, from −1 on. */
typedef struct
{
  double *first, *second;
} Values;

typedef struct
{
  Values diagonals[2]; /* the even and the odd ones */
  int floor_n, ceiling;
  int most_behind; /* a greater b is the next level's, or at the top is lumped */
  double mu, hold; /* the rate of service, and 1 / (1 + μ) */
} Level;

typedef struct
{
  const HwBirthDeath *steady;
  Level levels[HW_MAX_LEVELS], *top;
  int last_position;
  double tail_ratio;  /* ρ of the top level; 0 with a capacity */
  Value *into_lumped; /* by j: the inflow to the lumped states of the top level */

  Values sums; /* over the interior of all diagonals, where the customer always waits */
  Value waiting, serving;
} Solver;

static inline void
add (Value *value, Value more, double factor)
{
  value->first += factor * more.first;
  value->second += factor * more.second;
}

/* For a state that is left at the rate 1/@hold. */
static inline Value
solve (Value inflow, double hold)
{
  const double first = inflow.first * hold + HW_DENORMAL_GUARD;

  return (Value){ first, (inflow.second + first) * hold };
}

static inline Value
value_at (const Level *level, int d, int b)
{
  return (Value){ level->diagonals[d & 1].first[b], level->diagonals[d & 1].second[b] };
}

static inline void
set_value (const Level *level, int d, int b, Value value)
{
  level->diagonals[d & 1].first[b] = value.first;
  level->diagonals[d & 1].second[b] = value.second;
}

/* The values of b on the diagonal @d, where N = 2b + d. */
static inline HwExtent
rows_of (const Solver *self, const Level *level, int d)
{
  return (HwExtent){ MAX (MAX (0, 1 - d), (level->floor_n - d + 1) / 2),
                     MIN (MIN (level->most_behind, self->last_position - d),
                          level->ceiling < d ? -1 : (level->ceiling - d) / 2) };
}

G_ALWAYS_INLINE static inline void
solve_interior (const Solver *self, const Level *level, int d, HwExtent rows)
{
  const Values from = level->diagonals[~d & 1], to = level->diagonals[d & 1], sums = self->sums;
  const double mu = level->mu, hold = level->hold;

  HW_DISJOINT
  for (ptrdiff_t b = rows.first; b <= rows.last; b++)
    {
      const Value value = solve ((Value){ from.first[b - 1] + mu * from.first[b],
                                          from.second[b - 1] + mu * from.second[b] },
                                 hold);

      sums.first[b] += to.first[b] = value.first;
      sums.second[b] += to.second[b] = value.second;
    }
}

/* An end of a diagonal may be in service, or a start with b = 0, or at the last position, which
 * stands for all later ones, or at the capacity. */
static inline void
solve_end (Solver *self, const Level *level, int d, int b)
{
  const gboolean is_top = level == self->top;
  const gboolean is_tail = is_top && self->tail_ratio > 0 && b + d == self->last_position;
  Value inflow = value_at (level, d + 1, b - 1);

  /* Arrivals at the capacity are lost. At the last position, the inflow μρ · x from the tail
   * cancels them. */
  add (&inflow, value_at (level, d + 1, b), level->mu);
  inflow.first += b == 0 ? hw_birth_death_entry (self->steady, (int) (level - self->levels), d) : 0;

  const Value value = solve (
      inflow, is_tail || (is_top && 2 * b + d == level->ceiling) ? 1 / level->mu : level->hold);

  set_value (level, d, b, value);
  add (b + d == 1 ? &self->serving : &self->waiting, value,
       is_tail ? 1 / (1 - self->tail_ratio) : 1);
}

/* Adds what comes from another level to a state that has been solved. */
static inline void
add_crossed (Solver *self, const Level *level, int d, int b, Value inflow)
{
  const gboolean is_full = level == self->top && 2 * b + d == level->ceiling;
  const Value more = solve (inflow, is_full ? 1 / level->mu : level->hold);
  Value value = value_at (level, d, b);

  add (&value, more, 1);
  set_value (level, d, b, value);
  add (b + d == 1 ? &self->serving : &self->waiting, more, 1);
}

/* What leaves the ends of the diagonal @d + 1, for another level or the lumped states. */
static inline void
pass_on_crossings (Solver *self, const Level *level, int d)
{
  const HwExtent rows = rows_of (self, level, d + 1);

  if (hw_extent_is_empty (rows))
    return;

  const Value last = value_at (level, d + 1, rows.last);
  const gboolean is_at_ceiling = 2 * rows.last + d + 1 == level->ceiling;
  const Level *to = level + (level < self->top);

  if (2 * rows.first + d + 1 == level->floor_n && rows.first + d > 0)
    {
      Value departing = { 0, 0 };

      add (&departing, value_at (level, d + 1, rows.first), level->mu);
      add_crossed (self, level - 1, d, rows.first, departing);
    }
  if (is_at_ceiling == (level == self->top))
    return;
  if (rows.last >= to->most_behind)
    add (&self->into_lumped[rows.last + d + 1], last, 1);
  else if (to != level)
    add_crossed (self, to, d, rows.last + 1, last);
}

G_ALWAYS_INLINE static inline void
solve_diagonal (Solver *self, const Level *level, int d)
{
  const HwExtent rows = rows_of (self, level, d);

  if (rows.first > rows.last + 1)
    return;
  set_value (level, d, rows.first - 1, (Value){ 0, 0 });
  set_value (level, d, rows.last + 1, (Value){ 0, 0 });
  if (hw_extent_is_empty (rows))
    return;
  solve_end (self, level, d, rows.first);
  solve_interior (self, level, d, (HwExtent){ rows.first + 1, rows.last - 1 });
  if (rows.last > rows.first)
    solve_end (self, level, d, rows.last);
}

HW_KERNEL static void
solve_diagonals (Solver *self)
{
  for (int d = self->last_position; d >= -self->top[-1].most_behind; d--)
    {
      for (const Level *level = self->levels; level <= self->top; level++)
        solve_diagonal (self, level, d);
      for (const Level *level = self->levels; level <= self->top; level++)
        pass_on_crossings (self, level, d);
    }
}

/* With l − 1 or more behind at the top level, arrivals change nothing. */
static void
solve_lumped (Solver *self)
{
  const double mu = self->top->mu;
  Value value = { 0, 0 };

  for (int j = self->last_position; j >= 1; j--)
    {
      const double kept = j == self->last_position ? 1 - self->tail_ratio : 1;
      Value inflow = self->into_lumped[j];

      if (self->top->most_behind < 0)
        inflow.first += hw_birth_death_entry (self->steady, (int) (self->top - self->levels), j);
      add (&inflow, value, mu);
      value = solve (inflow, 1 / (kept * mu));
      add (j == 1 ? &self->serving : &self->waiting, value, 1 / kept);
    }
}

static HwMoments
moments (Value sum, double lambda)
{
  return (HwMoments){ sum.first / lambda, sqrt (2 * sum.second - sum.first * sum.first) / lambda };
}

HwSojournMoments
hw_sojourn_moments_plain (const HwBirthDeath *steady)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model), last = hw_birth_death_last_position (steady);
  const ptrdiff_t stride = model->policy.upper[top - 1] + 3;
  g_autofree double *memory = g_new0 (double, (4 * model->pool.n_levels + 2) * stride);
  g_autofree Value *into_lumped = g_new0 (Value, last + 1);
  Solver self = { steady,      .top = &self.levels[top],
                  last,        model->pool.capacity > 0 ? 0 : hw_model_load (model, top),
                  into_lumped, { memory, memory + stride } };
  double *cells = memory + 2 * stride + 1;

  for (int m = 0; m <= top; m++, cells += 4 * stride)
    self.levels[m] = (Level){
      { { cells, cells + stride }, { cells + 2 * stride, cells + 3 * stride } },
      hw_model_floor (model, m),
      hw_model_is_open (model, m) ? G_MAXINT / 2 : hw_model_ceiling (model, m),
      m == top ? model->policy.lower[top - 1] - 2 : model->policy.upper[m] - 1,
      1 / hw_model_load (model, m),
      hw_model_load (model, m) / (1 + hw_model_load (model, m)),
    };
  solve_diagonals (&self);
  solve_lumped (&self);

  for (int b = 0; b < stride; b++)
    add (&self.waiting, (Value){ self.sums.first[b], self.sums.second[b] }, 1);
  add (&self.serving, self.waiting, 1);
  return (HwSojournMoments){ moments (self.serving, model->workload.lambda),
                             moments (self.waiting, model->workload.lambda) };
}
