/* The result is Σ w(k) · x·Pᵏ, with Poisson weights w. Horner's rule, y ← y·P + w(k) · x, makes
 * that one pass over memory for each step. The N that can be reached are fixed beforehand, so a
 * step has no books to keep. */

#include "solve/transient/hw-drift.h"

#include <math.h>

#include "numeric/hw-simd.h"
#include "solve/transient/hw-leap.h"

#define LEAP_COST 4 /* updates for each N, and each standard deviation of the change */

/* One level. Cell 0 of a row is the N before its numbers, and cell @end the one after them; a step
 * spills into those two. */
typedef struct
{
  HwExtent numbers;
  int first_plane;
  ptrdiff_t end, stride;
  ptrdiff_t offset; /* of its first plane, in each buffer */
} Window;

struct HwDrift
{
  const HwGrid *grid;
  int mark;
  double updates;

  double *memory;
  ptrdiff_t room;

  /* Of the stretch under way. */
  Window windows[HW_MAX_LEVELS];
  ptrdiff_t size;
  double arrive, tick; /* the probability of an arrival in one step, and the time of a step */
};

HwDrift *
hw_drift_new (const HwGrid *grid, int mark)
{
  return g_memdup2 (&(HwDrift){ grid, mark }, sizeof (HwDrift));
}

void
hw_drift_free (HwDrift *self)
{
  g_aligned_free (self->memory);
  g_free (self);
}

double
hw_drift_updates (const HwDrift *self)
{
  return self->updates;
}

/* A Poisson variable passes this with a probability of about 10⁻¹³. Only the edges of a cloud
 * could, and those hold next to nothing. */
static int
reach (double mean)
{
  return mean > 0 ? (int) (mean + 7 * sqrt (mean) + 9) : 0;
}

/* Start-ups that are over stay so, while no threshold is in reach. */
static int
first_live_plane (const HwGrid *grid, const HwCloud *cloud, int level, int least)
{
  const int n_phases = grid->rules.work.count;

  return level == grid->highest && least > grid->groups[MAX (grid->lowest, level - 1)].ceiling
             ? cloud->sheaves[level].first_plane / n_phases * n_phases
             : 0;
}

/* Of any event but an arrival, or of a departure alone. */
static double
fastest (const HwGrid *grid, const HwCloud *cloud, int least, gboolean only_departures)
{
  double most = 0;

  for (int m = grid->lowest; m <= grid->highest; m++)
    for (int p = first_live_plane (grid, cloud, m, least);
         p < grid->groups[m].n_planes && least <= grid->groups[m].ceiling; p++)
      most = MAX (most, grid->groups[m].planes[p].departure
                            + (only_departures ? 0 : grid->groups[m].planes[p].inner));
  return most;
}

double
hw_drift_rate (const HwDrift *self, const HwCloud *cloud, double factor)
{
  return factor
         + fastest (self->grid, cloud, cloud->numbers.first - reach (HW_LONGEST_DRIFT), FALSE);
}

static void
open_windows (HwDrift *self, const HwCloud *cloud, HwExtent numbers)
{
  const HwGrid *grid = self->grid;

  self->size = HW_BLOCK;
  for (int m = grid->lowest; m <= grid->highest; m++)
    {
      const HwGroup *group = &grid->groups[m];
      Window *window = &self->windows[m];

      *window = (Window){ hw_extent_within (numbers, (HwExtent){ group->floor, group->ceiling }),
                          group->n_planes };
      if (hw_extent_is_empty (window->numbers))
        continue;
      window->first_plane = first_live_plane (grid, cloud, m, numbers.first);
      window->end = window->numbers.last + 2 - window->numbers.first;
      window->stride = (window->end + 2L * HW_BLOCK) & -HW_BLOCK;
      window->offset = self->size;
      self->size += window->stride * (group->n_planes - window->first_plane);
    }

  if (3 * self->size > self->room)
    {
      g_aligned_free (self->memory);
      self->room = 4 * self->size;
      self->memory = g_aligned_alloc ((gsize) self->room, sizeof (double), sizeof (HwBlock));
    }
  memset (self->memory, 0, 3 * (gsize) self->size * sizeof (double));
}

static inline ptrdiff_t
row_of (const Window *window, int plane)
{
  return window->offset + (plane - window->first_plane) * window->stride;
}

/* Up to N = @last. */
static void
load (const HwDrift *self, const HwCloud *cloud, int last, double *cells)
{
  for (int m = self->grid->lowest; m <= self->grid->highest; m++)
    {
      const Window *window = &self->windows[m];
      const HwExtent numbers = hw_extent_within (cloud->sheaves[m].numbers, (HwExtent){ 0, last });

      for (int p = window->first_plane;
           p < self->grid->groups[m].n_planes && !hw_extent_is_empty (numbers); p++)
        memcpy (cells + row_of (window, p) + 1 + numbers.first - window->numbers.first,
                hw_cloud_row (cloud, m, p),
                (gsize) (numbers.last + 1 - numbers.first) * sizeof (double));
    }
}

/* The rows of one plane in one step. */
typedef struct
{
  const double *start, *own; /* x and y */
  double *next;
  double weight, arrive, stay;
  int n_terms;
  const double *from[HW_MAX_TERMS];
  double factors[HW_MAX_TERMS];
} Rows;

#define STEP(Vector)                                                                               \
  for (ptrdiff_t i = 0; i <= end; i += sizeof (Vector) / sizeof (double))                          \
    {                                                                                              \
      Vector total = HW_DENORMAL_GUARD + rows.weight * *(const Vector *) (rows.start + i)          \
                     + rows.stay * *(const Vector *) (rows.own + i)                                \
                     + rows.arrive * *(const Vector *) (rows.own + i - 1);                         \
      for (int k = 0; k < n_terms; k++)                                                            \
        total += rows.factors[k] * *(const Vector *) (rows.from[k] + i);                           \
      *(Vector *) (rows.next + i) = total;                                                         \
    }

/* As if all servers were busy. With a constant @n_terms, the inner loop unrolls. */
G_ALWAYS_INLINE static inline void
step_row (Rows rows, ptrdiff_t end, int n_terms, gboolean wide)
{
  if (wide)
    STEP (HwBlock)
  else
    STEP (HwHalfBlock)
}

/* Does again the cells in which some are idle. Nobody is served at N = 0, where no start-up runs
 * either; and several servers have no phases. */
G_ALWAYS_INLINE static inline void
step_idle_cells (const Rows *rows, const Window *window, const HwPlane *plane, double tick)
{
  const double each = 1.0 / plane->servers;

  for (int n = MAX (0, window->numbers.first - 1);
       n < plane->servers && n <= window->numbers.last + 1; n++)
    {
      const int i = n + 1 - window->numbers.first;
      double total =
          rows->weight * rows->start[i] + rows->arrive * rows->own[i - 1]
          + (1 - rows->arrive - tick * (each * n * plane->departure + (n > 0) * plane->inner))
                * rows->own[i];

      for (int k = 0; k < plane->n_terms; k++)
        total += rows->factors[k] * (plane->terms[k].departs ? each * (n + 1) : n > 0)
                 * rows->from[k][i];
      rows->next[i] = HW_DENORMAL_GUARD + total;
    }
}

/* Sends what has passed an @end of @level on to where the rules have it. At the edge of a window,
 * it is dropped instead. */
G_ALWAYS_INLINE static inline void
spill (const HwDrift *self, int level, HwEnd end, double *cells, HwTolls *tolls)
{
  const HwGroup *group = &self->grid->groups[level];
  const Window *window = &self->windows[level];
  const int n = end == HW_END_FLOOR ? window->numbers.first - 1 : window->numbers.last + 1;
  const gboolean is_full = n > group->ceiling && level == self->grid->highest;
  const Window *target = is_full                      ? window
                         : n > group->ceiling         ? window + 1
                         : n < group->floor && n >= 0 ? window - 1
                                                      : NULL;

  for (int p = window->first_plane; p < group->n_planes; p++)
    {
      const HwSpill *way = &group->planes[p].spills[end];
      const double mass =
          hw_take (cells + row_of (window, p) + (end == HW_END_FLOOR ? 0 : window->end));

      tolls->lost += is_full ? mass : 0;
      tolls->absorbed[0] += n < self->mark ? mass : 0;
      if (target == NULL || n - is_full < target->numbers.first
          || n - is_full > target->numbers.last)
        continue;
      for (int i = 0; i < way->count; i++)
        cells[row_of (target, way->planes[i]) + 1 + n - is_full - target->numbers.first] +=
            way->shares[i] * mass;
    }
}

/* Returns the buffer that has the result. */
HW_KERNEL static double *
take_steps (const HwDrift *self, const double *weights, int n_weights, HwTolls *all_tolls)
{
  const HwGrid *grid = self->grid;
  const gboolean wide = HW_HAS_WIDE_VECTORS;
  const double *start = self->memory;
  double *own = self->memory + self->size, *next = own + self->size;
  HwTolls tolls = { 0 };

  for (int k = n_weights - 1; k >= 0; k--)
    {
      for (int m = grid->lowest; m <= grid->highest; m++)
        for (int p = self->windows[m].first_plane; p < grid->groups[m].n_planes; p++)
          {
            const Window *window = &self->windows[m];
            const HwPlane *plane = &grid->groups[m].planes[p];
            const ptrdiff_t at = row_of (window, p);
            Rows rows = {
              start + at,
              own + at,
              next + at,
              weights[k],
              self->arrive,
              MAX (0, 1 - self->arrive - self->tick * (plane->inner + plane->departure))
            };

            for (int t = 0; t < HW_MAX_TERMS; t++)
              {
                const gboolean is_live =
                    t < plane->n_terms && plane->terms[t].from >= window->first_plane;

                rows.from[t] =
                    is_live ? own + row_of (window, plane->terms[t].from) + plane->terms[t].departs
                            : rows.own;
                rows.factors[t] = is_live ? self->tick * plane->terms[t].weight : 0;
              }
            if (plane->n_terms <= 1)
              step_row (rows, window->end, 1, wide);
            else if (plane->n_terms == 2)
              step_row (rows, window->end, 2, wide);
            else
              step_row (rows, window->end, HW_MAX_TERMS, wide);
            step_idle_cells (&rows, window, plane, self->tick);
          }

      tolls.absorbed[2] += self->tick * tolls.absorbed[1];
      tolls.absorbed[1] += self->tick * tolls.absorbed[0];
      for (int m = grid->lowest; m <= grid->highest; m++)
        {
          spill (self, m, HW_END_FLOOR, next, &tolls);
          spill (self, m, HW_END_CEILING, next, &tolls);
        }

      double *done = next;

      next = own;
      own = done;
    }
  *all_tolls = tolls;
  return own;
}

static gboolean
is_negligible (const Window *window, int n_planes, const double *cells, int n)
{
  for (int p = window->first_plane; p < n_planes; p++)
    if (cells[row_of (window, p) + 1 + n - window->numbers.first] > HW_CLOUD_NEGLIGIBLE)
      return FALSE;
  return TRUE;
}

static HwCloud *
unload (const HwDrift *self, const double *cells)
{
  const HwGrid *grid = self->grid;
  HwExtent kept[HW_MAX_LEVELS];

  for (int m = grid->lowest; m <= grid->highest; m++)
    {
      HwExtent numbers = self->windows[m].numbers;

      while (!hw_extent_is_empty (numbers)
             && is_negligible (&self->windows[m], grid->groups[m].n_planes, cells, numbers.first))
        numbers.first++;
      while (!hw_extent_is_empty (numbers)
             && is_negligible (&self->windows[m], grid->groups[m].n_planes, cells, numbers.last))
        numbers.last--;
      kept[m] = numbers;
    }

  HwCloud *cloud = hw_cloud_new (grid, kept);

  for (int m = grid->lowest; m <= grid->highest; m++)
    {
      const Window *window = &self->windows[m];

      for (int p = window->first_plane;
           p < grid->groups[m].n_planes && !hw_extent_is_empty (kept[m]); p++)
        memcpy (hw_cloud_row (cloud, m, p),
                cells + row_of (window, p) + 1 + kept[m].first - window->numbers.first,
                (gsize) (kept[m].last + 1 - kept[m].first) * sizeof (double));
    }
  hw_cloud_close (cloud);
  return cloud;
}

/* The least N from which a leap is exact, or HW_UNLIMITED. */
static int
first_to_leap (const HwDrift *self, const HwCloud *cloud, int down, int highest_n)
{
  const HwGrid *grid = self->grid;
  const HwGroup *top = &grid->groups[grid->highest];

  if (grid->rules.work.count > 1 || cloud->sheaves[grid->highest].first_plane != top->n_planes - 1
      || highest_n > top->ceiling)
    return HW_UNLIMITED;
  return down
         + MAX (MAX (top->most_servers, self->mark),
                grid->highest > grid->lowest ? top[-1].ceiling + 1 : 0);
}

/* Steps what is below N = @cut, in a window that ends at @last. Returns the buffer with the result.
 */
static double *
step_below (HwDrift *self, const HwCloud *cloud, int cut, int last, double events, HwTolls *tolls)
{
  Window *top = &self->windows[self->grid->highest];
  const Window whole = *top;
  double weights[HW_MAX_WEIGHTS];

  *tolls = (HwTolls){ 0 };
  if (cloud->numbers.first >= cut)
    return self->memory;

  const int n_weights = hw_poisson_weights (events, weights);

  top->numbers.last = MIN (whole.numbers.last, last);
  top->end -= whole.numbers.last - top->numbers.last;
  load (self, cloud, cut - 1, self->memory);
  self->updates += (double) n_weights * (double) (self->size + top->end - whole.end + HW_STEP_COST);

  double *cells = take_steps (self, weights, n_weights, tolls);

  *top = whole;
  return cells;
}

HwCloud *
hw_drift (HwDrift *self, const HwCloud *cloud, double factor, double duration, HwTolls *tolls)
{
  const HwGrid *grid = self->grid;
  const HwGroup *top = &grid->groups[grid->highest];
  const double rate = hw_drift_rate (self, cloud, factor);
  const double departures =
      fastest (grid, cloud, cloud->numbers.first - reach (HW_LONGEST_DRIFT), TRUE);
  const int down = reach (MIN (HW_LONGEST_DRIFT, departures * duration)),
            up = reach (factor * duration);
  const int cut = first_to_leap (self, cloud, down, cloud->numbers.last + up);

  self->arrive = factor / rate;
  self->tick = 1 / rate;
  open_windows (
      self, cloud,
      (HwExtent){ MAX (self->mark, cloud->numbers.first - down), cloud->numbers.last + up });
  self->updates += 10 * (double) (self->size + HW_STEP_COST);

  double *cells = step_below (self, cloud, cut, cut - 1 + up, rate * duration, tolls);
  const HwExtent own = cloud->sheaves[grid->highest].numbers,
                 far = hw_extent_within (own, (HwExtent){ cut, HW_UNLIMITED });
  const Window *window = &self->windows[grid->highest];

  if (!hw_extent_is_empty (far))
    {
      hw_leap (hw_cloud_row (cloud, grid->highest, top->n_planes - 1) + far.first - own.first,
               far.last + 1 - far.first, factor * duration,
               top->planes[top->n_planes - 1].departure * duration,
               cells + row_of (window, top->n_planes - 1) + 1 + far.first - window->numbers.first,
               window->numbers.first - far.first, window->numbers.last - far.first);
      self->updates += (far.last - far.first) * (LEAP_COST * sqrt (rate * duration));
    }
  return unload (self, cells);
}
