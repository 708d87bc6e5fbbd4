/* Pascal's triangle has a fixed shape, so all that is left out is chosen before the sweep: from the
 * last position down, first those who are dropped, and then those who go to their line. */

#include "solve/sojourn/hw-even.h"

#include <float.h>

#define NEARLY 1e3           /* what a closer bound can gain, at most */
#define QUICKEST_FADING 0.12 /* by row; beyond that, few normal cells matter */
#define WIDEST_RANGE 690     /* of a natural logarithm */

struct HwEven
{
  HwPascal model;
  HwPascalSweeps sweeps;
  gpointer memory;
  double masses[][2]; /* that enter, by position and level */
};

/* A start-up would add planes to the high level. */
static gboolean
is_even (const HwStencil *stencil)
{
  const HwGroup *groups = stencil->groups;
  const int n_phases = groups->n_planes;

  if (stencil->lowest != 0 || stencil->highest != 1 || groups[1].n_planes != n_phases)
    return FALSE;
  for (int p = 0; p + 1 < n_phases; p++)
    if (groups->planes[p].departure > 0)
      return FALSE;
  return TRUE;
}

static double
find_skipping (const HwGroup *group)
{
  const HwPlane *second = &group->planes[1], *last = &group->planes[group->n_planes - 1];

  for (int i = 0; group->n_planes > 1 && i < second->n_terms; i++)
    if (second->terms[i].departs)
      return second->terms[i].weight / last->departure;
  return 0;
}

const HwPascalSweeps *
hw_even_sweeps (int *count)
{
  static const HwPascalSweeps all[] = {
#if HAVE_TARGET_CLONES
    { hw_pascal_complex_avx512, hw_pascal_real_avx512 },
    { hw_pascal_complex_avx2, hw_pascal_real_avx2 },
#endif
    { hw_pascal_complex_baseline, hw_pascal_real_baseline },
  };

  *count = HW_HAS_WIDE_VECTORS ? 3 : HW_HAS_HALF_VECTORS ? 2 : 1;
  return all + G_N_ELEMENTS (all) - *count;
}

HwEven *
hw_even_new (const HwCustomer *customer, HwPascalSweeps sweeps)
{
  const HwStencil *stencil = customer->stencil;
  const HwGroup *groups = stencil->groups;

  if (!is_even (stencil))
    return NULL;

  HwEven *self =
      g_malloc0 (sizeof *self + (gsize) (stencil->last_position + 1) * sizeof *self->masses);

  self->model = (HwPascal){ customer,
                            groups[0].ceiling,
                            groups[1].floor,
                            groups->n_planes,
                            find_skipping (groups),
                            { groups[0].planes->working, groups[1].planes->working } };
  self->sweeps = sweeps;
  for (int m = 0; m < 2; m++)
    for (int j = hw_stencil_positions (stencil, m).last; j >= 1; j--)
      for (int p = 0; p < groups->n_planes; p++)
        self->masses[j][m] += hw_customer_entries (customer, m, j)[p];
  return self;
}

void
hw_even_free (HwEven *self)
{
  g_free (self->memory);
  g_free (self);
}

static double
error_in_lines (const HwEven *self, const HwFading *fading, int j, gboolean is_real)
{
  double error = 0;

  for (int m = 0; m < 2; m++)
    if (self->masses[j][m] > 0)
      error += self->masses[j][m]
               * hw_fading_error_in_line (fading, m, j, j,
                                          hw_customer_risk (fading->customer, m, j, j), is_real);
  return error;
}

/* The same for all who enter up to the position @last, with each frequency fading at its own pace,
 * and not at that of the first. This one is weighted. */
HW_KERNEL static double
error_of_all_in_lines (const HwEven *self, const HwFading *fading, const HwFrequencies *at,
                       int last)
{
  const HwPascal *model = &self->model;
  _Alignas(sizeof (HwBlock)) double per_phase[HW_BATCH] = { 0 }, per_service[HW_BATCH],
                                    errors[HW_BATCH];
  double sum = 0;

  for (int m = 0; m < 2; m++)
    for (int i = 0; i < HW_BATCH; i++)
      {
        const double re = at->s.re[i] + 1 + model->rates[m],
                     size = sqrt (re * re + at->s.im[i] * at->s.im[i]);

        per_phase[i] = MAX (per_phase[i], MIN (1, model->rates[m] / (size - 1)));
        per_service[i] = 1;
        errors[i] = 0;
      }
  for (int p = 0; p < model->customer->stencil->fewest_phases; p++)
    for (int i = 0; i < HW_BATCH; i++)
      per_service[i] *= per_phase[i];
  for (int j = last; j >= 1; j--)
    {
      const double rising =
          j <= model->upper ? fading->rising[MIN (model->upper - j, fading->widest_gap)] : 0;
      const double mass = self->masses[j][0] * rising + self->masses[j][1];

      for (int i = 0; i < HW_BATCH; i++)
        errors[i] = errors[i] * (j >= 2 ? per_service[i] : 1) + mass;
    }
  for (int i = 0; i < HW_BATCH; i++)
    sum += at->weights[i] * errors[i];
  return 2 * sum;
}

/* Sets the @error, which is within twice the @allowance. */
static HwPascalPlan
make_plan (const HwEven *self, const HwFading *fading, const HwFrequencies *at, double allowance,
           double *error)
{
  const HwStencil *stencil = fading->customer->stencil;
  double sum = 0;
  int j = fading->last;

  /* That position stands for all later ones. */
  if (j == stencil->last_position && stencil->ratio > 0)
    return (HwPascalPlan){ j, j };
  for (; j >= 1; j--)
    {
      const double more = (self->masses[j][0] + self->masses[j][1]) * fading->left[j].in_all;

      if (sum + more > allowance / 8)
        break;
      sum += more;
    }

  const int in_lines = j;

  for (; j >= 1; j--)
    {
      const double more = error_in_lines (self, fading, j, at->is_real);

      if (sum + more > allowance)
        break;
      sum += more;
    }
  *error = sum;

  /* Where little is missing, a closer bound may spare all cells. */
  if (j > 0 && !at->is_real && fading->left[j].in_all < NEARLY * allowance)
    {
      const double more = error_of_all_in_lines (self, fading, at, j) / fading->weight;

      *error += more <= allowance ? more : 0;
      j = more <= allowance ? 0 : j;
    }
  return (HwPascalPlan){ j, in_lines };
}

/* Whether the units of both levels stay in range, for those who enter up to the position @last. */
HW_KERNEL static gboolean
is_in_range (const HwPascal *model, const HwFrequencies *at, int last)
{
  const int rows[] = { model->upper, model->lower }, positions[] = { model->upper, last };
  double range = 0;

  for (int m = 0; m < 2; m++)
    {
      const double rate = model->rates[m];
      double least = rate * rate, most = least;

      for (int i = 0; i < hw_batch_lanes (at->is_real); i++)
        {
          const double re = at->s.re[i] + 1 + rate, square = re * re + at->s.im[i] * at->s.im[i];

          least = MIN (least, square);
          most = MAX (most, square);
        }

      /* An inverse needs the square. */
      const double square =
          positions[m] * model->n_phases * log (MAX (most / (rate * rate), rate * rate / least));

      if (square > WIDEST_RANGE)
        return FALSE;
      range += (square + rows[m] * log (MAX (most, 1 / least))) / 2;
    }
  return range <= WIDEST_RANGE;
}

/* The ratios of units are rounded in each phase, which shows each time that a customer changes
 * level. This is an estimate. */
static double
rounding_of (const HwPascal *model)
{
  const double changes = 1 + model->upper / (8.0 * (model->upper + 2 - model->lower));

  return DBL_EPSILON * model->upper * model->n_phases * changes / 3;
}

/* Whether cells from the position @last on are right, and worth sweeping whole. */
static gboolean
suits_cells (const HwPascal *model, const HwFading *fading, const HwFrequencies *at, int last)
{
  const HwStencil *stencil = model->customer->stencil;
  const int first = MAX (last, model->upper + 1);

  return 4 * last >= 3 * model->upper && fading->rising[1] > QUICKEST_FADING
         && (stencil->ratio > 0 || first + model->lower - 2 < stencil->last_position)
         && is_in_range (model, at, first);
}

gboolean
hw_even_sweep (HwEven *self, const HwFading *fading, const HwFrequencies *at, HwTransforms *result)
{
  HwPascal *model = &self->model;
  const double allowance = at->allowance / fading->weight;
  double error = 0;
  HwPascalPlan plan = make_plan (self, fading, at, allowance, &error);

  if (plan.in_cells > 0)
    {
      const double rounding = at->is_real ? 0 : rounding_of (model);

      if (rounding >= allowance || !suits_cells (model, fading, at, plan.in_cells))
        return FALSE;
      error += rounding;
      plan.in_cells = MAX (plan.in_cells, model->upper + 1);
      if (self->memory == NULL)
        self->memory = g_new (double, (model->upper + model->lower) * HW_PASCAL_ROW + HW_BLOCK);
      model->cells = hw_align (self->memory);
    }
  hw_batch_clear (&result->sojourn, FALSE);
  hw_batch_clear (&result->waiting, FALSE);
  (at->is_real ? self->sweeps.for_real : self->sweeps.for_complex) (model, plan, &at->s, result);
  result->dropped = fading->beyond + fading->weight * error;
  return TRUE;
}
