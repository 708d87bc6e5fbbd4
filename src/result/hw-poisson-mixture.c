/* The sums of hw-poisson-mixture.h, over the terms within about 8.5 deviations of the mean τt.
 *
 * As in Fox and Glynn (1988), the Poisson weights start from 1 and are normalised afterwards, so
 * e^(−τt) is never formed and cannot underflow. Eight terms are taken at a time:
 *
 *   w(k + 8) = w(k) · (τt)^8 / ((k + 1) … (k + 8))
 */

#include "result/hw-poisson-mixture.h"

#include <math.h>

#include "numeric/hw-simd.h"

/* The Poisson weights that are left out, below 10⁻¹⁶ on each side, and the rounding of one sum. */
#define SUM_ERROR 1e-15

typedef struct
{
  HwDistribution parent;
  double rate;                                    /* τ */
  double mean_steps;                              /* E(K) */
  double absolute_error, rounding, step_rounding; /* see HwSteps */

  /* By k, in whole blocks: P(K = k + 1), P(K ≤ k), P(K > k), and weight_ratio (k). */
  gint64 length;
  double *pmf, *cdf, *tail, *weight_ratios;
  double last_cdf, rest, decay; /* from k = @length on, the tail is geometric */
  double memory[];
} Mixture;

double
hw_poisson_reach (double mean)
{
  return mean + 8.5 * sqrt (mean) + 22;
}

/* Each side beyond these two has less than 10⁻¹⁶. A normal variable needs 8.3 deviations for that;
 * the constants allow for the skew. */
static inline double
first_term (double mean)
{
  return mean <= 48 ? 0 : mean - 8.5 * sqrt (mean) + 11;
}

static inline double
last_term (double mean)
{
  return mean + 8.5 * sqrt (mean) + 12;
}

/* 1 / ((k + 1) … (k + 8)), with the factors paired around their middle. */
static inline double
weight_ratio (double k)
{
  const double square = (k + 4.5) * (k + 4.5);

  return 1 / ((square - 0.25) * (square - 2.25) * ((square - 6.25) * (square - 12.25)));
}

static inline double
eighth_power (double x)
{
  x *= x;
  x *= x;
  return x * x;
}

/* Of the CDF and the tail, the smaller is summed, and the other follows. So a relative error counts
 * in proportion to the smaller. Those who are left at step k take about E(K) more. */
static inline void
set_point (const Mixture *self, HwPoint *point, double pmf, double cdf, double tail)
{
  const gboolean is_late = tail < 0.5 && point->t > 0;
  const double steps = MIN (self->rate * point->t + self->mean_steps, (double) self->length);
  const double relative = self->rounding + steps * self->step_rounding;

  point->pdf = self->rate * pmf;
  point->cdf = point->t == 0 ? self->parent.atom : is_late ? 1 - tail : cdf;
  point->tail = is_late ? tail : 1 - point->cdf;
  point->pdf_error = self->rate * self->absolute_error + relative * point->pdf;
  point->cdf_error = point->t > 0 ? self->absolute_error + relative * MIN (cdf, tail) : 0;
}

/* Sets the @point, and returns the slope of the density there; NaN at 0. */
HW_KERNEL static double
sum_terms (const Mixture *self, HwPoint *point)
{
  const double mean = self->rate * point->t, power = eighth_power (mean);
  const gint64 last = (gint64) last_term (mean);
  gint64 k = (gint64) first_term (mean) & -HW_BLOCK;
  double weights[HW_BLOCK], pmf[HW_BLOCK] = { 0 }, k_pmf[HW_BLOCK] = { 0 };
  double cdf[HW_BLOCK] = { 0 }, tail[HW_BLOCK] = { 0 };

#pragma GCC unroll 1
  for (int i = 0; i < HW_BLOCK; i++)
    {
      double above = 1, below = 1;

      for (int n = 1; n < HW_BLOCK; n++)
        {
          above *= n <= hw_lanes[i] ? mean : 1;
          below *= n <= hw_lanes[i] ? (double) k + n : 1;
        }
      weights[i] = above / below;
    }
  for (; k <= last && k < self->length; k += HW_BLOCK)
    HW_FOR_LANES (i, HW_BLOCK)
      {
        pmf[i] += weights[i] * self->pmf[k + i];
        k_pmf[i] += weights[i] * self->pmf[k + i] * ((double) k + hw_lanes[i]);
        cdf[i] += weights[i] * self->cdf[k + i];
        tail[i] += weights[i] * self->tail[k + i];
        weights[i] *= power * self->weight_ratios[k + i];
      }
  if (k <= last)
    {
      const double kept = eighth_power (1 - self->decay);
      double rest[HW_BLOCK] = { self->rest };

      if (k > self->length)
        rest[0] *= exp ((double) (k - self->length) * log1p (-self->decay));
      for (int i = 1; i < HW_BLOCK; i++)
        rest[i] = rest[i - 1] * (1 - self->decay);
      for (; k <= last; k += HW_BLOCK)
        HW_FOR_LANES (i, HW_BLOCK)
          {
            pmf[i] += weights[i] * rest[i] * self->decay;
            k_pmf[i] += weights[i] * rest[i] * self->decay * ((double) k + hw_lanes[i]);
            cdf[i] += weights[i] * (self->last_cdf + (self->rest - rest[i]));
            tail[i] += weights[i] * rest[i];
            weights[i] *= power * weight_ratio ((double) k + hw_lanes[i]);
            rest[i] *= kept;
          }
    }

  /* P(K ≤ k) + P(K > k) is the same for all k, so those two sums give that of the weights. */
  const double below = hw_block_sum (cdf), above = hw_block_sum (tail), at = hw_block_sum (pmf);
  const double scale = (self->last_cdf + self->rest) / (below + above);

  set_point (self, point, scale * at, scale * below, scale * above);
  return scale * (hw_block_sum (k_pmf) / mean - at) * self->rate * self->rate;
}

static double
evaluate_slope (const HwDistribution *distribution, HwPoint *point)
{
  const Mixture *self = (const Mixture *) distribution;
  const double mean = MIN (self->rate * point->t, 1e300), length = (double) self->length;

  if (mean <= length || first_term (mean * (1 - self->decay)) <= length)
    return sum_terms (self, point);

  /* Only the geometric tail counts: Σ Poisson(k) · r^(k − n) = e^(−mean · (1 − r)) / r^n. */
  const double tail = self->rest * exp (-mean * self->decay - length * log1p (-self->decay));

  set_point (self, point, tail * self->decay, self->last_cdf + (self->rest - tail), tail);
  return -point->pdf * self->rate * self->decay;
}

static void
evaluate (const HwDistribution *distribution, HwPoint *points, gsize n_points)
{
  for (gsize i = 0; i < n_points; i++)
    evaluate_slope (distribution, &points[i]);
}

/* The CDF is summed from the start and the tail from the end, so that each keeps its digits where
 * it is small. */
HW_KERNEL static void
tabulate (Mixture *self, const HwSteps *steps)
{
  const int given = (int) steps->leaving->len, length = (int) self->length;
  double below = steps->atom, above = steps->rest, mean = 0;

  for (int k = 0; k < given; k++)
    self->pmf[k] = g_array_index (steps->leaving, double, k);
  for (int k = given; k < length; k++)
    above -= self->pmf[k] = above * steps->decay;
  self->rest = above;
  for (int k = 0; k < length; k++)
    {
      self->cdf[k] = below;
      below += self->pmf[k];
      mean += self->tail[length - 1 - k] = above += self->pmf[length - 1 - k];
    }
  self->last_cdf = below;
  self->mean_steps = mean + (self->decay > 0 ? self->rest / self->decay : 0);
  for (int k = 0; k < length; k++)
    self->weight_ratios[k] = weight_ratio (k);
}

HwDistribution *
hw_poisson_mixture_new (const HwSteps *steps)
{
  const gint64 length = ((gint64) steps->leaving->len + HW_BLOCK - 1) & -HW_BLOCK;
  Mixture *self = g_malloc (sizeof (Mixture) + (gsize) (4 * length + HW_BLOCK) * sizeof (double));
  double *tables = hw_align (self->memory);

  *self = (Mixture){ { .evaluate = evaluate,
                       .evaluate_slope = evaluate_slope,
                       .atom = steps->atom,
                       .shortest = 1 / steps->rate,
                       .algorithm = "uniformisation" },
                     .rate = steps->rate,
                     .absolute_error = steps->error_bound + SUM_ERROR,
                     .rounding = steps->rounding,
                     .step_rounding = steps->step_rounding,
                     .length = length,
                     .pmf = tables,
                     .cdf = tables + length,
                     .tail = tables + 2 * length,
                     .weight_ratios = tables + 3 * length,
                     .decay = steps->decay };
  tabulate (self, steps);

  /* The most that set_point() can give, since τt · P(T > t) ≤ E(K) by Markov's inequality. */
  self->parent.error_bound =
      self->absolute_error + self->rounding
      + self->step_rounding * MIN (1.5 * self->mean_steps, (double) length / 2);
  return &self->parent;
}

HwDistribution *
hw_poisson_mixture_new_censored (HwSteps *steps)
{
  double total = steps->atom + steps->rest;

  for (guint k = 0; k < steps->leaving->len; k++)
    total += g_array_index (steps->leaving, double, k);
  for (guint k = 0; k < steps->leaving->len; k++)
    g_array_index (steps->leaving, double, k) /= total;
  steps->atom /= total;
  steps->rest /= total;
  steps->error_bound /= total;

  HwDistribution *distribution = hw_poisson_mixture_new (steps);

  distribution->moments = hw_steps_moments (steps);
  distribution->censored = 1 - total > steps->error_bound * total ? 1 - total : 0;
  return distribution;
}

void
hw_steps_clear (HwSteps *steps)
{
  g_clear_pointer (&steps->leaving, g_array_unref);
}

/* E(T) = E(K) / τ, and Var(T) = (E(K) + Var(K)) / τ². */
HwMoments
hw_steps_moments (const HwSteps *steps)
{
  const double *pmf = (const double *) (gconstpointer) steps->leaving->data;
  const double beyond = steps->rest > 0 ? 1 / steps->decay : 0; /* the mean of the geometric tail */
  const double last = (double) steps->leaving->len + beyond;
  double mean = steps->rest * last;

  for (guint k = 0; k < steps->leaving->len; k++)
    mean += pmf[k] * (k + 1);

  double variance =
      steps->atom * mean * mean + steps->rest * (pow (last - mean, 2) + beyond * (beyond - 1));

  for (guint k = 0; k < steps->leaving->len; k++)
    variance += pmf[k] * (k + 1 - mean) * (k + 1 - mean);
  return (HwMoments){ mean / steps->rate, sqrt (mean + variance) / steps->rate };
}

/* The variance is off by at most the error of the CDF times the square of the span. */
gboolean
hw_steps_give_moments (const HwSteps *steps, HwMoments moments, double accuracy)
{
  const double span =
      (steps->leaving->len + (steps->rest > 0 ? 1 / steps->decay : 0)) / steps->rate;

  return steps->error_bound * span * span < accuracy * moments.sd * moments.sd;
}
