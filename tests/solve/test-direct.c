/* The direct engine, against closed forms and the brute force, which has rules of its own. */

#include <math.h>

#include "base/hw-error.h"
#include "brute-force.h"
#include "solve/direct/hw-ctmc-uniformise.h"
#include "solve/direct/hw-direct.h"
#include "support.h"

static HwSolution *
solve_for (const HwModel *model, HwRequest request)
{
  HwSolution *solution = hw_direct_solve (model, &request, NULL, NULL);

  note_model (model);
  g_assert_nonnull (solution);
  g_assert_null (solution->out_of_reach);
  return solution;
}

static HwSolution *
solve (const HwModel *model, HwDetail detail)
{
  return solve_for (model, (HwRequest){ detail, HW_TOLERANCE });
}

static HwModel
fixed_model (double lambda, double rho, int servers, int capacity)
{
  HwModel model = hw_model_simple (rho, rho, 1, 1);

  model.workload.lambda = lambda;
  model.pool.servers[0] = servers;
  model.pool.capacity = capacity;
  return hw_model_fixed_at (&model, 0);
}

static double
erlang_b (int servers, double offered)
{
  double b = 1;

  for (int c = 1; c <= servers; c++)
    b = offered * b / (c + offered * b);
  return b;
}

/* The sojourn is exponential, with the rate μ − λ. */
static void
test_mm1 (void)
{
  const HwModel model = fixed_model (3, 0.75, 1, 0);
  g_autoptr (HwSolution) solution = solve (&model, HW_DETAIL_DISTRIBUTIONS);

  assert_close (solution->averages.mean_n, 3, 0, 1e-13);
  assert_close (hw_solution_total (solution, 20), 0.25 * pow (0.75, 20), 0, 1e-13);
  assert_exact (solution->sojourn_moments.sd, 1);
  for (int t = 0; t < 20; t += 3)
    {
      const HwPoint point = hw_distribution_at (solution->sojourn, t);

      assert_exact (point.pdf, exp (-t));
      assert_close (point.tail, exp (-t), solution->sojourn->error_bound, 0);
    }
  g_assert_cmpfloat (solution->sojourn->error_bound, <, HW_TOLERANCE);
}

static void
test_erlang (void)
{
  const HwModel loss = fixed_model (2, 0.8, 5, 5), delay = fixed_model (2, 0.6, 5, 0);
  g_autoptr (HwSolution) b = solve (&loss, HW_DETAIL_DISTRIBUTIONS);
  g_autoptr (HwSolution) c = solve (&delay, HW_DETAIL_DISTRIBUTIONS);
  const double p_wait = erlang_b (5, 3) / (1 - 0.6 * (1 - erlang_b (5, 3)));

  assert_exact (b->averages.p_loss, erlang_b (5, 4));
  assert_exact (hw_distribution_at (b->waiting, 1).cdf, 1);
  assert_exact (b->sojourn_moments.mean, 2);
  assert_exact (c->averages.p_no_wait, 1 - p_wait);
  assert_exact (hw_distribution_at (c->waiting, 1.5).tail, p_wait * exp (-1.5 * (2 / 0.6 - 2)));
}

static void
test_pollaczek_khinchine (void)
{
  static const double cvs[] = { 0.5, 0.8, 1.5 };

  for (gsize i = 0; i < G_N_ELEMENTS (cvs); i++)
    {
      HwModel model = fixed_model (1, 0.4, 1, 0);

      model.workload.service_cv = cvs[i];

      g_autoptr (HwSolution) solution = solve (&model, HW_DETAIL_MOMENTS);

      assert_exact (solution->waiting_moments.mean, 0.16 * (1 + cvs[i] * cvs[i]) / 2 / 0.6);
    }
}

/* The high level has a probability of 10⁻⁸⁰⁰. A stay there is 201 busy periods of M/M/1. */
static void
test_beyond_double (void)
{
  const HwModel model = hw_model_simple (0.01, 0.5, 400, 201);
  g_autoptr (HwSolution) solution = solve (&model, HW_DETAIL_AVERAGES);
  g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, 1);

  assert_exact (solution->averages.mean_stay[1], 201);
  assert_exact (stay->moments.sd, sqrt (201 * 3));
  g_assert_true (isinf (solution->averages.mean_stay[0]));
}

static void
compare_time (const HwDistribution *time, const BruteForce *brute, int what)
{
  const HwMoments moments = brute_force_moments (brute, what);
  const HwPoint point = brute_force_at (brute, what, moments.mean);

  assert_exact (time->moments.mean, moments.mean);
  assert_exact (time->moments.sd, moments.sd);
  assert_exact (hw_distribution_at (time, point.t).pdf, point.pdf);
  assert_exact (hw_distribution_at (time, point.t).cdf, point.cdf);
}

static void
test_against_brute_force (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (41);

  for (int round = 0; round < scaled_rounds (40); round++)
    {
      HwModel model = (round % 4 == 0 ? random_model : random_general_model) (random, 3, 6);

      model.pool.capacity = model.policy.upper[hw_model_top (&model) - 1] + 1 + round % 7;

      const HwRequest request = { HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE,
                                  .is_conditional = round % 3 == 0,
                                  .found = round % model.pool.capacity };
      g_autoptr (HwSolution) solution = solve_for (&model, request);
      g_autoptr (BruteForce) brute = brute_force_new (&model);

      for (int m = 0; m < model.pool.n_levels; m++)
        for (int n = 0; n <= model.pool.capacity; n++)
          assert_close (hw_solution_probability (solution, m, n),
                        brute_force_probability (brute, m, n), 0, 1e-12);
      for (int m = 0; m < model.pool.n_levels && !model.policy.is_fixed; m++)
        {
          g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, m);
          const HwPoint point = brute_force_at (brute, m, 2 / model.workload.lambda);

          assert_inverted (hw_distribution_at (stay, point.t).cdf, point.cdf);
          assert_inverted (hw_distribution_at (stay, point.t).pdf, point.pdf);
        }
      brute_force_set_found (brute, request.is_conditional ? request.found : -1);
      compare_time (solution->sojourn, brute, BRUTE_SOJOURN);
      compare_time (solution->waiting, brute, BRUTE_WAITING);
    }
}

/* One state, from which the time ends at the rate 3, and is censored at the rate 1. */
static void
test_censoring (void)
{
  g_autoptr (GArray) rates = g_array_new (FALSE, FALSE, sizeof (HwCtmcRate));
  HwCtmcState state = { .initial = hw_wide (0.8), .exit = 3, .censored = 1 };

  g_autoptr (HwDistribution) time =
      hw_ctmc_uniformise (&(HwCtmc){ 1, &state, rates, .atom = 0.2 }, 1, 1e-15, NULL, NULL);

  assert_exact (1 - time->censored, 0.2 + 0.8 * 0.75);
  assert_exact (hw_distribution_at (time, 0.5).tail, 0.75 * exp (-4 * 0.5));
}

static void
test_limits (void)
{
  const HwModel long_queue = fixed_model (1, 1, 1, 1500);
  HwModel many_phases = hw_model_simple (1.2, 0.6, 200, 100);
  const HwRequest request = { HW_DETAIL_MOMENTS, HW_TOLERANCE };
  g_autoptr (HwSolution) partial = hw_direct_solve (&long_queue, &request, NULL, NULL);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (GError) too_large = NULL, cancelled = NULL;

  assert_exact (partial->averages.mean_n, 750);
  g_assert_nonnull (partial->out_of_reach);
  g_assert_null (partial->sojourn);

  many_phases.workload.service_cv = HW_MIN_CV;
  g_assert_null (hw_direct_solve (&many_phases, &request, NULL, &too_large));
  g_assert_error (too_large, HW_ERROR, HW_ERROR_TOO_LARGE);

  g_cancellable_cancel (cancellable);
  g_assert_null (hw_direct_solve (&long_queue, &request, &(HwJob){ cancellable }, &cancelled));
  g_assert_error (cancelled, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/direct/mm1", test_mm1);
  g_test_add_func ("/direct/erlang", test_erlang);
  g_test_add_func ("/direct/pollaczek-khinchine", test_pollaczek_khinchine);
  g_test_add_func ("/direct/beyond-double", test_beyond_double);
  g_test_add_func ("/direct/against-brute-force", test_against_brute_force);
  g_test_add_func ("/direct/censoring", test_censoring);
  g_test_add_func ("/direct/limits", test_limits);
  return g_test_run ();
}
