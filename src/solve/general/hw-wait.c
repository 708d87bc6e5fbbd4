/* While the customer waits, b only rises. A row has one b, and runs along j, with the planes of
 * each j side by side in reverse order. Every term then comes from a little further along the row:
 *
 *   x(b, i) ← stay(i) · x(b, i) + arrive · x(b − 1, i) + Σ weight(i) · x(b, i + offset),
 *
 * so a step is one loop for each row, in place, from the last row to the first. */

#include "solve/general/hw-wait.h"

#include "base/hw-simd.h"

#define MAX_OFFSETS 6 /* three each for the work and the start-up */
#define STEPS_PER_TRIM 4

typedef struct
{
  const HwGroup *group;
  int n_planes;
  gpointer memory;
  double *cells; /* b = −1 is there, and empty */
  ptrdiff_t stride;
  HwExtent *extents; /* of j, for row b at index b + 1 */
  HwExtent rows;

  /* The weights repeat after n_planes blocks. Each block has those of staying, in any row and in
   * the final one, and then those of the offsets. */
  double *weights;
  int n_offsets, offsets[MAX_OFFSETS];
} Layer;

#define WEIGHTS_PER_BLOCK ((ptrdiff_t) (2 + MAX_OFFSETS) * HW_BLOCK)

struct HwWait
{
  const HwStencil *stencil;
  HwService *service; /* NULL if the customer is followed to the end here */
  Layer layers[HW_MAX_LEVELS];
  double negligible, dropped;
  guint n_steps;
};

/* That of plane p is p before it. */
static inline double *
cell_of (const Layer *layer, int behind, int position)
{
  return layer->cells + behind * layer->stride + (ptrdiff_t) (position + 1) * layer->n_planes - 1;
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
  const ptrdiff_t stride =
      ((ptrdiff_t) (group->ceiling + 3) * group->n_planes + 2L * HW_BLOCK) & -HW_BLOCK;
  const ptrdiff_t n_weights = group->n_planes * WEIGHTS_PER_BLOCK;

  /* Zeroed memory costs nothing until it is touched. */
  double *memory = g_new0 (double, n_weights + (group->n_rows + 1) * stride + HW_BLOCK);
  double *aligned = memory + (-(guintptr) memory % sizeof (HwBlock)) / sizeof (double);

  *layer = (Layer){ group,        group->n_planes,
                    memory,       aligned + n_weights + stride,
                    stride,       g_new (HwExtent, group->n_rows + 1),
                    HW_NO_EXTENT, aligned };
  for (int i = 0; i <= group->n_rows; i++)
    layer->extents[i] = HW_NO_EXTENT;
  fill_weights (layer, arrive);
}

HwWait *
hw_wait_new (const HwStencil *stencil, HwService *service, double negligible)
{
  HwWait *self = g_new (HwWait, 1);
  const gboolean to_the_end = stencil->most_servers == 1 && stencil->first_unsafe == 1;

  *self = (HwWait){ stencil, to_the_end ? NULL : service, .negligible = negligible };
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
      g_free (self->layers[m].extents);
    }
  g_free (self);
}

static inline void
include (Layer *layer, int behind, int position)
{
  hw_extent_include (&layer->extents[behind + 1], position);
  hw_extent_include (&layer->rows, behind);
}

double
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
      include (layer, place.behind, place.position);
    }
  return begins ? mass : 0;
}

#define STEP(Vector, lane)                                                                         \
  G_STMT_START                                                                                     \
  {                                                                                                \
    double *at = row + i + (lane);                                                                 \
    Vector total = HW_DENORMAL_GUARD + arrive * *(const Vector *) (at - stride)                    \
                   + *(const Vector *) (weights + stay + (lane)) * *(const Vector *) at;           \
    for (ptrdiff_t k = 0; k < n_offsets; k++)                                                      \
      total += *(const Vector *) (weights + (2 + k) * HW_BLOCK + (lane))                           \
               * *(const Vector *) (at + offsets[k]);                                              \
    *(Vector *) at = total;                                                                        \
  }                                                                                                \
  G_STMT_END

/* With a constant @n_offsets, the innermost loop unrolls. */
G_ALWAYS_INLINE static inline void
advance_rows (Layer *layer, double arrive, int n_offsets, gboolean wide)
{
  const int n_planes = layer->n_planes, final_row = layer->group->final_row,
            first_row = layer->rows.first;
  const ptrdiff_t stride = layer->stride;
  const double *all_weights = layer->weights,
               *end_of_weights = all_weights + n_planes * WEIGHTS_PER_BLOCK;
  HwExtent *extents = layer->extents;
  double *cells = layer->cells;
  int offsets[MAX_OFFSETS];

  memcpy (offsets, layer->offsets, sizeof offsets);
  for (int b = layer->rows.last; b >= first_row; b--)
    {
      const HwExtent extent = { MIN (extents[b + 1].first - 1, extents[b].first),
                                MAX (extents[b + 1].last, extents[b].last) };

      if (extent.first > extent.last)
        continue;

      const int stay = b == final_row ? HW_BLOCK : 0, end = (extent.last + 1) * n_planes;
      const int start = extent.first * n_planes & -HW_BLOCK;

      /* Eight positions fill n_planes blocks exactly. */
      const double *weights =
          all_weights + extent.first % HW_BLOCK * n_planes / HW_BLOCK * WEIGHTS_PER_BLOCK;
      double *row = cells + b * stride;

      for (int i = start; i < end; i += HW_BLOCK)
        {
          if (wide)
            STEP (HwBlock, 0);
          else
            {
              STEP (HwHalfBlock, 0);
              STEP (HwHalfBlock, HW_BLOCK / 2);
            }
          weights = weights + WEIGHTS_PER_BLOCK == end_of_weights ? all_weights
                                                                  : weights + WEIGHTS_PER_BLOCK;
        }
      extents[b + 1] = extent;
    }
}

HW_KERNEL static void
advance (Layer *layer, double arrive)
{
  const gboolean wide = HW_HAS_WIDE_VECTORS;

  layer->rows.last = MIN (layer->rows.last + 1, layer->group->n_rows - 1);
  if (layer->n_offsets == 1)
    advance_rows (layer, arrive, 1, wide);
  else if (layer->n_offsets == 2)
    advance_rows (layer, arrive, 2, wide);
  else if (layer->n_offsets <= 4)
    advance_rows (layer, arrive, 4, wide);
  else
    advance_rows (layer, arrive, MAX_OFFSETS, wide);
}

static inline double
sum_of (const Layer *layer, const double *cell)
{
  double sum = 0;

  for (int p = 0; p < layer->n_planes; p++)
    sum += cell[-p];
  return sum;
}

static inline double
take (double *cell)
{
  const double mass = *cell;

  *cell = 0;
  return mass;
}

static inline double
take_all (const Layer *layer, double *cell)
{
  double sum = 0;

  for (int p = 0; p < layer->n_planes; p++)
    sum += take (cell - p);
  return sum;
}

/* Moves the cells of all planes at a @place that has spilled. They may reach a server there, which
 * a later pass finds. */
static inline void
move_spilled (HwWait *self, HwPlace place, HwEnd end)
{
  const Layer *layer = &self->layers[place.level];
  const HwPlace settled = hw_stencil_settle (self->stencil, place, end);
  double *from = cell_of (layer, place.behind, place.position);

  if (sum_of (layer, from) < self->negligible)
    {
      self->dropped += take_all (layer, from);
      return;
    }

  double *to = cell_of (&self->layers[settled.level], settled.behind, place.position);

  for (int p = 0; p < layer->n_planes; p++)
    {
      const HwSpill *spill = &layer->group->planes[p].spills[end];
      const double mass = take (from - p);

      to[-spill->planes[0]] += spill->shares[0] * mass;
      if (spill->count > 1)
        to[-spill->planes[1]] += spill->shares[1] * mass;
    }
  include (&self->layers[settled.level], settled.behind, place.position);
}

/* Returns the mass that has passed position 1. */
static double
settle (HwWait *self, int level)
{
  const Layer *layer = &self->layers[level];
  const int floor_n = layer->group->floor, ceiling = layer->group->ceiling,
            last_row = layer->rows.last;
  double departed = 0;

  for (int b = layer->rows.first; b <= last_row; b++)
    {
      HwExtent *extent = &layer->extents[b + 1];

      if (extent->first == 0)
        departed += take_all (layer, cell_of (layer, b, extent->first++));
      else if (extent->first + b < floor_n)
        move_spilled (self, (HwPlace){ level, 0, b, extent->first++ }, HW_END_FLOOR);
      if (extent->last + b > ceiling && extent->last >= extent->first)
        move_spilled (self, (HwPlace){ level, 0, b, extent->last-- }, HW_END_CEILING);
      if (extent->first > extent->last)
        *extent = HW_NO_EXTENT;
    }
  return departed;
}

/* Hands on what has reached a server. The thresholds have acted by now: who reaches one just as it
 * is taken away has not begun. */
static double
hand_on (HwWait *self, int level)
{
  const Layer *layer = &self->layers[level];
  const HwGroup *group = layer->group;
  double began = 0;

  for (int b = layer->rows.first; b <= layer->rows.last; b++)
    {
      HwExtent *extent = &layer->extents[b + 1];

      for (int p = 0; p < layer->n_planes && extent->first <= group->most_servers; p++)
        for (int j = extent->first; j <= MIN (group->planes[p].servers, extent->last); j++)
          {
            const double mass = take (cell_of (layer, b, j) - p);

            began += mass;
            hw_service_add (self->service, (HwPlace){ level, p, b, j }, mass);
          }
      extent->first = MAX (extent->first, group->fewest_servers + 1);
      if (extent->first > extent->last)
        *extent = HW_NO_EXTENT;
    }
  return began;
}

/* What the next step will take from position 2 to the one server. */
static double
about_to_begin (const Layer *layer)
{
  double began = 0;

  for (int p = 0; p < layer->n_planes && layer->group->ceiling > 1; p++)
    for (int b = layer->rows.first; b <= layer->rows.last && layer->group->planes[p].departure > 0;
         b++)
      began += layer->group->planes[p].departure * cell_of (layer, b, 2)[-p];
  return began;
}

static void
trim (HwWait *self, Layer *layer)
{
  HwExtent rows = HW_NO_EXTENT;

  for (int b = layer->rows.first; b <= layer->rows.last; b++)
    {
      HwExtent extent = layer->extents[b + 1];

      while (extent.first <= extent.last
             && sum_of (layer, cell_of (layer, b, extent.last)) < self->negligible)
        self->dropped += take_all (layer, cell_of (layer, b, extent.last--));
      while (extent.first <= extent.last
             && sum_of (layer, cell_of (layer, b, extent.first)) < self->negligible)
        self->dropped += take_all (layer, cell_of (layer, b, extent.first++));
      layer->extents[b + 1] = extent.first <= extent.last ? extent : HW_NO_EXTENT;
      if (extent.first <= extent.last)
        hw_extent_include (&rows, b);
    }
  layer->rows = rows;
}

HwWaitStep
hw_wait_step (HwWait *self)
{
  const int lowest = self->stencil->lowest, highest = self->stencil->highest;
  HwWaitStep step = { 0, 0 };

  for (int m = lowest; m <= highest; m++)
    if (self->layers[m].rows.first <= self->layers[m].rows.last)
      {
        step.began += self->service == NULL ? about_to_begin (&self->layers[m]) : 0;
        advance (&self->layers[m], self->stencil->arrive);
      }
  for (int m = lowest; m <= highest; m++)
    step.departed += settle (self, m);
  for (int m = lowest; m <= highest && self->service != NULL; m++)
    step.began += hand_on (self, m);
  if (++self->n_steps % STEPS_PER_TRIM == 0)
    for (int m = lowest; m <= highest; m++)
      trim (self, &self->layers[m]);
  return step;
}

gboolean
hw_wait_is_empty (const HwWait *self)
{
  for (int m = self->stencil->lowest; m <= self->stencil->highest; m++)
    if (self->layers[m].rows.first <= self->layers[m].rows.last)
      return FALSE;
  return TRUE;
}

double
hw_wait_dropped (const HwWait *self)
{
  return self->dropped;
}
