/* There are few positions here, and those behind can leave first. So a row runs along b. */

#include "solve/general/hw-service.h"

#include "base/hw-simd.h"

/* Rows from the first unsafe position on; one past the last stays empty. */
typedef struct
{
  double *cells; /* by position and plane; b = −1 and b = n_rows are there, and empty */
  double *next;  /* one position's planes, after the step */
  HwExtent *extents;
  gsize stride;
} Layer;

struct HwService
{
  const HwStencil *stencil;
  Layer layers[HW_MAX_LEVELS];
  int n_positions;
  double safe, negligible, dropped;
};

static inline double *
row_of (const HwService *self, int level, int position, int plane)
{
  const Layer *layer = &self->layers[level];
  const int row =
      (position - self->stencil->first_unsafe) * self->stencil->groups[level].n_planes + plane;

  return layer->cells + (gsize) row * layer->stride + 1;
}

static inline HwExtent *
extent_of (const HwService *self, int level, int position)
{
  return &self->layers[level].extents[position - self->stencil->first_unsafe];
}

HwService *
hw_service_new (const HwStencil *stencil, double negligible)
{
  HwService *self = g_new0 (HwService, 1);

  self->stencil = stencil;
  self->negligible = negligible;
  self->n_positions = stencil->most_servers + 1 - stencil->first_unsafe;
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      const gsize stride = (gsize) stencil->groups[m].n_rows + 2;
      const gsize size = stride * (gsize) stencil->groups[m].n_planes;

      self->layers[m] =
          (Layer){ g_new0 (double, size *(gsize) (self->n_positions + 1)), g_new (double, size),
                   g_new (HwExtent, self->n_positions + 1), stride };
      for (int i = 0; i <= self->n_positions; i++)
        self->layers[m].extents[i] = HW_NO_EXTENT;
    }
  return self;
}

void
hw_service_free (HwService *self)
{
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      g_free (self->layers[m].cells);
      g_free (self->layers[m].next);
      g_free (self->layers[m].extents);
    }
  g_free (self);
}

void
hw_service_add (HwService *self, HwPlace place, double mass)
{
  if (place.position < self->stencil->first_unsafe)
    self->safe += mass;
  else if (mass < self->negligible)
    self->dropped += mass;
  else
    {
      row_of (self, place.level, place.position, place.plane)[place.behind] += mass;
      hw_extent_include (extent_of (self, place.level, place.position), place.behind);
    }
}

double
hw_service_take (HwService *self, HwPlace first, int last_row, double *cells, ptrdiff_t stride)
{
  const gboolean is_safe = first.position < self->stencil->first_unsafe;
  double *row = is_safe ? NULL : row_of (self, first.level, first.position, first.plane);
  double sum = 0;

  for (int b = first.behind; b <= last_row; b++, cells += stride)
    {
      const double mass = hw_take (cells);

      sum += mass;
      if (!is_safe)
        row[b] += mass;
    }
  if (is_safe)
    self->safe += sum;
  else
    {
      hw_extent_include (extent_of (self, first.level, first.position), first.behind);
      hw_extent_include (extent_of (self, first.level, first.position), last_row);
    }
  return sum;
}

/* Of the c servers, each departure is that of the customer, of one of the j − 1 ahead, or of one of
 * those behind who are in service. */
HW_KERNEL static void
advance_plane (const HwService *self, HwPlace at, HwExtent extent, double *restrict next)
{
  const HwGroup *group = &self->stencil->groups[at.level];
  const HwPlane *plane = &group->planes[at.plane];
  const double *restrict row = row_of (self, at.level, at.position, at.plane);
  const double arrive = self->stencil->arrive, each = plane->departure / plane->servers;
  const int front = MIN (at.position, plane->servers), spare = plane->servers - front;
  const double stay = MAX (0, 1 - plane->inner - each * front);
  const int last = extent.last - (extent.last == group->final_row);

  for (int b = extent.first; b <= last; b++)
    next[b] =
        HW_DENORMAL_GUARD + arrive * row[b - 1] + (stay - arrive - each * MIN (b, spare)) * row[b];
  if (last < extent.last)
    next[last + 1] = HW_DENORMAL_GUARD + arrive * row[last] + stay * row[last + 1];
  for (int b = extent.first;
       b <= MIN (last, group->n_rows - 2 - (group->final_row >= 0)) && spare > 0; b++)
    next[b] += each * MIN (b + 1, spare) * row[b + 1];

  for (const HwTerm *term = plane->terms; term < plane->terms + plane->n_terms; term++)
    {
      const double *restrict from =
          row_of (self, at.level, at.position + term->departs, term->from);
      const double weight = term->weight * (term->departs ? (double) front / plane->servers : 1);

      for (int b = extent.first; b <= extent.last; b++)
        next[b] += weight * from[b];
    }
}

/* Returns the mass that departs, and adds to @safe what moves up to a safe position. */
static double
advance (const HwService *self, int level, int position, double *safe)
{
  const HwGroup *group = &self->stencil->groups[level];
  const Layer *layer = &self->layers[level];
  HwExtent *own = extent_of (self, level, position);
  const HwExtent extent = { MAX (0,
                                 MIN (own->first - (position < group->most_servers), own[1].first)),
                            MIN (group->n_rows - 1, MAX (own->last + 1, own[1].last)) };
  double departed = 0;

  if (extent.first > extent.last)
    return 0;
  for (int p = 0; p < group->n_planes; p++)
    {
      const HwPlane *plane = &group->planes[p];
      const double *row = row_of (self, level, position, p);
      double flow = 0;

      for (int b = own->first; b <= own->last && plane->departure > 0; b++)
        flow += row[b];
      flow *= plane->departure / plane->servers;
      departed += position <= plane->servers ? flow : 0;
      if (position == self->stencil->first_unsafe)
        *safe += flow * MIN (position - 1, plane->servers);
      advance_plane (self, (HwPlace){ level, p, 0, position }, extent,
                     layer->next + (gsize) p * layer->stride);
    }
  for (int p = 0; p < group->n_planes; p++)
    memcpy (row_of (self, level, position, p) + extent.first,
            layer->next + (gsize) p * layer->stride + extent.first,
            (gsize) (extent.last + 1 - extent.first) * sizeof (double));
  *own = extent;
  return departed;
}

/* Empties the cells of all planes at one b, if they have spilled or hold next to nothing. */
static gboolean
clear_edge (HwService *self, int level, int position, int behind)
{
  const HwGroup *group = &self->stencil->groups[level];
  const gboolean has_spilled =
      position + behind < group->floor || position + behind > group->ceiling;
  const HwEnd end = position + behind < group->floor ? HW_END_FLOOR : HW_END_CEILING;

  for (int p = 0; p < group->n_planes && !has_spilled; p++)
    if (row_of (self, level, position, p)[behind] >= self->negligible)
      return FALSE;
  for (int p = 0; p < group->n_planes; p++)
    {
      double *cell = &row_of (self, level, position, p)[behind];
      const HwSpill *spill = &group->planes[p].spills[end];

      for (int i = 0; i < spill->count && has_spilled && *cell >= self->negligible; i++)
        {
          const HwPlace place = hw_stencil_settle (
              self->stencil, (HwPlace){ level, spill->planes[i], behind, position }, end);

          hw_service_add (self, place, spill->shares[i] * *cell);
        }
      self->dropped += *cell < self->negligible ? *cell : 0;
      *cell = 0;
    }
  return TRUE;
}

static void
settle (HwService *self, int level, int position)
{
  HwExtent *extent = extent_of (self, level, position);

  while (extent->first <= extent->last && clear_edge (self, level, position, extent->last))
    extent->last--;
  while (extent->first <= extent->last && clear_edge (self, level, position, extent->first))
    extent->first++;
  if (extent->first > extent->last)
    *extent = HW_NO_EXTENT;
}

double
hw_service_step (HwService *self)
{
  const HwStencil *stencil = self->stencil;
  double departed = self->safe * stencil->safe_departure;

  self->safe -= departed;
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    for (int j = stencil->first_unsafe; j <= stencil->most_servers; j++)
      departed += advance (self, m, j, &self->safe);
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    for (int j = stencil->first_unsafe; j <= stencil->most_servers; j++)
      settle (self, m, j);
  return departed;
}

gboolean
hw_service_is_settled (const HwService *self)
{
  for (int m = self->stencil->lowest; m <= self->stencil->highest; m++)
    for (int i = 0; i < self->n_positions; i++)
      if (self->layers[m].extents[i].first <= self->layers[m].extents[i].last)
        return FALSE;
  return TRUE;
}

double
hw_service_safe_mass (const HwService *self)
{
  return self->safe;
}

double
hw_service_dropped (const HwService *self)
{
  return self->dropped;
}
