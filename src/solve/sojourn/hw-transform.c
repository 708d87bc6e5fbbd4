/* Solves x · (sI − T) = α for the tagged chain, by forward substitution. x is the expected time in
 * each state, discounted by e^(−st).
 *
 * With one server, the position j only falls and the number behind b only rises, so T is
 * triangular. The order is: j downwards, then the levels and their phases upwards, then b upwards.
 * The values of one j, level and phase are a column, and in it
 *
 *   x(b) = (x(b − 1) + inflow(b)) / (s + 1 + the other rates of leaving)
 *
 * The inflow comes from α, from earlier phases at j, from departures at j + 1, and over the
 * thresholds. So only the columns of two positions are kept.
 *
 * The greater |s| is, the more x shrinks with each transition, and hw-transform-bound.h tells how
 * little of it can reach the end. The ends of a column are dropped accordingly. Where a switch is
 * unlikely, b is forgotten: those values are lumped into one for each phase, which ignores
 * arrivals. Both amounts join the error. */

#include "solve/sojourn/hw-transform.h"

#include "solve/sojourn/hw-transform-bound.h"
#include "solve/sojourn/hw-transform-column.h"

/* Testing an end of a column costs as much as solving a few of its values, and the ends move by
 * about one for each position. */
#define POSITIONS_PER_PRUNING 8

typedef struct Phase Phase;

/* An HwTerm, with its rate. */
typedef struct
{
  Phase *from;
  double rate;
  gboolean departs;
  gboolean is_last_reader; /* of that column, which it may then take over instead of copying */
} Source;

/* A sum that costs nothing while it is empty. */
typedef struct
{
  HwBatch sum;
  gboolean is_used;
} LazySum;

struct Phase
{
  HwBatch holding;        /* 1 / (s + the rate of leaving a state) */
  HwBatch holding_lumped; /* the same where an arrival changes nothing */
  LazySum lumped[2];      /* at even and odd positions */
  LazySum crossed[2];     /* the inflow over each HwEnd of a neighbouring level */
  HwColumn column;        /* at j */
  HwColumn previous;      /* at j + 1, if a service can end in this phase */
  const HwPhaseRates *rates;
  double leaving;   /* its rate without arrivals */
  double departing; /* the part of that which ends a service */
  int n_sources;
  Source sources[HW_MAX_TERMS];
};

typedef struct
{
  const HwLevelRates *rates;
  HwExtent positions;
  Phase *first, *end;
  int *most_behind; /* by position; a greater b is the next level's, or at the top is lumped */
} Level;

struct HwTransform
{
  const HwTaggedChain *chain;
  HwTransformBound bound;
  Level levels[HW_MAX_LEVELS], *lowest, *top;
  gpointer memory; /* of all phases and their columns */

  /* Of the batch that is being evaluated; see HwTransformArguments. */
  const double *weights;
  double negligible, error;
};

static gboolean
is_read_later (const HwLevelRates *rates, const HwPhaseRates *reader, const HwTerm *term)
{
  for (const HwPhaseRates *later = reader + 1; later < rates->phases + rates->n_phases; later++)
    for (const HwTerm *other = later->terms; other < later->terms + later->n_terms; other++)
      if (other->from == term->from && other->departs == term->departs)
        return TRUE;
  /* A column with departures is read again at the next position. */
  return !term->departs && rates->phases[term->from].departure > 0;
}

/* The first source is one whose column can be taken over, if there is any. */
static void
list_sources (const Level *level, Phase *phase, double step_rate)
{
  phase->n_sources = phase->rates->n_terms;
  for (int i = 0; i < phase->n_sources; i++)
    {
      const HwTerm *term = &phase->rates->terms[i];
      const Source source = { &level->first[term->from], term->weight * step_rate, term->departs,
                              !is_read_later (level->rates, phase->rates, term) };

      phase->sources[i] = source.is_last_reader && i > 0 ? phase->sources[0] : source;
      if (source.is_last_reader)
        phase->sources[0] = source;
    }
}

/* The bytes of a level's phases and columns. A phase in which a service can end has two columns. */
static gsize
level_size (const HwTaggedChain *chain, int m)
{
  const HwLevelRates *rates = &chain->levels[m];
  gsize n_columns = (gsize) rates->n_phases;

  for (int p = 0; p < rates->n_phases; p++)
    n_columns += rates->phases[p].departure > 0;
  return (gsize) rates->n_phases * sizeof (Phase)
         + n_columns * (gsize) hw_tagged_chain_count_behind (chain, m) * sizeof (HwBatch);
}

/* Lays those out in @memory. The chain has probabilities for one step, which the @step_rate turns
 * back into rates. */
static void
add_phases (Level *level, gpointer memory, int column_length, double step_rate)
{
  const HwLevelRates *rates = level->rates;

  level->first = memory;
  level->end = level->first + rates->n_phases;

  HwBatch *cells = (HwBatch *) level->end;

  for (Phase *phase = level->first; phase < level->end; phase++)
    {
      phase->rates = &rates->phases[phase - level->first];
      phase->departing = phase->rates->departure * step_rate;
      phase->leaving = phase->rates->inner * step_rate + phase->departing;
      phase->column.cells = cells;
      phase->previous.cells = phase->departing > 0 ? cells += column_length : NULL;
      cells += column_length;
      list_sources (level, phase, step_rate);
    }
}

/* At the top, the fewer are ahead, the more must be behind before a fall is @unlikely. */
static void
find_most_behind (const HwTaggedChain *chain, int m, Level *level, double unlikely)
{
  level->most_behind = g_new (int, level->positions.last + 1);
  for (int j = level->positions.last, b = 0; j >= 1; j--)
    {
      while (m == chain->highest && b < chain->lumped_behind
             && (j + b < level->rates->floor
                 || hw_switching_bound_at (&chain->switching, m, j + b, j) >= unlikely))
        b++;
      level->most_behind[j] = m == chain->highest ? b - 1 : level->rates->ceiling - j;
    }
}

HwTransform *
hw_transform_new (const HwTaggedChain *chain, double unlikely)
{
  HwTransform *self = g_new (HwTransform, 1);
  gsize size = sizeof (HwBlock); /* to align them */

  for (int m = chain->lowest; m <= chain->highest; m++)
    size += level_size (chain, m);
  *self = (HwTransform){ chain, hw_transform_bound (chain), .lowest = &self->levels[chain->lowest],
                         .top = &self->levels[chain->highest], .memory = g_malloc (size) };

  char *memory = (char *) hw_align (self->memory);

  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      Level *level = &self->levels[m];

      level->rates = &chain->levels[m];
      level->positions = hw_tagged_chain_positions (chain, m);
      add_phases (level, memory, hw_tagged_chain_count_behind (chain, m), chain->rate);
      memory += level_size (chain, m);
      find_most_behind (chain, m, level, unlikely);
    }
  return self;
}

void
hw_transform_free (HwTransform *self)
{
  for (Level *level = self->lowest; level <= self->top; level++)
    g_free (level->most_behind);
  g_free (self->memory);
  hw_transform_bound_clear (&self->bound);
  g_free (self);
}

G_ALWAYS_INLINE static inline void
lazy_add (LazySum *sum, const HwBatch *more, double factor, gboolean is_real)
{
  if (sum->is_used)
    hw_batch_add (&sum->sum, more, factor, is_real);
  else
    hw_batch_set (&sum->sum, more, factor, is_real);
  sum->is_used = TRUE;
}

/* Whether an @error is negligible. It is then counted. */
static inline gboolean
accept_error (HwTransform *self, double error)
{
  if (error >= self->negligible)
    return FALSE;
  self->error += error;
  return TRUE;
}

/* That of lumping a value of 1 at (@j, @b). */
G_ALWAYS_INLINE static inline double
lumping_error (const HwTransform *self, const Level *level, int j, int b, gboolean is_real)
{
  return hw_transform_bound_lumping (&self->bound, (int) (level - self->levels), j + b, j, is_real);
}

/* Whether a column can do without the value at one @end: by dropping it, or, where that is farthest
 * from the ceiling of the lowest level, by lumping it. The caller then shortens the column. */
G_ALWAYS_INLINE static inline gboolean
prune_end (HwTransform *self, const Level *level, Phase *phase, HwEnd end, int j, gboolean is_real)
{
  const HwColumn *column = &phase->column;
  const int b = end == HW_END_FLOOR ? column->live.first : column->live.last;
  const HwBatch *value = hw_column_at (column, b, is_real);
  const double size = hw_batch_norm (value, self->weights, is_real) * column->scale;

  if (accept_error (self, size * self->bound.discounts[j].expected))
    return TRUE;
  if (end != HW_END_FLOOR || level != self->lowest
      || !accept_error (self, size * lumping_error (self, level, j, b, is_real)))
    return FALSE;
  lazy_add (&phase->lumped[j % 2], value, column->scale, is_real);
  return TRUE;
}

G_ALWAYS_INLINE static inline void
prune (HwTransform *self, const Level *level, Phase *phase, int j, gboolean is_real)
{
  HwExtent *live = &phase->column.live;

  while (live->first <= live->last && prune_end (self, level, phase, HW_END_CEILING, j, is_real))
    live->last--;
  while (live->first < live->last && prune_end (self, level, phase, HW_END_FLOOR, j, is_real))
    live->first++;
}

/* Starts the column with its inflow from within the level. */
G_ALWAYS_INLINE static inline void
set_inflow_within (Phase *phase, int j, gboolean is_real)
{
  phase->column.live = HW_NO_EXTENT;
  phase->lumped[j % 2].is_used = FALSE;
  for (const Source *source = phase->sources; source < phase->sources + phase->n_sources; source++)
    {
      HwColumn *column = source->departs ? &source->from->previous : &source->from->column;
      const LazySum *lumped = &source->from->lumped[(j + source->departs) % 2];

      if (source == phase->sources && source->is_last_reader)
        hw_column_take (&phase->column, column, source->rate, is_real);
      else
        hw_column_add (&phase->column, column, source->rate, is_real);
      if (lumped->is_used)
        lazy_add (&phase->lumped[j % 2], &lumped->sum, source->rate, is_real);
    }
}

/* What has fallen through the floor of the level above, or risen over the ceiling of that below. */
G_ALWAYS_INLINE static inline void
add_inflow_crossed (const Level *level, Phase *phase, int j, HwEnd end, gboolean is_real)
{
  LazySum *crossed = &phase->crossed[end];

  if (!crossed->is_used)
    return;

  const int n = end == HW_END_FLOOR ? level[1].rates->floor - 1 : level[-1].rates->ceiling + 1;

  if (n - j > level->most_behind[j])
    lazy_add (&phase->lumped[j % 2], &crossed->sum, 1, is_real);
  else
    hw_column_add_value (&phase->column, n - j, &crossed->sum, is_real);
  crossed->is_used = FALSE;
}

/* The probability @alpha of starting here, with b = 0. */
G_ALWAYS_INLINE static inline void
add_inflow_initial (HwTransform *self, const Level *level, Phase *phase, int j, double alpha,
                    gboolean is_real)
{
  const double size = self->bound.weight * alpha;
  LazySum *lumped = &phase->lumped[j % 2];

  if (accept_error (self, size * self->bound.discounts[j].expected))
    return;
  if (level->most_behind[j] < 0
      || accept_error (self, size * lumping_error (self, level, j, 0, is_real)))
    {
      if (!lumped->is_used)
        hw_batch_clear (&lumped->sum, is_real);
      lumped->is_used = TRUE;
      hw_batch_add_number (&lumped->sum, alpha, is_real);
      return;
    }
  hw_column_extend (&phase->column, (HwExtent){ 0, 0 }, is_real);
  hw_batch_add_number (phase->column.cells, alpha / phase->column.scale, is_real);
}

/* Hands @rate times a @value over a threshold, to the phases of the level @to. */
G_ALWAYS_INLINE static inline void
cross (const Level *to, const HwCrossing *crossing, HwEnd end, const HwBatch *value, double rate,
       gboolean is_real)
{
  for (int k = 0; k < crossing->count; k++)
    lazy_add (&to->first[crossing->phases[k]].crossed[end], value, rate * crossing->shares[k],
              is_real);
}

/* Turns the inflow into x. Arrivals carry it on to greater b, until it is negligible or the column
 * ends. There the next arrival is lost, or is lumped, or raises the level. */
G_ALWAYS_INLINE static inline void
solve_column (HwTransform *self, const Level *level, Phase *phase, int j, gboolean is_real)
{
  HwColumn *column = &phase->column;
  const int full = self->chain->tail_ratio > 0 ? G_MAXINT : self->top->rates->ceiling - j;
  const int last = MIN (level->most_behind[j], full);

  /* A column that reached its end at j + 1 nearly always does so again; that saves a test. */
  if (column->live.last == last - 1)
    hw_column_extend (column, (HwExtent){ last, last }, is_real);

  HwExtent rows = column->live;

  while (TRUE)
    {
      hw_column_solve (column, (HwExtent){ rows.first, MIN (rows.last, full - 1) }, &phase->holding,
                       is_real);
      if (rows.last == last)
        break;
      if (prune_end (self, level, phase, HW_END_CEILING, j, is_real))
        return; /* that value stays; what arrivals would make of it is dropped */
      rows = (HwExtent){ rows.last + 1, MIN (rows.last + 2, last) };
      hw_column_extend (column, rows, is_real);
    }

  const HwBatch *at_end = hw_column_at (column, last, is_real);

  if (last == full)
    hw_column_solve (column, (HwExtent){ last, last }, &phase->holding_lumped, is_real);
  else if (level == self->top)
    lazy_add (&phase->lumped[j % 2], at_end, column->scale, is_real);
  else
    cross (level + 1, &phase->rates->crossings[HW_END_CEILING], HW_END_CEILING, at_end,
           column->scale, is_real);
}

/* x · t, for the departures from position @j. */
G_ALWAYS_INLINE static inline void
add_departures (const Phase *phase, int j, HwBatch *sum, gboolean is_real)
{
  const HwColumn *column = &phase->column;

  for (int b = column->live.first; b <= column->live.last; b++)
    hw_batch_add (sum, hw_column_at (column, b, is_real), phase->departing * column->scale,
                  is_real);
  if (phase->lumped[j % 2].is_used)
    hw_batch_add (sum, &phase->lumped[j % 2].sum, phase->departing, is_real);
}

/* Keeps the columns from which a service can end for the position j − 1. A departure at the floor
 * goes to the level below instead. */
G_ALWAYS_INLINE static inline void
finish_position (const Level *level, int j, gboolean is_real)
{
  const int at_floor = level->rates->floor - j;

  for (const Phase *phase = level->first; phase < level->end && at_floor >= 0; phase++)
    for (const Source *source = phase->sources; source < phase->sources + phase->n_sources;
         source++)
      {
        const HwColumn *column = &source->from->column;

        if (source->departs && column->live.first == at_floor && column->live.last >= at_floor)
          cross (level - 1, &phase->rates->crossings[HW_END_FLOOR], HW_END_FLOOR,
                 hw_column_at (column, at_floor, is_real), source->rate * column->scale, is_real);
      }
  for (Phase *phase = level->first; phase < level->end; phase++)
    if (phase->departing > 0)
      {
        phase->column.live.first += phase->column.live.first == at_floor;
        hw_column_take (&phase->previous, &phase->column, 1, is_real);
      }
}

G_ALWAYS_INLINE static inline void
solve_position (HwTransform *self, const Level *level, int j, HwTransformValues *result,
                gboolean is_real)
{
  const double *alpha = hw_tagged_chain_initial (self->chain, (int) (level - self->levels), j);

  for (Phase *phase = level->first; phase < level->end; phase++, alpha++)
    {
      set_inflow_within (phase, j, is_real);
      add_inflow_crossed (level, phase, j, HW_END_FLOOR, is_real);
      add_inflow_crossed (level, phase, j, HW_END_CEILING, is_real);
      if (*alpha > 0)
        add_inflow_initial (self, level, phase, j, *alpha, is_real);
      if (j % POSITIONS_PER_PRUNING == 0 && phase->rates->follows_departure)
        prune (self, level, phase, j, is_real);
      if (!hw_extent_is_empty (phase->column.live))
        solve_column (self, level, phase, j, is_real);
      if (phase->lumped[j % 2].is_used)
        hw_batch_multiply (&phase->lumped[j % 2].sum, &phase->holding_lumped, is_real);
      if (j <= 2 && phase->departing > 0)
        add_departures (phase, j, j == 1 ? &result->sojourn : &result->waiting, is_real);
    }
  finish_position (level, j, is_real);
}

/* At the last position of a geometric tail, the inflow μ · x(j + 1) = μρ · x(j) cancels the rate of
 * arrivals in the denominator. What gets as far as the lumped b is left to hw-geometric-tail.h. */
G_ALWAYS_INLINE static inline void
solve_tail_position (const HwTransform *self, gboolean is_real)
{
  const HwTaggedChain *chain = self->chain;
  const int j = chain->last_position;
  const HwExtent rows = { 0, chain->lumped_behind - 1 };
  Phase *phase = self->top->first;
  HwColumn *column = &phase->previous;

  if (hw_extent_is_empty (rows))
    return;
  hw_column_extend (column, rows, is_real);
  hw_batch_add_number (column->cells, *hw_tagged_chain_initial (chain, chain->highest, j), is_real);
  hw_column_solve (column, rows, &phase->holding_lumped, is_real);
  while (column->live.last > self->top->most_behind[j - 1])
    lazy_add (&phase->lumped[j % 2], hw_column_at (column, column->live.last--, is_real), 1,
              is_real);
}

G_ALWAYS_INLINE static inline void
reset_phase (Phase *phase, const HwBatch *s, gboolean is_real)
{
  hw_batch_set_reciprocal (&phase->holding, s, phase->leaving + 1, is_real);
  hw_batch_set_reciprocal (&phase->holding_lumped, s, phase->leaving, is_real);
  phase->column.live = phase->previous.live = HW_NO_EXTENT;
  phase->column.scale = phase->previous.scale = 1;
  for (int i = 0; i < 2; i++)
    phase->lumped[i].is_used = phase->crossed[i].is_used = FALSE;
}

G_ALWAYS_INLINE static inline void
substitute_with (HwTransform *self, const HwBatch *s, HwTransformValues *result, gboolean is_real)
{
  int j = self->bound.last_position;

  hw_batch_clear (&result->sojourn, is_real);
  hw_batch_clear (&result->waiting, is_real);
  for (const Level *level = self->lowest; level <= self->top; level++)
    for (Phase *phase = level->first; phase < level->end; phase++)
      reset_phase (phase, s, is_real);
  if (j == self->chain->last_position && self->chain->tail_ratio > 0)
    {
      solve_tail_position (self, is_real);
      j--;
    }
  for (; j >= 1; j--)
    for (const Level *level = self->lowest; level <= self->top; level++)
      if (j <= level->positions.last)
        solve_position (self, level, j, result, is_real);
}

/* Everything above is inlined here twice, so that real s cost no complex arithmetic. */
HW_KERNEL static void
substitute (HwTransform *self, const HwTransformArguments *at, HwTransformValues *result)
{
  if (at->is_real)
    substitute_with (self, &at->s, result, TRUE);
  else
    substitute_with (self, &at->s, result, FALSE);
}

void
hw_transform_evaluate (HwTransform *self, const HwTransformArguments *at, HwTransformValues *result)
{
  hw_transform_bound_tabulate (&self->bound, at);
  self->weights = at->weights;
  self->negligible = at->negligible;
  self->error = self->bound.error_beyond;
  substitute (self, at, result);
  result->error = self->error;
}
