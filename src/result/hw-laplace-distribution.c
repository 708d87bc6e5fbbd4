/* Evaluates a distribution from its transform, by the Euler method (Abate and Whitt, 1995), and
 * turns the result from units of 1/λ into the model's time. */

#include "result/hw-laplace-distribution.h"

/* The transform is taken at s of about 1/t, which must stay well within the range of a double.
 * Before the shortest time, the density is taken as constant. */
#define SHORTEST_TIME 1e-14
#define LONGEST_TIME 1e300

static HwEulerValue
value_at (const HwLaplaceDistribution *self, double t)
{
  if (t >= SHORTEST_TIME)
    return hw_euler_invert (self->transform, self, t);

  const double cdf = self->density_at_zero * t;

  return (HwEulerValue){ self->density_at_zero, cdf, 1 - cdf, t > 0 ? HW_EULER_ACCURACY : 0 };
}

void
hw_laplace_distribution_evaluate (const HwDistribution *distribution, HwPoint *points,
                                  gsize n_points)
{
  const HwLaplaceDistribution *self = (const HwLaplaceDistribution *) distribution;

  for (HwPoint *point = points; point < points + n_points; point++)
    {
      const double t = MIN (point->t * self->lambda, LONGEST_TIME);
      const HwEulerValue value = value_at (self, t);

      point->pdf = value.pdf * self->lambda;
      point->cdf = value.cdf;
      point->tail = value.tail;
      point->cdf_error = value.error;
      point->pdf_error = value.error * self->lambda / MAX (1, t);
    }
}
