/* Poisson mixtures, against their definition. */

#include <math.h>

#include "result/hw-poisson-mixture.h"
#include "support.h"

static HwSteps
random_steps (GRand *random, guint length, double decay)
{
  HwSteps steps = { g_array_new (FALSE, FALSE, sizeof (double)), 0.1, decay > 0 ? 0.2 : 0, decay,
                    3 };
  double sum = 0;

  for (guint k = 0; k < length; k++)
    {
      const double chance = g_rand_double (random);

      g_array_append_val (steps.leaving, chance);
      sum += chance;
    }
  for (guint k = 0; k < length; k++)
    g_array_index (steps.leaving, double, k) *= (1 - steps.atom - steps.rest) / sum;
  return steps;
}

static HwPoint
by_definition (const HwSteps *steps, double t)
{
  const long double mean = steps->rate * t;
  long double weight = expl (-mean), left = 1 - steps->atom, pdf = 0, tail = 0;

  for (guint k = 0; k < 2 * mean + 100; k++)
    {
      const long double leaving =
          k < steps->leaving->len ? g_array_index (steps->leaving, double, k) : left * steps->decay;

      pdf += weight * leaving * steps->rate;
      tail += weight * left;
      left -= leaving;
      weight *= mean / (k + 1);
    }
  return (HwPoint){ t, (double) pdf, (double) (1 - tail), (double) tail };
}

/* The times are taken one by one, and all together. */
static void
check_points (double latest)
{
  static const double decays[] = { 0, 0.001, 0.05, 0.7 };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (guint round = 0; round < 24; round++)
    {
      g_auto (HwSteps) steps =
          random_steps (random, 1 + (guint) (latest * pow (round, 3) / 7200), decays[round % 4]);

      g_autoptr (HwDistribution) mixture = hw_poisson_mixture_new (&steps);
      HwPoint points[300];

      for (gsize i = 0; i < G_N_ELEMENTS (points); i++)
        points[i].t = latest * (double) (i * i) / 90000;
      mixture->evaluate (mixture, points, G_N_ELEMENTS (points));
      for (gsize i = 0; i < 2 * G_N_ELEMENTS (points); i++)
        {
          const HwPoint expected = by_definition (&steps, points[i / 2].t);
          const HwPoint actual = i % 2 ? points[i / 2] : hw_distribution_at (mixture, expected.t);

          g_assert_cmpfloat (actual.pdf_error / steps.rate, <, 1e-14);
          assert_close (actual.pdf, expected.pdf, 1e-14, 0);
          assert_close (actual.cdf, expected.cdf, 1e-14, 0);
          assert_close (actual.tail, expected.tail, 1e-14, 0);
        }
    }
}

static void
test_slope (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (guint round = 0; round < 12; round++)
    {
      g_auto (HwSteps) steps = random_steps (random, 1 + 9 * round, round % 2 * 0.05);
      g_autoptr (HwDistribution) mixture = hw_poisson_mixture_new (&steps);

      for (int i = 1; i < 30; i++)
        {
          HwPoint point = { i * i / 8.0 };
          const double rise = by_definition (&steps, point.t + 1e-5).pdf
                              - by_definition (&steps, point.t - 1e-5).pdf;

          assert_close (mixture->evaluate_slope (mixture, &point), rise / 2e-5, 1e-10, 1e-6);
        }
    }
}

static void
test_points (void)
{
  check_points (30);
  check_points (225);
  check_points (500);
}

/* A sum of 13 exponential times. */
static void
test_erlang (void)
{
  g_auto (HwSteps)
      steps = { g_array_set_size (g_array_new (FALSE, TRUE, sizeof (double)), 21), .rate = 2 };

  g_array_index (steps.leaving, double, 12) = 1;

  g_autoptr (HwDistribution) mixture = hw_poisson_mixture_new (&steps);

  mixture->moments = hw_steps_moments (&steps);
  assert_close (mixture->moments.mean, 6.5, 0, 1e-15);
  assert_close (mixture->moments.sd, sqrt (13) / 2, 0, 1e-15);
  for (int t = 1; t < 20; t++)
    assert_close (hw_distribution_quantile (mixture, by_definition (&steps, t).cdf), t, 0, 1e-9);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/mixture/points", test_points);
  g_test_add_func ("/mixture/slope", test_slope);
  g_test_add_func ("/mixture/erlang", test_erlang);
  return g_test_run ();
}
