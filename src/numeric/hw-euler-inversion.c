/* Inverts a Laplace transform F by the Euler method (Abate and Whitt, 1995). The trapezoidal rule
 * turns the Bromwich integral into an alternating series,
 *
 *     t · f(t) ≈ e^(A/2) · Σ (−1)^k · Re F((A/2 + kπi) / t),   with the term k = 0 halved.
 *
 * Its error is e^−A · f(3t) + …, by aliasing. Euler summation, a binomial mean of the last partial
 * sums, speeds up its convergence. F(s) / s gives the CDF, and (1 − F(s)) / s the tail.
 *
 * That error is absolute. So in the far tail the density is tilted: multiplied by e^(c·x/t) before
 * it is inverted, and divided by that after. This moves the line of integration to the left by c/t,
 * and the error shrinks with Chernoff's bound on the tail, F(−c/t) · e^−c. */

#include "numeric/hw-euler-inversion.h"

#include <glib.h>
#include <math.h>

/* A. Aliasing is e^−21 ≈ 10⁻⁹, while rounding grows by e^10.5, to some 10⁻¹¹. */
#define DAMPING 21.0

/* A series ends when a batch changes it by less than this: a tenth and a hundredth of the accuracy.
 * A peak of width w takes some t/w terms, which MAX_TERMS allows for. */
#define PDF_SETTLED (HW_EULER_ACCURACY / 10)
#define CDF_SETTLED (HW_EULER_ACCURACY / 100)
#define MAX_TERMS 4096

/* Below this tail, HW_EULER_ACCURACY leaves fewer than three digits. */
#define FAR_TAIL 1e-4

typedef struct
{
  double exponent; /* c */
  double bound;    /* Chernoff's */
} Tilt;

/* The best of one batch of exponents. They lie closest where the usual tails have their best one,
 * and none is near A/2, which would put the first term at s = 0. */
static Tilt
choose_tilt (HwTransformFunc transform, const void *data, double t)
{
  static const double exponents[HW_EULER_BATCH] = { 4,  6,  8,  13, 15, 17,  20,  23,
                                                    26, 30, 36, 48, 70, 120, 220, 400 };
  double complex values[HW_EULER_BATCH];
  double margins[HW_EULER_BATCH];
  HwComplexBatch s = { { 0 }, { 0 } };
  Tilt best = { 0, 1 };

  for (int i = 0; i < HW_EULER_BATCH; i++)
    s.re[i] = -exponents[i] / t;
  transform (data, &s, values, margins);
  for (int i = 0; i < HW_EULER_BATCH && margins[i] > 0; i++)
    {
      const double bound = creal (values[i]) * exp (-exponents[i]);

      if (creal (values[i]) >= 1 && bound < best.bound)
        best = (Tilt){ exponents[i], bound };
    }
  return best;
}

typedef struct
{
  double partial_sum;
  double euler_sum; /* the binomial mean of the partial sums in the last batch */
} Series;

/* Returns how much that changes the Euler sum. */
static double
add_batch (Series *series, const double *terms)
{
  const double before = series->euler_sum;
  double weight = ldexp (1, 1 - HW_EULER_BATCH);

  series->euler_sum = 0;
  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      series->partial_sum += terms[i];
      series->euler_sum += weight * series->partial_sum;
      weight *= (double) (HW_EULER_BATCH - 1 - i) / (i + 1);
    }
  return fabs (series->euler_sum - before);
}

/* The second series is that of the CDF; or with a tilt, that of the tail. */
static HwEulerValue
sum_series (HwTransformFunc transform, const void *data, double t, Tilt tilt)
{
  const gboolean is_tilted = tilt.exponent > 0;
  const double abscissa = DAMPING / 2 - tilt.exponent, gain = exp (abscissa);
  Series density = { 0, NAN }, probability = { 0, NAN };

  for (int first = 0; first < MAX_TERMS; first += HW_EULER_BATCH)
    {
      double complex values[HW_EULER_BATCH];
      double margins[HW_EULER_BATCH], density_terms[HW_EULER_BATCH],
          probability_terms[HW_EULER_BATCH];
      HwComplexBatch s;

      for (int i = 0; i < HW_EULER_BATCH; i++)
        {
          s.re[i] = abscissa / t;
          s.im[i] = (first + i) * G_PI / t;
        }
      transform (data, &s, values, margins);
      for (int i = 0; i < HW_EULER_BATCH; i++)
        {
          const int k = first + i;
          const double factor = gain * (k % 2 == 0 ? 1 : -1) * (k == 0 ? 0.5 : 1);

          density_terms[i] = factor * creal (values[i]);
          probability_terms[i] =
              factor
              * creal ((is_tilted ? 1 - values[i] : values[i]) / (abscissa + I * (k * G_PI)));
        }

      const double density_change = add_batch (&density, density_terms);
      const double probability_change = add_batch (&probability, probability_terms);

      if (density_change < PDF_SETTLED * MIN (1, t) * tilt.bound
          && probability_change < CDF_SETTLED * tilt.bound)
        break;
    }

  /* Aliasing adds e^−A · CDF(3t) + …, which is e^−A · CDF(t) in the tail, where it would show. */
  const double share = CLAMP (probability.euler_sum * (is_tilted ? 1 : -expm1 (-DAMPING)), 0, 1);

  return (HwEulerValue){ .pdf = MAX (0, density.euler_sum / t),
                         .cdf = is_tilted ? 1 - share : share,
                         .tail = is_tilted ? share : 1 - share,
                         .error = HW_EULER_ACCURACY * tilt.bound };
}

HwEulerValue
hw_euler_invert (HwTransformFunc transform, const void *data, double t)
{
  const HwEulerValue value = sum_series (transform, data, t, (Tilt){ 0, 1 });

  if (!(value.tail < FAR_TAIL))
    return value;

  const Tilt tilt = choose_tilt (transform, data, t);

  return tilt.exponent > 0 ? sum_series (transform, data, t, tilt) : value;
}
