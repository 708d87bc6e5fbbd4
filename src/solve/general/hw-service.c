/* There are few positions here, and those behind can leave first. So a row runs along b. */

#include "solve/general/hw-service.h"

#include "base/hw-simd.h"

#define LANES (HW_BLOCK / 2)
#define STEPS_PER_TRIM 4

/* One position of one level, with a row for each plane. */
typedef struct
{
  double *cells;  /* b = −1 is there and empty, and so is a vector past the last b */
  double *finals; /* the final row, which is kept apart */
  HwExtent extent;
  gboolean has_finals;
} Seat;

/* From the first unsafe position on; one past the last stays empty. */
typedef struct
{
  Seat *seats;
  double *memory;
  ptrdiff_t stride;
} Layer;

struct HwService
{
  const HwStencil *stencil;
  const HwFallRisk *risk;
  Layer layers[HW_MAX_LEVELS];
  int n_positions;
  double *countdown; /* from the most servers to 0, and 0 on from there */
  double safe, negligible, dropped;
  guint n_steps;
};

static inline Seat *
seat_of (const HwService *self, int level, int position)
{
  return &self->layers[level].seats[position - self->stencil->first_unsafe];
}

static void
layer_init (Layer *layer, const HwGroup *group, int n_seats)
{
  const ptrdiff_t stride = group->n_rows + 1 + LANES, size = (stride + 1) * group->n_planes;

  *layer = (Layer){ g_new (Seat, n_seats), g_new0 (double, size *n_seats), stride };
  for (int i = 0; i < n_seats; i++)
    layer->seats[i] = (Seat){ layer->memory + i * size + group->n_planes + 1,
                              layer->memory + i * size, HW_NO_EXTENT };
}

HwService *
hw_service_new (const HwStencil *stencil, const HwFallRisk *risk, double negligible)
{
  HwService *self = g_new (HwService, 1);
  int most_rows = 0;

  *self =
      (HwService){ stencil, risk, .n_positions = stencil->most_servers + 1 - stencil->first_unsafe,
                   .negligible = negligible };
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      layer_init (&self->layers[m], &stencil->groups[m], self->n_positions + 1);
      most_rows = MAX (most_rows, stencil->groups[m].n_rows);
    }
  self->countdown = g_new0 (double, stencil->most_servers + most_rows + 1 + LANES);
  for (int i = 0; i < stencil->most_servers; i++)
    self->countdown[i] = stencil->most_servers - i;
  return self;
}

void
hw_service_free (HwService *self)
{
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      g_free (self->layers[m].seats);
      g_free (self->layers[m].memory);
    }
  g_free (self->countdown);
  g_free (self);
}

/* Returns the cell of @first. Mass may be added to that, and to those after it up to @last_row. */
static inline double *
occupy (const HwService *self, HwPlace first, int last_row)
{
  Seat *seat = seat_of (self, first.level, first.position);

  if (first.behind == self->stencil->groups[first.level].final_row)
    {
      seat->has_finals = TRUE;
      return &seat->finals[first.plane];
    }
  seat->extent = hw_extent_join (seat->extent, (HwExtent){ first.behind, last_row });
  return seat->cells + first.plane * self->layers[first.level].stride + first.behind;
}

void
hw_service_add (HwService *self, HwPlace place, double mass)
{
  if (place.position < self->stencil->first_unsafe)
    self->safe += mass;
  else if (mass < self->negligible)
    self->dropped += mass;
  else
    *occupy (self, place, place.behind) += mass;
}

double
hw_service_take (HwService *self, HwPlace first, int last_row, double *cells, ptrdiff_t stride)
{
  const gboolean is_safe = first.position < self->stencil->first_unsafe;
  double *row = is_safe ? NULL : occupy (self, first, last_row);
  double sum = 0;

  for (int i = 0; i <= last_row - first.behind; i++, cells += stride)
    {
      const double mass = hw_take (cells);

      sum += mass;
      if (!is_safe)
        row[i] += mass;
    }
  self->safe += is_safe ? sum : 0;
  return sum;
}

#define VECTOR(cell) (*(HwHalfBlock *) (cell))

/* Of the c servers, each departure is that of the customer, of one of the j − 1 ahead, or of one of
 * those behind who are in service. Returns what the plane held. */
G_ALWAYS_INLINE static inline double
advance_plane (const HwService *self, const Seat *seat, HwPlace at, HwExtent extent)
{
  const HwPlane *plane = &self->stencil->groups[at.level].planes[at.plane];
  const ptrdiff_t stride = self->layers[at.level].stride;
  const double arrive = self->stencil->arrive, each = plane->departure / plane->servers;
  const int front = MIN (at.position, plane->servers), spare = plane->servers - front;
  const double stay = MAX (0, 1 - plane->inner - each * front);
  const double *idle = self->countdown + self->stencil->most_servers - spare; /* by b */
  double *row = seat->cells + at.plane * stride, final = seat->finals[at.plane];
  const double *from[HW_MAX_TERMS];
  double weights[HW_MAX_TERMS];

  seat->finals[at.plane] *= stay;
  for (int i = 0; i < plane->n_terms; i++)
    {
      const HwTerm *term = &plane->terms[i];

      from[i] = seat[term->departs].cells + term->from * stride;
      weights[i] = term->departs ? each * front : term->weight;
      seat->finals[at.plane] += weights[i] * seat[term->departs].finals[term->from];
    }
  if (hw_extent_is_empty (extent))
    return final;

  HwHalfBlock held = { 0 }, before = VECTOR (row + extent.first - 1);

  for (int b = extent.first; b <= extent.last; b += LANES)
    {
      const HwHalfBlock own = VECTOR (row + b);
      HwHalfBlock total = HW_DENORMAL_GUARD + arrive * before
                          + (stay - arrive - each * (spare - VECTOR (idle + b))) * own
                          + each * (spare - VECTOR (idle + b + 1)) * VECTOR (row + b + 1);

      for (int i = 0; i < plane->n_terms; i++)
        total += weights[i] * VECTOR (from[i] + b);
      before = VECTOR (row + b + LANES - 1);
      VECTOR (row + b) = total;
      held += own;
    }
  return final + (held[0] + held[1]) + (held[2] + held[3]);
}

/* Returns the mass that departs. Inner moves go upwards, so a step in place takes the planes
 * downwards. */
HW_KERNEL static double
advance (HwService *self, int level, int position)
{
  const HwGroup *group = &self->stencil->groups[level];
  Seat *seat = seat_of (self, level, position);
  const HwExtent extent = {
    MAX (0, MIN (seat->extent.first - (position < group->most_servers), seat[1].extent.first)),
    MIN (group->n_rows - 1, MAX (seat->extent.last + 1, seat[1].extent.last))
  };
  double departed = 0;

  seat->has_finals |= seat[1].has_finals;
  if (hw_extent_is_empty (extent) && !seat->has_finals)
    return 0;
  for (int p = group->n_planes - 1; p >= 0; p--)
    {
      const HwPlane *plane = &group->planes[p];
      const double flow = advance_plane (self, seat, (HwPlace){ level, p, 0, position }, extent)
                          * (plane->departure / plane->servers);

      departed += position <= plane->servers ? flow : 0;
      if (position == self->stencil->first_unsafe)
        self->safe += flow * MIN (position - 1, plane->servers);
    }
  seat->extent = hw_extent_is_empty (extent) ? HW_NO_EXTENT : extent;
  return departed;
}

/* Empties the cells of all planes at one b into where the rules send them. */
static void
spill (HwService *self, HwPlace at, HwEnd end)
{
  const HwGroup *group = &self->stencil->groups[at.level];
  double *cells = seat_of (self, at.level, at.position)->cells + at.behind;
  HwPlace to = hw_stencil_settle (self->stencil, at, end);

  for (int p = 0; p < group->n_planes; p++)
    {
      const HwSpill *ways = &group->planes[p].spills[end];
      const double mass = hw_take (&cells[p * self->layers[at.level].stride]);

      for (int i = 0; i < ways->count; i++)
        {
          to.plane = ways->planes[i];
          hw_service_add (self, to, ways->shares[i] * mass);
        }
    }
}

/* Empties the cells of all planes at one b, if they hold next to nothing, or the final row will do
 * as well. */
static gboolean
dismiss (HwService *self, HwPlace at)
{
  const HwGroup *group = &self->stencil->groups[at.level];
  const ptrdiff_t stride = self->layers[at.level].stride;
  const double most = self->negligible * group->n_planes;
  Seat *seat = seat_of (self, at.level, at.position);
  double error = 0;

  for (int p = 0; p < group->n_planes; p++)
    error += seat->cells[p * stride + at.behind];

  const gboolean is_kept = error > most;

  if (at.behind == group->final_row)
    error *= !is_kept;
  else if (is_kept && group->final_row >= 0)
    error *= hw_fall_risk_at (self->risk, at.behind, at.position);
  if (error > most)
    return FALSE;
  for (int p = 0; p < group->n_planes; p++)
    seat->finals[p] += is_kept * hw_take (&seat->cells[p * stride + at.behind]);
  seat->has_finals |= is_kept;
  self->dropped += error;
  return TRUE;
}

static void
drop_finals (HwService *self, Seat *seat, int n_planes)
{
  double sum = 0;

  for (int p = 0; p < n_planes; p++)
    sum += seat->finals[p];
  seat->has_finals = sum > self->negligible * n_planes;
  for (int p = 0; p < n_planes && !seat->has_finals; p++)
    self->dropped += hw_take (&seat->finals[p]);
}

static void
settle (HwService *self, int level, int position, gboolean trims)
{
  const HwGroup *group = &self->stencil->groups[level];
  Seat *seat = seat_of (self, level, position);
  HwExtent *extent = &seat->extent;

  if (!hw_extent_is_empty (*extent) && position + extent->first < group->floor)
    spill (self, (HwPlace){ level, 0, extent->first++, position }, HW_END_FLOOR);
  if (!hw_extent_is_empty (*extent) && position + extent->last > group->ceiling)
    spill (self, (HwPlace){ level, 0, extent->last--, position }, HW_END_CEILING);
  while (!hw_extent_is_empty (*extent) && (trims || extent->last == group->final_row)
         && dismiss (self, (HwPlace){ level, 0, extent->last, position }))
    extent->last--;
  while (!hw_extent_is_empty (*extent) && trims
         && dismiss (self, (HwPlace){ level, 0, extent->first, position }))
    extent->first++;
  if (hw_extent_is_empty (*extent))
    *extent = HW_NO_EXTENT;
  if (trims && seat->has_finals)
    drop_finals (self, seat, group->n_planes);
}

double
hw_service_step (HwService *self)
{
  const HwStencil *stencil = self->stencil;
  const gboolean trims = ++self->n_steps % STEPS_PER_TRIM == 0;
  double departed = self->safe * stencil->safe_departure;

  self->safe -= departed;
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    for (int j = stencil->first_unsafe; j <= stencil->most_servers; j++)
      departed += advance (self, m, j);
  for (int m = stencil->lowest; m <= stencil->highest; m++)
    for (int j = stencil->first_unsafe; j <= stencil->most_servers; j++)
      settle (self, m, j, trims);
  return departed;
}

gboolean
hw_service_is_settled (const HwService *self)
{
  for (int m = self->stencil->lowest; m <= self->stencil->highest; m++)
    for (const Seat *seat = self->layers[m].seats; seat < self->layers[m].seats + self->n_positions;
         seat++)
      if (!hw_extent_is_empty (seat->extent) || seat->has_finals)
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
