#include "result/hw-poisson-mixture.h"

#include <math.h>

#include "numeric/hw-simd.h"
#include "result/hw-poisson-sum.h"

double
hw_poisson_reach (double mean)
{
  return mean + 8.5 * sqrt (mean) + 22;
}

void
hw_steps_clear (HwSteps *steps)
{
  g_clear_pointer (&steps->leaving, g_array_unref);
}

HwDistribution *
hw_poisson_mixture_new (const HwSteps *steps)
{
  const gsize given = steps->leaving->len, n = (given + HW_BLOCK - 1) & -(gsize) HW_BLOCK;
  HwMixture *self =
      g_malloc (sizeof (HwMixture) + ((HW_N_SERIES + 1) * n + HW_BLOCK) * sizeof (double));
  double *leaving = hw_align (self->memory), *done = leaving + n, *left = done + n;
  double before = steps->atom, after = steps->rest;

  self->parent = (HwDistribution){ .evaluate = hw_poisson_sum,
                                   .evaluate_slope = hw_poisson_sum_one,
                                   .atom = steps->atom,
                                   .error_bound = steps->error_bound,
                                   .shortest = 1 / steps->rate };
  self->rate = steps->rate;
  self->decay = steps->decay;
  self->n_steps = (gint64) n;
  self->series[HW_LEAVING] = leaving;
  self->series[HW_DONE] = done;
  self->series[HW_LEFT] = left;
  self->growth = left + n;
  hw_poisson_tabulate_growth (self->growth, (int) n);

  memcpy (leaving, steps->leaving->data, given * sizeof *leaving);
  for (gsize k = given; k < n; k++)
    after -= leaving[k] = after * steps->decay;
  self->rest = after;
  for (gsize k = 0; k < n; k++)
    {
      done[k] = before;
      before += leaving[k];
      left[n - 1 - k] = after += leaving[n - 1 - k];
    }
  self->done = before;
  return &self->parent;
}

/* Σ P(K = k) · (k − @centre)^@power, for the powers 1 and 2. */
HW_KERNEL static double
sum_powers (const GArray *leaving, double centre, int power)
{
  const double *chances = &g_array_index (leaving, double, 0);
  double sums[HW_BLOCK] = { 0 }, sum = 0;
  guint k = 0;

  for (; k + HW_BLOCK <= leaving->len; k += HW_BLOCK)
    HW_FOR_LANES (i, HW_BLOCK)
      {
        const double offset = k + 1 + hw_lanes[i] - centre;

        sums[i] += (chances + k)[i] * offset * (power == 2 ? offset : 1);
      }
  for (; k < leaving->len; k++)
    sum += chances[k] * pow (k + 1 - centre, power);
  return sum + hw_block_sum (sums);
}

HwMoments
hw_steps_moments (const HwSteps *steps)
{
  const double later = steps->rest > 0 ? 1 / steps->decay : 0;
  const double last = (double) steps->leaving->len + later;
  const double mean = steps->rest * last + sum_powers (steps->leaving, 0, 1);
  const double variance = steps->atom * mean * mean + sum_powers (steps->leaving, mean, 2)
                          + steps->rest * (pow (last - mean, 2) + later * (later - 1));

  return (HwMoments){ mean / steps->rate, sqrt (mean + variance) / steps->rate };
}

/* The variance is off by at most the error of the CDF times the square of the span. */
gboolean
hw_steps_give_moments (const HwSteps *steps, HwMoments moments, double share)
{
  const double span =
      (steps->leaving->len + (steps->rest > 0 ? 1 / steps->decay : 0)) / steps->rate;

  return steps->error_bound * span * span < share * moments.sd * moments.sd;
}
