/* The solver against the paper, brute force and closed forms. */

#include <math.h>

#include "base/hw-error.h"
#include "brute-force.h"
#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "result/hw-measure.h"
#include "study/hw-paper.h"
#include "support.h"

static HwSolution *
solve (const HwModel *model)
{
  note_model (model);
  g_assert_true (hw_model_validate (model, NULL, NULL));
  return hw_solve (model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
}

static double
measure (const HwSolution *solution, HwMeasure which)
{
  return hw_measure_value (which, solution, NULL);
}

static void
check_paper_cell (const HwPaperTables *tables, char **cell)
{
  const int table = (int) g_ascii_strtoll (cell[0], NULL, 10) - 1;
  const HwModel model = hw_model_simple (
      g_ascii_strtod (cell[2], NULL), g_ascii_strtod (cell[3], NULL),
      (int) g_ascii_strtoll (cell[4], NULL, 10), (int) g_ascii_strtoll (cell[5], NULL, 10));
  const double last_digit = pow (10, -(double) strlen (strchr (cell[6], '.') + 1));
  const double printed = g_ascii_strtod (cell[6], NULL);
  double value = NAN;

  for (int loads = 0; loads < HW_PAPER_N_LOADS; loads++)
    for (int row = 0; row < HW_PAPER_N_UPPERS; row++)
      for (int column = 0; column < HW_PAPER_N_LOWERS; column++)
        {
          const HwModel there = hw_paper_model (loads, row, column);

          if (hw_model_equal (&there, &model))
            value = tables->values[table][loads][row][column];
        }

  note_model (&model);
  value *= g_str_has_suffix (cell[1], "percent") ? 100 : 1;
  assert_exact (value, g_ascii_strtod (cell[7], NULL));
  /* Values over 1000 were printed to five digits and padded with a zero. */
  assert_close (value, printed, 0.55 * last_digit * (printed > 1000 ? 10 : 1), 0);
}

static void
test_paper_tables (void)
{
  g_autofree HwPaperTables *tables = hw_paper_compute ();
  g_autofree char *csv = read_source ("tests/data/rao-tables.csv");
  g_auto (GStrv) lines = g_strsplit (g_strstrip (csv), "\n", -1);

  g_assert_cmpuint (g_strv_length (lines), ==, 401);
  for (char **line = lines + 1; *line != NULL; line++)
    {
      g_auto (GStrv) cell = g_strsplit (*line, ",", -1);

      check_paper_cell (tables, cell);
    }
}

static void
check_against_brute_force (const BruteForce *brute, int what, const HwDistribution *distribution,
                           GRand *random, double lambda)
{
  const HwMoments moments = brute_force_moments (brute, what);
  const double times[] = { 0, g_rand_double (random) * moments.mean,
                           moments.mean + 3 * moments.sd };
  const double share = g_rand_double_range (random, distribution->atom, 1);

  assert_exact (distribution->moments.mean * lambda, moments.mean * lambda);
  assert_exact (distribution->moments.sd * lambda, moments.sd * lambda);
  g_assert_cmpfloat (distribution->error_bound, <=, HW_TOLERANCE);
  for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
    {
      const HwPoint expected = brute_force_at (brute, what, times[i]);
      const HwPoint actual = hw_distribution_at (distribution, times[i]);

      assert_exact (actual.pdf / lambda, expected.pdf / lambda);
      assert_close (actual.cdf, expected.cdf, distribution->error_bound + 1e-12, 0);
    }
  assert_exact (brute_force_at (brute, what, hw_distribution_quantile (distribution, share)).cdf,
                share);
}

static void
test_brute_force (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < scaled_rounds (150); round++)
    {
      const HwModel model = random_model (random, round % 3 == 0 ? HW_MAX_LEVELS : 3, 18);
      g_autoptr (HwSolution) solution = solve (&model);
      g_autoptr (BruteForce) brute = brute_force_new (&model);

      for (int m = 0; m < model.pool.n_levels; m++)
        {
          g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, m);
          const double t = g_rand_int_range (random, 0, 20) * 0.7 / model.workload.lambda;
          const HwPoint expected = brute_force_at (brute, m, t);

          assert_inverted (hw_distribution_at (stay, t).pdf / model.workload.lambda,
                           expected.pdf / model.workload.lambda);
          assert_inverted (hw_distribution_at (stay, t).cdf, expected.cdf);
          for (int n = 0; n <= brute_force_limit (brute); n++)
            assert_close (hw_solution_probability (solution, m, n),
                          brute_force_probability (brute, m, n), 0, 1e-11);
        }
      check_against_brute_force (brute, BRUTE_SOJOURN, solution->sojourn, random,
                                 model.workload.lambda);
      check_against_brute_force (brute, BRUTE_WAITING, solution->waiting, random,
                                 model.workload.lambda);
    }
}

/* Gebhard (1967), which holds away from ρn = 1. */
static void
test_closed_form (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (2);

  for (int round = 0; round < scaled_rounds (300); round++)
    {
      const double n = g_rand_double_range (random, 0.3, 0.95) + (round % 2) * 0.75;
      const double h = g_rand_double_range (random, 0.05, 0.99);
      const int u = g_rand_int_range (random, 1, 100);
      const int l = g_rand_int_range (random, 1, u + 2);
      const HwModel model = hw_model_simple (n, h, u, l);
      g_autoptr (HwSolution) solution = hw_solve_averages (&model);
      const double k = (u - l + 2) * pow (n, u) * (n - h) / ((1 - pow (n, u - l + 2)) * (1 - h));
      const double x0 = 1 / (1 / (1 - n) - k);

      note_model (&model);
      assert_close (solution->averages.p_empty, x0, 0, 1e-10);
      assert_exact (
          solution->averages.mean_n,
          x0 * (n / pow (1 - n, 2) - k * ((u + l - 1) / 2.0 + (1 - n * h) / (1 - n) / (1 - h))));
      assert_exact (solution->averages.mean_stay[1], (u - l + 2) / (1 / h - 1));
    }
}

/* The left sides come from following one customer, the right sides from the steady state. */
static void
check_littles_law (const HwSolution *solution)
{
  const double lambda = solution->model.workload.lambda;
  double time = 0, served = 0;

  assert_exact (lambda * solution->sojourn_moments.mean,
                lambda * measure (solution, HW_MEASURE_SOJOURN_MEAN));
  assert_exact (lambda * solution->waiting_moments.mean,
                lambda * measure (solution, HW_MEASURE_WAITING_MEAN));
  for (int m = 0; m < solution->model.pool.n_levels; m++)
    {
      time += measure (solution, hw_measure_at_level (HW_MEASURE_TIME_SHARE, m));
      served += measure (solution, hw_measure_at_level (HW_MEASURE_SERVED_SHARE, m));
    }
  assert_exact (time, 1);
  assert_exact (served, 1);
}

static void
test_littles_law (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);

  for (int round = 0; round < scaled_rounds (300); round++)
    {
      const HwModel model = random_model (random, HW_MAX_LEVELS, 400);
      g_autoptr (HwSolution) solution = hw_solve (&model, HW_DETAIL_MOMENTS, 0, NULL, NULL);

      check_littles_law (solution);
    }
}

/* With the distributions, they mostly come from those. */
static void
test_moments_by_detail (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (8);

  for (int round = 0; round < scaled_rounds (200); round++)
    {
      const HwModel model = random_model (random, 3, 150);
      g_autoptr (HwSolution) alone = hw_solve (&model, HW_DETAIL_MOMENTS, 0, NULL, NULL);
      g_autoptr (HwSolution) whole = solve (&model);

      note_model (&model);
      assert_close (whole->sojourn_moments.mean, alone->sojourn_moments.mean, 0, 1e-9);
      assert_close (whole->sojourn_moments.sd, alone->sojourn_moments.sd, 0, 1e-9);
      assert_close (whole->waiting_moments.mean, alone->waiting_moments.mean, 0, 1e-9);
      assert_close (whole->waiting_moments.sd, alone->waiting_moments.sd, 0, 1e-9);
    }
}

/* Integrates the density over log t, where the trapezoid rule converges very fast. */
static void
check_integrals (const HwDistribution *distribution, double lambda, double tolerance)
{
  const HwMoments moments = distribution->moments;
  const double step = MIN (0.02, moments.sd / moments.mean / 5);
  const double first = log (MAX (1e-12 / lambda, moments.mean - 12 * moments.sd));
  const double last =
      log (MAX (hw_distribution_quantile (distribution, 1 - 1e-6), 1 / lambda) + 30 * moments.sd);
  double sums[3] = { distribution->atom, 0, 0 };

  for (int i = 0; first + i * step < last; i++)
    {
      const double t = exp (first + i * step);
      const double mass = hw_distribution_at (distribution, t).pdf * t * step;

      sums[0] += mass;
      sums[1] += mass * t / moments.mean;
      sums[2] += mass * pow ((t - moments.mean) / moments.sd, 2);
    }
  sums[2] += distribution->atom * pow (moments.mean / moments.sd, 2);
  for (int power = 0; power < 3; power++)
    assert_close (sums[power], 1, tolerance, 0);
}

static void
test_corner (gconstpointer data)
{
  const HwModel *model = data;
  g_autoptr (HwSolution) solution = solve (model);

  g_assert_null (solution->out_of_reach);
  g_assert_cmpfloat (solution->sojourn->error_bound, <=, HW_TOLERANCE);
  check_littles_law (solution);
  check_integrals (solution->sojourn, model->workload.lambda, 1e-7);
  check_integrals (solution->waiting, model->workload.lambda, 1e-7);
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, m);

      g_assert_false (isnan (stay->moments.mean) || isnan (stay->moments.sd));
      g_assert_true (isfinite (hw_distribution_at (stay, 1 / model->workload.lambda).pdf));
    }
}

static void
test_stay_integrals (void)
{
  static const HwModel models[] = {
    PLAIN_MODEL (1, 1.2, 0.6, 10, 5, 0),
    PLAIN_MODEL (1, 0.5, 0.4, 60, 20, 0),
    PLAIN_MODEL (1, 2, 0.6, 1000, 1, 0),
    { WORKLOAD (3, 1),
      { 3, { 1, 1, 1 }, { { 1.4 }, { 0.95 }, { 0.6 } }, 20, 0, HW_DEFAULT_STARTUP_CV },
      { { 6, 14 }, { 3, 9 } } },
    PLAIN_MODEL (1, 100, 0.01, 2000, 1, 0),
    PLAIN_MODEL (1, 0.1, 0.05, 250, 100, 0),
  };

  for (gsize i = 0; i < G_N_ELEMENTS (models); i++)
    for (int m = 0; m < models[i].pool.n_levels; m++)
      {
        g_autoptr (HwSolution) solution = hw_solve_averages (&models[i]);
        g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, m);

        note_model (&models[i]);
        g_assert_true (hw_solution_can_draw_stay (solution, m));
        check_integrals (stay, models[i].workload.lambda, 1e-5);
      }
}

static void
test_beyond_double (void)
{
  const HwModel model = hw_model_simple (0.1, 0.6, 1000, 500);
  g_autoptr (HwSolution) solution = solve (&model);

  g_assert_true (isinf (solution->stay_moments[0].mean) && isinf (solution->stay_moments[0].sd));
  g_assert_false (hw_solution_can_draw_stay (solution, 0));
  assert_exact (solution->stay_moments[1].mean, 502 * 1.5);
  assert_exact (solution->averages.mean_n, 1.0 / 9);
}

/* With equal loads the sojourn time is exponential, out to its farthest quantiles. */
static void
test_mm1 (void)
{
  static const double loads[] = { 0.01, 0.64, 0.9999 };
  static const double shares[] = { 1e-12, 1e-3, 0.5, 0.95, 1 - 1e-9, 1 - 1e-12 };

  for (gsize i = 0; i < G_N_ELEMENTS (loads); i++)
    for (gsize k = 0; k < G_N_ELEMENTS (shares); k++)
      {
        const HwModel model = hw_model_simple (loads[i], loads[i], 7, 3);
        const double rate = (1 - loads[i]) / loads[i];
        const double t = -log1p (-shares[k]) / rate;
        g_autoptr (HwSolution) solution = hw_solve (
            &model, HW_DETAIL_DISTRIBUTIONS, hw_tolerance_for_quantile (shares[k]), NULL, NULL);

        note_model (&model);
        assert_close (hw_distribution_quantile (solution->sojourn, shares[k]), t, 0, 1e-6);
        assert_exact (hw_distribution_at (solution->sojourn, t).pdf, rate * (1 - shares[k]));
        assert_exact (hw_distribution_at (solution->waiting, t).tail, loads[i] * (1 - shares[k]));
        assert_exact (hw_distribution_at (solution->sojourn, 1e300).cdf, 1);
      }
}

static void
test_outside_values (void)
{
  const HwModel open = PLAIN_MODEL (0.16, 0.64, 0.64, 7, 3, 0);
  const HwModel closed = PLAIN_MODEL (1, 1, 1, 5, 2, 10);
  g_autoptr (HwSolution) first = solve (&open);
  g_autoptr (HwSolution) second = solve (&closed);

  /* From the tests of qsa-calculator, which cuts after four decimals. */
  assert_close (first->averages.mean_n, 1.77775, 5e-5, 0);
  assert_close (first->sojourn_moments.mean, 11.11115, 5e-5, 0);
  assert_close (hw_distribution_quantile (first->sojourn, 0.9), 25.58425, 5e-5, 0);
  assert_close (hw_distribution_quantile (first->waiting, 0.95), 28.32715, 5e-5, 0);
  /* From qsmm1k in Octave's queueing package. */
  assert_exact (second->averages.mean_n, 5);
  assert_exact (second->averages.p_loss, 1.0 / 11);
}

static void
test_too_large (void)
{
  const HwModel model = PLAIN_MODEL (1, 0.01, 100, 2, 1, 10000);
  g_autoptr (HwSolution) solution = solve (&model);

  g_assert_null (solution->sojourn);
  assert_contains (solution->out_of_reach, "minute");
  check_littles_law (solution);
}

static void
test_cancel (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 500, 250);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) error = NULL;
  HwJob job = { .cancellable = cancellable };

  g_cancellable_cancel (cancellable);
  g_assert_null (hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, &job, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

/* Brute force sums only positive terms, so it keeps its digits however small the tail is. */
static void
test_far_stays (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (15);
  int n_checked = 0;

  for (int round = 0; round < 60; round++)
    {
      HwModel model = random_model (random, 3, 14);

      /* Brute force cuts an open queue off where its tail would still count here. */
      if (model.pool.capacity == 0)
        hw_model_set_load (&model, hw_model_top (&model), 0.15);

      g_autoptr (HwSolution) solution = solve (&model);
      HwModel roomy = model;

      roomy.pool.capacity = model.pool.capacity > 0 ? model.pool.capacity : 80;

      g_autoptr (BruteForce) brute = brute_force_new (&roomy);

      for (int m = 0; m < model.pool.n_levels; m++)
        if (solution->averages.mean_stay[m] * model.workload.lambda < 100)
          {
            g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, m);
            const double t = hw_distribution_quantile (stay, 1 - (round % 2 == 0 ? 1e-12 : 1e-6));
            const HwPoint actual = hw_distribution_at (stay, t),
                          expected = brute_force_at (brute, m, t);

            assert_close (expected.tail, round % 2 == 0 ? 1e-12 : 1e-6, 0, 1e-3);
            assert_close (actual.tail, expected.tail, actual.cdf_error, 0);
            assert_close (actual.pdf, expected.pdf, actual.pdf_error, 0);
            g_assert_cmpfloat (actual.cdf_error, <, 1e-2 * actual.tail);
            n_checked++;
          }
    }
  g_assert_cmpint (n_checked, >, 80);
}

/* Here most of the mass leaves the phases early. The moments come from a sweep that shares nothing
 * with the steps. */
static void
test_large (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (int round = 0; round < 12; round++)
    {
      const int upper = g_rand_int_range (random, 450, 650);
      HwModel model = hw_model_simple (g_rand_double_range (random, 1, 2),
                                       g_rand_double_range (random, 0.5, 0.98), upper,
                                       g_rand_int_range (random, 1, upper + 2));

      model.pool.capacity = round % 3 == 1 ? upper + g_rand_int_range (random, 1, 200) : 0;
      if (round % 3 == 2)
        {
          hw_model_add_level (&model);
          hw_model_set_load (&model, 1, 1.05);
        }

      g_autoptr (HwSolution) solution = solve (&model);

      g_assert_cmpfloat (solution->sojourn->error_bound, <=, HW_TOLERANCE);
      check_integrals (solution->sojourn, model.workload.lambda, 1e-8);
      check_integrals (solution->waiting, model.workload.lambda, 1e-8);
    }
}

/* The smallest chains have the fewest states to spread the tolerance over. */
static void
test_error_bound (void)
{
  for (int upper = 1; upper <= 3; upper++)
    for (int lower = 1; lower <= upper + 1; lower++)
      {
        const HwModel model = hw_model_simple (1, 0.999, upper, lower);
        g_autoptr (HwSolution) solution = solve (&model);

        g_assert_cmpfloat (solution->sojourn->error_bound, <=, HW_TOLERANCE);
      }
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *path;
    HwModel model;
  } corners[] = {
    { "/solver/corner/just-over-1", PLAIN_MODEL (1, 1 + 1e-9, 0.6, 200, 50, 0) },
    { "/solver/corner/just-under-1", PLAIN_MODEL (1, 1 - 1e-9, 0.6, 200, 50, 0) },
    { "/solver/corner/overloaded", PLAIN_MODEL (1, 3, 0.6, 1000, 500, 0) },
    { "/solver/corner/underloaded", PLAIN_MODEL (1, 0.1, 0.6, 1000, 500, 0) },
    { "/solver/corner/barely-stable", PLAIN_MODEL (1, 1.2, 0.9999, 40, 20, 0) },
    { "/solver/corner/stiff-and-barely-stable", PLAIN_MODEL (1, 0.01, 0.9999, 2, 2, 0) },
    { "/solver/corner/full-room", PLAIN_MODEL (1, 2, 2, 10, 5, 1100) },
    { "/solver/corner/rates-far-apart", PLAIN_MODEL (1e9, 100, 0.01, 30, 31, 0) },
    { "/solver/corner/slow-clock", PLAIN_MODEL (1e-9, 1.2, 0.6, 1, 1, 2) },
  };

  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/solver/paper-tables", test_paper_tables);
  g_test_add_func ("/solver/brute-force", test_brute_force);
  g_test_add_func ("/solver/closed-form", test_closed_form);
  g_test_add_func ("/solver/littles-law", test_littles_law);
  g_test_add_func ("/solver/moments-by-detail", test_moments_by_detail);
  g_test_add_func ("/solver/mm1", test_mm1);
  g_test_add_func ("/solver/outside-values", test_outside_values);
  for (gsize i = 0; i < G_N_ELEMENTS (corners); i++)
    g_test_add_data_func (corners[i].path, &corners[i].model, test_corner);
  g_test_add_func ("/solver/stay-integrals", test_stay_integrals);
  g_test_add_func ("/solver/beyond-double", test_beyond_double);
  g_test_add_func ("/solver/too-large", test_too_large);
  g_test_add_func ("/solver/cancel", test_cancel);

  g_test_add_func ("/solver/far-tails-of-stays", test_far_stays);
  g_test_add_func ("/solver/large", test_large);
  g_test_add_func ("/solver/error-bound", test_error_bound);

  return g_test_run ();
}
