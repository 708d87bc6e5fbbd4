/* Euler inversion, against the Erlang distribution. */

#include <math.h>

#include "numeric/hw-euler-inversion.h"
#include "support.h"

/* Of so many phases, each of rate 1. */
static void
transform_erlang (const void *phases, const HwComplexBatch *s, double complex *values,
                  double *margins)
{
  for (int i = 0; i < HW_EULER_BATCH; i++)
    {
      values[i] = cpow (1 + s->re[i] + I * s->im[i], -*(const int *) phases);
      margins[i] = 1 + s->re[i];
    }
}

static double
poisson (double mean, int k)
{
  return exp (k * log (mean) - mean - lgamma (k + 1));
}

/* From the start of the peak into the tail, with which the error must shrink as far as 10⁻²⁰. */
static void
test_erlang (void)
{
  static const int counts[] = { 1, 2, 10, 400 };

  for (gsize i = 0; i < G_N_ELEMENTS (counts); i++)
    for (int step = 1; step <= 40; step++)
      {
        const int phases = counts[i];
        const double t = step * (phases + 10 * sqrt (phases) + 40) / 40;
        const HwEulerValue value = hw_euler_invert (transform_erlang, &phases, t);
        double tail = 0;

        for (int k = 0; k < phases; k++)
          tail += poisson (t, k);
        assert_close (value.pdf, poisson (t, phases - 1), value.error / t, 0);
        assert_close (value.tail, tail, value.error, 0);
        assert_close (value.cdf + value.tail, 1, 1e-15, 0);
        g_assert_cmpfloat (value.error, <=, MIN (HW_EULER_ACCURACY, MAX (tail, 1e-20) / 100));
      }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/euler-inversion/erlang", test_erlang);
  return g_test_run ();
}
