/* While the customer waits, b only rises. A row has one b and runs along j, and a step is
 *
 *   x(b, j) ← stay · x(b, j) + arrive · x(b − 1, j) + the plane's terms,
 *
 * in place: rows from the last to the first, and likewise the planes of each. */

#include "solve/general/hw-wait.h"

#include "base/hw-simd.h"

#define STEPS_PER_TRIM 4

typedef struct
{
  gpointer memory;
  double *cells;     /* by b and plane; b = −1 is there, and empty */
  double *saved;     /* of the present row, the planes that feed earlier ones */
  HwExtent *extents; /* of row b at index b + 1 */
  HwExtent rows;
  ptrdiff_t stride;
} Layer;

struct HwWait
{
  const HwStencil *stencil;
  HwService *service;
  Layer layers[HW_MAX_LEVELS];
  double negligible, dropped;
  guint n_steps;
};

static inline double *
row_of (const HwWait *self, int level, int behind)
{
  const Layer *layer = &self->layers[level];

  return layer->cells + (ptrdiff_t) behind * self->stencil->groups[level].n_planes * layer->stride;
}

HwWait *
hw_wait_new (const HwStencil *stencil, HwService *service, double negligible)
{
  HwWait *self = g_new (HwWait, 1);

  *self = (HwWait){ stencil, service, .negligible = negligible };
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      const HwGroup *group = &stencil->groups[m];
      Layer *layer = &self->layers[m];
      const ptrdiff_t stride = (group->ceiling + 3 * HW_BLOCK) & -HW_BLOCK,
                      row = stride * group->n_planes;

      /* Zeroed memory costs nothing until it is touched. */
      double *memory = g_new0 (double, (group->n_rows + 2) * row + HW_BLOCK);
      double *aligned = memory + (-(guintptr) memory % sizeof (HwBlock)) / sizeof (double);

      *layer = (Layer){ memory,       aligned + 2 * row,
                        aligned,      g_new (HwExtent, group->n_rows + 1),
                        HW_NO_EXTENT, stride };
      for (int i = 0; i <= group->n_rows; i++)
        layer->extents[i] = HW_NO_EXTENT;
    }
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

double
hw_wait_add (HwWait *self, HwPlace place, double mass)
{
  Layer *layer = &self->layers[place.level];

  if (place.position <= self->stencil->groups[place.level].planes[place.plane].servers)
    {
      hw_service_add (self->service, place, mass);
      return mass;
    }
  if (mass < self->negligible)
    {
      self->dropped += mass;
      return 0;
    }
  row_of (self, place.level, place.behind)[place.plane * layer->stride + place.position] += mass;
  hw_extent_include (&layer->extents[place.behind + 1], place.position);
  hw_extent_include (&layer->rows, place.behind);
  return 0;
}

/* One plane's part of a row: the sum of @n_sources rows, of which it is the first itself. */
typedef struct
{
  const double *sources[2 + HW_MAX_TERMS];
  double weights[2 + HW_MAX_TERMS];
} Sum;

#define ADD_UP(Vector, j)                                                                          \
  G_STMT_START                                                                                     \
  {                                                                                                \
    Vector total = HW_DENORMAL_GUARD + sum->weights[0] * *(const Vector *) (row + (j));            \
    for (int i = 1; i < n_sources; i++)                                                            \
      total += sum->weights[i] * *(const Vector *) (sum->sources[i] + (j));                        \
    *(Vector *) (row + (j)) = total;                                                               \
  }                                                                                                \
  G_STMT_END

/* With a constant @n_sources, the inner loop unrolls. */
G_ALWAYS_INLINE static inline void
add_up (double *row, const Sum *sum, int n_sources, HwExtent extent, gboolean wide)
{
  for (int j = extent.first & -HW_BLOCK; j <= extent.last; j += HW_BLOCK)
    if (wide)
      ADD_UP (HwBlock, j);
    else
      {
        ADD_UP (HwHalfBlock, j);
        ADD_UP (HwHalfBlock, j + HW_BLOCK / 2);
      }
}

G_ALWAYS_INLINE static inline void
advance_plane (const Layer *layer, const HwGroup *group, int p, double *cells,
               const double weights[2], HwExtent extent, gboolean wide)
{
  const HwPlane *plane = &group->planes[p];
  double *row = cells + p * layer->stride;
  Sum sum = { { row, row - group->n_planes * layer->stride },
              { weights[0] - plane->inner - plane->departure, weights[1] } };

  sum.weights[0] = MAX (0, sum.weights[0]);
  for (int i = 0; i < HW_MAX_TERMS; i++)
    {
      const HwTerm *term = &plane->terms[i];

      sum.sources[2 + i] =
          (term->from > p ? layer->saved : cells) + term->from * layer->stride + term->departs;
      sum.weights[2 + i] = term->weight;
    }
  if (plane->feeds_earlier)
    for (int j = extent.first & -HW_BLOCK; j <= extent.last + HW_BLOCK; j += HW_BLOCK)
      memcpy (layer->saved + p * layer->stride + j, row + j, sizeof (HwBlock));

  if (plane->n_terms <= 1)
    add_up (row, &sum, 3, extent, wide);
  else if (plane->n_terms == 2)
    add_up (row, &sum, 4, extent, wide);
  else
    add_up (row, &sum, 2 + HW_MAX_TERMS, extent, wide);
}

HW_KERNEL static void
advance (HwWait *self, int level)
{
  const HwGroup *group = &self->stencil->groups[level];
  const double arrive = self->stencil->arrive;
  const gboolean wide = HW_HAS_WIDE_VECTORS;
  Layer *layer = &self->layers[level];

  if (layer->rows.first > layer->rows.last)
    return;

  layer->rows.last = MIN (layer->rows.last + 1, group->n_rows - 1);
  for (int b = layer->rows.last; b >= layer->rows.first; b--)
    {
      const HwExtent own = layer->extents[b + 1], fewer = layer->extents[b];
      const HwExtent extent = { MIN (own.first - 1, fewer.first), MAX (own.last, fewer.last) };
      const double weights[2] = { b == group->final_row ? 1 : 1 - arrive, arrive };

      if (extent.first > extent.last)
        continue;
      for (int p = group->n_planes - 1; p >= 0; p--)
        advance_plane (layer, group, p, row_of (self, level, b), weights, extent, wide);
      layer->extents[b + 1] = extent;
    }
}

static inline double
take (double *cell)
{
  const double mass = *cell;

  *cell = 0;
  return mass;
}

/* Moves the cells of all planes at one place that has spilled. Returns what begins service. */
static double
move_spilled (HwWait *self, HwPlace place)
{
  double *cells = row_of (self, place.level, place.behind) + place.position;
  double began = 0;

  for (; place.plane < self->stencil->groups[place.level].n_planes; place.plane++)
    {
      const double mass = take (cells + place.plane * self->layers[place.level].stride);
      HwPlace places[2];
      double shares[2];

      if (mass < self->negligible)
        self->dropped += mass;
      else
        for (int i = hw_stencil_settle (self->stencil, place, places, shares) - 1; i >= 0; i--)
          began += hw_wait_add (self, places[i], shares[i] * mass);
    }
  return began;
}

/* The thresholds come first: who reaches a server as it is taken away has not begun. */
static double
settle (HwWait *self, int level, int behind)
{
  const HwGroup *group = &self->stencil->groups[level];
  HwExtent *extent = &self->layers[level].extents[behind + 1];
  double *cells = row_of (self, level, behind);
  double began = 0;

  if (extent->first > extent->last)
    return 0;
  if (extent->first + behind < group->floor)
    began += move_spilled (self, (HwPlace){ level, 0, behind, extent->first++ });
  if (extent->last + behind > group->ceiling)
    began += move_spilled (self, (HwPlace){ level, 0, behind, extent->last-- });

  for (int p = 0; p < group->n_planes && extent->first <= group->most_servers; p++)
    for (int j = extent->first; j <= MIN (group->planes[p].servers, extent->last); j++)
      {
        const double mass = take (cells + p * self->layers[level].stride + j);

        began += mass;
        hw_service_add (self->service, (HwPlace){ level, p, behind, j }, mass);
      }
  extent->first = MAX (extent->first, group->fewest_servers + 1);
  if (extent->first > extent->last)
    *extent = HW_NO_EXTENT;
  return began;
}

static gboolean
drop_if_negligible (HwWait *self, int level, double *cells)
{
  const ptrdiff_t stride = self->layers[level].stride;
  const int n_planes = self->stencil->groups[level].n_planes;

  for (int p = 0; p < n_planes; p++)
    if (cells[p * stride] >= self->negligible)
      return FALSE;
  for (int p = 0; p < n_planes; p++)
    self->dropped += take (cells + p * stride);
  return TRUE;
}

static void
trim (HwWait *self, int level)
{
  Layer *layer = &self->layers[level];
  HwExtent rows = HW_NO_EXTENT;

  for (int b = layer->rows.first; b <= layer->rows.last; b++)
    {
      HwExtent *extent = &layer->extents[b + 1];
      double *cells = row_of (self, level, b);

      while (extent->first <= extent->last
             && drop_if_negligible (self, level, cells + extent->last))
        extent->last--;
      while (extent->first <= extent->last
             && drop_if_negligible (self, level, cells + extent->first))
        extent->first++;
      if (extent->first <= extent->last)
        hw_extent_include (&rows, b);
      else
        *extent = HW_NO_EXTENT;
    }
  layer->rows = rows;
}

double
hw_wait_step (HwWait *self)
{
  const HwStencil *stencil = self->stencil;
  double began = 0;

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    advance (self, m);
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    for (int b = self->layers[m].rows.first; b <= self->layers[m].rows.last; b++)
      began += settle (self, m, b);
  if (++self->n_steps % STEPS_PER_TRIM == 0)
    for (int m = stencil->lowest; m <= stencil->highest; m++)
      trim (self, m);
  return began;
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
