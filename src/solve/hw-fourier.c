#include "solve/hw-fourier.h"

#include <math.h>

#define MOST_ODD 15 /* a length is at most this times a power of two */

/* Without the search for infinities that C's own product makes. */
static inline double complex
times (double complex a, double complex b)
{
  const double parts[2] = { creal (a) * creal (b) - cimag (a) * cimag (b),
                            creal (a) * cimag (b) + cimag (a) * creal (b) };
  double complex product;

  memcpy (&product, parts, sizeof product);
  return product;
}

gsize
hw_fourier_length (gsize least, gsize unit)
{
  while (least > (MOST_ODD + 1) * unit)
    unit *= 2;
  return (least + unit - 1) / unit * unit;
}

/* Each is the product of two that are computed directly, so errors do not add up. */
double complex *
hw_fourier_roots (gsize length)
{
  const gsize n_fine = (gsize) sqrt ((double) length);
  const double angle = G_PI / (double) length;
  double complex *roots = g_new (double complex, 2 * length);

  for (gsize k = 0; k < n_fine; k++)
    roots[k] = cexp (I * (angle * (double) k));
  for (gsize start = n_fine; start < length; start += n_fine)
    {
      const double complex coarse = cexp (I * (angle * (double) start));

      for (gsize k = 0; k < n_fine; k++)
        roots[start + k] = times (coarse, roots[k]);
    }
  for (gsize k = 0; k < length; k++)
    roots[length + k] = -roots[k];
  return roots;
}

/* Cooley and Tukey: @sums[k] = Σ @values[n · @stride] · e^(2πink/@count). */
static void
sum_waves (gsize count, gsize stride, const double complex *roots, const double complex *values,
           double complex *sums)
{
  const gsize half = count / 2;

  if (count % 2 == 1 || count == 2)
    {
      for (gsize k = 0; k < count; k++)
        {
          sums[k] = values[0];
          for (gsize n = 1, turn = k; n < count; n++, turn += k - (turn + k >= count ? count : 0))
            sums[k] += times (values[n * stride], roots[2 * stride * turn]);
        }
      return;
    }

  sum_waves (half, 2 * stride, roots, values, sums);
  sum_waves (half, 2 * stride, roots, values + stride, sums + half);
  for (gsize k = 0; k < half; k++)
    {
      const double complex odd = times (sums[half + k], roots[2 * stride * k]);

      sums[half + k] = sums[k] - odd;
      sums[k] += odd;
    }
}

void
hw_fourier_invert (gsize length, const double complex *roots, const double complex *values,
                   double complex *terms)
{
  const double share = 1 / (double) length;

  sum_waves (length, 1, roots, values, terms);

  const double complex last = -share * terms[0];

  for (gsize k = 1; k < length; k++)
    terms[k - 1] = share * times (terms[k], roots[k]);
  terms[length - 1] = last;
}
