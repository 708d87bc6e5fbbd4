/* The transform of a stay takes one pass over its level. */

#include "solve/stationary/hw-stay.h"

#include "numeric/hw-simd.h"
#include "result/hw-inversion.h"
#include "solve/stationary/hw-passage.h"

/* Time is in units of 1/λ, and N counts from the floor. */
typedef struct
{
  HwInverted parent;
  double rho;
  int width;
  int entry_below, entry_above;
  double from_below;
  gboolean bottom, top, open;
} Stay;

HwMoments
hw_stay_moments (const HwSteady *steady, int level)
{
  const HwModel *model = &steady->model;
  const double mean = steady->averages.mean_stay[level];

  if (hw_model_is_open (model, level))
    {
      /* The sum of u − l + 2 busy periods of an M/M/1 queue. */
      const double rho = hw_model_load (model, level);
      const double variance = rho * rho * (1 + rho) / pow (1 - rho, 3);

      return (HwMoments){ mean, sqrt (hw_passage_width (model, level) * variance)
                                    / model->workload.lambda };
    }

  const double from_below = steady->from_below[level];
  g_autofree HwWide *vector = hw_passage_start (model, level, from_below, 1 - from_below);

  hw_passage_occupy (model, level, vector);

  const HwWide first = hw_wide_sum (vector, hw_passage_width (model, level));

  hw_passage_occupy (model, level, vector);

  const HwWide second = hw_wide_times (hw_wide_sum (vector, hw_passage_width (model, level)), 2);
  const double variation = sqrt (hw_wide_ratio (second, hw_wide_mul (first, first)) - 1);

  return (HwMoments){ mean, mean * variation };
}

/* The transform of one busy period, in the form that does not cancel, to the power of their count.
 */
static double complex
transform_open (const Stay *self, double complex s)
{
  const double mu = 1 / self->rho;
  const double gap = (1 - self->rho) / self->rho;
  const double complex root = csqrt (gap * gap + s * (2 * (1 + mu) + s));

  return cpow (2 * mu / (1 + mu + s + root), self->width);
}

/* The elimination of hw_passage_occupy(), with discounting at rate s as one more way to leave.
 * At each N, "lost" is the rate of leaving for good other than upwards, "down" the part of that
 * which goes through the floor, and "mass" the discounted probability of getting here.
 *
 * At a real s < 0 the transform exists only while the pivots are positive; @least gets the
 * smallest. */
HW_KERNEL static void
transform_closed (const Stay *self, const HwLanes *s, double complex *result,
                  double *restrict least)
{
  const double mu = 1 / self->rho;
  HwLanes lost = *s, down = { { 0 }, { 0 } }, mass = down, out = down;

  for (int i = 0; i < HW_LANES; i++)
    least[i] = 1;
  for (int i = 0; i < HW_LANES && !self->bottom; i++)
    {
      down.re[i] = mu;
      lost.re[i] += mu;
    }

  for (int n = 0; n < self->width; n++)
    {
      const double entering = (n == self->entry_below ? self->from_below : 0)
                              + (n == self->entry_above ? 1 - self->from_below : 0);

      for (int i = 0; i < HW_LANES; i++)
        mass.re[i] += entering;
      if (self->top && n == self->width - 1)
        break;

      for (int i = 0; i < HW_LANES; i++)
        {
          const double pivot = 1 + lost.re[i];
          const double norm = 1 / (pivot * pivot + lost.im[i] * lost.im[i]);
          const double re = pivot * norm, im = -lost.im[i] * norm; /* 1 / (λ + lost) */
          const double mass_re = hw_flush (mass.re[i] * re - mass.im[i] * im);
          const double mass_im = hw_flush (mass.re[i] * im + mass.im[i] * re);
          const double down_re = hw_flush (mu * (down.re[i] * re - down.im[i] * im));
          const double down_im = hw_flush (mu * (down.re[i] * im + down.im[i] * re));
          const double lost_re = s->re[i] + mu * (lost.re[i] * re - lost.im[i] * im);

          least[i] = MIN (least[i], pivot);
          out.re[i] += mass_re * down.re[i] - mass_im * down.im[i];
          out.im[i] += mass_re * down.im[i] + mass_im * down.re[i];
          lost.im[i] = s->im[i] + mu * lost.im[i] * norm;
          lost.re[i] = lost_re;
          mass.re[i] = mass_re;
          mass.im[i] = mass_im;
          down.re[i] = down_re;
          down.im[i] = down_im;
        }
    }

  for (int i = 0; i < HW_LANES; i++)
    {
      double complex last = mass.re[i] + I * mass.im[i];

      /* A full room has no way up. */
      if (self->top)
        {
          last *= (down.re[i] + I * down.im[i]) / (lost.re[i] + I * lost.im[i]);
          least[i] = MIN (least[i], lost.re[i]);
        }
      result[i] = out.re[i] + I * out.im[i] + last;
    }
}

static void
transform (const HwInverted *inverted, const HwLanes *s, double complex *values, double *least)
{
  const Stay *self = (const Stay *) inverted;

  if (!self->open)
    {
      transform_closed (self, s, values, least);
      return;
    }

  /* A busy period's transform branches at −(√μ − √λ)². */
  const double branch = pow (1 / sqrt (self->rho) - 1, 2);

  for (int i = 0; i < HW_LANES; i++)
    {
      values[i] = transform_open (self, s->re[i] + I * s->im[i]);
      least[i] = s->re[i] + branch;
    }
}

static double
exit_rate (const Stay *self, int n)
{
  return (n == 0 && !self->bottom ? 1 / self->rho : 0) + (n == self->width - 1 && !self->top);
}

HwDistribution *
hw_stay_new (const HwSteady *steady, int level)
{
  const HwModel *model = &steady->model;
  const int floor_n = hw_model_floor (model, level);
  const gboolean top = level == hw_model_top (model);
  Stay *self = g_new (Stay, 1);

  *self = (Stay){
    .parent = { { .evaluate = hw_inverted_evaluate,
                  .moments = hw_stay_moments (steady, level),
                  .shortest = 1 / (model->workload.lambda + hw_model_mu (model, level)) },
                transform,
                model->workload.lambda },
    .rho = hw_model_load (model, level),
    .width = hw_passage_width (model, level),
    .entry_below = level > 0 ? model->policy.upper[level - 1] + 1 - floor_n : -1,
    .entry_above = top ? -1 : model->policy.lower[level] - 1 - floor_n,
    .from_below = steady->from_below[level],
    .bottom = level == 0,
    .top = top,
    .open = hw_model_is_open (model, level),
  };
  self->parent.initial_density = self->from_below * exit_rate (self, self->entry_below)
                                 + (1 - self->from_below) * exit_rate (self, self->entry_above);
  return &self->parent.parent;
}
