/* While the customer waits, b only rises. A row has one b, and runs along j, with the planes of
 * each j side by side in reverse order. Every term then comes from a little further along the row:
 *
 *   x(b, i) ← stay(i) · x(b, i) + arrive · x(b − 1, i) + Σ weight(i) · x(b, i + offset),
 *
 * so a step can be made in place. It goes down one column of blocks at a time, with the weights and
 * the row before in registers.
 *
 * Eight positions fill whole blocks, and make a tile. Each tile knows the rows that hold its mass,
 * so nothing is decided row by row. The final row is apart from those, and takes in any other once
 * that has next to no risk of seeing the level fall. */

#include "solve/general/hw-wait.h"

#include "base/hw-simd.h"

#define MAX_OFFSETS 6 /* three each for the work and the start-up */
#define STEPS_PER_TRIM 6
#define AHEAD (4L * HW_BLOCK) /* a processor does not foresee the next columns by itself */
#define STRIP 32 /* the rows of a column that are walked at once, to stay in the cache */

typedef struct
{
  const HwGroup *group;
  int n_planes;
  gpointer memory;
  double *cells; /* b = −1 is there, and empty */
  ptrdiff_t stride;
  HwExtent rows, positions; /* around all the mass */
  HwExtent *tiles;          /* the rows of each, without the final one */
  HwExtent *columns;        /* for each block, the rows in which it can be within the level's N */

  /* The weights repeat after n_planes blocks. Each block has those of staying, in any row and in
   * the final one, and then those of the offsets. */
  double *weights;
  int n_offsets, offsets[MAX_OFFSETS];
} Layer;

#define WEIGHTS_PER_BLOCK ((ptrdiff_t) (2 + MAX_OFFSETS) * HW_BLOCK)

struct HwWait
{
  const HwStencil *stencil;
  const HwFallRisk *risk;
  HwService *service; /* NULL if the customer is followed to the end here */
  Layer layers[HW_MAX_LEVELS];
  double negligible, dropped;
  guint n_steps;
};

/* That of plane p is p before it. Position 1 begins the row, so what departs falls off. */
static inline double *
cell_of (const Layer *layer, int behind, int position)
{
  return layer->cells + behind * layer->stride + (ptrdiff_t) position * layer->n_planes - 1;
}

static inline int
tile_of (int position)
{
  return (position - 1) / HW_BLOCK;
}

static inline int
last_ordinary_row (const Layer *layer)
{
  return layer->group->n_rows - 1 - (layer->group->final_row >= 0);
}

/* The final row if it has mass, or else none. */
static inline HwExtent
final_rows (const Layer *layer)
{
  const int row = layer->group->final_row;

  return layer->rows.last == row ? (HwExtent){ row, row } : HW_NO_EXTENT;
}

static int
find_offset (Layer *layer, int offset)
{
  for (int k = 0; k < layer->n_offsets; k++)
    if (layer->offsets[k] == offset)
      return k;
  g_assert (layer->n_offsets < MAX_OFFSETS);
  layer->offsets[layer->n_offsets] = offset;
  return layer->n_offsets++;
}

static void
fill_weights (Layer *layer, double arrive)
{
  for (int i = 0; i < layer->n_planes * HW_BLOCK; i++)
    {
      const int p = layer->n_planes - 1 - i % layer->n_planes;
      const HwPlane *plane = &layer->group->planes[p];
      double *weights = layer->weights + i / HW_BLOCK * WEIGHTS_PER_BLOCK + i % HW_BLOCK;

      weights[HW_BLOCK] = MAX (0, 1 - plane->inner - plane->departure);
      weights[0] = MAX (0, weights[HW_BLOCK] - arrive);
      for (const HwTerm *term = plane->terms; term < plane->terms + plane->n_terms; term++)
        weights
            [(ptrdiff_t) (2 + find_offset (layer, term->departs * layer->n_planes + p - term->from))
             * HW_BLOCK] += term->weight;
    }
}

static void
layer_init (Layer *layer, const HwGroup *group, double arrive)
{
  /* An odd number of blocks, so that a column spreads over all sets of the cache. */
  const ptrdiff_t stride =
      (((ptrdiff_t) (group->ceiling + 2 + HW_BLOCK) * group->n_planes + 2L * HW_BLOCK) & -HW_BLOCK)
      | HW_BLOCK;
  const ptrdiff_t n_weights = group->n_planes * WEIGHTS_PER_BLOCK;
  const int n_tiles = group->ceiling / HW_BLOCK + 2;

  /* Zeroed memory costs nothing until it is touched. */
  double *memory = g_new0 (double, n_weights + (group->n_rows + 1) * stride + HW_BLOCK);
  double *aligned = hw_align (memory);

  *layer = (Layer){ group,
                    group->n_planes,
                    memory,
                    aligned + n_weights + stride,
                    stride,
                    HW_NO_EXTENT,
                    HW_NO_EXTENT,
                    g_new (HwExtent, n_tiles),
                    g_new (HwExtent, stride / HW_BLOCK),
                    aligned };
  for (int i = 0; i < n_tiles; i++)
    layer->tiles[i] = HW_NO_EXTENT;
  for (int i = 0; i < stride / HW_BLOCK; i++)
    layer->columns[i] = (HwExtent){ group->floor - 2 - ((i + 1) * HW_BLOCK - 1) / group->n_planes,
                                    group->ceiling - i * HW_BLOCK / group->n_planes };
  fill_weights (layer, arrive);
}

HwWait *
hw_wait_new (const HwStencil *stencil, const HwFallRisk *risk, HwService *service,
             double negligible)
{
  HwWait *self = g_new (HwWait, 1);

  *self = (HwWait){ stencil, risk, hw_stencil_is_single (stencil) ? NULL : service,
                    .negligible = negligible };
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    layer_init (&self->layers[m], &stencil->groups[m], stencil->arrive);
  return self;
}

void
hw_wait_free (HwWait *self)
{
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      g_free (self->layers[m].memory);
      g_free (self->layers[m].tiles);
      g_free (self->layers[m].columns);
    }
  g_free (self);
}

void
hw_wait_add (HwWait *self, HwPlace place, double mass)
{
  Layer *layer = &self->layers[place.level];
  const gboolean begins = place.position <= layer->group->planes[place.plane].servers;

  if (begins && self->service != NULL)
    hw_service_add (self->service, place, mass);
  else if (mass < self->negligible)
    self->dropped += mass;
  else
    {
      cell_of (layer, place.behind, place.position)[-place.plane] += mass;
      hw_extent_include (&layer->positions, place.position);
      hw_extent_include (&layer->rows, place.behind);
      if (place.behind <= last_ordinary_row (layer))
        hw_extent_include (&layer->tiles[tile_of (place.position)], place.behind);
    }
}

typedef struct
{
  double arrive;
  int n_offsets;
  gboolean wide;
  ptrdiff_t start, end; /* of the blocks that have mass */
  ptrdiff_t stride;
  int offsets[MAX_OFFSETS];
} Stepping;

/* @n_vectors side by side, from @at on, in @n_rows rows. */
#define STEP(Vector, n_vectors)                                                                    \
  G_STMT_START                                                                                     \
  {                                                                                                \
    const ptrdiff_t lanes = sizeof (Vector) / sizeof (double);                                     \
    Vector before[2], staying[2], factors[2][MAX_OFFSETS];                                         \
    for (ptrdiff_t v = 0; v < (n_vectors); v++)                                                    \
      {                                                                                            \
        const double *own = weights + v * (lanes == HW_BLOCK ? WEIGHTS_PER_BLOCK : lanes);         \
        before[v] = *(const Vector *) (at - stride + v * lanes);                                   \
        staying[v] = *(const Vector *) (own + stay);                                               \
        for (ptrdiff_t k = 0; k < n_offsets; k++)                                                  \
          factors[v][k] = *(const Vector *) (own + (2 + k) * HW_BLOCK);                            \
      }                                                                                            \
    for (; n_rows > 0; n_rows--, at += stride)                                                     \
      for (ptrdiff_t v = 0; v < (n_vectors); v++)                                                  \
        {                                                                                          \
          double *cell = at + v * lanes;                                                           \
          const Vector own = *(const Vector *) cell;                                               \
          Vector total = HW_DENORMAL_GUARD + arrive * before[v] + staying[v] * own;                \
          for (ptrdiff_t k = 0; k < n_offsets; k++)                                                \
            total += factors[v][k] * *(const Vector *) (cell + offsets[k]);                        \
          *(Vector *) cell = total;                                                                \
          __builtin_prefetch (cell + AHEAD, 1);                                                    \
          before[v] = own;                                                                         \
        }                                                                                          \
  }                                                                                                \
  G_STMT_END

/* Of one block, or with wide vectors of two. With constant numbers of those and of offsets, the
 * inner loops unroll. */
G_ALWAYS_INLINE static inline void
advance_column (const Stepping *stepping, double *at, const double *weights, int stay, int n_rows,
                int n_blocks)
{
  const int n_offsets = stepping->n_offsets, *offsets = stepping->offsets;
  const double arrive = stepping->arrive;
  const ptrdiff_t stride = stepping->stride;

  if (stepping->wide)
    STEP (HwBlock, n_blocks);
  else
    STEP (HwHalfBlock, 2);
}

G_ALWAYS_INLINE static inline void
advance_final_row (const Layer *layer, const Stepping *stepping)
{
  const double *start = layer->weights, *end = start + layer->n_planes * WEIGHTS_PER_BLOCK;
  const double *weights = start + stepping->start % layer->n_planes * WEIGHTS_PER_BLOCK;
  double *row = layer->cells + layer->group->final_row * layer->stride;

  for (ptrdiff_t i = stepping->start; i < stepping->end; i++)
    {
      advance_column (stepping, row + i * HW_BLOCK, weights, HW_BLOCK, 1, 1);
      weights = weights + WEIGHTS_PER_BLOCK == end ? start : weights + WEIGHTS_PER_BLOCK;
    }
}

G_ALWAYS_INLINE static inline void
advance_strip (const Layer *layer, const Stepping *stepping, ptrdiff_t tile, HwExtent strip)
{
  const ptrdiff_t start = tile * layer->n_planes,
                  end = MIN (start + layer->n_planes, stepping->end);
  const HwExtent *columns = layer->columns;
  const double *weights = layer->weights;
  double *cells = layer->cells;

  for (ptrdiff_t i = MAX (start, stepping->start); i < end; i++)
    {
      const gboolean is_pair = stepping->wide && i + 1 < end;
      const HwExtent rows =
          hw_extent_within (strip, (HwExtent){ columns[i + is_pair].first, columns[i].last });
      const int n_rows = rows.last + 1 - rows.first;
      const double *own = weights + (i - start) * WEIGHTS_PER_BLOCK;

      if (n_rows > 0 && is_pair)
        advance_column (stepping, cells + rows.first * stepping->stride + i * HW_BLOCK, own, 0,
                        n_rows, 2);
      else if (n_rows > 0)
        advance_column (stepping, cells + rows.first * stepping->stride + i * HW_BLOCK, own, 0,
                        n_rows, 1);
      i += is_pair;
    }
}

/* Strips go from the last to the first, so that each finds the row before it unchanged. */
G_ALWAYS_INLINE static inline void
advance_tiles (const Layer *layer, double arrive, int n_offsets)
{
  const HwExtent positions = layer->positions;
  const int last_row = MIN (layer->rows.last, last_ordinary_row (layer));
  Stepping stepping = { arrive,
                        n_offsets,
                        HW_HAS_WIDE_VECTORS,
                        (positions.first - 1) * layer->n_planes / HW_BLOCK,
                        (positions.last * layer->n_planes + HW_BLOCK - 1) / HW_BLOCK,
                        layer->stride };
  HwExtent *tiles = layer->tiles;

  memcpy (stepping.offsets, layer->offsets, sizeof stepping.offsets);
  if (!hw_extent_is_empty (final_rows (layer)))
    advance_final_row (layer, &stepping);
  for (int t = tile_of (positions.first); t <= tile_of (positions.last); t++)
    {
      HwExtent rows = { MIN (tiles[t].first, tiles[t + 1].first),
                        MIN (MAX (tiles[t].last + 1, tiles[t + 1].last), last_row) };

      if (hw_extent_is_empty (rows))
        continue;
      tiles[t] = rows;
      for (; rows.last >= rows.first; rows.last -= STRIP)
        advance_strip (layer, &stepping, t,
                       (HwExtent){ MAX (rows.first, rows.last + 1 - STRIP), rows.last });
    }
}

HW_KERNEL static void
advance (Layer *layer, double arrive)
{
  layer->rows.last = MIN (layer->rows.last + 1, layer->group->n_rows - 1);
  layer->positions.first = MAX (1, layer->positions.first - 1);
  if (layer->n_offsets == 1)
    advance_tiles (layer, arrive, 1);
  else if (layer->n_offsets == 2)
    advance_tiles (layer, arrive, 2);
  else if (layer->n_offsets <= 4)
    advance_tiles (layer, arrive, 4);
  else
    advance_tiles (layer, arrive, MAX_OFFSETS);
}

static inline gboolean
is_empty (const Layer *layer)
{
  return hw_extent_is_empty (layer->rows);
}

/* Of all planes at one @position in some @rows; or any number above @enough. */
static inline double
sum_cells (const Layer *layer, HwExtent rows, int position, double enough)
{
  double sum = 0;

  for (int b = rows.first; b <= rows.last && sum <= enough; b++)
    for (int p = 0; p < layer->n_planes; p++)
      sum += cell_of (layer, b, position)[-p];
  return sum;
}

static inline void
clear_cells (const Layer *layer, HwExtent rows, int position)
{
  for (int p = 0; p < layer->n_planes; p++)
    for (int b = rows.first; b <= rows.last; b++)
      cell_of (layer, b, position)[-p] = 0;
}

/* Empties all planes at one place, if they hold next to nothing. */
static inline gboolean
drop_cell (HwWait *self, const Layer *layer, int behind, int position)
{
  const double sum = sum_cells (layer, (HwExtent){ behind, behind }, position, self->negligible);

  if (sum > self->negligible)
    return FALSE;
  if (sum > 0)
    clear_cells (layer, (HwExtent){ behind, behind }, position);
  self->dropped += sum;
  return TRUE;
}

/* Moves what has spilled over an @end: the cells with one N. It may reach a server where it
 * lands, which a later pass finds. */
static void
settle (HwWait *self, int level, HwEnd end)
{
  const Layer *layer = &self->layers[level];
  const int n = end == HW_END_FLOOR ? layer->group->floor - 1 : layer->group->ceiling + 1;
  HwExtent rows = hw_extent_within (
      layer->rows, (HwExtent){ n - layer->positions.last, n - layer->positions.first });

  while (!hw_extent_is_empty (rows) && drop_cell (self, layer, rows.first, n - rows.first))
    rows.first++;
  while (!hw_extent_is_empty (rows) && drop_cell (self, layer, rows.last, n - rows.last))
    rows.last--;
  if (hw_extent_is_empty (rows))
    return;

  const HwPlace first =
      hw_stencil_settle (self->stencil, (HwPlace){ level, 0, rows.first, n - rows.first }, end);
  const HwPlace last =
      hw_stencil_settle (self->stencil, (HwPlace){ level, 0, rows.last, n - rows.last }, end);
  Layer *target = &self->layers[first.level];
  const ptrdiff_t along = layer->stride - layer->n_planes, across = target->n_planes,
                  down = target->stride;

  for (int p = 0; p < layer->n_planes; p++)
    {
      const HwSpill spill = layer->group->planes[p].spills[end];
      double *from = cell_of (layer, rows.first, first.position) - p;
      double *to = cell_of (target, first.behind, first.position);

      /* Past the target's final row, it goes on along that. */
      for (int i = 0; i <= rows.last - rows.first && spill.count > 0; i++)
        {
          const double mass = hw_take (from);

          to[-spill.planes[0]] += spill.shares[0] * mass;
          if (spill.count > 1)
            to[-spill.planes[1]] += spill.shares[1] * mass;
          from += along;
          to += (i < last.behind - first.behind ? down : 0) - across;
        }
    }
  for (int t = tile_of (last.position), diagonal = first.behind + first.position;
       t <= tile_of (first.position); t++)
    {
      const HwExtent landed = hw_extent_within (
          (HwExtent){ diagonal - (t + 1) * HW_BLOCK, diagonal - t * HW_BLOCK - 1 },
          (HwExtent){ first.behind, MIN (last.behind, last_ordinary_row (target)) });

      if (!hw_extent_is_empty (landed))
        target->tiles[t] = hw_extent_join (target->tiles[t], landed);
    }
  target->rows = hw_extent_join (target->rows, (HwExtent){ first.behind, last.behind });
  target->positions =
      hw_extent_join (target->positions, (HwExtent){ last.position, first.position });
}

static inline double
hand_on_rows (HwWait *self, HwPlace place, HwExtent rows)
{
  const Layer *layer = &self->layers[place.level];

  if (hw_extent_is_empty (rows))
    return 0;
  place.behind = rows.first;
  return hw_service_take (self->service, place, rows.last,
                          cell_of (layer, rows.first, place.position) - place.plane, layer->stride);
}

/* Hands on what has reached a server. The thresholds have acted by now: who reaches one just as it
 * is taken away has not begun. */
static double
hand_on (HwWait *self, int level)
{
  Layer *layer = &self->layers[level];
  const HwGroup *group = layer->group;
  double began = 0;

  for (int p = 0; p < layer->n_planes; p++)
    for (int j = layer->positions.first; j <= MIN (group->planes[p].servers, layer->positions.last);
         j++)
      {
        const HwPlace place = { level, p, 0, j };
        const HwExtent within = { group->floor - j, group->ceiling - j };

        began += hand_on_rows (self, place, hw_extent_within (layer->tiles[tile_of (j)], within));
        began += hand_on_rows (self, place, final_rows (layer));
      }
  layer->positions.first = MAX (layer->positions.first, group->fewest_servers + 1);
  return began;
}

/* With one server, the next step ends the sojourn from position 1, and the wait from position 2. */
static void
add_leaving (const Layer *layer, HwWaitStep *step)
{
  const HwExtent parts[] = { layer->tiles[0], final_rows (layer) };

  for (int p = 0; p < layer->n_planes && layer->positions.first <= 2; p++)
    {
      const double chance = layer->group->planes[p].departure;
      double served = 0, next = 0;

      for (const HwExtent *rows = parts; rows < parts + 2 && chance > 0; rows++)
        for (int b = rows->first; b <= rows->last; b++)
          {
            served += cell_of (layer, b, 1)[-p];
            next += cell_of (layer, b, 2)[-p];
          }
      step->departed += chance * served;
      step->began += chance * next;
    }
}

/* Empties one row of a tile, if it holds next to nothing, or the final row will do as well. There,
 * nobody may get past the capacity. */
G_ALWAYS_INLINE static inline gboolean
dismiss_row (HwWait *self, Layer *layer, ptrdiff_t tile, int behind)
{
  const HwGroup *group = layer->group;
  const ptrdiff_t n_halves = 2L * layer->n_planes;
  HwHalfBlock *halves = (HwHalfBlock *) (layer->cells + behind * layer->stride) + tile * n_halves;
  HwHalfBlock sums = { 0 };

  for (ptrdiff_t i = 0; i < n_halves; i += 2)
    sums += halves[i] + halves[i + 1];

  const double most = HW_BLOCK * self->negligible;
  double error = (sums[0] + sums[1]) + (sums[2] + sums[3]);

  if (error > most)
    {
      if (group->final_row < 0 || (tile + 1) * HW_BLOCK + group->final_row > group->ceiling)
        return FALSE;
      error *= hw_fall_risk_at (self->risk, behind, (int) tile * HW_BLOCK + 1);
      if (error > most)
        return FALSE;

      HwHalfBlock *final =
          (HwHalfBlock *) (layer->cells + group->final_row * layer->stride) + tile * n_halves;

      for (ptrdiff_t i = 0; i < n_halves; i++)
        final[i] += halves[i];
      hw_extent_include (&layer->rows, group->final_row);
    }
  memset (halves, 0, (gsize) n_halves * sizeof *halves);
  self->dropped += error;
  return TRUE;
}

static inline gboolean
drop_position (HwWait *self, const Layer *layer, int position)
{
  const HwExtent rows = layer->tiles[tile_of (position)];
  const double most = self->negligible * (1 + MAX (0, rows.last + 1 - rows.first));
  const double sum = sum_cells (layer, final_rows (layer), position, most)
                     + sum_cells (layer, rows, position, most);

  if (sum > most)
    return FALSE;
  clear_cells (layer, rows, position);
  clear_cells (layer, final_rows (layer), position);
  self->dropped += sum;
  return TRUE;
}

HW_KERNEL static void
trim (HwWait *self, Layer *layer)
{
  HwExtent positions = layer->positions;

  while (!hw_extent_is_empty (positions) && drop_position (self, layer, positions.last))
    positions.last--;
  while (!hw_extent_is_empty (positions) && drop_position (self, layer, positions.first))
    positions.first++;

  layer->rows = hw_extent_is_empty (positions) ? HW_NO_EXTENT : final_rows (layer);
  for (int t = 0; t <= tile_of (layer->positions.last); t++)
    {
      HwExtent rows = layer->tiles[t];

      if (t < tile_of (positions.first) || t > tile_of (positions.last)
          || hw_extent_is_empty (positions))
        rows = HW_NO_EXTENT;
      while (!hw_extent_is_empty (rows) && dismiss_row (self, layer, t, rows.last))
        rows.last--;
      while (rows.first < rows.last && dismiss_row (self, layer, t, rows.first))
        rows.first++;
      layer->tiles[t] = hw_extent_is_empty (rows) ? HW_NO_EXTENT : rows;
      layer->rows = hw_extent_join (layer->rows, layer->tiles[t]);
    }
  layer->positions = is_empty (layer) ? HW_NO_EXTENT : positions;
}

HwWaitStep
hw_wait_step (HwWait *self)
{
  const int lowest = self->stencil->lowest, highest = self->stencil->highest;
  const gboolean trims = ++self->n_steps % STEPS_PER_TRIM == 0;
  HwWaitStep step = { 0, 0 };

  for (Layer *layer = self->layers + lowest; layer <= self->layers + highest; layer++)
    if (!is_empty (layer))
      {
        if (self->service == NULL)
          add_leaving (layer, &step);
        advance (layer, self->stencil->arrive);
      }
  for (int m = lowest; m <= highest; m++)
    for (HwEnd end = HW_END_FLOOR; end <= HW_END_CEILING && !is_empty (&self->layers[m]); end++)
      settle (self, m, end);
  for (int m = lowest; m <= highest; m++)
    {
      if (self->service != NULL && !is_empty (&self->layers[m]))
        step.began += hand_on (self, m);
      if (trims && !is_empty (&self->layers[m]))
        trim (self, &self->layers[m]);
    }
  return step;
}

gboolean
hw_wait_is_empty (const HwWait *self)
{
  for (int m = self->stencil->lowest; m <= self->stencil->highest; m++)
    if (!is_empty (&self->layers[m]))
      return FALSE;
  return TRUE;
}

double
hw_wait_dropped (const HwWait *self)
{
  return self->dropped;
}
