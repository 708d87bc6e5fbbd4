/* Distributions from transforms, against brute force and against taking steps. */

#include <complex.h>
#include <float.h>
#include <math.h>

#include "brute-force.h"
#include "model/hw-model-edit.h"
#include "numeric/hw-fourier.h"
#include "solve/hw-general.h"
#include "solve/sojourn/hw-cohort.h"
#include "solve/sojourn/hw-entrant.h"
#include "solve/sojourn/hw-even.h"
#include "solve/sojourn/hw-spectrum.h"
#include "solve/sojourn/hw-sweep.h"
#include "solve/sojourn/hw-tagged.h"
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

/* It clears the @steps. */
static Times
times_of (const HwModel *model, HwSteps steps[2], double atom)
{
  Times times;

  note_model (model);
  steps[1].atom = atom;
  for (int i = 0; i < 2; i++)
    {
      g_assert_nonnull (steps[i].leaving);
      steps[i].rate *= model->workload.lambda;
      times.of[i] = hw_poisson_mixture_new (&steps[i]);
      hw_steps_clear (&steps[i]);
    }
  return times;
}

static Times
transform_plain (const HwModel *model, const HwSpectrumRequest *request)
{
  g_autoptr (HwSteady) steady = hw_steady_new (model);
  g_autoptr (HwEntrant) entrant = hw_entrant_new (steady);
  HwSteps steps[2];

  g_assert_true (hw_spectrum_solve (&entrant->customer, request, &steps[0], &steps[1], NULL, NULL));
  return times_of (model, steps, hw_steady_entry (steady, 0, 1));
}

/* The customer of a model with phases, and what that borrows. */
typedef struct
{
  HwBalance *balance;
  HwStencil *stencil;
  HwSwitchRisk risk;
  HwCustomer customer;
} Tagged;

static Tagged *
tagged_new (const HwModel *model)
{
  const HwRequest anybody = { .tolerance = HW_TOLERANCE };
  Tagged *self = g_new (Tagged, 1);

  self->balance = hw_balance_new (model, &anybody, NULL, NULL);

  const HwRules *rules = &self->balance->lattice->rules;

  self->stencil = hw_stencil_new (rules, (HwStencilRequest){ .first_unsafe = 1 });
  self->risk = hw_switch_risk (self->stencil, rules, self->balance->is_cut);
  self->customer = hw_tagged_customer (self->balance, &anybody, self->stencil, &self->risk);
  return self;
}

static void
tagged_free (Tagged *self)
{
  hw_customer_clear (&self->customer);
  hw_stencil_free (self->stencil);
  hw_balance_free (self->balance);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Tagged, tagged_free)

static Times
transform_phases (const HwModel *model, const HwSpectrumRequest *request)
{
  g_autoptr (Tagged) tagged = tagged_new (model);
  const HwAverages *averages = &tagged->balance->averages;
  HwSteps steps[2];

  g_assert_true (hw_spectrum_solve (&tagged->customer, request, &steps[0], &steps[1], NULL, NULL));
  return times_of (model, steps, averages->p_no_wait / (1 - averages->p_loss));
}

static Times
transform (const HwModel *model, double tolerance, gsize n_threads)
{
  return (hw_model_is_plain (model) ? transform_plain : transform_phases) (
      model, &(HwSpectrumRequest){ tolerance, INFINITY, n_threads });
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
      g_auto (Times) times = transform (&model, tolerance, 1);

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
      g_auto (Times) times = transform (&model, tolerance, 1);
      g_autoptr (HwSteady) steady = hw_steady_new (&model);
      g_autoptr (HwEntrant) entrant = hw_entrant_new (steady);
      HwSteps steps[2];

      hw_cohort_solve (&entrant->customer, &(HwCohortRequest){ 1e-14, INFINITY, 1e4, round % 2 },
                       &steps[0], &steps[1], NULL, NULL);

      g_auto (Times) stepped = times_of (&model, steps, hw_steady_entry (steady, 0, 1));

      for (int i = 0; i < 2; i++)
        compare_times (times.of[i], stepped.of[i]);
    }
}

/* The engine transforms these, but takes steps at a tolerance that is below its rounding. */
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

      g_auto (Times) rough = transform (&model, 1e-3, 1);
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

  g_auto (Times) alone = transform (&model, HW_TOLERANCE, 1);

  for (gsize n_threads = 2; n_threads <= 4; n_threads++)
    {
      g_auto (Times) shared = transform (&model, HW_TOLERANCE, n_threads);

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

/* What a sweep owns up to covers its distance from one that leaves nothing out. Returns whether
 * that was close. */
static gboolean
check_dropped (const HwCustomer *customer, double lowest, double negligible)
{
  HwSweeper *sweeper = hw_sweeper_new (customer, 0);
  HwFrequencies at = { .negligible = 0 };
  HwTransforms whole, pruned;

  for (int i = 0; i < HW_BATCH; i++)
    {
      at.s.im[i] = lowest + i / 1000.0;
      at.weights[i] = 1.0 / HW_BATCH;
    }
  hw_sweeper_sweep (sweeper, &at, &whole);
  at.negligible = negligible;
  hw_sweeper_sweep (sweeper, &at, &pruned);
  hw_sweeper_free (sweeper);

  const double distance = MAX (distance_between (&whole.sojourn, &pruned.sojourn),
                               distance_between (&whole.waiting, &pruned.waiting));

  g_assert_cmpfloat (whole.dropped, ==, 0);
  g_assert_cmpfloat (distance, <=, pruned.dropped + 1e-15);
  return distance > 0.1 * pruned.dropped;
}

static void
test_dropped (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  int n_close = 0;

  for (int round = 0; round < 200; round++)
    {
      const HwModel model = random_model (random, 3, 60);
      g_autoptr (HwSteady) steady = hw_steady_new (&model);
      g_autoptr (HwEntrant) entrant = hw_entrant_new (steady);

      note_model (&model);
      n_close +=
          check_dropped (&entrant->customer, g_rand_double (random) * g_rand_double (random), 1e-5);
    }
  g_assert_cmpint (n_close, >, 10);
}

/* A lone customer at the lowest level is sent to its line, so the bound is that on a rise alone. */
static void
test_rising (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (6);

  for (int round = 0; round < 300; round++)
    {
      const int upper = g_rand_int_range (random, 10, 40);
      HwModel model = hw_model_simple (g_rand_double_range (random, 0.8, 3), 0.4, upper, 5);

      if (round % 3 > 0)
        vary (&model, random);
      note_model (&model);

      g_autoptr (Tagged) tagged = tagged_new (&model);
      g_auto (HwCustomer) lone =
          hw_customer (tagged->stencil, tagged->customer.risk, &tagged->risk);
      const int position = upper - g_rand_int_range (random, 0, 8);

      *hw_customer_entries (&lone, 0, position) = 1;

      const double lowest = g_rand_double_range (random, 0.2, 3);

      for (int digits = 1; digits < 14; digits++)
        check_dropped (&lone, lowest, pow (10, -digits));
    }
}

/* How often the quicker sweep took a batch: with cells, with lines alone, and a real one. */
typedef struct
{
  int with_cells, in_lines, real;
} Taken;

static HwPascalSweeps watched;
static Taken taken;

static void
watch_sweep (const HwPascal *model, HwPascalPlan plan, const HwBatch *s, HwTransforms *result)
{
  taken.with_cells += plan.in_cells > 0;
  taken.in_lines += plan.in_cells == 0;
  watched.for_complex (model, plan, s, result);
}

/* Against the sweep for any model, which without an allowance takes the cells itself. */
static void
check_even (const HwCustomer *customer, HwFrequencies *at)
{
  HwFading fading = hw_fading (customer);
  HwEven *even = hw_even_new (customer, (HwPascalSweeps){ watch_sweep, watched.for_real });
  HwSweeper *sweeper = hw_sweeper_new (customer, 0);
  HwTransforms ours, whole;

  hw_fading_tabulate (&fading, at);
  if (hw_even_sweep (even, &fading, at, &ours))
    {
      at->negligible = at->allowance = 0;
      hw_sweeper_sweep (sweeper, at, &whole);
      g_assert_cmpfloat (whole.dropped, ==, 0);
      g_assert_cmpfloat (distance_between (&whole.sojourn, &ours.sojourn), <=,
                         ours.dropped + 2e-15);
      g_assert_cmpfloat (distance_between (&whole.waiting, &ours.waiting), <=,
                         ours.dropped + 2e-15);
    }

  /* A bound on the tail, where nothing is left out. */
  HwFrequencies real = { .is_real = TRUE };

  for (int i = 0; i < HW_REAL_LANES; i++)
    real.s.re[i] = -i / 50.0;
  hw_fading_tabulate (&fading, &real);
  real.allowance = DBL_MIN;
  if (hw_even_sweep (even, &fading, &real, &ours))
    {
      real.allowance = 0;
      hw_sweeper_sweep (sweeper, &real, &whole);
      for (int i = 0; i < HW_REAL_LANES; i++)
        assert_close (ours.sojourn.re[i], whole.sojourn.re[i], 0, 1e-12);
      taken.real++;
    }
  hw_sweeper_free (sweeper);
  hw_even_free (even);
  hw_fading_clear (&fading);
}

/* Every gap between the thresholds, and every count of phases in a pass, with and without a skip.
 */
static void
check_even_models (void)
{
  static const double cvs[] = { 1, 0.9, 1, 0.7072, 0.6, 1, 0.5, 0.46, 1, 0.42, 0.39, 0.3, 1 };
  static const double allowances[] = { 1e-12, 1e-12, 1e-8, 1e-3 };
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  taken = (Taken){ 0 };
  for (gsize round = 0; round < 600; round++)
    {
      const int upper = g_rand_int_range (random, 1, round % 5 == 0 ? 60 : 16);
      const double lowest = round % 3 == 0 ? g_rand_double_range (random, 0, 20) : 0;
      const double allowance = allowances[round % G_N_ELEMENTS (allowances)];
      HwModel model = hw_model_simple (g_rand_double_range (random, 0.5, 3),
                                       g_rand_double_range (random, 0.1, 0.8), upper,
                                       g_rand_int_range (random, 1, upper + 2));
      HwFrequencies at = { .negligible = allowance / 100, allowance };

      model.workload.service_cv = cvs[round % G_N_ELEMENTS (cvs)];
      model.pool.capacity = round % 7 == 0 ? upper + g_rand_int_range (random, 1, 60) : 0;
      note_model (&model);
      for (int i = 0; i < HW_BATCH; i++)
        {
          at.s.im[i] = lowest + i / (round % 10 == 5 ? 5000.0 : 50.0);
          at.weights[i] = 1.0 / HW_BATCH;
        }
      if (model.workload.service_cv == 1)
        {
          g_autoptr (HwSteady) steady = hw_steady_new (&model);
          g_autoptr (HwEntrant) entrant = hw_entrant_new (steady);

          check_even (&entrant->customer, &at);
        }
      else
        {
          g_autoptr (Tagged) tagged = tagged_new (&model);

          check_even (&tagged->customer, &at);
        }
    }
  g_assert_cmpint (taken.with_cells, >, 300);
  g_assert_cmpint (taken.in_lines, >, 30);
  g_assert_cmpint (taken.real, >, 150);
}

static void
test_even (void)
{
  int count;
  const HwPascalSweeps *sweeps = hw_even_sweeps (&count);

  for (int i = 0; i < count; i++)
    {
      watched = sweeps[i];
      check_even_models ();
    }
}

/* Steps must take over where rounding would show, or where the span is not worth it. */
static void
test_declines (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 200, 100);
  const HwSpectrumRequest requests[] = { { 1e-16, INFINITY, 1 }, { HW_TOLERANCE, 150, 1 } };
  g_autoptr (HwSteady) steady = hw_steady_new (&model);
  g_autoptr (HwEntrant) entrant = hw_entrant_new (steady);

  for (gsize i = 0; i < G_N_ELEMENTS (requests); i++)
    {
      g_auto (HwSteps) sojourn = { NULL }, waiting = { NULL };

      g_assert_true (
          hw_spectrum_solve (&entrant->customer, &requests[i], &sojourn, &waiting, NULL, NULL));
      g_assert_true (sojourn.leaving == NULL && waiting.leaving == NULL);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/spectrum/inversion", test_inversion);
  g_test_add_func ("/spectrum/brute-force", test_brute_force);
  g_test_add_func ("/spectrum/steps", test_steps);
  g_test_add_func ("/spectrum/steps-with-phases", test_phase_steps);
  g_test_add_data_func ("/spectrum/threads/plain", &(double){ 1 }, test_threads);
  g_test_add_data_func ("/spectrum/threads/phases", &(double){ 0.7 }, test_threads);
  g_test_add_func ("/spectrum/dropped", test_dropped);
  g_test_add_func ("/spectrum/rising", test_rising);
  g_test_add_func ("/spectrum/declines", test_declines);
  g_test_add_func ("/spectrum/even", test_even);
  return g_test_run ();
}
