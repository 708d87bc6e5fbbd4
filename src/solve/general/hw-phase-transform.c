/* The chain has no cycles, so one sweep finds the discounted time in each state: b upwards, j
 * downwards, and the planes of each j upwards. In a row, all that feeds a cell lies before it:
 *
 *   x(b, i) = hold(i) · (x(b − 1, i) + Σ rate · x(b, i − offset))
 *
 * Beside each batch runs one real number that bounds it, its size: the same recurrence in absolute
 * values. A cell is empty once its size, times the most that the services ahead can leave of it,
 * is negligible. */

#include "solve/general/hw-phase-transform.h"

#include "base/hw-simd.h"

typedef struct
{
  int offset;
  double rate;
} Feed;

typedef struct
{
  double adjacent; /* the rate from the cell just before */
  int n_feeds;
  Feed feeds[HW_MAX_TERMS]; /* the others */
  double leaving;           /* its rate without arrivals */
  double working;           /* that of its phase of the work */
  HwHold holds[2];          /* with arrivals, and without */
} Plane;

/* One row of a group: the inflow to the current b, and then its result. Cells are numbered from
 * position 1 backwards, and the position after the last stays empty. */
typedef struct
{
  const HwGroup *group;
  Plane *planes;
  gpointer memory;
  HwBatch *cells;
  double *sizes, *entries; /* a cell is 0 where its size is */
  HwExtent live;           /* positions */
} Row;

typedef struct
{
  const HwStencil *stencil;
  const HwPhases *work;
  Row rows[HW_MAX_LEVELS];
  double negligible;
  double *left; /* by position */
  gboolean is_real;
  HwTransforms *result;
} Sweeper;

static inline ptrdiff_t
index_of (const Row *row, int position, int plane)
{
  return (1 - (ptrdiff_t) position) * row->group->n_planes + plane;
}

static void
plane_init (Plane *plane, const HwPhaseChain *chain, int level, int index)
{
  const HwRules *rules = &chain->lattice->rules;
  const HwGroup *group = &chain->stencil->groups[level];
  const HwPlane *own = &group->planes[index];
  const HwState state = hw_rules_state_at (rules, 1, level, index);

  plane->leaving = (own->inner + own->departure) * chain->stencil->rate;
  plane->working = hw_phases_rate (&rules->work, state.work_phase) / rules->model.rho[state.active];
  for (const HwTerm *term = own->terms; term < own->terms + own->n_terms; term++)
    {
      const Feed feed = { term->departs * group->n_planes + index - term->from,
                          term->weight * chain->stencil->rate };

      if (feed.offset == 1)
        plane->adjacent += feed.rate;
      else
        plane->feeds[plane->n_feeds++] = feed;
    }
}

static void
row_init (Row *row, const HwPhaseChain *chain, int level)
{
  const HwLattice *lattice = chain->lattice;
  const HwGroup *group = &chain->stencil->groups[level];
  const ptrdiff_t start = (ptrdiff_t) group->ceiling * group->n_planes,
                  count = start + group->n_planes;
  double *memory = g_malloc0_n ((gsize) count + 1, sizeof (HwBatch));
  double *numbers = g_new0 (double, 2 * count);

  *row = (Row){
    group,           g_aligned_alloc0 ((gsize) group->n_planes, sizeof (Plane), _Alignof(Plane)),
    memory,          (HwBatch *) hw_align (memory) + start,
    numbers + start, numbers + count + start,
    HW_NO_EXTENT
  };
  for (int p = 0; p < group->n_planes; p++)
    plane_init (&row->planes[p], chain, level, p);
  for (int i = lattice->first_state[1]; i < lattice->n_states; i++)
    if (lattice->states[i].requested == level)
      row->entries[index_of (row, lattice->states[i].n,
                             hw_rules_phase_of (&lattice->rules, lattice->states[i]))] =
          chain->entries[i];
}

static gpointer
begin (gconstpointer data, double negligible)
{
  const HwPhaseChain *chain = data;
  const HwStencil *stencil = chain->stencil;
  Sweeper *self = g_new (Sweeper, 1);

  *self = (Sweeper){ stencil, &chain->lattice->rules.work, .negligible = negligible,
                     g_new (double, stencil->groups[stencil->highest].ceiling + 1) };
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    row_init (&self->rows[m], chain, m);
  return self;
}

static void
end (gpointer sweeper)
{
  Sweeper *self = sweeper;

  for (Row *row = self->rows + self->stencil->lowest; row <= self->rows + self->stencil->highest;
       row++)
    {
      g_aligned_free (row->planes);
      g_free (row->memory);
      g_free (row->sizes + index_of (row, row->group->ceiling + 1, 0));
    }
  g_free (self->left);
  g_free (self);
}

/* Only the end of a phase of the work brings the end of a service nearer, and the service that is
 * under way may be all but over. Returns the last position of which anything is left. */
static int
tabulate_left (Sweeper *self)
{
  const HwPhases *work = self->work;
  const int last = self->stencil->groups[self->stencil->highest].ceiling;
  double per_phase = 0, left = 1;
  int j = 1;

  for (const Row *row = self->rows + self->stencil->lowest;
       row <= self->rows + self->stencil->highest; row++)
    for (const Plane *plane = row->planes; plane < row->planes + row->group->n_planes; plane++)
      per_phase =
          MAX (per_phase,
               plane->working / (1 / plane->holds[0].size - (1 + plane->leaving - plane->working)));

  const double per_service = pow (
      MIN (1, per_phase), work->kind == HW_PHASES_PARALLEL ? 1 : work->count - (work->second > 0));

  self->left[1] = 1;
  while (j < last && left >= self->negligible)
    {
      self->left[++j] = left;
      left *= per_service;
    }
  self->result->dropped += j < last ? left : 0;
  return j;
}

G_ALWAYS_INLINE static inline void
enter (Sweeper *self, Row *row, int last)
{
  for (int j = MAX (1, row->group->floor); j <= MIN (last, row->group->ceiling); j++)
    for (ptrdiff_t i = index_of (row, j, 0); i < index_of (row, j - 1, 0); i++)
      if (row->entries[i] * self->left[j] < self->negligible)
        self->result->dropped += row->entries[i] * self->left[j];
      else
        {
          hw_batch_fill (&row->cells[i], row->entries[i]);
          row->sizes[i] = row->entries[i];
          hw_extent_include (&row->live, j);
        }
}

G_ALWAYS_INLINE static inline void
clear (const Row *row, ptrdiff_t index)
{
  if (hw_take (&row->sizes[index]) > 0)
    hw_batch_fill (&row->cells[index], 0);
}

/* Turns the inflow to a row into its result, down to the position @first or until nothing goes on.
 * From the position @full on, nobody arrives. */
G_ALWAYS_INLINE static inline void
solve_cells (Sweeper *self, Row *row, int first, int full, gboolean is_real)
{
  const Plane *const planes = row->planes, *const end = planes + row->group->n_planes;
  const double negligible = self->negligible;
  const HwExtent fed = row->live;
  HwExtent live = HW_NO_EXTENT;
  HwBatch *cell = row->cells + index_of (row, fed.last, 0);
  double size = 0, dropped = 0, *sizes = row->sizes + index_of (row, fed.last, 0);

  for (int j = fed.last; j >= first && (j >= fed.first || live.first == j + 1); j--)
    {
      const double left = self->left[j];
      gboolean is_live = FALSE;

      for (const Plane *plane = planes; plane < end; plane++, cell++, sizes++)
        {
          const HwHold *hold = &plane->holds[j >= full];
          double inflow = *sizes;

          for (int k = 0; k < plane->n_feeds; k++)
            inflow += plane->feeds[k].rate * sizes[-plane->feeds[k].offset];
          inflow += plane->adjacent * size;
          if (inflow * left < negligible)
            {
              dropped += inflow * left;
              size = 0;
              clear (row, cell - row->cells);
              continue;
            }

          for (int k = 0; k < plane->n_feeds; k++)
            if (sizes[-plane->feeds[k].offset] > 0)
              hw_batch_add (cell, cell - plane->feeds[k].offset, plane->feeds[k].rate);
          hw_batch_pass (cell, cell - 1, plane->adjacent, &hold->value, is_real, NULL);
          size = *sizes = inflow * hold->size;
          is_live = TRUE;
        }
      if (is_live)
        hw_extent_include (&live, j);
    }
  row->live = live;
  self->result->dropped += dropped;
}

G_ALWAYS_INLINE static inline void
add_departures (const Sweeper *self, const Row *row, int position, HwBatch *sum)
{
  for (int p = 0; p < row->group->n_planes && row->live.first <= position; p++)
    if (row->group->planes[p].departure > 0 && row->sizes[index_of (row, position, p)] > 0)
      hw_batch_add (sum, &row->cells[index_of (row, position, p)],
                    row->group->planes[p].departure * self->stencil->rate);
}

HW_KERNEL static void
solve_row (Sweeper *self, Row *row, int first, int full)
{
  if (self->is_real)
    solve_cells (self, row, first, full, TRUE);
  else
    solve_cells (self, row, first, full, FALSE);
  add_departures (self, row, 1, &self->result->sojourn);
  add_departures (self, row, 2, &self->result->waiting);
}

/* Adds @rate times a cell of the row @from to another level, at @position. */
G_ALWAYS_INLINE static inline void
spill (const Row *from, ptrdiff_t index, double rate, const HwSpill *ways, Row *to, int position)
{
  for (int k = 0; k < ways->count && from->sizes[index] > 0; k++)
    {
      const ptrdiff_t target = index_of (to, position, ways->planes[k]);

      hw_batch_add (&to->cells[target], &from->cells[index], rate * ways->shares[k]);
      to->sizes[target] += rate * ways->shares[k] * from->sizes[index];
      hw_extent_include (&to->live, position);
    }
}

G_ALWAYS_INLINE static inline void
sweep_row (Sweeper *self, int level, int behind)
{
  Row *row = &self->rows[level];
  const HwGroup *group = row->group;
  const gboolean is_top = level == self->stencil->highest;
  const int first = MAX (1, group->floor - behind), last = group->ceiling - behind;

  solve_row (self, row, first, is_top ? last : G_MAXINT);

  /* A departure at the floor switches down, within this b. */
  for (int p = 0; p < group->n_planes && first > 1 && row->live.first == first; p++)
    for (const HwTerm *term = group->planes[p].terms;
         term < group->planes[p].terms + group->planes[p].n_terms; term++)
      if (term->departs)
        spill (row, index_of (row, first, term->from), term->weight * self->stencil->rate,
               &group->planes[p].spills[HW_END_FLOOR], row - 1, first - 1);

  /* An arrival at the ceiling switches up, into the next. */
  if (row->live.last < last)
    return;
  for (int p = 0; p < group->n_planes; p++)
    {
      if (!is_top)
        spill (row, index_of (row, last, p), 1, &group->planes[p].spills[HW_END_CEILING], row + 1,
               last);
      clear (row, index_of (row, last, p));
    }
  row->live = row->live.first < last ? (HwExtent){ row->live.first, last - 1 } : HW_NO_EXTENT;
}

HW_KERNEL static void
sweep (gpointer sweeper, const HwBatch *s, double complex guide, HwTransforms *result)
{
  Sweeper *self = sweeper;
  const int lowest = self->stencil->lowest, highest = self->stencil->highest;
  Row *const top = &self->rows[highest];

  *result = (HwTransforms){ .dropped = 0 };
  self->result = result;
  self->is_real = guide == 0;
  for (Row *row = self->rows + lowest; row <= top; row++)
    for (Plane *plane = row->planes; plane < row->planes + row->group->n_planes; plane++)
      for (int i = 0; i <= (row == top); i++)
        hw_hold_set (&plane->holds[i], s, guide, plane->leaving + 1 - i);

  const int last = tabulate_left (self);

  for (Row *row = self->rows + lowest; row <= top; row++)
    enter (self, row, last);
  for (int behind = 0, n_swept = 1; n_swept > 0; behind++)
    {
      n_swept = 0;
      for (int m = highest - (behind >= top->group->final_row); m >= lowest; m--)
        if (!hw_extent_is_empty (self->rows[m].live))
          {
            sweep_row (self, m, behind);
            n_swept++;
          }
    }

  /* The top level's row has been collecting the inflow to the final row. */
  if (hw_extent_is_empty (top->live))
    return;
  solve_row (self, top, 1, 1);
  for (int j = top->live.first; j <= top->live.last; j++)
    for (int p = 0; p < top->group->n_planes; p++)
      clear (top, index_of (top, j, p));
  top->live = HW_NO_EXTENT;
}

HwTransformable
hw_phase_transform_of (const HwPhaseChain *chain)
{
  const HwStencil *stencil = chain->stencil;
  const HwLattice *lattice = chain->lattice;
  HwTransformable self = { chain, begin, end, sweep, INFINITY, stencil->rate };

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      const HwGroup *group = &stencil->groups[m];

      for (const HwPlane *plane = group->planes; plane < group->planes + group->n_planes; plane++)
        self.slowest = MIN (self.slowest, (plane->inner + plane->departure) * stencil->rate
                                              + (m < stencil->highest));
      self.edge += 0.5 * group->n_planes * (group->ceiling + group->n_rows);
    }
  for (int i = 0; i < lattice->n_states; i++)
    self.moves += chain->entries[i] * lattice->states[i].n * (1 + lattice->rules.work.count);
  return self;
}
