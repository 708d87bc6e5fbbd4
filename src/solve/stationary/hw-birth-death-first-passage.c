/* The first-passage time out of a level of the plain model, where N is a birth–death process.
 *
 * On a bounded level it is of phase type, with the Laplace transform F(s) = α · (s·I − T)⁻¹ · t
 * (Neuts, 1981). T is tridiagonal, so that takes one pass from the floor to the ceiling.
 *
 * On an open level, N must fall from u + 1 to l − 1. That is the sum of u − l + 2 busy periods of
 * an M/M/1 queue, each with the transform (Kleinrock, 1975)
 *
 *     2μ / (1 + μ + s + √((1 + μ + s)² − 4μ)).
 *
 * Time is in units of 1/λ, so μ = 1/ρ. */

#include "solve/stationary/hw-birth-death-first-passage.h"

#include "numeric/hw-simd.h"
#include "result/hw-laplace-distribution.h"
#include "solve/stationary/hw-first-passage.h"

/* N counts from the floor. */
typedef struct
{
  HwLaplaceDistribution parent;
  double rho;
  int width;
  int entry_below, entry_above; /* where switches lead; −1 if there are none */
  double from_below;            /* α at the first; the rest is at the second */
  gboolean is_lowest, is_top;
} FirstPassage;

HwMoments
hw_birth_death_first_passage_moments (const HwBirthDeath *stationary, int level)
{
  const HwModel *model = &stationary->model;
  const int width = hw_birth_death_width (model, level);
  const double mean = stationary->averages.mean_stay[level];

  if (hw_model_is_open (model, level))
    {
      const double rho = hw_model_load (model, level);
      const double busy_period_variance = rho * rho * (1 + rho) / pow (1 - rho, 3);

      return (HwMoments){ mean, sqrt (width * busy_period_variance) / model->workload.lambda };
    }

  const double from_below = stationary->from_below[level];
  g_autofree HwWide *vector = hw_birth_death_initial (model, level, from_below, 1 - from_below);

  hw_birth_death_solve (model, level, vector);

  const HwWide first = hw_wide_sum (vector, width);

  hw_birth_death_solve (model, level, vector);
  return (HwMoments){
    mean, mean * hw_first_passage_cv (hw_wide (1), first, hw_wide_sum (vector, width))
  };
}

static void
transform_open (const void *data, const HwComplexBatch *s, double complex *values, double *margins)
{
  const FirstPassage *self = data;
  const double mu = 1 / self->rho;
  const double gap = (1 - self->rho) / self->rho; /* μ − 1 */
  const double branch_point = -pow (1 / sqrt (self->rho) - 1, 2);

  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      const double complex z = s->re[i] + I * s->im[i];

      /* The root is written so that nothing cancels near ρ = 1. */
      values[i] =
          cpow (2 * mu / (1 + mu + z + csqrt (gap * gap + z * (2 * (1 + mu) + z))), self->width);
      margins[i] = s->re[i] - branch_point;
    }
}

/* The elimination of hw_birth_death_solve(), with killing at the rate s as one more way to leave.
 * With all below N eliminated,
 *
 *   - down is the rate from N out through the floor;
 *   - lost is that plus the rate of killing, so that the pivot is 1 + lost;
 *   - mass is the probability of starting at N, or of reaching it from below, unkilled.
 *
 * For N + 1, down′ = μ · down / pivot, lost′ = s + μ · lost / pivot and mass′ = mass / pivot. At a
 * real s < 0, F exists as long as all pivots are positive. Complex products are written out, so
 * that the batch is vectorised. */
HW_KERNEL static void
eliminate (const FirstPassage *self, const HwComplexBatch *s, double complex *values,
           double *restrict least_pivot)
{
  const double mu = 1 / self->rho;
  HwComplexBatch lost = *s, down = { { 0 }, { 0 } }, mass = down, fallen = down;

  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      least_pivot[i] = 1;
      down.re[i] = self->is_lowest ? 0 : mu;
      lost.re[i] += down.re[i];
    }

  for (int n = 0; n < self->width; n++)
    {
      const double initial = (n == self->entry_below ? self->from_below : 0)
                             + (n == self->entry_above ? 1 - self->from_below : 0);

      for (int i = 0; i < HW_EULER_BATCH; i++)
        mass.re[i] += initial;
      if (self->is_top && n == self->width - 1)
        break;

      for (int i = 0; i < HW_EULER_BATCH; i++)
        {
          const double pivot = 1 + lost.re[i];
          const double norm = 1 / (pivot * pivot + lost.im[i] * lost.im[i]);
          const double re = pivot * norm, im = -lost.im[i] * norm; /* 1 / (1 + lost) */
          const double mass_re = hw_flush_subnormal (mass.re[i] * re - mass.im[i] * im);
          const double mass_im = hw_flush_subnormal (mass.re[i] * im + mass.im[i] * re);
          const double down_re = hw_flush_subnormal (mu * (down.re[i] * re - down.im[i] * im));
          const double down_im = hw_flush_subnormal (mu * (down.re[i] * im + down.im[i] * re));
          const double lost_re = s->re[i] + mu * (lost.re[i] * re - lost.im[i] * im);

          least_pivot[i] = MIN (least_pivot[i], pivot);
          fallen.re[i] += mass_re * down.re[i] - mass_im * down.im[i];
          fallen.im[i] += mass_re * down.im[i] + mass_im * down.re[i];
          lost.im[i] = s->im[i] + mu * lost.im[i] * norm;
          lost.re[i] = lost_re;
          mass.re[i] = mass_re;
          mass.im[i] = mass_im;
          down.re[i] = down_re;
          down.im[i] = down_im;
        }
    }

  /* The mass that is left has risen through the ceiling. But a full room has no way up, so there
   * the pivot is lost alone. */
  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      double complex last = mass.re[i] + I * mass.im[i];

      if (self->is_top)
        {
          last *= (down.re[i] + I * down.im[i]) / (lost.re[i] + I * lost.im[i]);
          least_pivot[i] = MIN (least_pivot[i], lost.re[i]);
        }
      values[i] = fallen.re[i] + I * fallen.im[i] + last;
    }
}

static void
transform_bounded (const void *data, const HwComplexBatch *s, double complex *values,
                   double *margins)
{
  eliminate (data, s, values, margins);
}

/* t at @n */
static double
exit_rate (const FirstPassage *self, int n)
{
  return (n == 0 && !self->is_lowest ? 1 / self->rho : 0)
         + (n == self->width - 1 && !self->is_top ? 1 : 0);
}

HwDistribution *
hw_birth_death_first_passage_new (const HwBirthDeath *stationary, int level)
{
  const HwModel *model = &stationary->model;
  const int floor_n = hw_model_floor (model, level);
  const gboolean is_top = level == hw_model_top (model);
  const HwDistribution head = { .evaluate = hw_laplace_distribution_evaluate,
                                .moments = hw_birth_death_first_passage_moments (stationary, level),
                                .shortest =
                                    1 / (model->workload.lambda + hw_model_mu (model, level)) };
  FirstPassage *self = g_new (FirstPassage, 1);

  *self = (FirstPassage){
    .parent = { head, hw_model_is_open (model, level) ? transform_open : transform_bounded,
                model->workload.lambda },
    .rho = hw_model_load (model, level),
    .width = hw_birth_death_width (model, level),
    .entry_below = level > 0 ? model->policy.upper[level - 1] + 1 - floor_n : -1,
    .entry_above = is_top ? -1 : model->policy.lower[level] - 1 - floor_n,
    .from_below = stationary->from_below[level],
    .is_lowest = level == 0,
    .is_top = is_top,
  };
  self->parent.density_at_zero = self->from_below * exit_rate (self, self->entry_below)
                                 + (1 - self->from_below) * exit_rate (self, self->entry_above);
  return &self->parent.parent;
}
