#include "solve/sojourn/hw-fading.h"

HwFading
hw_fading (const HwCustomer *customer)
{
  const HwStencil *stencil = customer->stencil;

  return (HwFading){ customer, .left = g_new (HwLeft, stencil->last_position + 1),
                     .rising = g_new (double, stencil->groups[stencil->lowest].ceiling + 1) };
}

void
hw_fading_clear (HwFading *self)
{
  g_free (self->left);
  g_free (self->rising);
}

/* Its rate without arrivals. */
static double
leaving_of (const HwFading *self, const HwPlane *plane)
{
  return (plane->inner + plane->departure) * self->customer->stencil->rate;
}

/* Of the first s, plus a rate of @leaving and that of arrivals. */
static double
size_at (const HwBatch *s, double leaving)
{
  const double re = s->re[0] + 1 + leaving;

  return sqrt (re * re + s->im[0] * s->im[0]);
}

/* Whether the one before it has the same rates. */
static gboolean
repeats (const HwFading *self, const HwGroup *group, const HwPlane *plane)
{
  return plane > group->planes && leaving_of (self, plane) == leaving_of (self, plane - 1)
         && plane->working == plane[-1].working;
}

/* From a gap below the lowest ceiling, the paths that rise over it leave at most α^gap of what is
 * left in all. That holds for any α at which no move makes the product grow. A departure widens the
 * gap, and the phases of its service share that. Each turn finds a smaller α. */
static void
tabulate_rising (HwFading *self, const HwBatch *s, double per_phase)
{
  const HwStencil *stencil = self->customer->stencil;
  const HwGroup *group = &stencil->groups[stencil->lowest];
  double alpha = 1, rising = 1;
  int gap = 0;

  for (int turn = 0; turn < 3; turn++)
    {
      const double kept = (1 - (1 - alpha) / group->n_planes) / per_phase;
      double inverse = INFINITY;

      for (const HwPlane *plane = group->planes; plane < group->planes + group->n_planes; plane++)
        if (!repeats (self, group, plane))
          inverse = MIN (inverse,
                         size_at (s, leaving_of (self, plane)) - leaving_of (self, plane) * kept);
      alpha = 1 / MAX (1, inverse);
    }
  for (self->rising[0] = 1; gap < group->ceiling && rising > 1e-30; gap++)
    self->rising[gap + 1] = rising *= alpha;
  self->widest_gap = gap;
}

static HwLeft
left_per_phase (const HwFading *self, const HwBatch *s)
{
  const HwStencil *stencil = self->customer->stencil;
  HwLeft most = { 0, 0 };

  for (const HwGroup *group = stencil->groups + stencil->lowest;
       group <= stencil->groups + stencil->highest; group++)
    for (const HwPlane *plane = group->planes; plane < group->planes + group->n_planes; plane++)
      if (!repeats (self, group, plane))
        {
          const double rate = 1 + leaving_of (self, plane), size = size_at (s, rate - 1);

          most.in_all = MAX (most.in_all, plane->working / (size - (rate - plane->working)));
          most.on_any_path = MAX (most.on_any_path, rate / size);
        }
  return (HwLeft){ MIN (1, most.in_all), most.on_any_path };
}

static double
sum_weights (const HwFrequencies *at)
{
  double sums[HW_BLOCK] = { 0 };

  for (int i = 0; i < HW_BATCH; i++)
    sums[i % HW_BLOCK] += at->weights[i];
  return at->is_real ? 1 : hw_block_sum (sums);
}

static HwLeft
multiply (HwLeft a, HwLeft b)
{
  return (HwLeft){ a.in_all * b.in_all, a.on_any_path * b.on_any_path };
}

/* Only the end of a phase of the work brings the end of a service nearer, and the service that is
 * under way may be all but over. */
void
hw_fading_tabulate (HwFading *self, const HwFrequencies *at)
{
  const HwStencil *stencil = self->customer->stencil;
  const HwLeft per_phase = left_per_phase (self, &at->s);
  const double weight = sum_weights (at);
  HwLeft per_service = { 1, 1 }, left = { 1, 1 };
  int j = 1;

  for (int i = 0; i < stencil->fewest_phases; i++)
    per_service = multiply (per_service, per_phase);
  tabulate_rising (self, &at->s, per_phase.in_all);
  self->left[1] = left;
  while (j < stencil->last_position && weight * left.in_all >= at->negligible)
    {
      self->left[++j] = left;
      left = multiply (left, per_service);
    }
  self->weight = weight;
  self->last = j;
  self->beyond = j < stencil->last_position ? weight * left.in_all : 0;
}
