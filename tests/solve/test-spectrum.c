/* Distributions from transforms, against brute force and against taking steps. */

#include <math.h>

#include "brute-force.h"
#include "model/hw-model-edit.h"
#include "solve/hw-fourier.h"
#include "solve/hw-solution.h"
#include "solve/tuned/hw-cohort.h"
#include "solve/tuned/hw-spectrum.h"
#include "support.h"

typedef struct
{
  HwDistribution *of[2]; /* the sojourn and the wait */
} Times;

static void
times_clear (Times *times)
{
  hw_distribution_free (times->of[0]);
  hw_distribution_free (times->of[1]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Times, times_clear)

static Times
try_transform (const HwSteady *steady, HwSpectrumRequest request)
{
  Times times;

  note_model (&steady->model);
  g_assert_true (hw_spectrum_solve (steady, &request, &times.of[0], &times.of[1], NULL, NULL));
  return times;
}

static Times
transform (const HwSteady *steady, double tolerance, gsize n_threads)
{
  const Times times = try_transform (steady, (HwSpectrumRequest){ tolerance, INFINITY, n_threads });

  g_assert_nonnull (times.of[0]);
  return times;
}

static void
test_inversion (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (gsize least = 1; least < 700; least += 1 + least / 8)
    {
      const gsize length = hw_fourier_length (least, 2);
      g_autofree double complex *roots = hw_fourier_roots (length);
      g_autofree double complex *values = g_new0 (double complex, length);
      g_autofree double complex *terms = g_new (double complex, length);
      g_autofree double *sequence = g_new (double, length);

      g_assert_cmpuint (length, >=, least);
      g_assert_cmpuint (length, <=, least + 1 + least / 8);
      for (gsize k = 0; k < length; k++)
        sequence[k] = g_rand_double (random);
      for (gsize n = 0; n < length; n++)
        {
          const long double complex z = cexpl (-I * acosl (-1) * (2 * n + 1) / length);
          long double complex sum = 0;

          for (gsize k = length; k > 0; k--)
            sum = (sum + sequence[k - 1]) * z;
          values[n] = (double complex) sum;
        }
      hw_fourier_invert (length, roots, values, terms);
      for (gsize k = 0; k < length; k++)
        assert_close (cabs (terms[k] - sequence[k]), 0, 1e-14, 0);
    }
}

/* At a coarse tolerance much is dropped, which tries the error bound. */
static void
test_brute_force (void)
{
  static const double tolerances[] = { HW_TOLERANCE, 1e-6, 1e-2 };
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int round = 0; round < 120; round++)
    {
      const HwModel model = random_model (random, round % 4 == 0 ? HW_MAX_LEVELS : 3, 24);
      const double tolerance = tolerances[round % 3];
      g_autoptr (HwSteady) steady = hw_steady_new (&model);
      g_autoptr (BruteForce) brute = brute_force_new (&model);
      g_auto (Times) times = transform (steady, tolerance, 1);

      for (int i = 0; i < 2; i++)
        {
          const int what = i == 0 ? BRUTE_SOJOURN : BRUTE_WAITING;
          const HwMoments moments = brute_force_moments (brute, what);

          g_assert_cmpfloat (times.of[i]->error_bound, <=, tolerance);
          for (int k = 0; k < 4; k++)
            {
              const double t = k * g_rand_double (random) * (moments.mean + moments.sd);
              const HwPoint actual = hw_distribution_at (times.of[i], t);
              const HwPoint expected = brute_force_at (brute, what, t);

              assert_close (actual.cdf, expected.cdf, actual.cdf_error + 1e-12, 0);
              assert_close (actual.pdf, expected.pdf, actual.pdf_error, 0);
            }
        }
    }
}

static HwModel
large_model (GRand *random, int round)
{
  static const double top_loads[] = { 0.1, 0.6, 0.95, 0.9999 };
  const int upper = g_rand_int_range (random, 100, 400);
  const int lowers[] = { 1, upper + 1, g_rand_int_range (random, 2, upper) };
  HwModel model = hw_model_simple (round % 5 == 0 ? 20 : g_rand_double_range (random, 0.95, 1.5),
                                   top_loads[round % 4], upper, lowers[round % 3]);

  if (round % 7 == 1)
    hw_model_add_level (&model);
  if (round % 7 < 3 && round % 7 > 0)
    {
      hw_model_set_load (&model, 1, 1.05);
      model.capacity = model.upper[hw_model_top (&model) - 1] + g_rand_int_range (random, 1, 50);
    }
  return model;
}

static void
test_steps (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int round = 0; round < 28; round++)
    {
      const HwModel model = large_model (random, round);
      const double tolerance = round < 21 ? HW_TOLERANCE : 1e-3;
      g_autoptr (HwSteady) steady = hw_steady_new (&model);
      g_auto (Times) times = transform (steady, tolerance, 1);
      g_auto (Times) stepped = { { NULL } };

      hw_cohort_solve (steady, &(HwCohortRequest){ 1e-14, INFINITY, 1e4, round % 2 },
                       &stepped.of[0], &stepped.of[1], NULL, NULL);
      for (int i = 0; i < 2; i++)
        for (int k = 0; k < 300; k++)
          {
            const double t = 3 * pow (1.04, k) * (k > 0);
            const HwPoint actual = hw_distribution_at (times.of[i], t);
            const HwPoint expected = hw_distribution_at (stepped.of[i], t);

            assert_close (actual.cdf, expected.cdf, actual.cdf_error + expected.cdf_error, 0);
            assert_close (actual.pdf, expected.pdf, actual.pdf_error + expected.pdf_error, 0);
            g_assert_cmpfloat (actual.pdf, >=, 0);
            g_assert_cmpfloat (actual.tail, >=, 0);
          }
    }
}

static void
test_threads (void)
{
  const HwModel model = hw_model_simple (1.1, 0.6, 300, 150);
  g_autoptr (HwSteady) steady = hw_steady_new (&model);
  g_auto (Times) alone = transform (steady, HW_TOLERANCE, 1);

  for (gsize n_threads = 2; n_threads <= 4; n_threads++)
    {
      g_auto (Times) shared = transform (steady, HW_TOLERANCE, n_threads);

      for (int i = 0; i < 2; i++)
        {
          g_assert_cmpfloat (shared.of[i]->error_bound, ==, alone.of[i]->error_bound);
          for (int t = 0; t < 600; t += 7)
            g_assert_cmpfloat (hw_distribution_at (shared.of[i], t).pdf, ==,
                               hw_distribution_at (alone.of[i], t).pdf);
        }
    }
}

/* Steps must take over where rounding would show, or where the span is not worth it. */
static void
test_declines (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 200, 100);
  g_autoptr (HwSteady) steady = hw_steady_new (&model);
  g_auto (Times) deep = try_transform (steady, (HwSpectrumRequest){ 1e-16, INFINITY, 1 });
  g_auto (Times) brief = try_transform (steady, (HwSpectrumRequest){ HW_TOLERANCE, 150, 1 });

  g_assert_true (deep.of[0] == NULL && deep.of[1] == NULL);
  g_assert_true (brief.of[0] == NULL && brief.of[1] == NULL);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/spectrum/inversion", test_inversion);
  g_test_add_func ("/spectrum/brute-force", test_brute_force);
  g_test_add_func ("/spectrum/steps", test_steps);
  g_test_add_func ("/spectrum/threads", test_threads);
  g_test_add_func ("/spectrum/declines", test_declines);
  return g_test_run ();
}
