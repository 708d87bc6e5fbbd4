/* Transform inversion, against brute force and against uniformisation. */

#include <complex.h>
#include <math.h>

#include "brute-force.h"
#include "model/hw-model-edit.h"
#include "numeric/hw-fourier.h"
#include "solve/hw-general.h"
#include "solve/sojourn/hw-initial.h"
#include "solve/sojourn/hw-transform-inversion.h"
#include "solve/sojourn/hw-transform.h"
#include "solve/sojourn/hw-uniformisation.h"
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

static HwTaggedChain *
chain_of (const HwModel *model)
{
  const HwRequest anybody = { .tolerance = HW_TOLERANCE };

  note_model (model);
  if (hw_model_is_plain (model))
    {
      g_autoptr (HwBirthDeath) steady = hw_birth_death_new (model);

      return hw_initial_chain_plain (steady);
    }

  g_autoptr (HwTruncation) balance = hw_truncation_new (model, &anybody, NULL, NULL);

  return hw_initial_chain_general (balance, &anybody, 0);
}

/* It clears the @steps. */
static Times
times_of (const HwTaggedChain *chain, HwSteps steps[2])
{
  Times times;

  steps[1].atom = hw_tagged_chain_summarise (chain).served;
  for (int i = 0; i < 2; i++)
    {
      g_assert_nonnull (steps[i].leaving);
      steps[i].rate *= chain->rules.model.workload.lambda;
      times.of[i] = hw_poisson_mixture_new (&steps[i]);
      hw_steps_clear (&steps[i]);
    }
  return times;
}

static Times
invert (const HwModel *model, double tolerance, gsize n_threads)
{
  g_autoptr (HwTaggedChain) chain = chain_of (model);
  const HwInversionOptions options = { tolerance, INFINITY, n_threads };
  HwSteps steps[2];

  g_assert_true (hw_tagged_invert (chain, &options, &steps[0], &steps[1], NULL, NULL));
  return times_of (chain, steps);
}

/* Gives it variable work, and often a start-up. */
static void
vary (HwModel *model, GRand *random)
{
  static const double cvs[] = { 0.5, 0.65, 0.9, 1.5, 1 };

  model->workload.service_cv = cvs[g_rand_int_range (random, 0, 4)];
  model->pool.startup =
      g_rand_boolean (random) ? g_rand_double_range (random, 0.5, 5) / model->workload.lambda : 0;
  model->pool.startup_cv = cvs[g_rand_int_range (random, 1, 5)];
}

static void
compare_times (const HwDistribution *actual, const HwDistribution *expected)
{
  for (int k = 0; k < 300; k++)
    {
      const HwPoint ours = hw_distribution_at (actual, 3 * pow (1.04, k) * (k > 0));
      const HwPoint theirs = hw_distribution_at (expected, ours.t);

      assert_close (ours.cdf, theirs.cdf, ours.cdf_error + theirs.cdf_error + 1e-15, 0);
      assert_close (ours.pdf, theirs.pdf, ours.pdf_error + theirs.pdf_error, 0);
      g_assert_cmpfloat (ours.pdf, >=, 0);
      g_assert_cmpfloat (ours.tail, >=, 0);
    }
}

static void
test_inversion (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (gsize least = 1; least < 1700; least += 30 + least / 8)
    {
      const gsize length = hw_fourier_length (least);
      g_auto (HwComplexes) roots = hw_fourier_roots (length), values = hw_complexes (length);
      g_autofree double *sequence = g_new (double, length);

      g_assert_cmpuint (length, >=, least);
      g_assert_cmpuint (length, <=, least + MAX (HW_FOURIER_UNIT, least / 8));
      for (gsize k = 0; k < length; k++)
        sequence[k] = g_rand_double (random);
      for (gsize n = 0; n < length; n++)
        {
          const long double complex z = cexpl (-I * acosl (-1) * (2 * n + 1) / length);
          long double complex sum = 0;

          for (gsize k = length; k > 0; k--)
            sum = (sum + sequence[k - 1]) * z;
          values.re[n] = (double) creall (sum);
          values.im[n] = (double) cimagl (sum);
        }
      hw_fourier_invert (length, roots, values);
      for (gsize k = 0; k < length; k++)
        assert_close (hypot (values.re[k] - sequence[k], values.im[k]), 0, 1e-14, 0);
    }
}

/* At a coarse tolerance much is dropped, which tries the error bound. */
static void
test_brute_force (void)
{
  static const double tolerances[] = { HW_TOLERANCE, 1e-6, 1e-2 };
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int round = 0; round < 180; round++)
    {
      HwModel model = random_model (random, round < 30 ? HW_MAX_LEVELS : 3, round < 120 ? 24 : 9);

      if (round >= 120)
        {
          vary (&model, random);
          model.pool.capacity =
              model.policy.upper[hw_model_top (&model) - 1] + g_rand_int_range (random, 1, 9);
        }

      const double tolerance = tolerances[round % 3];
      g_autoptr (BruteForce) brute = brute_force_new (&model);
      g_auto (Times) times = invert (&model, tolerance, 1);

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
      model.pool.capacity =
          model.policy.upper[hw_model_top (&model) - 1] + g_rand_int_range (random, 1, 50);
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
      g_auto (Times) times = invert (&model, tolerance, 1);
      g_autoptr (HwTaggedChain) chain = chain_of (&model);
      HwSteps steps[2];

      hw_tagged_uniformise (chain, &(HwUniformisationOptions){ 1e-20, 1e-15, INFINITY, 1e4 },
                            &steps[0], &steps[1], NULL, NULL);

      g_auto (Times) stepped = times_of (chain, steps);

      for (int i = 0; i < 2; i++)
        compare_times (times.of[i], stepped.of[i]);
    }
}

/* The engine transforms these, but uniformises at a tolerance that is below its rounding. */
static void
test_phase_steps (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);

  for (int round = 0; round < 12; round++)
    {
      const int upper = g_rand_int_range (random, 60, 100);
      HwModel model = hw_model_simple (g_rand_double_range (random, 1, 2), 0.4, upper,
                                       g_rand_int_range (random, 1, upper + 2));

      vary (&model, random);
      if (round % 3 == 0)
        hw_model_add_level (&model);
      note_model (&model);

      g_auto (Times) rough = invert (&model, 1e-3, 1);
      g_autoptr (HwSolution) usual = hw_general_solve (
          &model, &(HwRequest){ HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE }, NULL, NULL);
      g_autoptr (HwSolution) deep =
          hw_general_solve (&model, &(HwRequest){ HW_DETAIL_DISTRIBUTIONS, 1e-14 }, NULL, NULL);

      compare_times (rough.of[0], deep->sojourn);
      compare_times (rough.of[1], deep->waiting);
      compare_times (usual->sojourn, deep->sojourn);
      compare_times (usual->waiting, deep->waiting);
      g_assert_cmpfloat (usual->sojourn->error_bound, <=, HW_TOLERANCE);
      assert_exact (usual->sojourn_moments.mean, usual->averages.mean_n);
      assert_exact (usual->sojourn_moments.sd, deep->sojourn_moments.sd);
      assert_exact (usual->waiting_moments.sd, deep->waiting_moments.sd);
    }
}

static void
test_threads (gconstpointer service_cv)
{
  HwModel model = hw_model_simple (1.1, 0.6, 200, 100);

  model.workload.service_cv = *(const double *) service_cv;

  g_auto (Times) alone = invert (&model, HW_TOLERANCE, 1);

  for (gsize n_threads = 2; n_threads <= 4; n_threads++)
    {
      g_auto (Times) shared = invert (&model, HW_TOLERANCE, n_threads);

      for (int i = 0; i < 2; i++)
        {
          g_assert_cmpfloat (shared.of[i]->error_bound, ==, alone.of[i]->error_bound);
          for (int t = 0; t < 600; t += 7)
            g_assert_cmpfloat (hw_distribution_at (shared.of[i], t).pdf, ==,
                               hw_distribution_at (alone.of[i], t).pdf);
        }
    }
}

static double
distance_between (const HwBatch *a, const HwBatch *b)
{
  double sum = 0;

  for (int i = 0; i < HW_BATCH; i++)
    sum += hypot (a->re[i] - b->re[i], a->im[i] - b->im[i]);
  return sum / HW_BATCH;
}

/* What an evaluation owns up to covers its distance from one that leaves nothing out. Returns
 * whether that was close. */
static gboolean
check_dropped (const HwTaggedChain *chain, double lowest, double negligible)
{
  g_autoptr (HwTransform) transform = hw_transform_new (chain, 0);
  HwTransformArguments at = { .negligible = 0 };
  HwTransformValues whole, pruned;

  for (int i = 0; i < HW_BATCH; i++)
    {
      at.s.im[i] = lowest + i / 1000.0;
      at.weights[i] = 1.0 / HW_BATCH;
    }
  hw_transform_evaluate (transform, &at, &whole);
  at.negligible = negligible;
  hw_transform_evaluate (transform, &at, &pruned);

  const double distance = MAX (distance_between (&whole.sojourn, &pruned.sojourn),
                               distance_between (&whole.waiting, &pruned.waiting));

  g_assert_cmpfloat (whole.error, ==, 0);
  g_assert_cmpfloat (distance, <=, pruned.error + 1e-15);
  return distance > 0.1 * pruned.error;
}

static void
test_dropped (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  int n_close = 0;

  for (int round = 0; round < 200; round++)
    {
      const HwModel model = random_model (random, 3, 60);
      g_autoptr (HwTaggedChain) chain = chain_of (&model);

      note_model (&model);
      n_close += check_dropped (chain, g_rand_double (random) * g_rand_double (random), 1e-5);
    }
  g_assert_cmpint (n_close, >, 10);
}

/* A lone customer at the lowest level is lumped, so the bound is that on a rise alone. */
static void
test_rising (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (6);

  for (int round = 0; round < scaled_rounds (300); round++)
    {
      const int upper = g_rand_int_range (random, 10, 40);
      HwModel model = hw_model_simple (g_rand_double_range (random, 0.8, 3), 0.4, upper, 5);

      if (round % 3 > 0)
        vary (&model, random);
      note_model (&model);

      g_autoptr (HwTaggedChain) usual = chain_of (&model);
      g_autoptr (HwTaggedChain) lone =
          hw_tagged_chain_new (&usual->rules, (HwTaggedOptions){ .is_unlimited = TRUE });
      const int position = upper - g_rand_int_range (random, 0, 8);

      *hw_tagged_chain_initial (lone, 0, position) = 1;

      const double lowest = g_rand_double_range (random, 0.2, 3);

      for (int digits = 1; digits < 14; digits++)
        check_dropped (lone, lowest, pow (10, -digits));
    }
}

/* Uniformisation must take over where rounding would show, or where the span is not worth it. */
static void
test_declines (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 200, 100);
  const HwInversionOptions requests[] = { { 1e-16, INFINITY, 1 }, { HW_TOLERANCE, 150, 1 } };
  g_autoptr (HwTaggedChain) chain = chain_of (&model);

  for (gsize i = 0; i < G_N_ELEMENTS (requests); i++)
    {
      g_auto (HwSteps) sojourn = { NULL }, waiting = { NULL };

      g_assert_true (hw_tagged_invert (chain, &requests[i], &sojourn, &waiting, NULL, NULL));
      g_assert_true (sojourn.leaving == NULL && waiting.leaving == NULL);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/transform/inversion", test_inversion);
  g_test_add_func ("/transform/brute-force", test_brute_force);
  g_test_add_func ("/transform/uniformisation", test_steps);
  g_test_add_func ("/transform/uniformisation-with-phases", test_phase_steps);
  g_test_add_data_func ("/transform/threads/plain", &(double){ 1 }, test_threads);
  g_test_add_data_func ("/transform/threads/phases", &(double){ 0.7 }, test_threads);
  g_test_add_func ("/transform/dropped", test_dropped);
  g_test_add_func ("/transform/rising", test_rising);
  g_test_add_func ("/transform/declines", test_declines);
  return g_test_run ();
}
