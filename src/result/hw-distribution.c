#include "result/hw-distribution.h"

#include <math.h>

#define MAX_ITERATIONS 200

void
hw_distribution_free (HwDistribution *self)
{
  if (self != NULL && self->clear != NULL)
    self->clear (self);
  g_free (self);
}

HwPoint
hw_distribution_at (const HwDistribution *self, double t)
{
  HwPoint point = { .t = t };

  self->evaluate (self, &point, 1);
  return point;
}

HwReading
hw_distribution_share_of_all (const HwDistribution *self, double t)
{
  if (hw_distribution_is_estimate (self))
    return self->estimate_share_of_all (self, t);

  HwReading share = hw_point_cdf (hw_distribution_at (self, t));

  share.value *= 1 - self->censored;
  return share;
}

/* Tukey's approximation to the normal quantile, but not far below the mean. */
static double
guess_quantile (HwMoments moments, double share)
{
  const double deviations = 4.91 * (pow (share, 0.14) - pow (1 - share, 0.14));

  return MAX (moments.mean + deviations * moments.sd, moments.mean / 4);
}

/* Returns the slope of the density there, or NaN. */
static double
evaluate (const HwDistribution *self, HwPoint *point)
{
  if (self->evaluate_slope != NULL)
    return self->evaluate_slope (self, point);
  self->evaluate (self, point, 1);
  return NAN;
}

/* Newton's method on the logarithm of the nearer tail, or Halley's where the slope is known, kept
 * inside a bracket. The bracket is halved on a logarithmic scale, because a stay can have time
 * scales 10^200 apart. */
double
hw_distribution_quantile (const HwDistribution *self, double share)
{
  double low = 0, high = INFINITY, stride = 2;
  double t = guess_quantile (self->moments, share);

  if (hw_distribution_is_estimate (self))
    return self->estimate_quantile (self, share).value;
  if (share <= self->atom)
    return 0;

  for (int i = 0; i < MAX_ITERATIONS; i++)
    {
      HwPoint at = { t };
      const double slope = evaluate (self, &at), mass = share > 0.5 ? at.tail : at.cdf;
      const double miss = share > 0.5 ? log (mass / (1 - share)) : log (share / mass);
      const double step = miss * mass / at.pdf;
      const double bend = (step * slope / at.pdf + (share > 0.5 ? miss : -miss)) / 2;
      double next = t + (fabs (bend) < 0.5 ? step / (1 + bend) : step);

      /* What remains is about the square of that step, or with the bend its cube. */
      if (fabs (step) <= 2e-6 * t
          || (fabs (step) <= 2e-4 * t && fabs (bend) <= 1e-3 && fabs (miss) <= 1e-3))
        return next;
      if (miss > 0)
        low = t;
      else
        high = t;
      if (high - low <= 1e-10 * t)
        break;

      if (!(next > low && next < high && next < t * 1e3) || (i > 20 && i % 2 == 0))
        {
          stride = MIN (stride * 2, 1e6);
          if (isinf (high))
            next = low * stride;
          else
            next = low > 0 ? sqrt (low) * sqrt (high) : high / stride;
        }
      t = next;
    }
  return t;
}

HwReading
hw_distribution_read_quantile (const HwDistribution *self, double share)
{
  return hw_distribution_is_estimate (self) ? self->estimate_quantile (self, share)
                                            : (HwReading){ hw_distribution_quantile (self, share) };
}
