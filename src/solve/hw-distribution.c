#include "solve/hw-distribution.h"

#include <math.h>

#define MAX_ITERATIONS 200
#define POINTS_PER_REPORT 64

void
hw_distribution_free (HwDistribution *self)
{
  g_free (self);
}

HwPoint
hw_distribution_at (const HwDistribution *self, double t)
{
  HwPoint point = { .t = t };

  self->evaluate (self, &point, 1);
  return point;
}

/* Newton's method on the logarithm of the nearer tail, kept inside a bracket. The bracket is halved
 * on a logarithmic scale, because a stay can have time scales 10^200 apart. */
double
hw_distribution_quantile (const HwDistribution *self, double share)
{
  double low = 0, high = INFINITY, stride = 2;
  double t = self->moments.mean + (share > 0.9 ? 2 * self->moments.sd : 0);

  if (share <= self->atom)
    return 0;

  for (int i = 0; i < MAX_ITERATIONS; i++)
    {
      const HwPoint at = hw_distribution_at (self, t);
      const double mass = share > 0.5 ? at.tail : at.cdf;
      const double miss = share > 0.5 ? log (mass / (1 - share)) : log (share / mass);
      double next = t + miss * mass / at.pdf;

      if (fabs (next - t) <= 1e-9 * t)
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

static void
place_points (const HwDistribution *self, HwCurve *curve)
{
  const double continuous = 1 - self->atom;
  const double median = hw_distribution_quantile (self, 1 - 0.5 * continuous);
  const gsize n_far = curve->n_points / 8;
  const gsize n_near = curve->n_points - n_far;

  curve->to = hw_distribution_quantile (self, 1 - 1e-3 * continuous);
  curve->logarithmic = curve->to > 200 * median;
  if (curve->logarithmic)
    curve->from = hw_distribution_quantile (self, 1 - 0.998 * continuous);
  else if (curve->to < 2 * median)
    curve->from = hw_distribution_quantile (self, self->atom + 1e-5 * continuous);
  if (!curve->logarithmic && curve->from < curve->to / 3)
    curve->from = 0;

  for (gsize i = 0; i < n_near; i++)
    {
      const double part = (double) i / (double) (n_near - 1);

      /* Slightly denser at the start, where a fast level leaves a narrow spike. */
      curve->points[i].t =
          curve->logarithmic
              ? exp ((1 - part) * log (curve->from) + part * log (curve->to))
              : curve->from + (curve->to - curve->from) * part * (0.25 + 0.75 * sqrt (part));
    }

  const double far = hw_distribution_quantile (self, 1 - 5e-7 * continuous);

  for (gsize i = 0; i < n_far; i++)
    curve->points[n_near + i].t = curve->to + (far - curve->to) * (double) (i + 1) / (double) n_far;
}

HwCurve *
hw_distribution_sample (const HwDistribution *self, gsize n_points, HwJob *job, GError **error)
{
  g_return_val_if_fail (n_points >= 2, NULL);

  g_autofree HwCurve *curve = g_malloc0 (sizeof (HwCurve) + n_points * sizeof (HwPoint));

  curve->n_points = n_points;
  place_points (self, curve);
  for (gsize i = 0; i < n_points; i += POINTS_PER_REPORT)
    {
      if (!hw_job_report (job, (double) i / (double) n_points, error))
        return NULL;
      self->evaluate (self, curve->points + i, MIN (POINTS_PER_REPORT, n_points - i));
    }
  return g_steal_pointer (&curve);
}
