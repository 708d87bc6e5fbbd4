/* With one server the chain has no cycles, so one sweep finds the discounted time in each state:
 * j downwards, then the levels and their planes upwards, and in each of those b upwards.
 *
 *   x(j, b) = (x(j, b − 1) + Σ rate · what leads to this plane at b) / (s + the rate of leaving)
 *
 * At a high frequency that shrinks with each move, and so does what the moves to come will leave of
 * it. Then little is swept. What is unlikely to change its level moves to its plane's line, where
 * only j counts. */

#include "solve/sojourn/hw-sweep.h"

#include "solve/sojourn/hw-column.h"
#include "solve/sojourn/hw-even.h"

#define POSITIONS_PER_TRIM 8

typedef struct Plane Plane;

typedef struct
{
  Plane *from;
  double rate;
  gboolean departs;
  gboolean is_last; /* to need that column */
} Source;

/* A sum that costs nothing while it is empty. */
typedef struct
{
  HwBatch sum;
  gboolean is_used;
} Inflow;

struct Plane
{
  HwBatch hold, hold_in_line;
  Inflow lines[2];         /* at even and odd positions */
  Inflow crossing[2];      /* what has come over each HwEnd of another level */
  HwColumn column, before; /* the latter at j + 1 */
  const HwPlane *rules;
  double leaving;   /* its rate without arrivals */
  double departing; /* the part of that which ends a service */
  int n_sources;
  Source sources[HW_MAX_TERMS];
};

typedef struct
{
  const HwGroup *group;
  HwExtent positions;
  Plane *planes, *end;
  gpointer memory;
  double *risks;    /* of those who enter, by position */
  int *most_behind; /* by position; the rest is another level's, or the line's */
} Level;

struct HwSweeper
{
  const HwCustomer *customer;
  double safe;
  HwFading fading;
  HwEven *even;                               /* if the model is */
  Level levels[HW_MAX_LEVELS], *lowest, *top; /* NULL until they are needed */

  const double *weights;
  double negligible, dropped;
};

static gboolean
is_needed_later (const Level *level, const Plane *plane, const HwTerm *term)
{
  for (const HwPlane *later = plane->rules + 1;
       later < level->group->planes + level->group->n_planes; later++)
    for (const HwTerm *other = later->terms; other < later->terms + later->n_terms; other++)
      if (other->from == term->from && other->departs == term->departs)
        return TRUE;
  /* It is needed at the next position. */
  return !term->departs && level->group->planes[term->from].departure > 0;
}

/* The first source is one that can be taken over, if there is any. */
static void
list_sources (const Level *level, Plane *plane, double rate)
{
  plane->n_sources = plane->rules->n_terms;
  for (int i = 0; i < plane->n_sources; i++)
    {
      const HwTerm *term = &plane->rules->terms[i];
      const Source source = { &level->planes[term->from], term->weight * rate, term->departs,
                              !is_needed_later (level, plane, term) };

      plane->sources[i] = source.is_last && i > 0 ? plane->sources[0] : source;
      if (source.is_last)
        plane->sources[0] = source;
    }
}

static void
add_planes (Level *level, double rate)
{
  const HwGroup *group = level->group;
  const gsize n_rows = (gsize) group->n_rows;
  gsize n_columns = (gsize) group->n_planes;

  for (int p = 0; p < group->n_planes; p++)
    n_columns += group->planes[p].departure > 0;
  level->memory = g_malloc ((gsize) group->n_planes * sizeof (Plane)
                            + (n_columns * n_rows + 1) * sizeof (HwBatch));
  level->planes = (Plane *) hw_align (level->memory);
  level->end = level->planes + group->n_planes;

  HwBatch *cells = (HwBatch *) level->end;

  for (Plane *plane = level->planes; plane < level->end; plane++)
    {
      plane->rules = &group->planes[plane - level->planes];
      plane->departing = plane->rules->departure * rate;
      plane->leaving = plane->rules->inner * rate + plane->departing;
      plane->column.cells = cells;
      plane->before.cells = plane->departing > 0 ? cells += n_rows : NULL;
      cells += n_rows;
      list_sources (level, plane, rate);
    }
}

/* At the top, the fewer are ahead, the more must be behind for the level to be safe. */
static void
find_risks (const HwSweeper *self, Level *level)
{
  const int m = (int) (level - self->levels), final_row = level->group->final_row;

  level->risks = g_new (double, level->positions.last + 1);
  level->most_behind = g_new (int, level->positions.last + 1);
  for (int j = level->positions.last, behind = 0; j >= 1; j--)
    {
      while (behind < final_row
             && (j + behind < level->group->floor
                 || hw_customer_risk (self->customer, m, j + behind, j) >= self->safe))
        behind++;
      level->most_behind[j] = level == self->top ? behind - 1 : level->group->ceiling - j;
      level->risks[j] =
          j >= level->positions.first ? hw_customer_risk (self->customer, m, j, j) : 1;
    }
}

static void
add_levels (HwSweeper *self)
{
  const HwStencil *stencil = self->customer->stencil;

  self->lowest = &self->levels[stencil->lowest];
  self->top = &self->levels[stencil->highest];
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      Level *level = &self->levels[m];

      level->group = &stencil->groups[m];
      level->positions = hw_stencil_positions (stencil, m);
      add_planes (level, stencil->rate);
      find_risks (self, level);
    }
}

HwSweeper *
hw_sweeper_new (const HwCustomer *customer, double safe)
{
  HwSweeper *self = g_new (HwSweeper, 1);

  *self = (HwSweeper){ customer, safe, hw_fading (customer),
                       hw_even_new (customer, *hw_even_sweeps (&(int){ 0 })) };
  return self;
}

void
hw_sweeper_free (HwSweeper *self)
{
  for (Level *level = self->lowest; level != NULL && level <= self->top; level++)
    {
      g_free (level->memory);
      g_free (level->risks);
      g_free (level->most_behind);
    }
  g_clear_pointer (&self->even, hw_even_free);
  hw_fading_clear (&self->fading);
  g_free (self);
}

G_ALWAYS_INLINE static inline void
add_inflow (Inflow *inflow, const HwBatch *more, double factor, gboolean is_real)
{
  if (inflow->is_used)
    hw_batch_add (&inflow->sum, more, factor, is_real);
  else
    hw_batch_set (&inflow->sum, more, factor, is_real);
  inflow->is_used = TRUE;
}

/* Whether an @error can be afforded. It is then counted. */
static inline gboolean
afford (HwSweeper *self, double error)
{
  if (error >= self->negligible)
    return FALSE;
  self->dropped += error;
  return TRUE;
}

G_ALWAYS_INLINE static inline double
error_in_line (const HwSweeper *self, const Level *level, int behind, int j, gboolean is_real)
{
  const int m = (int) (level - self->levels);

  return hw_fading_error_in_line (
      &self->fading, m, j + behind, j,
      behind == 0 ? level->risks[j] : hw_customer_risk (self->customer, m, j + behind, j), is_real);
}

/* Whether a column can do without the cell at an @end. Farthest from the lowest ceiling, that may
 * go to the line. */
G_ALWAYS_INLINE static inline gboolean
dismiss (HwSweeper *self, const Level *level, Plane *plane, HwEnd end, int j, gboolean is_real)
{
  const HwColumn *column = &plane->column;
  const int behind = end == HW_END_FLOOR ? column->live.first : column->live.last;
  const HwBatch *cell = hw_column_at (column, behind, is_real);
  const double size = hw_batch_size (cell, self->weights, is_real) * column->scale;

  if (afford (self, size * self->fading.left[j].in_all))
    return TRUE;
  if (end != HW_END_FLOOR || level != self->lowest
      || !afford (self, size * error_in_line (self, level, behind, j, is_real)))
    return FALSE;
  add_inflow (&plane->lines[j % 2], cell, column->scale, is_real);
  return TRUE;
}

/* From the other planes of its level, and from itself. */
G_ALWAYS_INLINE static inline void
gather (Plane *plane, int j, gboolean is_real)
{
  plane->column.live = HW_NO_EXTENT;
  plane->lines[j % 2].is_used = FALSE;
  for (const Source *source = plane->sources; source < plane->sources + plane->n_sources; source++)
    {
      HwColumn *column = source->departs ? &source->from->before : &source->from->column;
      const Inflow *line = &source->from->lines[(j + source->departs) % 2];

      if (source == plane->sources && source->is_last)
        hw_column_take (&plane->column, column, source->rate, is_real);
      else
        hw_column_add (&plane->column, column, source->rate, is_real);
      if (line->is_used)
        add_inflow (&plane->lines[j % 2], &line->sum, source->rate, is_real);
    }
}

G_ALWAYS_INLINE static inline void
receive (const Level *level, Plane *plane, int j, HwEnd end, gboolean is_real)
{
  Inflow *crossing = &plane->crossing[end];

  if (!crossing->is_used)
    return;

  const int behind =
      (end == HW_END_FLOOR ? level[1].group->floor - 1 : level[-1].group->ceiling + 1) - j;

  if (behind > level->most_behind[j])
    add_inflow (&plane->lines[j % 2], &crossing->sum, 1, is_real);
  else
    hw_column_add_cell (&plane->column, behind, &crossing->sum, is_real);
  crossing->is_used = FALSE;
}

G_ALWAYS_INLINE static inline void
enter (HwSweeper *self, const Level *level, Plane *plane, int j, double entry, gboolean is_real)
{
  const double mass = self->fading.weight * entry;
  Inflow *line = &plane->lines[j % 2];

  if (afford (self, mass * self->fading.left[j].in_all))
    return;
  if (level->most_behind[j] < 0 || afford (self, mass * error_in_line (self, level, 0, j, is_real)))
    {
      if (!line->is_used)
        hw_batch_clear (&line->sum, is_real);
      line->is_used = TRUE;
      hw_batch_add_number (&line->sum, entry, is_real);
      return;
    }
  hw_column_cover (&plane->column, (HwExtent){ 0, 0 }, is_real);
  hw_batch_add_number (plane->column.cells, entry / plane->column.scale, is_real);
}

G_ALWAYS_INLINE static inline void
trim (HwSweeper *self, const Level *level, Plane *plane, int j, gboolean is_real)
{
  HwExtent *live = &plane->column.live;

  while (live->first <= live->last && dismiss (self, level, plane, HW_END_CEILING, j, is_real))
    live->last--;
  while (live->first < live->last && dismiss (self, level, plane, HW_END_FLOOR, j, is_real))
    live->first++;
}

/* Adds @rate times a cell to the planes of the @level to which the @ways lead. */
G_ALWAYS_INLINE static inline void
cross (const Level *level, const HwSpill *ways, HwEnd end, const HwBatch *cell, double rate,
       gboolean is_real)
{
  for (int k = 0; k < ways->count; k++)
    add_inflow (&level->planes[ways->planes[k]].crossing[end], cell, rate * ways->shares[k],
                is_real);
}

/* Arrivals take the column on from its inflow, until nothing is left or it ends. Then they switch
 * up, join the line, or find the room full. */
G_ALWAYS_INLINE static inline void
solve_column (HwSweeper *self, const Level *level, Plane *plane, int j, gboolean is_real)
{
  HwColumn *column = &plane->column;
  const int room = self->customer->stencil->ratio > 0 ? G_MAXINT : self->top->group->ceiling - j;
  const int last = MIN (level->most_behind[j], room);
  if (column->live.last == last - 1)
    hw_column_cover (column, (HwExtent){ last, last }, is_real);

  HwExtent rows = column->live;

  while (TRUE)
    {
      hw_column_solve (column, (HwExtent){ rows.first, MIN (rows.last, room - 1) }, &plane->hold,
                       is_real);
      if (rows.last == last)
        break;
      if (dismiss (self, level, plane, HW_END_CEILING, j, is_real))
        return;
      rows = (HwExtent){ rows.last + 1, MIN (rows.last + 2, last) };
      hw_column_cover (column, rows, is_real);
    }

  if (last == room)
    hw_column_solve (column, (HwExtent){ last, last }, &plane->hold_in_line, is_real);
  else if (level == self->top)
    add_inflow (&plane->lines[j % 2], hw_column_at (column, last, is_real), column->scale, is_real);
  else
    cross (level + 1, &plane->rules->spills[HW_END_CEILING], HW_END_CEILING,
           hw_column_at (column, last, is_real), column->scale, is_real);
}

G_ALWAYS_INLINE static inline void
add_departures (const Plane *plane, int j, HwBatch *sum, gboolean is_real)
{
  const HwColumn *column = &plane->column;

  for (int b = column->live.first; b <= column->live.last; b++)
    hw_batch_add (sum, hw_column_at (column, b, is_real), plane->departing * column->scale,
                  is_real);
  if (plane->lines[j % 2].is_used)
    hw_batch_add (sum, &plane->lines[j % 2].sum, plane->departing, is_real);
}

/* Makes its columns those of the position before. A departure at the floor switches down. */
G_ALWAYS_INLINE static inline void
depart (const Level *level, int j, gboolean is_real)
{
  const int at_floor = level->group->floor - j;

  for (const Plane *plane = level->planes; plane < level->end && at_floor >= 0; plane++)
    for (const Source *source = plane->sources; source < plane->sources + plane->n_sources;
         source++)
      {
        const HwColumn *column = &source->from->column;

        if (source->departs && column->live.first == at_floor && column->live.last >= at_floor)
          cross (level - 1, &plane->rules->spills[HW_END_FLOOR], HW_END_FLOOR,
                 hw_column_at (column, at_floor, is_real), source->rate * column->scale, is_real);
      }
  for (Plane *plane = level->planes; plane < level->end; plane++)
    if (plane->departing > 0)
      {
        plane->column.live.first += plane->column.live.first == at_floor;
        hw_column_take (&plane->before, &plane->column, 1, is_real);
      }
}

G_ALWAYS_INLINE static inline void
sweep_level (HwSweeper *self, const Level *level, int j, HwTransforms *result, gboolean is_real)
{
  const double *entry = hw_customer_entries (self->customer, (int) (level - self->levels), j);

  for (Plane *plane = level->planes; plane < level->end; plane++, entry++)
    {
      gather (plane, j, is_real);
      receive (level, plane, j, HW_END_FLOOR, is_real);
      receive (level, plane, j, HW_END_CEILING, is_real);
      if (*entry > 0)
        enter (self, level, plane, j, *entry, is_real);
      if (j % POSITIONS_PER_TRIM == 0 && plane->rules->follows_departure)
        trim (self, level, plane, j, is_real);
      if (!hw_extent_is_empty (plane->column.live))
        solve_column (self, level, plane, j, is_real);
      if (plane->lines[j % 2].is_used)
        hw_batch_multiply (&plane->lines[j % 2].sum, &plane->hold_in_line, is_real);
      if (j <= 2 && plane->departing > 0)
        add_departures (plane, j, j == 1 ? &result->sojourn : &result->waiting, is_real);
    }
  depart (level, j, is_real);
}

/* Those beyond the last position of an open level make up for as many departures from it as there
 * are arrivals. They go on to the next position, or to the line if they are safe there. */
G_ALWAYS_INLINE static inline void
sweep_far (const HwSweeper *self, gboolean is_real)
{
  const HwStencil *stencil = self->customer->stencil;
  const int j = stencil->last_position;
  const HwExtent rows = { 0, self->top->group->final_row - 1 };
  Plane *plane = self->top->planes;
  HwColumn *column = &plane->before;

  if (hw_extent_is_empty (rows))
    return;
  hw_column_cover (column, rows, is_real);
  hw_batch_add_number (column->cells, *hw_customer_entries (self->customer, stencil->highest, j),
                       is_real);
  hw_column_solve (column, rows, &plane->hold_in_line, is_real);
  while (column->live.last > self->top->most_behind[j - 1])
    add_inflow (&plane->lines[j % 2], hw_column_at (column, column->live.last--, is_real), 1,
                is_real);
}

G_ALWAYS_INLINE static inline void
begin_plane (Plane *plane, const Plane *previous, const HwBatch *s, gboolean is_real)
{
  if (previous != NULL && previous->leaving == plane->leaving)
    {
      hw_batch_set (&plane->hold, &previous->hold, 1, is_real);
      hw_batch_set (&plane->hold_in_line, &previous->hold_in_line, 1, is_real);
    }
  else
    {
      hw_batch_set_hold (&plane->hold, s, plane->leaving + 1, is_real);
      hw_batch_set_hold (&plane->hold_in_line, s, plane->leaving, is_real);
    }
  plane->column.live = plane->before.live = HW_NO_EXTENT;
  plane->column.scale = plane->before.scale = 1;
  for (int i = 0; i < 2; i++)
    plane->lines[i].is_used = plane->crossing[i].is_used = FALSE;
}

G_ALWAYS_INLINE static inline void
sweep_with (HwSweeper *self, const HwBatch *s, HwTransforms *result, gboolean is_real)
{
  const HwStencil *stencil = self->customer->stencil;

  hw_batch_clear (&result->sojourn, is_real);
  hw_batch_clear (&result->waiting, is_real);
  for (const Level *level = self->lowest; level <= self->top; level++)
    for (Plane *plane = level->planes; plane < level->end; plane++)
      begin_plane (plane, plane > level->planes ? plane - 1 : NULL, s, is_real);

  int j = self->fading.last;

  if (j == stencil->last_position && stencil->ratio > 0)
    {
      sweep_far (self, is_real);
      j--;
    }
  for (; j >= 1; j--)
    for (const Level *level = self->lowest; level <= self->top; level++)
      if (j <= level->positions.last)
        sweep_level (self, level, j, result, is_real);
}

HW_KERNEL static void
sweep (HwSweeper *self, const HwFrequencies *at, HwTransforms *result)
{
  if (at->is_real)
    sweep_with (self, &at->s, result, TRUE);
  else
    sweep_with (self, &at->s, result, FALSE);
}

void
hw_sweeper_sweep (HwSweeper *self, const HwFrequencies *at, HwTransforms *result)
{
  hw_fading_tabulate (&self->fading, at);
  if (self->even != NULL && hw_even_sweep (self->even, &self->fading, at, result))
    return;
  if (self->lowest == NULL)
    add_levels (self);
  self->weights = at->weights;
  self->negligible = at->negligible;
  self->dropped = self->fading.beyond;
  sweep (self, at, result);
  result->dropped = self->dropped;
}
