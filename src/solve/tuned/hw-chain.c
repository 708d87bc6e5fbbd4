/* Each level is a plane of states (N, b). A step applies the same stencil everywhere, in place:
 *
 *   x(N, b) ← stay · x(N, b) + arrive · x(N − 1, b − 1) + serve · x(N + 1, b)
 *
 * A plane is cut into strips of eight b. In a strip each N is one vector, a row, in which b falls
 * and the position j = N − b rises. The thresholds are then whole rows: a step spills one row past
 * each, and settling moves those to the next level.
 *
 * Those behind matter only if they can change the level before the customer leaves. Once its mass
 * times that risk is negligible, a row moves to its level's HwLine, and the product joins the
 * error. */

#include "solve/tuned/hw-chain.h"

#include "base/hw-simd.h"
#include "solve/tuned/hw-risk.h"

#define ROW_WEIGHT 8 /* a row may hold this many times what is negligible in a cell */
#define MARGIN 2     /* rows of zeros, around those that a strip can use */

/* Between two trims, mass cannot cross a whole strip. */
G_STATIC_ASSERT (HW_CHAIN_STEPS <= HW_BLOCK);
G_STATIC_ASSERT (HW_RISK_STRIP == HW_BLOCK);

typedef struct
{
  double *cells; /* at N = 0; those of strip −1, which are zeros, while it is empty */
  HwExtent rows;
  HwExtent own; /* without what has come from the strip before since the last trim */
} Strip;

typedef struct
{
  gpointer memory;
  double *last_room; /* for a strip; all beyond it is untouched */
  GPtrArray *vacated;
  HwRisks risks;
  ptrdiff_t stride; /* in rows */
  Strip *strips;
  HwExtent live; /* strips */
  int n_strips;
  int floor_n, ceiling;
  gboolean is_top;
  double serve;
  HwLine line;
  HwLine joining[HW_CHAIN_STEPS]; /* what it gains after each step */
} Plane;

struct HwChain
{
  Plane planes[HW_MAX_LEVELS];
  int top;
  double arrive;

  /* Without a capacity, the top level's last position stands for all later ones. It is kept apart
   * from the plane, by b. */
  double *tail;
  HwExtent tail_behind;

  double negligible, dropped;
};

static inline double *
row_of (const Plane *plane, int strip, int n)
{
  return plane->strips[strip].cells + (ptrdiff_t) n * HW_BLOCK;
}

/* Only a band of strips has mass at any time, so they take turns in little memory. */
static inline void
open_strip (Plane *plane, int strip)
{
  GPtrArray *vacated = plane->vacated;

  if (plane->strips[strip].cells != plane->strips[-1].cells)
    return;

  if (vacated->len > 0)
    plane->strips[strip].cells = g_ptr_array_steal_index (vacated, vacated->len - 1);
  else
    plane->strips[strip].cells = plane->last_room += plane->stride * HW_BLOCK;
  hw_extent_include (&plane->live, strip);
}

/* Returns a row to which mass may be added. */
static inline double *
occupy (Plane *plane, int strip, int n)
{
  open_strip (plane, strip);
  hw_extent_include (&plane->strips[strip].rows, n);
  hw_extent_include (&plane->strips[strip].own, n);
  return row_of (plane, strip, n);
}

/* Adds the row @from to @to, and empties it. */
G_ALWAYS_INLINE static inline void
move_row (double *restrict from, double *restrict to)
{
  for (int i = 0; i < HW_BLOCK; i++)
    to[i] += hw_take (&from[i]);
}

typedef enum
{
  KEEP,
  SEND_TO_LINE,
  DROP,
} Fate;

/* Anything but KEEP is counted in the error. */
static inline Fate
judge (HwChain *chain, double mass, double risk, double negligible)
{
  if (mass < negligible)
    {
      chain->dropped += mass;
      return DROP;
    }
  if (mass * risk >= negligible)
    return KEEP;
  chain->dropped += mass * risk;
  return SEND_TO_LINE;
}

/* Empties @row, if @plane can do without it in that place. */
G_ALWAYS_INLINE static inline gboolean
dismiss (HwChain *chain, const Plane *plane, int strip, int n, double *row, HwLine *line)
{
  const HwHalfBlock sums = *(const HwHalfBlock *) row + *(const HwHalfBlock *) (row + HW_BLOCK / 2);
  const Fate fate = judge (chain, (sums[0] + sums[2]) + (sums[1] + sums[3]),
                           hw_risks_at (&plane->risks, strip, n), ROW_WEIGHT * chain->negligible);
  const int last = n - strip * HW_BLOCK, first = last + 1 - HW_BLOCK;

  if (fate == DROP)
    memset (row, 0, sizeof (HwBlock));
  else if (fate == SEND_TO_LINE)
    {
      move_row (row, line->cells + first);
      line->positions =
          hw_extent_join (line->positions, (HwExtent){ MAX (1, first), MIN (last, line->last) });
    }
  return fate != KEEP;
}

typedef struct
{
  double stay, arrive, serve;
} Stencil;

/* A row is @count vectors. Shifting it by one lane, with the indices that follow, adds one behind.
 */
#define WALK(Vector, count, ...)                                                                   \
  G_STMT_START                                                                                     \
  {                                                                                                \
    Vector *at = (Vector *) row, below[(count) + 1] = { { 0 } };                                   \
    _Pragma ("GCC unroll 4") for (ptrdiff_t n = 0; n < n_rows; n++, at += (count))                 \
    {                                                                                              \
      below[count] = *(const Vector *) (before + (n - 1) * HW_BLOCK);                              \
      for (int i = 0; i < (count); i++)                                                            \
        {                                                                                          \
          const Vector own = at[i];                                                                \
          at[i] = HW_DENORMAL_GUARD + with.stay * own + with.serve * at[i + (count)]               \
                  + with.arrive * __builtin_shufflevector (below[i], below[i + 1], __VA_ARGS__);   \
          below[i] = own;                                                                          \
        }                                                                                          \
    }                                                                                              \
  }                                                                                                \
  G_STMT_END

/* @before is the same row of the strip before. */
G_ALWAYS_INLINE static inline void
walk (double *row, const double *before, int n_rows, Stencil with)
{
  if (HW_HAS_WIDE_VECTORS)
    WALK (HwBlock, 1, 1, 2, 3, 4, 5, 6, 7, 8);
  else if (HW_HAS_HALF_VECTORS)
    WALK (HwHalfBlock, 2, 1, 2, 3, 4);
  else
    WALK (HwQuarterBlock, 4, 1, 2);
}

/* The rows that hold mass after a step, or none. */
static inline HwExtent
spread (HwExtent rows, HwExtent bounds)
{
  rows = hw_extent_within ((HwExtent){ rows.first - 1, rows.last + 1 }, bounds);
  return hw_extent_is_empty (rows) ? HW_NO_EXTENT : rows;
}

/* One position runs across the lanes of eight rows. */
static inline double *
cell_at (const Plane *plane, int strip, int position, int behind)
{
  return row_of (plane, strip, strip * HW_BLOCK + behind + position) + HW_BLOCK - 1 - behind;
}

G_ALWAYS_INLINE static inline void
advance_strip (Plane *plane, int k, double arrive, HwChainStep *step)
{
  const Stencil with = { MAX (0, 1 - arrive - plane->serve), arrive, plane->serve };
  Strip *strip = &plane->strips[k];
  const HwExtent bounds = { MAX (k * HW_BLOCK, plane->floor_n - 1),
                            plane->ceiling + !plane->is_top };
  const HwExtent fed = { strip[-1].own.first + 2, strip[-1].own.last };
  const HwExtent rows = spread (hw_extent_join (strip->rows, fed), bounds);

  if (hw_extent_is_empty (rows))
    return;
  open_strip (plane, k);

  const int first_near = rows.first - k * HW_BLOCK,
            last_near = MIN (HW_BLOCK - 1, rows.last - k * HW_BLOCK);
  const gboolean turns_away =
      plane->is_top && plane->line.ratio == 0 && rows.last == plane->ceiling;
  double turned_away[HW_BLOCK], second = 0, departed = 0;

  for (int b = MAX (0, first_near - 2); b <= last_near; b++)
    second += *cell_at (plane, k, 2, b);
  for (int i = 0; turns_away && i < HW_BLOCK; i++)
    turned_away[i] = with.arrive * row_of (plane, k, rows.last)[i];

  walk (row_of (plane, k, rows.first), row_of (plane, k - 1, rows.first),
        rows.last + 1 - rows.first, with);

  if (turns_away)
    move_row (turned_away, row_of (plane, k, rows.last));
  for (int b = first_near; b <= last_near; b++)
    departed += hw_take (cell_at (plane, k, 0, b));
  step->departed += departed;
  step->began_service += with.serve * second;
  strip->rows = rows;
  strip->own = spread (strip->own, bounds);
}

/* From the last b to the first, like the strips. */
static inline void
advance_tail (HwChain *chain, int strip, int step)
{
  Plane *top = &chain->planes[chain->top];
  const double stay = MAX (0, 1 - chain->arrive - top->serve) + top->serve * top->line.ratio;
  const HwExtent behind = hw_extent_within (
      (HwExtent){ chain->tail_behind.first, chain->tail_behind.last + step + 1 },
      (HwExtent){ strip * HW_BLOCK, MIN (strip + 1, top->n_strips) * HW_BLOCK - 1 });
  const int position = top->line.last - 1;
  const double serve = top->serve, arrive = chain->arrive;
  double *tail = chain->tail;

  if (hw_extent_is_empty (behind))
    return;
  occupy (top, strip, behind.first + position);
  occupy (top, strip, behind.last + position);
  for (int b = behind.last; b >= behind.first; b--)
    {
      *cell_at (top, strip, position, b - strip * HW_BLOCK) += serve * tail[b];
      tail[b] = stay * tail[b] + (b > 0 ? arrive * tail[b - 1] : 0);
    }
}

G_ALWAYS_INLINE static inline void
spill (HwChain *chain, Plane *from, Plane *to, int strip, int n, int step)
{
  double *row = row_of (from, strip, n);

  if (!dismiss (chain, to, strip, n, row, &to->joining[step]))
    move_row (row, occupy (to, strip, n));
}

G_ALWAYS_INLINE static inline void
settle (HwChain *chain, Plane *plane, int strip, int step)
{
  HwExtent *rows = &plane->strips[strip].rows;

  if (rows->first < plane->floor_n)
    spill (chain, plane, plane - 1, strip, rows->first++, step);
  if (rows->last > plane->ceiling)
    spill (chain, plane, plane + 1, strip, rows->last--, step);
}

/* The strips that can hold mass before the next trim. */
static HwExtent
list_strips (const HwChain *chain)
{
  HwExtent strips = HW_NO_EXTENT;

  if (!hw_extent_is_empty (chain->tail_behind))
    strips = (HwExtent){ chain->tail_behind.first / HW_BLOCK, chain->tail_behind.last / HW_BLOCK };
  for (int m = 0; m <= chain->top; m++)
    strips = hw_extent_join (strips, chain->planes[m].live);
  return (HwExtent){ strips.first, strips.last + 1 };
}

/* A step of a strip needs the strip before it as it was before that step. So a front moves from the
 * last strip to the first, and each step follows the one before at a distance of one strip. Those
 * few stay in the cache for all steps. */
HW_KERNEL static void
advance_planes (HwChain *chain, HwChainStep *steps)
{
  const HwExtent strips = list_strips (chain);
  Plane *const planes = chain->planes, *const end = planes + chain->top + 1;

  for (int front = strips.last; front > strips.first - HW_CHAIN_STEPS; front--)
    for (int step = MAX (0, strips.first - front);
         step < HW_CHAIN_STEPS && front + step <= strips.last; step++)
      {
        const int k = front + step;

        for (Plane *plane = planes; plane < end; plane++)
          if (k < plane->n_strips)
            advance_strip (plane, k, chain->arrive, &steps[step]);
        advance_tail (chain, k, step);
        for (Plane *plane = planes; plane < end; plane++)
          if (k < plane->n_strips)
            settle (chain, plane, k, step);
      }
}

HW_KERNEL static void
trim (HwChain *chain, Plane *plane)
{
  HwExtent live = HW_NO_EXTENT;

  for (int k = plane->live.first; k <= plane->live.last; k++)
    {
      HwExtent rows = plane->strips[k].rows;

      while (rows.first <= rows.last
             && dismiss (chain, plane, k, rows.last, row_of (plane, k, rows.last), &plane->line))
        rows.last--;
      while (rows.first < rows.last
             && dismiss (chain, plane, k, rows.first, row_of (plane, k, rows.first), &plane->line))
        rows.first++;

      plane->strips[k].rows = plane->strips[k].own = rows;
      if (!hw_extent_is_empty (rows))
        hw_extent_include (&live, k);
      else
        {
          if (plane->strips[k].cells != plane->strips[-1].cells)
            g_ptr_array_add (plane->vacated, plane->strips[k].cells);
          plane->strips[k] = plane->strips[-1];
        }
    }
  plane->live = live;
  chain->dropped += hw_line_trim (&plane->line, chain->negligible);
}

/* The risk of its first position is at least that of any later one. */
static gboolean
dismiss_tail (HwChain *chain, int behind)
{
  Plane *top = &chain->planes[chain->top];
  HwLine *line = &top->line;
  const Fate fate =
      judge (chain, chain->tail[behind] / (1 - line->ratio),
             hw_risks_at (&top->risks, behind / HW_BLOCK, (behind & -HW_BLOCK) + line->last),
             chain->negligible);

  if (fate == SEND_TO_LINE)
    {
      line->cells[line->last] += chain->tail[behind];
      hw_extent_include (&line->positions, line->last);
    }
  chain->tail[behind] *= fate == KEEP;
  return fate != KEEP;
}

static void
trim_tail (HwChain *chain)
{
  HwExtent *kept = &chain->tail_behind;

  while (kept->first <= kept->last && dismiss_tail (chain, kept->last))
    kept->last--;
  while (kept->first < kept->last && dismiss_tail (chain, kept->first))
    kept->first++;
  if (hw_extent_is_empty (*kept))
    *kept = HW_NO_EXTENT;
}

static void
trim_all (HwChain *chain)
{
  trim_tail (chain);
  for (int m = 0; m <= chain->top; m++)
    trim (chain, &chain->planes[m]);
}

void
hw_chain_advance (HwChain *chain, HwChainStep *steps)
{
  memset (steps, 0, HW_CHAIN_STEPS * sizeof *steps);
  advance_planes (chain, steps);
  if (!hw_extent_is_empty (chain->tail_behind))
    chain->tail_behind.last += HW_CHAIN_STEPS;
  for (Plane *plane = chain->planes; plane <= chain->planes + chain->top; plane++)
    for (int step = 0; step < HW_CHAIN_STEPS; step++)
      {
        hw_line_advance (&plane->line, &steps[step]);
        hw_line_take (&plane->line, &plane->joining[step]);
      }
  trim_all (chain);
}

/* A top line that is geometric from position 1 on is an M/M/1 queue in its steady state. */
gboolean
hw_chain_finish (HwChain *chain, double tolerance, HwChainRest *rest)
{
  const HwLine *line = &chain->planes[chain->top].line;

  for (int m = 0; m <= chain->top; m++)
    if (!hw_extent_is_empty (chain->planes[m].live)
        || (m < chain->top && !hw_extent_is_empty (chain->planes[m].line.positions)))
      return FALSE;
  if (!hw_extent_is_empty (chain->tail_behind))
    return FALSE;

  *rest = (HwChainRest){ 0, 0, 0 };
  if (hw_extent_is_empty (line->positions))
    return TRUE;
  if (line->ratio == 0)
    return FALSE;

  /* Rounding alone keeps the line about 10⁻¹² of its mass from the shape. */
  const double idle = 1 - line->ratio, present = line->cells[1] / idle;
  const double allowed = MAX (tolerance, 1e-12 * present), misfit = hw_line_misfit (line, allowed);

  if (misfit > allowed)
    return FALSE;

  chain->dropped += misfit;
  *rest = (HwChainRest){ present, present * line->ratio, line->serve * idle };
  return TRUE;
}

double
hw_chain_dropped (const HwChain *chain)
{
  return chain->dropped;
}

double
hw_chain_rate (const HwModel *model)
{
  double fastest = 0;

  for (int m = 0; m < model->n_levels; m++)
    fastest = MAX (fastest, 1 / model->rho[m]);
  return 1 + fastest;
}

/* At the top there is no risk from l − 1 behind on, so the last strip is emptied by each trim. */
static void
plane_init (Plane *plane, const HwSteady *steady, int level)
{
  const HwModel *model = &steady->model;
  const gboolean is_top = level == hw_model_top (model), is_open = hw_model_is_open (model, level);
  const int last_position =
      is_top ? hw_steady_last_position (steady) : hw_model_ceiling (model, level);
  const int floor_n = hw_model_floor (model, level);
  const int n_strips =
      is_top ? (floor_n + 2 * HW_BLOCK - 2) / HW_BLOCK : last_position / HW_BLOCK + 1;
  const int ceiling = last_position + (is_open ? n_strips * HW_BLOCK : 0);
  const ptrdiff_t stride = ceiling - floor_n + 2 * MARGIN + HW_BLOCK, offset = MARGIN - floor_n;

  /* Zeroed memory costs nothing until it is touched, and most of it never is. */
  double *memory = g_new0 (double, ((n_strips + 1) * stride + 1) * HW_BLOCK);

  *plane = (Plane){ memory,
                    hw_align (memory) + offset * HW_BLOCK,
                    g_ptr_array_new (),
                    { NULL },
                    stride,
                    g_new (Strip, n_strips + 1) + 1,
                    HW_NO_EXTENT,
                    n_strips,
                    floor_n,
                    ceiling,
                    is_top,
                    1 / (model->rho[level] * hw_chain_rate (model)) };
  for (int k = -1; k < n_strips; k++)
    plane->strips[k] = (Strip){ plane->last_room, HW_NO_EXTENT, HW_NO_EXTENT };
  hw_risks_init (&plane->risks, model, level, ceiling);
  hw_line_init (&plane->line, last_position, is_open ? model->rho[level] : 0, plane->serve);
  for (int step = 0; step < HW_CHAIN_STEPS; step++)
    hw_line_init (&plane->joining[step], last_position, 0, 0);
}

static void
enter (HwChain *chain, const HwSteady *steady, int level)
{
  Plane *plane = &chain->planes[level];
  const gboolean is_open = plane->line.ratio > 0;

  for (int j = MAX (1, plane->floor_n); j <= plane->line.last - is_open; j++)
    occupy (plane, 0, j)[HW_BLOCK - 1] = hw_steady_entry (steady, level, j);
  if (is_open)
    {
      chain->tail = g_new0 (double, (gsize) (plane->n_strips + 1) * HW_BLOCK);
      chain->tail[0] = hw_steady_entry (steady, level, plane->line.last);
      chain->tail_behind = (HwExtent){ 0, 0 };
    }
}

HwChain *
hw_chain_new (const HwSteady *steady, HwExtent entered, double negligible)
{
  const HwModel *model = &steady->model;
  HwChain *chain = g_new (HwChain, 1);

  *chain = (HwChain){
    .top = hw_model_top (model), 1 / hw_chain_rate (model), .tail_behind = HW_NO_EXTENT, negligible
  };
  for (int m = 0; m <= chain->top; m++)
    plane_init (&chain->planes[m], steady, m);
  for (int m = entered.first; m <= entered.last; m++)
    enter (chain, steady, m);
  trim_all (chain);
  return chain;
}

void
hw_chain_free (HwChain *chain)
{
  for (Plane *plane = chain->planes; plane <= chain->planes + chain->top; plane++)
    {
      g_free (plane->memory);
      g_ptr_array_unref (plane->vacated);
      hw_risks_clear (&plane->risks);
      g_free (plane->strips - 1);
      hw_line_clear (&plane->line);
      for (int step = 0; step < HW_CHAIN_STEPS; step++)
        hw_line_clear (&plane->joining[step]);
    }
  g_free (chain->tail);
  g_free (chain);
}
