/* Uniformisation (Jensen, 1953; for transient queues, Grassmann, 1977). With P = I + Q/Λ,
 *
 *   π(t + h) = Σₖ w(k) · π(t)·Pᵏ,   w(k) = e^−Λh · (Λh)ᵏ / k!.
 *
 * The sum is taken by Horner's rule, y ← y·P + w(k) · π(t) from the last k down to 0, so that each
 * step is one pass over memory. The window of N that the interval can reach is fixed beforehand.
 * P is never stored: within a level it is the same for every N, but for idle servers and the two
 * ends. What lies too far above the thresholds to reach one is left to hw-skellam.c. */

#include "solve/transient/hw-interval.h"

#include <math.h>

#include "numeric/hw-simd.h"
#include "solve/transient/hw-skellam.h"

/* Rough timings, in updates of one state, which only serve the limit on work: of a convolution for
 * each N and each √(Λh); and of setting up an interval, in steps. */
#define CONVOLUTION_COST 4
#define SETUP_STEPS 10

/* Where one level lies in each of the three buffers. Each phase has a row, whose cell 1 is the
 * first of the @numbers. Cells 0 and @end catch what a step takes past those. */
typedef struct
{
  HwExtent numbers;
  int first_phase; /* those before it have no row */
  ptrdiff_t end, stride;
  ptrdiff_t offset; /* of its first row */
} Window;

struct HwIntervalSolver
{
  const HwTransientChain *chain;
  int absorbed_below;
  double updates;

  double *buffers; /* three of @size cells: π(t), and y before and after a step */
  ptrdiff_t allocated;

  /* Of the interval under way. */
  Window windows[HW_MAX_LEVELS];
  ptrdiff_t size;
  double p_arrival; /* in one step */
  double step_time; /* 1/Λ */
};

HwIntervalSolver *
hw_interval_solver_new (const HwTransientChain *chain, int absorbed_below)
{
  return g_memdup2 (&(HwIntervalSolver){ chain, absorbed_below }, sizeof (HwIntervalSolver));
}

void
hw_interval_solver_free (HwIntervalSolver *self)
{
  g_aligned_free (self->buffers);
  g_free (self);
}

double
hw_interval_solver_updates (const HwIntervalSolver *self)
{
  return self->updates;
}

/* A Poisson variable passes this with a probability of about 10⁻¹³. Only the mass at the edge of π
 * could then leave the window, and that is itself negligible. */
static int
most_events (double mean)
{
  return mean > 0 ? (int) (mean + 7 * sqrt (mean) + 9) : 0;
}

/* The first phase of a @level that can hold mass, while N ≥ @least_n. Start-up phases are passed in
 * rising order, and begin anew only at a threshold; so above all thresholds, the empty ones stay
 * so.
 */
static int
first_live_phase (const HwStateVector *pi, int level, int least_n)
{
  const HwTransientChain *chain = pi->chain;
  const int n_work = chain->rules.work.count;

  return level == chain->highest && least_n > chain->levels[MAX (chain->lowest, level - 1)].ceiling
             ? pi->levels[level].first_phase / n_work * n_work
             : 0;
}

/* The greatest rate of all events but arrivals, or of departures alone, in any state that an
 * interval from @pi can reach. */
static double
greatest_rate (const HwStateVector *pi, gboolean only_departures)
{
  const int least_n = pi->numbers.first - most_events (HW_MAX_INTERVAL_STEPS);
  double most = 0;

  for (int m = pi->chain->lowest; m <= pi->chain->highest; m++)
    {
      const HwLevelRates *level = &pi->chain->levels[m];

      for (int p = first_live_phase (pi, m, least_n);
           p < level->n_phases && least_n <= level->ceiling; p++)
        most =
            MAX (most, level->phases[p].departure + (only_departures ? 0 : level->phases[p].inner));
    }
  return most;
}

double
hw_interval_rate (const HwIntervalSolver *self, const HwStateVector *start, double factor)
{
  return factor + greatest_rate (start, FALSE);
}

/* Lays out the buffers for these @numbers, and clears them. */
static void
open_windows (HwIntervalSolver *self, const HwStateVector *start, HwExtent numbers)
{
  const HwTransientChain *chain = self->chain;

  self->size = HW_BLOCK; /* a step reads one cell before the first row */
  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      const HwLevelRates *level = &chain->levels[m];
      Window *window = &self->windows[m];

      *window = (Window){ hw_extent_within (numbers, (HwExtent){ level->floor, level->ceiling }),
                          level->n_phases };
      if (hw_extent_is_empty (window->numbers))
        continue;
      window->first_phase = first_live_phase (start, m, numbers.first);
      window->end = window->numbers.last + 2 - window->numbers.first;
      window->stride = (window->end + 2L * HW_BLOCK) & -HW_BLOCK;
      window->offset = self->size;
      self->size += window->stride * (level->n_phases - window->first_phase);
    }

  if (3 * self->size > self->allocated)
    {
      g_aligned_free (self->buffers);
      self->allocated = 4 * self->size;
      self->buffers = g_aligned_alloc ((gsize) self->allocated, sizeof (double), sizeof (HwBlock));
    }
  memset (self->buffers, 0, 3 * (gsize) self->size * sizeof (double));
}

static inline ptrdiff_t
row_of (const Window *window, int phase)
{
  return window->offset + (phase - window->first_phase) * window->stride;
}

static inline ptrdiff_t
cell_of (const Window *window, int phase, int n)
{
  return row_of (window, phase) + 1 + n - window->numbers.first;
}

/* Copies @start, up to N = @last, into the first buffer. */
static void
load (const HwIntervalSolver *self, const HwStateVector *start, int last)
{
  for (int m = self->chain->lowest; m <= self->chain->highest; m++)
    {
      const Window *window = &self->windows[m];
      const HwExtent numbers = hw_extent_within (start->levels[m].numbers, (HwExtent){ 0, last });

      for (int p = window->first_phase;
           p < self->chain->levels[m].n_phases && !hw_extent_is_empty (numbers); p++)
        memcpy (self->buffers + cell_of (window, p, numbers.first),
                hw_state_vector_row (start, m, p),
                (gsize) (numbers.last + 1 - numbers.first) * sizeof (double));
    }
}

/* One step of one phase:
 *
 *   next[i] = weight · start[i] + p_stay · now[i] + p_arrival · now[i − 1] + Σ p_from[k] ·
 * from[k][i]
 */
typedef struct
{
  const double *start, *now; /* π(t) and y */
  double *next;
  double weight, p_arrival, p_stay;
  const double *from[HW_MAX_TERMS]; /* rows of y, moved on by one N where a customer departs */
  double p_from[HW_MAX_TERMS];
} RowStep;

#define STEP(Vector)                                                                               \
  for (ptrdiff_t i = 0; i <= end; i += sizeof (Vector) / sizeof (double))                          \
    {                                                                                              \
      Vector total = HW_DENORMAL_GUARD + row.weight * *(const Vector *) (row.start + i)            \
                     + row.p_stay * *(const Vector *) (row.now + i)                                \
                     + row.p_arrival * *(const Vector *) (row.now + i - 1);                        \
      for (int k = 0; k < n_terms; k++)                                                            \
        total += row.p_from[k] * *(const Vector *) (row.from[k] + i);                              \
      *(Vector *) (row.next + i) = total;                                                          \
    }

/* As if all servers were busy. This is the inner loop. A backlog of 500 with a service CV of 0.5
 * takes 11 ms; 15 ms without the @wide vectors, and 18 ms if @n_terms is always the most. */
G_ALWAYS_INLINE static inline void
step_busy_cells (RowStep row, ptrdiff_t end, int n_terms, gboolean wide)
{
  if (wide)
    STEP (HwBlock)
  else
    STEP (HwHalfBlock)
}

/* Does again the cells with N < c, where departures come at N/c of the full rate. Other moves are
 * at their full rate, but for N = 0, where there is neither work nor a start-up. */
G_ALWAYS_INLINE static inline void
step_idle_cells (const RowStep *row, const Window *window, const HwPhaseRates *rates,
                 double step_time)
{
  const double each = 1.0 / rates->servers;

  for (int n = MAX (0, window->numbers.first - 1);
       n < rates->servers && n <= window->numbers.last + 1; n++)
    {
      const int i = n + 1 - window->numbers.first;
      const double p_stay =
          1 - row->p_arrival - step_time * (each * n * rates->departure + (n > 0) * rates->inner);
      double total =
          row->weight * row->start[i] + row->p_arrival * row->now[i - 1] + p_stay * row->now[i];

      for (int k = 0; k < rates->n_terms; k++)
        total +=
            row->p_from[k] * (rates->terms[k].departs ? each * (n + 1) : n > 0) * row->from[k][i];
      row->next[i] = HW_DENORMAL_GUARD + total;
    }
}

G_ALWAYS_INLINE static inline void
step_phase (const HwIntervalSolver *self, int level, int phase, double weight, const double *now,
            double *next, gboolean wide)
{
  const Window *window = &self->windows[level];
  const HwPhaseRates *rates = &self->chain->levels[level].phases[phase];
  const ptrdiff_t at = row_of (window, phase);
  const double p_stay = 1 - self->p_arrival - self->step_time * (rates->inner + rates->departure);
  RowStep row = {
    self->buffers + at, now + at, next + at, weight, self->p_arrival, MAX (0, p_stay)
  };

  for (int k = 0; k < HW_MAX_TERMS; k++)
    {
      const HwTerm *term = &rates->terms[k];
      const gboolean is_live = k < rates->n_terms && term->from >= window->first_phase;

      row.from[k] = is_live ? now + row_of (window, term->from) + term->departs : row.now;
      row.p_from[k] = is_live ? self->step_time * term->weight : 0;
    }
  if (rates->n_terms <= 1)
    step_busy_cells (row, window->end, 1, wide);
  else if (rates->n_terms == 2)
    step_busy_cells (row, window->end, 2, wide);
  else
    step_busy_cells (row, window->end, HW_MAX_TERMS, wide);
  step_idle_cells (&row, window, rates, self->step_time);
}

/* Empties the cells just past one @end of a @level's window. Past a threshold, their mass goes to
 * the neighbouring level; past the capacity, it is a loss, and goes back. Otherwise it is absorbed,
 * or has left the window and is dropped. */
G_ALWAYS_INLINE static inline void
cross_boundary (const HwIntervalSolver *self, int level, HwEnd end, double *cells,
                HwIntervalTotals *totals)
{
  const HwLevelRates *rates = &self->chain->levels[level];
  const Window *window = &self->windows[level];
  const int n = end == HW_END_FLOOR ? window->numbers.first - 1 : window->numbers.last + 1;
  const gboolean is_lost = n > rates->ceiling && level == self->chain->highest;
  const int new_n = is_lost ? n - 1 : n;
  const Window *target = is_lost                      ? window
                         : n > rates->ceiling         ? window + 1
                         : n < rates->floor && n >= 0 ? window - 1
                                                      : NULL;

  for (int p = window->first_phase; p < rates->n_phases; p++)
    {
      const HwCrossing *entry = &rates->phases[p].crossings[end];
      const double mass =
          hw_take (cells + row_of (window, p) + (end == HW_END_FLOOR ? 0 : window->end));

      totals->lost += is_lost ? mass : 0;
      totals->absorbed += n < self->absorbed_below ? mass : 0;
      if (target == NULL || new_n < target->numbers.first || new_n > target->numbers.last)
        continue;
      for (int i = 0; i < entry->count; i++)
        cells[cell_of (target, entry->phases[i], new_n)] += entry->shares[i] * mass;
    }
}

/* Horner's rule. Returns the buffer that has the result.
 *
 * The totals are further components of y. The absorbed mass is a state that is never left, and each
 * integral grows at the rate of its integrand, so a step adds 1/Λ times that. */
HW_KERNEL static double *
take_steps (const HwIntervalSolver *self, const double *weights, int n_weights,
            HwIntervalTotals *result)
{
  const HwTransientChain *chain = self->chain;
  const gboolean wide = HW_HAS_WIDE_VECTORS;
  double *now = self->buffers + self->size, *next = now + self->size;
  HwIntervalTotals totals = { 0 };

  for (int k = n_weights - 1; k >= 0; k--)
    {
      for (int m = chain->lowest; m <= chain->highest; m++)
        for (int p = self->windows[m].first_phase; p < chain->levels[m].n_phases; p++)
          step_phase (self, m, p, weights[k], now, next, wide);

      totals.absorbed_double_integral += self->step_time * totals.absorbed_integral;
      totals.absorbed_integral += self->step_time * totals.absorbed;
      for (int m = chain->lowest; m <= chain->highest; m++)
        {
          cross_boundary (self, m, HW_END_FLOOR, next, &totals);
          cross_boundary (self, m, HW_END_CEILING, next, &totals);
        }

      double *done = next;

      next = now;
      now = done;
    }
  *result = totals;
  return now;
}

static gboolean
is_negligible (const HwIntervalSolver *self, const double *cells, int level, int n)
{
  const Window *window = &self->windows[level];

  for (int p = window->first_phase; p < self->chain->levels[level].n_phases; p++)
    if (cells[cell_of (window, p, n)] > HW_NEGLIGIBLE_STATE)
      return FALSE;
  return TRUE;
}

/* A new π from the buffer @cells, without the negligible ends of each window. */
static HwStateVector *
unload (const HwIntervalSolver *self, const double *cells)
{
  const HwTransientChain *chain = self->chain;
  HwExtent kept[HW_MAX_LEVELS];

  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      kept[m] = self->windows[m].numbers;
      while (!hw_extent_is_empty (kept[m]) && is_negligible (self, cells, m, kept[m].first))
        kept[m].first++;
      while (!hw_extent_is_empty (kept[m]) && is_negligible (self, cells, m, kept[m].last))
        kept[m].last--;
    }

  HwStateVector *pi = hw_state_vector_new (chain, kept);

  for (int m = chain->lowest; m <= chain->highest; m++)
    for (int p = self->windows[m].first_phase;
         p < chain->levels[m].n_phases && !hw_extent_is_empty (kept[m]); p++)
      memcpy (hw_state_vector_row (pi, m, p), cells + cell_of (&self->windows[m], p, kept[m].first),
              (gsize) hw_level_vector_length (&pi->levels[m]) * sizeof (double));
  hw_state_vector_normalise (pi);
  return pi;
}

/* The least N from which the queue is a free random walk for a whole interval, in which it moves by
 * at most @down and @up; or HW_UNLIMITED. That takes exponential work and no start-up under way,
 * and that no threshold, capacity, absorbing state or idle server is in reach. */
static int
first_free_n (const HwIntervalSolver *self, const HwStateVector *start, int down, int up)
{
  const HwTransientChain *chain = self->chain;
  const HwLevelRates *top = &chain->levels[chain->highest];
  const int past_thresholds =
      chain->highest > chain->lowest ? chain->levels[chain->highest - 1].ceiling + 1 : 0;

  if (chain->rules.work.count > 1 || start->levels[chain->highest].first_phase != top->n_phases - 1
      || start->numbers.last + up > top->ceiling)
    return HW_UNLIMITED;
  return down + MAX (MAX (top->most_servers, self->absorbed_below), past_thresholds);
}

/* Uniformises the part of @start with N < @free_n, which rises by at most @up. Returns the buffer
 * that has the result. */
static double *
uniformise (HwIntervalSolver *self, const HwStateVector *start, int free_n, int up,
            double mean_steps, HwIntervalTotals *totals)
{
  Window *top = &self->windows[self->chain->highest];
  const Window whole = *top;
  double weights[HW_MAX_WEIGHTS];

  *totals = (HwIntervalTotals){ 0 };
  if (start->numbers.first >= free_n)
    return self->buffers;

  const int n_weights = hw_poisson_weights (mean_steps, weights);

  /* For these steps, the top window ends where that part does. */
  top->numbers.last = MIN (whole.numbers.last, free_n - 1 + up);
  top->end -= whole.numbers.last - top->numbers.last;
  load (self, start, free_n - 1);
  self->updates += (double) n_weights * (double) (self->size + top->end - whole.end + HW_STEP_COST);

  double *cells = take_steps (self, weights, n_weights, totals);

  *top = whole;
  return cells;
}

/* Adds to @cells what becomes of the rest of @start, which is all in the last phase of the top. */
static void
convolve (HwIntervalSolver *self, const HwStateVector *start, int free_n, double factor,
          double duration, double *cells)
{
  const int level = self->chain->highest, phase = self->chain->levels[level].n_phases - 1;
  const Window *window = &self->windows[level];
  const HwExtent all = start->levels[level].numbers;
  const HwExtent part = hw_extent_within (all, (HwExtent){ free_n, HW_UNLIMITED });

  if (hw_extent_is_empty (part))
    return;
  hw_skellam_convolve (hw_state_vector_row (start, level, phase) + part.first - all.first,
                       part.last + 1 - part.first, factor * duration,
                       self->chain->levels[level].phases[phase].departure * duration,
                       cells + cell_of (window, phase, part.first),
                       window->numbers.first - part.first, window->numbers.last - part.first);
  self->updates += (part.last - part.first) * CONVOLUTION_COST * sqrt (duration / self->step_time);
}

HwStateVector *
hw_interval_solve (HwIntervalSolver *self, const HwStateVector *start, double factor,
                   double duration, HwIntervalTotals *totals)
{
  const double rate = hw_interval_rate (self, start, factor);
  const int down =
      most_events (MIN (HW_MAX_INTERVAL_STEPS, greatest_rate (start, TRUE) * duration));
  const int up = most_events (factor * duration);
  const int free_n = first_free_n (self, start, down, up);

  self->p_arrival = factor / rate;
  self->step_time = 1 / rate;
  open_windows (self, start,
                (HwExtent){ MAX (self->absorbed_below, start->numbers.first - down),
                            start->numbers.last + up });
  self->updates += SETUP_STEPS * (double) (self->size + HW_STEP_COST);

  double *cells = uniformise (self, start, free_n, up, rate * duration, totals);

  convolve (self, start, free_n, factor, duration, cells);
  return unload (self, cells);
}
