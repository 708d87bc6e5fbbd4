/* The generator is kept as *terms*. Each adds a stretch of one row, times a weight for each cell,
 * to a stretch of another. They come from the moves of the queue's chain: an arrival adds one
 * behind, and a move by which somebody leaves is split by hw_leavers(). */

#include "solve/direct/hw-lumped-blocks.h"

#include "numeric/hw-simd.h"
#include "result/hw-poisson-mixture.h"
#include "solve/direct/hw-lumped-behind.h"

#define MAX_CELLS 8e6 /* 64 MB for each vector */
#define TERM_COST 8   /* of beginning a row or a term, in cells; a rough timing */

typedef struct
{
  int first, count;     /* its cells; they are padded to whole blocks */
  double rate, traffic; /* of leaving: the part that does not go with the traffic, and the rest */
  int n;
  guint first_term, end_of_terms; /* that add to it */
} Row;

typedef struct
{
  int to, from, count; /* cells, in whole blocks */
  gboolean is_traffic;
  const double *weights;
} Term;

typedef struct HwLumpedRows
{
  Row *rows; /* for each state of the queue, then done, then safe */
  int n_rows;
  int n_live;   /* of those for the queue; the later ones are 0 for good */
  int *entries; /* for each state of the queue */
  GArray *terms;
  GHashTable *weights; /* a set of GBytes: far from the thresholds, all rows share theirs */
} Rows;

typedef struct
{
  HwLumpedBlocks *self;
  const HwRules *rules;
  const HwCtmc *queue;
  HwLumping lumping;
  int safe_position, most_behind, most_n;
  double *rates, *shifted; /* scratch rows */
} Builder;

/* What becomes of the tagged customer by a move. */
typedef enum
{
  AHEAD_LEAVES,
  OWN_END,
  BEHIND_LEAVES,
  NOBODY_LEAVES,
} Part;

static int
pad (int count)
{
  return (count + HW_BLOCK - 1) & -HW_BLOCK;
}

/* Positions up to this one have no cell in the row of a state. */
static int
last_lumped (const Builder *builder, int state)
{
  return builder->lumping.timing == HW_TIMING_WAITING
             ? hw_rules_count_busy (builder->rules, hw_ctmc_state (builder->queue, state))
             : builder->safe_position;
}

/* The row into which those are lumped. */
static int
lumped_row (const Builder *builder)
{
  return builder->queue->n_states + (builder->lumping.timing == HW_TIMING_SOJOURN);
}

/* Adds the scratch rates, from the cells of one row to those of another that lie @shift further on,
 * and clears them. */
static void
add_term (const Builder *builder, int from_row, int to_row, int shift, gboolean is_traffic)
{
  Rows *rows = builder->self->rows;
  const Row *from = &rows->rows[from_row], *to = &rows->rows[to_row];
  const gboolean is_backward = builder->lumping.is_backward;
  int first = 0, end = from->count;

  while (first < end && builder->rates[first] == 0)
    first++;
  while (end > first && builder->rates[end - 1] == 0)
    end--;
  if (first == end)
    return;

  /* The weights line up with the blocks of the row that is written. */
  const int offset = is_backward ? 0 : shift;
  const int start = (first + offset) & -HW_BLOCK, count = pad (end + offset) - start;
  const gsize size = (gsize) count * sizeof (double);

  memset (builder->shifted, 0, size);
  for (int b = first; b < end; b++)
    builder->shifted[b + offset - start] = hw_take (&builder->rates[b]);
  if (to->count == 0)
    return;

  g_autoptr (GBytes) key = g_bytes_new_static (builder->shifted, size);
  GBytes *weights = g_hash_table_lookup (rows->weights, key);

  if (weights == NULL)
    g_hash_table_add (rows->weights, weights = g_bytes_new (builder->shifted, size));

  const Term term = { (is_backward ? from : to)->first + start,
                      is_backward ? to->first + start + shift : from->first + start - shift, count,
                      is_traffic, g_bytes_get_data (weights, NULL) };

  g_array_append_val (rows->terms, term);
}

/* The rate of a @part of @move, for the cells from @first to before @end. */
static void
fill_rates (const Builder *builder, HwCtmcRate move, Part part, int first, int end)
{
  const HwState state = hw_ctmc_state (builder->queue, move.from);
  const int busy = hw_rules_count_busy (builder->rules, state);

  for (int b = first; b < end; b++)
    {
      const HwLeavers leavers = hw_leavers (move.kind, state.n, busy, state.n - b);
      const int count = part == AHEAD_LEAVES ? leavers.ahead
                        : part == OWN_END    ? leavers.own
                                             : leavers.behind;

      builder->rates[b] = part == NOBODY_LEAVES
                              ? move.rate
                              : move.rate * count / (leavers.ahead + leavers.own + leavers.behind);
    }
}

/* For the first @count cells of the row. Those that come near enough to the front go to a lumped
 * row. */
static void
add_part (const Builder *builder, HwCtmcRate move, Part part, int shift, int count)
{
  const int kept = CLAMP (
      hw_ctmc_state (builder->queue, move.to).n - last_lumped (builder, move.to) - shift, 0, count);

  fill_rates (builder, move, part, 0, kept);
  add_term (builder, move.from, move.to, shift, hw_move_is_traffic (move.kind));
  fill_rates (builder, move, part, kept, count);
  add_term (builder, move.from, lumped_row (builder), 0, hw_move_is_traffic (move.kind));
}

/* An arrival that is not counted changes only the phase of the gap. */
static void
add_arrival (const Builder *builder, HwCtmcRate move, int count)
{
  HwState uncounted = hw_ctmc_state (builder->queue, move.to);

  add_part (builder, move, NOBODY_LEAVES, 1, MIN (count, builder->most_behind));
  if (count <= builder->most_behind)
    return;
  uncounted.n--;
  move.to = hw_ctmc_find (builder->queue, uncounted);
  g_assert (move.to >= 0);
  builder->rates[count - 1] = move.rate;
  add_term (builder, move.from, move.to, 0, TRUE);
}

static void
add_move (const Builder *builder, HwCtmcRate move)
{
  Row *row = &builder->self->rows->rows[move.from];

  if (row->count == 0 || (builder->lumping.is_alone && move.kind == HW_MOVE_ARRIVAL))
    return;
  *(hw_move_is_traffic (move.kind) ? &row->traffic : &row->rate) += move.rate;
  if (move.kind == HW_MOVE_ARRIVAL)
    add_arrival (builder, move, row->count);
  else if (move.kind != HW_MOVE_DEPARTURE && move.kind != HW_MOVE_ABANDONMENT)
    add_part (builder, move, NOBODY_LEAVES, 0, row->count);
  else
    {
      add_part (builder, move, AHEAD_LEAVES, 0, row->count);
      add_part (builder, move, BEHIND_LEAVES, -1, row->count);
    }

  /* A tagged customer who gives up goes to no row. */
  if (move.kind == HW_MOVE_DEPARTURE)
    {
      fill_rates (builder, move, OWN_END, 0, row->count);
      add_term (builder, move.from, builder->queue->n_states, 0, FALSE);
    }
}

/* A position falls by one at a time, so within the horizon only so many can reach a server. */
static int
find_most_position (const Builder *builder)
{
  const HwCtmc *queue = builder->queue;
  const int last = hw_ctmc_state (queue, queue->n_states - 1).n;
  double services = 0, abandonments = 0;

  for (guint e = 0; e < queue->rates->len && isfinite (builder->lumping.horizon); e++)
    {
      const HwCtmcRate move = hw_ctmc_rate (queue, e);

      /* One service may be listed as two moves, by the phase in which the next begins. */
      services = MAX (services, move.kind == HW_MOVE_DEPARTURE
                                    ? move.rate * (builder->rules->work.second > 0 ? 2 : 1)
                                    : 0);
      abandonments = MAX (abandonments, queue->states[move.from].abandoning);
    }
  return isinf (builder->lumping.horizon)
             ? last
             : (int) MIN (last, hw_model_most_servers (&builder->rules->model)
                                    + hw_poisson_reach ((services + abandonments)
                                                        * builder->lumping.horizon));
}

static gboolean
lay_out_rows (const Builder *builder, GError **error)
{
  HwLumpedBlocks *self = builder->self;
  Rows *rows = self->rows;
  const int n_states = builder->queue->n_states;

  /* A term reads up to a block before and after its row, with a weight of 0. */
  self->n_cells = HW_BLOCK;
  self->width = builder->most_behind + 1;
  for (int i = 0; i < rows->n_rows; i++)
    {
      const int n = i < n_states ? hw_ctmc_state (builder->queue, i).n : 0;
      const int count = i >= n_states ? self->width
                        : n > builder->most_n
                            ? 0
                            : CLAMP (n - last_lumped (builder, i), 0, self->width);

      rows->rows[i] = (Row){ self->n_cells, count, .n = n };
      self->n_cells += pad (count);
      if (self->n_cells > MAX_CELLS)
        return hw_ctmc_too_large (error);
    }
  self->n_cells += 2 * HW_BLOCK;
  self->n_live = self->done = rows->rows[n_states].first;
  self->safe = rows->rows[n_states + 1].first;
  for (int i = 0; i < n_states; i++)
    rows->entries[i] = rows->rows[i].count > 0 ? rows->rows[i].first
                       : hw_ctmc_state (builder->queue, i).n > builder->most_n
                           ? -1
                           : rows->rows[lumped_row (builder)].first;
  return TRUE;
}

static int
compare_terms (gconstpointer a, gconstpointer b)
{
  return ((const Term *) a)->to - ((const Term *) b)->to;
}

static void
add_terms (const Builder *builder)
{
  HwLumpedBlocks *self = builder->self;
  Rows *rows = self->rows;
  const int done = builder->queue->n_states;
  guint next = 0;

  for (guint e = 0; e < builder->queue->rates->len; e++)
    add_move (builder, hw_ctmc_rate (builder->queue, e));
  for (int b = 0; b < self->width; b++)
    builder->rates[b] = self->safe_rate;
  rows->rows[done + 1].rate = self->safe_rate;
  add_term (builder, done + 1, done, 0, FALSE);

  self->work = self->n_cells + TERM_COST * ((double) rows->n_rows + rows->terms->len);
  g_array_sort (rows->terms, compare_terms);
  for (Row *row = rows->rows; row < rows->rows + rows->n_rows; row++)
    {
      row->first_term = next;
      for (; next < rows->terms->len
             && g_array_index (rows->terms, Term, next).to < row->first + row->count;
           next++)
        self->work += g_array_index (rows->terms, Term, next).count;
      row->end_of_terms = next;
    }
}

static int
find_safe_position (const HwRules *rules)
{
  const HwModel *model = &rules->model;

  for (int m = hw_model_lowest (model); m < hw_model_highest (model); m++)
    if (!G_APPROX_VALUE (hw_model_mu (model, m) / hw_model_mu (model, m + 1), 1, 4 * DBL_EPSILON))
      return 0;
  return rules->work.count == 1 ? hw_model_fewest_servers (model) : 0;
}

/* By words; g_bytes_hash() would take a tenth of a solve. */
static guint
hash_weights (gconstpointer bytes)
{
  gsize size;
  const double *weights = g_bytes_get_data ((GBytes *) bytes, &size);
  guint64 hash = 0, bits;

  for (gsize i = 0; i < size / sizeof *weights; i++)
    {
      memcpy (&bits, &weights[i], sizeof bits);
      hash = 33 * hash + bits;
    }
  return (guint) (hash ^ hash >> 32);
}

HwLumpedBlocks *
hw_lumped_blocks_new (const HwRules *rules, const HwCtmc *queue, HwLumping lumping, GError **error)
{
  const HwModel *model = &rules->model;
  const Rows rows = { g_new (Row, queue->n_states + 2),
                      queue->n_states + 2,
                      queue->n_states,
                      g_new (int, queue->n_states),
                      g_array_new (FALSE, FALSE, sizeof (Term)),
                      g_hash_table_new_full (hash_weights, g_bytes_equal,
                                             (GDestroyNotify) g_bytes_unref, NULL) };
  g_autoptr (HwLumpedBlocks) self = g_new0 (HwLumpedBlocks, 1);
  Builder builder = { self, rules, queue, lumping,
                      lumping.timing == HW_TIMING_SOJOURN ? find_safe_position (rules) : 0 };
  const int last =
                lumping.most_n > 0 ? lumping.most_n : hw_ctmc_state (queue, queue->n_states - 1).n,
            most_position = MIN (last, find_most_position (&builder));

  self->rows = g_memdup2 (&rows, sizeof rows);
  self->safe_rate = builder.safe_position > 0
                        ? hw_model_mu (model, hw_model_lowest (model)) / hw_model_pace (model)
                        : 0;
  builder.most_behind =
      lumping.is_alone ? 0
                       : hw_lumped_count_behind (
                           rules, &(HwBehind){ lumping.timing, builder.safe_position, most_position,
                                               (int) MIN (last, 2 * MAX_CELLS / most_position),
                                               lumping.tolerance });
  builder.most_n = MIN (last, most_position + builder.most_behind);
  if (!lay_out_rows (&builder, error))
    return NULL;

  g_autofree double *scratch = g_new0 (double, 2 * (self->width + HW_BLOCK));

  builder.rates = scratch;
  builder.shifted = scratch + self->width;
  add_terms (&builder);
  return g_steal_pointer (&self);
}

void
hw_lumped_blocks_free (HwLumpedBlocks *self)
{
  g_hash_table_unref (self->rows->weights);
  g_array_unref (self->rows->terms);
  g_free (self->rows->entries);
  g_free (self->rows->rows);
  g_free (self->rows);
  g_free (self);
}

double *
hw_lumped_blocks_new_vector (const HwLumpedBlocks *self)
{
  return g_aligned_alloc0 ((gsize) self->n_cells, sizeof (double), sizeof (HwBlock));
}

int
hw_lumped_blocks_entry (const HwLumpedBlocks *self, int state)
{
  return self->rows->entries[state];
}

double
hw_lumped_blocks_rate (const HwLumpedBlocks *self, double factor)
{
  double most = 0;

  for (const Row *row = self->rows->rows; row < self->rows->rows + self->rows->n_rows; row++)
    most = MAX (most, row->rate + factor * row->traffic);
  return most > 0 ? most : 1;
}

#define STEP(Vector)                                                                               \
  do                                                                                               \
    {                                                                                              \
      for (const Row *row = first; row < end; row++)                                               \
        {                                                                                          \
          const double stay = (rate - row->rate - factor * row->traffic) * ticks[0];               \
                                                                                                   \
          for (ptrdiff_t i = row->first; i < row->first + row->count; i += HW_LANES_OF (Vector))   \
            {                                                                                      \
              Vector sum = HW_DENORMAL_GUARD + stay * *(const Vector *) (now + i);                 \
                                                                                                   \
              for (const Term *own = terms + row->first_term; own < terms + row->end_of_terms;     \
                   own++)                                                                          \
                if ((gsize) (i - own->to) < (gsize) own->count)                                    \
                  sum += ticks[own->is_traffic] * *(const Vector *) (own->weights + (i - own->to)) \
                         * *(const Vector *) (now + own->from + (i - own->to));                    \
              *(Vector *) (next + i) = sum;                                                        \
            }                                                                                      \
        }                                                                                          \
    }                                                                                              \
  while (0)

HW_KERNEL static void
step (const Term *terms, const Row *first, const Row *end, double factor, double rate,
      const double *now, double *next)
{
  const double ticks[] = { 1 / rate, factor / rate };

  HW_WITH_WIDEST (STEP);
}

void
hw_lumped_blocks_step (const HwLumpedBlocks *self, double factor, double rate, const double *now,
                       double *next)
{
  const Rows *rows = self->rows;
  const Term *terms = (const Term *) (gconstpointer) rows->terms->data;
  const Row *end = rows->rows + rows->n_rows;

  step (terms, rows->rows, rows->rows + rows->n_live, factor, rate, now, next);
  step (terms, end - 2, end, factor, rate, now, next);
}

double
hw_lumped_blocks_trim (HwLumpedBlocks *self, double allowed, double *now, double *next)
{
  Rows *rows = self->rows;
  int kept = rows->n_live;
  double dropped = 0;

  for (; kept > 1; kept--)
    {
      const Row *row = &rows->rows[kept - 1];
      double sum = 0;

      for (int i = row->first; i < row->first + row->count; i++)
        sum += now[i];
      if (dropped + sum > allowed)
        break;
      dropped += sum;
    }
  for (int i = rows->rows[kept].first; i < self->n_live; i++)
    now[i] = next[i] = 0;

  /* Those who are kept may yet have others come behind them. */
  while (rows->rows[rows->n_live - 1].n >= rows->rows[kept - 1].n + self->width)
    rows->n_live--;
  self->n_live = rows->rows[rows->n_live].first;
  return dropped;
}

HW_KERNEL static void
add (double weight, const double *restrict from, double *restrict to, int count)
{
  for (int i = 0; i < count; i += HW_BLOCK)
    HW_FOR_LANES (lane, HW_BLOCK)
      to[i + lane] += weight * from[i + lane];
}

void
hw_lumped_blocks_add (const HwLumpedBlocks *self, double weight, const double *from, double *to)
{
  add (weight, from, to, self->n_cells);
}
