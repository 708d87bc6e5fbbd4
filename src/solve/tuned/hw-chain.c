/* Each level is a plane of rows, one for each number b behind, with the position j contiguous.
 * A step applies the same stencil everywhere, in place:
 *
 *   x(b, j) ← stay · x(b, j) + arrive · x(b − 1, j) + serve · x(b, j + 1)
 *
 * It spills one cell past each end of a row. Settling then moves those cells to where the rules
 * send them: to the next level, out of the system, or back when the room is full. */

#define _DEFAULT_SOURCE /* for madvise() */

#include "solve/tuned/hw-chain.h"

#include <math.h>
#include <sys/mman.h>

#include "base/hw-simd.h"

#define STEPS_PER_TRIM 4

#define STENCIL(Vector, j)                                                                         \
  (*(Vector *) (row + (j)) = HW_DENORMAL_GUARD + stay * *(const Vector *) (row + (j))              \
                             + arrive * *(const Vector *) (before + (j))                           \
                             + serve * *(const Vector *) (row + (j) + 1))

/* A range outside of which there is no mass. */
typedef struct
{
  int first, last;
} Span;

#define NO_SPAN ((Span){ G_MAXINT / 2, -2 })

typedef struct
{
  gpointer memory;
  double *cells;    /* at (0, 0); the row b = −1 exists and is empty */
  Span *spans;      /* of row b at index b + 1 */
  ptrdiff_t stride; /* less than j's range: the valid part of each row is all that is stored */
  Span rows;
  int n_rows;
  int final_row; /* −1 below the top level */
  int floor_n, ceiling;
  double serve;
} Plane;

struct HwChain
{
  Plane planes[HW_MAX_LEVELS];
  int top;
  int geometric; /* the position that stands for all later ones, or −1 with a capacity */
  double rho;    /* of the top level */
  double arrive;
  double negligible;
  double dropped;
  guint n_steps;
};

static inline double *
row_of (const Plane *plane, int b)
{
  return plane->cells + b * plane->stride;
}

static inline void
include (Span *span, int index)
{
  span->first = MIN (span->first, index);
  span->last = MAX (span->last, index);
}

static inline void
deposit (HwChain *chain, Plane *plane, int b, int j, double mass)
{
  if (mass < chain->negligible)
    {
      chain->dropped += j == chain->geometric ? mass / (1 - chain->rho) : mass;
      return;
    }

  b = MIN (b, plane->n_rows - 1);
  row_of (plane, b)[j] += mass;
  include (&plane->spans[b + 1], j);
  include (&plane->rows, b);
}

/* Returns the mass that moves from position 2 into service. */
HW_KERNEL static double
advance (Plane *plane, double arrive)
{
  const double serve = plane->serve;
  const gboolean wide = HW_HAS_WIDE_VECTORS;
  double second = 0;

  if (plane->rows.first > plane->rows.last)
    return 0;

  plane->rows.last = MIN (plane->rows.last + 1, plane->n_rows - 1);
  for (int b = plane->rows.last; b >= plane->rows.first; b--)
    {
      const Span own = plane->spans[b + 1], fewer = plane->spans[b];
      const Span span = { MIN (own.first - 1, fewer.first), MAX (own.last, fewer.last) };
      const double stay = MAX (0, 1 - serve - (b == plane->final_row ? 0 : arrive));
      double *restrict row = row_of (plane, b);
      const double *restrict before = row_of (plane, b - 1);
      const double *ahead = row_of (plane, MAX (b - 2, -1));

      if (span.first > span.last)
        continue;
      if (own.first <= 2)
        second += row[2];

      for (int j = span.first & -HW_BLOCK; j <= span.last; j += HW_BLOCK)
        {
          /* At large u the rows outgrow the cache. */
          __builtin_prefetch (ahead + j, 1);
          if (wide)
            STENCIL (HwBlock, j);
          else
            {
              STENCIL (HwHalfBlock, j);
              STENCIL (HwHalfBlock, j + HW_BLOCK / 2);
            }
        }
      plane->spans[b + 1] = span;
    }
  return serve * second;
}

/* Returns the mass that leaves the system. */
static double
settle (HwChain *chain, int level)
{
  Plane *plane = &chain->planes[level];
  const gboolean open = level == chain->top && chain->geometric > 0;
  double departed = 0;

  g_assert (plane->spans != NULL);

  for (int b = plane->rows.first; b <= plane->rows.last; b++)
    {
      Span *span = &plane->spans[b + 1];
      double *row = row_of (plane, b);

      if (span->first == 0)
        departed += hw_take (&row[span->first++]);
      else if (span->first + b < plane->floor_n)
        {
          deposit (chain, plane - 1, b, span->first, hw_take (&row[span->first]));
          span->first++;
        }

      if (open)
        row[chain->geometric + 1] = chain->rho * row[chain->geometric];
      else if (span->last + b > plane->ceiling && span->last > 0)
        {
          const int j = span->last--;

          if (level < chain->top)
            deposit (chain, plane + 1, b, j, hw_take (&row[j]));
          else
            deposit (chain, plane, b - 1, j, hw_take (&row[j]));
        }

      if (span->first > span->last)
        *span = NO_SPAN;
    }
  return departed;
}

static void
trim (HwChain *chain, Plane *plane)
{
  const double negligible = chain->negligible;
  Span rows = NO_SPAN;
  double dropped = 0;

  for (int b = plane->rows.first; b <= plane->rows.last; b++)
    {
      Span span = plane->spans[b + 1];
      double *row = row_of (plane, b);

      if (span.last == chain->geometric && row[span.last] < negligible * (1 - chain->rho))
        {
          row[span.last + 1] = 0;
          dropped += hw_take (&row[span.last--]) / (1 - chain->rho);
        }
      if (span.last != chain->geometric)
        while (span.last >= span.first && row[span.last] < negligible)
          dropped += hw_take (&row[span.last--]);
      while (span.first < span.last && row[span.first] < negligible)
        dropped += hw_take (&row[span.first++]);

      plane->spans[b + 1] = span.first <= span.last ? span : NO_SPAN;
      if (span.first <= span.last)
        include (&rows, b);
    }
  plane->rows = rows;
  chain->dropped += dropped;
}

HwChainStep
hw_chain_step (HwChain *chain)
{
  HwChainStep step = { 0, 0 };

  for (int m = 0; m <= chain->top; m++)
    step.began_service += advance (&chain->planes[m], chain->arrive);
  for (int m = 0; m <= chain->top; m++)
    step.departed += settle (chain, m);
  if (++chain->n_steps % STEPS_PER_TRIM == 0)
    for (int m = 0; m <= chain->top; m++)
      trim (chain, &chain->planes[m]);
  return step;
}

/* A final row that is geometric from position 1 on is an M/M/1 queue in its steady state. */
gboolean
hw_chain_finish (HwChain *chain, double tolerance, HwChainRest *rest)
{
  const Plane *top = &chain->planes[chain->top];

  for (int m = 0; m < chain->top; m++)
    if (chain->planes[m].rows.first <= chain->planes[m].rows.last)
      return FALSE;

  *rest = (HwChainRest){ 0, 0, 0 };
  if (top->rows.first > top->rows.last)
    return TRUE;
  if (chain->geometric < 0 || top->rows.first < top->final_row)
    return FALSE;

  const double *row = row_of (top, top->final_row);
  const double idle = 1 - chain->rho;
  const double present = row[1] / idle;
  double expected = row[1], distance = 0;

  /* Rounding alone keeps the row about this far from the shape. */
  tolerance = MAX (tolerance, 1e-12 * present);
  for (int j = 2; j <= chain->geometric && distance <= tolerance; j++)
    {
      expected = expected * chain->rho + HW_DENORMAL_GUARD;
      distance += fabs (row[j] - expected) / (j == chain->geometric ? idle : 1);
    }
  if (distance > tolerance)
    return FALSE;

  chain->dropped += distance;
  *rest = (HwChainRest){ present, present * chain->rho, top->serve * idle };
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

/* A step touches hundreds of rows that lie pages apart. This is only a hint, so it may fail. */
static void
prefer_huge_pages (double *memory, gsize size)
{
#ifdef MADV_HUGEPAGE
  const gsize huge_page = 2 << 20;
  const gsize skip = -(guintptr) memory % huge_page;

  if (size > skip + huge_page)
    (void) madvise ((char *) memory + skip, size - skip, MADV_HUGEPAGE);
#endif
}

static void
plane_init (Plane *plane, const HwSteady *steady, int level)
{
  const HwModel *model = &steady->model;
  const gboolean top = level == hw_model_top (model);
  const gboolean open = hw_model_is_open (model, level);

  plane->floor_n = hw_model_floor (model, level);
  plane->ceiling = top ? hw_steady_last_position (steady) : hw_model_ceiling (model, level);
  plane->n_rows = top ? plane->floor_n : plane->ceiling + 1;
  plane->final_row = top ? plane->n_rows - 1 : -1;
  plane->serve = 1 / (model->rho[level] * hw_chain_rate (model));
  plane->rows = NO_SPAN;
  plane->stride = (plane->ceiling - (open ? 0 : plane->floor_n) + 4 * HW_BLOCK) & -HW_BLOCK;

  /* Zeroed memory costs nothing until it is touched, and most of it never is. */
  const gsize alignment = HW_BLOCK * sizeof (double);
  const ptrdiff_t n_cells = (plane->n_rows + 2) * plane->stride + plane->ceiling;
  double *memory = plane->memory = g_new0 (double, n_cells);

  prefer_huge_pages (memory, (gsize) n_cells * sizeof (double));
  plane->cells = memory + (-(guintptr) memory % alignment) / sizeof (double) + plane->stride;
  plane->spans = g_new0 (Span, plane->n_rows + 1);
  for (int i = 0; i <= plane->n_rows; i++)
    plane->spans[i] = NO_SPAN;
}

HwChain *
hw_chain_new (const HwSteady *steady, double negligible)
{
  const HwModel *model = &steady->model;
  HwChain *chain = g_new0 (HwChain, 1);

  chain->top = hw_model_top (model);
  chain->geometric = model->capacity > 0 ? -1 : hw_steady_last_position (steady);
  chain->rho = model->rho[chain->top];
  chain->arrive = 1 / hw_chain_rate (model);
  chain->negligible = negligible;

  for (int m = 0; m <= chain->top; m++)
    {
      Plane *plane = &chain->planes[m];

      plane_init (plane, steady, m);
      for (int j = MAX (1, plane->floor_n); j <= plane->ceiling; j++)
        deposit (chain, plane, 0, j, hw_steady_entry (steady, m, j));
    }
  /* The boundary condition, which settling renews after each step. */
  for (int m = 0; m <= chain->top; m++)
    settle (chain, m);
  return chain;
}

void
hw_chain_free (HwChain *chain)
{
  for (int m = 0; m <= chain->top; m++)
    {
      g_free (chain->planes[m].memory);
      g_free (chain->planes[m].spans);
    }
  g_free (chain);
}
