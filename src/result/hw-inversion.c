#include "result/hw-inversion.h"

#include <math.h>

#define DAMPING 21.0  /* aliasing is e^−21 ≈ 10⁻⁹, and rounding grows by e^10.5 */
#define ACCURACY 1e-7 /* of the CDF, and of t times the density */
#define FAR_TAIL 1e-4 /* below this, that is too coarse */
#define MAX_TERMS 4096
#define INSTANT 1e-14 /* times below this count as 0 */

/* The density is multiplied by e^(@exponent · x/t) before it is inverted, and divided by that
 * after. The error then is in proportion to Chernoff's bound on the tail, F(−exponent/t) ·
 * e^−exponent. */
typedef struct
{
  double exponent;
  double bound;
} Tilt;

/* No exponent is near DAMPING / 2, which would put the first term at s = 0. */
static Tilt
choose_tilt (const HwInverted *self, double t)
{
  static const double exponents[HW_LANES] = { 4,  6,  8,  13, 15, 17,  20,  23,
                                              26, 30, 36, 48, 70, 120, 220, 400 };
  double complex values[HW_LANES];
  double least[HW_LANES];
  Tilt best = { 0, 1 };
  HwLanes s = { { 0 }, { 0 } };

  for (int i = 0; i < HW_LANES; i++)
    s.re[i] = -exponents[i] / t;
  self->transform (self, &s, values, least);
  for (int i = 0; i < HW_LANES && least[i] > 0; i++)
    if (creal (values[i]) >= 1 && creal (values[i]) * exp (-exponents[i]) < best.bound)
      best = (Tilt){ exponents[i], creal (values[i]) * exp (-exponents[i]) };
  return best;
}

/* Sums the alternating series for t · pdf and for the CDF, a block of terms at a time, until the
 * binomial means of two blocks' partial sums agree. A narrow peak takes more blocks. With a tilt,
 * the second series is that of the tail. */
static void
invert (const HwInverted *self, double t, Tilt tilt, double *pdf, double *share)
{
  const double real = DAMPING / 2 - tilt.exponent, gain = exp (real);
  double sums[2] = { 0, 0 }, means[2] = { NAN, NAN };

  for (int start = 0; start < MAX_TERMS; start += HW_LANES)
    {
      const double before[2] = { means[0], means[1] };
      double complex values[HW_LANES];
      double least[HW_LANES], weight = ldexp (1, 1 - HW_LANES);
      HwLanes s;

      for (int i = 0; i < HW_LANES; i++)
        {
          s.re[i] = real / t;
          s.im[i] = (start + i) * G_PI / t;
        }
      self->transform (self, &s, values, least);

      means[0] = means[1] = 0;
      for (int i = 0; i < HW_LANES; i++)
        {
          const double factor = gain * (i % 2 == 0 ? 1 : -1) * (start + i == 0 ? 0.5 : 1);

          sums[0] += factor * creal (values[i]);
          sums[1] += factor
                     * creal ((tilt.exponent > 0 ? 1 - values[i] : values[i])
                              / (real + I * ((start + i) * G_PI)));
          means[0] += weight * sums[0];
          means[1] += weight * sums[1];
          weight *= (double) (HW_LANES - 1 - i) / (i + 1);
        }

      if (fabs (means[0] - before[0]) < 1e-8 * MIN (1, t) * tilt.bound
          && fabs (means[1] - before[1]) < 1e-9 * tilt.bound)
        break;
    }

  *pdf = MAX (0, means[0] / t);

  /* Aliasing adds e^−A · F(3t) + …, which is e^−A · F(t) in the tail, where it would show. */
  *share = CLAMP (tilt.exponent > 0 ? means[1] : means[1] * -expm1 (-DAMPING), 0, 1);
}

void
hw_inverted_evaluate (const HwDistribution *distribution, HwPoint *points, gsize n_points)
{
  const HwInverted *self = (const HwInverted *) distribution;

  for (HwPoint *point = points; point < points + n_points; point++)
    {
      const double t = MIN (point->t * self->rate, 1e300);

      Tilt tilt = { 0, 1 };

      if (t >= INSTANT)
        invert (self, t, tilt, &point->pdf, &point->cdf);
      else
        {
          point->pdf = self->initial_density;
          point->cdf = point->pdf * t;
        }

      point->tail = 1 - point->cdf;
      if (point->tail < FAR_TAIL && (tilt = choose_tilt (self, t)).exponent > 0)
        {
          invert (self, t, tilt, &point->pdf, &point->tail);
          point->cdf = 1 - point->tail;
        }

      point->pdf *= self->rate;
      point->cdf_error = t > 0 ? ACCURACY * tilt.bound : 0;
      point->pdf_error = point->cdf_error * self->rate / MAX (1, t);
    }
}
