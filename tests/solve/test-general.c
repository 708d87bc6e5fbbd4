/* Servers, start-up and variable work, solved exactly. */

#include <math.h>

#include "brute-force.h"
#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "result/hw-measure.h"
#include "solve/hw-general.h"
#include "solve/stationary/hw-truncation.h"
#include "support.h"

static const HwRequest full = { HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE };

static HwSolution *
solve (const HwModel *model, const HwRequest *request)
{
  note_model (model);

  HwSolution *solution = hw_general_solve (model, request, NULL, NULL);

  g_assert_nonnull (solution);
  return solution;
}

static double
measure (const HwSolution *solution, HwMeasure which)
{
  return hw_measure_value (
      which, solution, &(HwTerms){ &(HwCosts){ { 1, 2, 3, 4 }, 5, 6, 7, 8 }, &(HwPromise){ 0 } });
}

static HwModel
fixed (double lambda, double mu, int servers, int capacity)
{
  HwModel model = PLAIN_MODEL (lambda, 1, 1, 1, 1, capacity);

  model.pool.servers[0] = servers;
  hw_model_set_rate (&model, 0, mu);
  return hw_model_fixed_at (&model, 0);
}

static void
compare_delays (const HwSolution *solution, const BruteForce *brute)
{
  for (int what = BRUTE_WAITING; what <= BRUTE_SOJOURN; what++)
    {
      const HwDistribution *time = what == BRUTE_SOJOURN ? solution->sojourn : solution->waiting;
      const HwMoments moments = brute_force_moments (brute, what);

      assert_exact (measure (solution, what == BRUTE_SOJOURN ? HW_MEASURE_SOJOURN_MEAN
                                                             : HW_MEASURE_WAITING_MEAN),
                    moments.mean);
      assert_exact (time->moments.sd, moments.sd);
      for (int i = 0; i < 3; i++)
        {
          const HwPoint point = brute_force_at (brute, what, 0.7 * i * i * moments.mean);

          assert_exact (hw_distribution_at (time, point.t).cdf, point.cdf);
          assert_exact (hw_distribution_at (time, point.t).pdf / solution->model.workload.lambda,
                        point.pdf / solution->model.workload.lambda);
        }
    }
  assert_exact (measure (solution, HW_MEASURE_WAITING_P_ZERO),
                brute_force_at (brute, BRUTE_WAITING, 0).cdf);
}

static void
compare_stays (const HwSolution *solution, const BruteForce *brute)
{
  for (int m = 0; m < solution->model.pool.n_levels && !solution->model.policy.is_fixed; m++)
    {
      g_autoptr (HwDistribution) stay = hw_solution_new_stay (solution, m);
      const double arrivals = stay->moments.mean * solution->model.workload.lambda;
      const HwPoint point =
          brute_force_at (brute, m, MIN (arrivals, 30) / solution->model.workload.lambda);

      assert_inverted (hw_distribution_at (stay, point.t).cdf, point.cdf);
      assert_inverted (hw_distribution_at (stay, point.t).pdf * point.t, point.pdf * point.t);
      if (arrivals < 50 && stay->moments.sd * solution->model.workload.lambda < 50)
        {
          assert_exact (stay->moments.mean, brute_force_moments (brute, m).mean);
          assert_exact (solution->stay_moments[m].sd, brute_force_moments (brute, m).sd);
        }
    }
}

static void
test_brute_force (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (21);

  for (int round = 0; round < (g_test_thorough () ? 2000 : scaled_rounds (120)); round++)
    {
      HwModel model = random_general_model (random, 3, 9);

      if (model.pool.capacity == 0)
        model.pool.capacity =
            model.policy.upper[hw_model_top (&model) - 1] + g_rand_int_range (random, 1, 12);

      const HwRequest finding = { HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, 0, TRUE,
                                  g_rand_int_range (random, 0, model.pool.capacity) };
      g_autoptr (HwSolution) solution = solve (&model, &full);
      g_autoptr (HwSolution) conditional = solve (&model, &finding);
      g_autoptr (BruteForce) brute = brute_force_new (&model);

      for (int n = 0; n <= model.pool.capacity; n++)
        for (int m = 0; m < model.pool.n_levels; m++)
          assert_exact (hw_solution_probability (solution, m, n),
                        brute_force_probability (brute, m, n));
      compare_delays (solution, brute);
      compare_stays (solution, brute);
      brute_force_set_found (brute, finding.found);
      compare_delays (conditional, brute);
    }
}

/* The mean from following one customer, against that from the steady state. Without a capacity,
 * this also tries the cut of the tail, and the final row. */
static void
test_little (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (22);

  for (int round = 0; round < scaled_rounds (60); round++)
    {
      const HwModel model = random_general_model (random, 3, 30);
      g_autoptr (HwSolution) solution = solve (&model, &full);
      double served = 0, share = 0;

      assert_exact (solution->sojourn->moments.mean * model.workload.lambda,
                    measure (solution, HW_MEASURE_SOJOURN_MEAN) * model.workload.lambda);
      if (!hw_model_may_send_back (&model))
        assert_exact (solution->waiting->moments.mean * measure (solution, HW_MEASURE_THROUGHPUT),
                      solution->averages.mean_queue);
      for (int m = 0; m < model.pool.n_levels; m++)
        served += measure (solution, hw_measure_at_level (HW_MEASURE_SERVED_SHARE, m));
      assert_exact (served, 1);
      g_assert_cmpfloat (solution->sojourn->error_bound, <, HW_TOLERANCE);
      g_assert_true (hw_solution_share_within (solution,
                                               (HwPromise){ .time = 3 / model.workload.lambda },
                                               HW_TOLERANCE, &share, NULL, NULL));
      assert_exact (share, hw_distribution_at (solution->sojourn, 3 / model.workload.lambda).cdf);
    }
}

static void
compare_engines (const HwModel *model)
{
  g_autoptr (HwSolution) general = solve (model, &full);
  g_autoptr (HwSolution) tuned =
      hw_solve (model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);

  g_assert_true (general->engine != tuned->engine);
  for (HwMeasure which = 0; which < HW_N_MEASURES; which++)
    if (isfinite (measure (tuned, which)))
      assert_exact (measure (general, which), measure (tuned, which));
}

static void
test_agrees_with_tuned (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (23);

  for (int round = 0; round < scaled_rounds (100); round++)
    {
      const HwModel model = random_model (random, 4, 30);
      const HwModel top = hw_model_fixed_at (&model, hw_model_top (&model));

      compare_engines (round % 10 == 0 ? &top : &model);
    }

  /* The way up has a probability of 10^−400, but the way down one of 10^−600. */
  compare_engines (&(HwModel) PLAIN_MODEL (1, 0.01, 10, 200, 1, 600));
}

static void
test_erlang_c (void)
{
  static const double cases[][2] = {
    { 1, 0.5 }, { 2, 1.9 }, { 14, 10 }, { 200, 190 }, { 200, 120 }
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const double c = cases[i][0], load = cases[i][1];
      const HwModel model = fixed (load, 1, (int) c, 0);
      g_autoptr (HwSolution) solution = solve (&model, &full);
      double blocked = 1;

      for (int k = 1; k <= c; k++)
        blocked = load * blocked / (k + load * blocked);

      const double delayed = blocked / (1 - load / c * (1 - blocked));

      assert_close (hw_distribution_at (solution->waiting, 0.1).tail,
                    delayed * exp (-(c - load) * 0.1), 1e-17, 1e-8);
      assert_exact (measure (solution, HW_MEASURE_MEAN_QUEUE), delayed * load / (c - load));
      assert_exact (measure (solution, HW_MEASURE_UTILIZATION), load / c);

      const HwModel no_room = fixed (load, 1, (int) c, (int) c);
      g_autoptr (HwSolution) lossy =
          hw_solve (&no_room, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);

      assert_exact (lossy->averages.p_loss, blocked);
      assert_exact (measure (lossy, HW_MEASURE_SOJOURN_P95), log (20));
    }
}

static void
test_pollaczek_khinchine (void)
{
  static const double cvs[] = { 0.1, 0.2, 0.33, 0.5, 0.7071, 0.99, 1.01, 1.2, 4 };

  for (gsize i = 0; i < G_N_ELEMENTS (cvs); i++)
    {
      HwModel model = fixed (0.6, 1, 1, 0);

      model.workload.service_cv = cvs[i];

      g_autoptr (HwSolution) solution = solve (&model, &full);

      assert_exact (solution->waiting->moments.mean, 0.6 * (1 + cvs[i] * cvs[i]) / (2 * 0.4));
      assert_exact (pow (solution->sojourn_moments.sd, 2),
                    pow (solution->waiting_moments.sd, 2) + cvs[i] * cvs[i]);
    }
}

/* From the tests of Octave's queueing package, pyworkforce's README, BuTools, and the first
 * application lesson of Marmote. */
static void
test_published (void)
{
  HwModel models[] = {
    fixed (40, 30, 3, 7),
    fixed (10.0 / 3, 1.0 / 3, 14, 0),
    fixed (0.8, 1, 1, 0),
    { WORKLOAD (3, 1), { 2, { 2, 6 }, { { 1.5 }, { 0.5 } }, 10, 0.2, 1 }, { { 6 }, { 5 } } }
  };

  models[2].workload.service_cv = 0.5;

  g_autoptr (HwSolution) octave = solve (&models[0], &full), workforce = solve (&models[1], &full);
  g_autoptr (HwSolution) butools = solve (&models[2], &full), marmote = solve (&models[3], &full);

  assert_close (octave->averages.p_empty, 0.255037, 5e-7, 0);
  assert_close (measure (octave, HW_MEASURE_SOJOURN_MEAN), 0.036517, 5e-7, 0);
  assert_exact (1 - workforce->waiting->atom, 0.1741319335950498);
  assert_exact (hw_distribution_at (workforce->waiting, 1.0 / 3).cdf, 0.8883500191794669);
  assert_exact (hw_distribution_at (butools->sojourn, 1).cdf, 0.149816670421);
  assert_exact (hw_distribution_at (butools->sojourn, 2).cdf, 0.389966600142);
  assert_close (marmote->averages.p_empty, 0.01773, 5e-6, 0);
  assert_close (marmote->averages.mean_n + measure (marmote, HW_MEASURE_MEAN_SERVERS), 7.85053,
                1e-5, 0); /* cut, not rounded */
}

/* Once in 10¹³ arrivals the queue turns slow, and a sojourn is then hundreds of times as long. */
static void
test_rare_long_sojourns (void)
{
  HwModel model = hw_model_simple (0.295, 0.6, 28, 28);

  model.pool.capacity = 88;
  hw_model_set_load (&model, 1, 1.4);
  model.workload.service_cv = 0.5;

  g_autoptr (HwSolution) usual = hw_solve (&model, HW_DETAIL_MOMENTS, HW_TOLERANCE, NULL, NULL);
  g_autoptr (HwSolution) deep = hw_solve (&model, HW_DETAIL_MOMENTS, 1e-22, NULL, NULL);

  assert_close (usual->sojourn_moments.sd, deep->sojourn_moments.sd, 0, 1e-9);
  assert_close (usual->waiting_moments.sd, deep->waiting_moments.sd, 0, 1e-9);
}

static HwModel
pool (int servers_n, int servers_h, int upper, int lower, double startup_cv)
{
  HwModel model = hw_model_simple (1.25, 0.625, upper, lower);

  model.pool.servers[0] = servers_n;
  model.pool.servers[1] = servers_h;
  model.pool.startup = 10;
  model.pool.startup_cv = startup_cv;
  return model;
}

/* The phases of a start-up are stepped together, in runs of several lengths. */
static void
test_startup_phases (void)
{
  for (int phases = 1; phases <= 11; phases++)
    {
      HwModel model = pool (1 + phases % 3, 2 + 2 * (phases % 3), 11, 3 + phases % 5,
                            1 / sqrt (phases - 0.3 * (phases % 2)));

      model.pool.capacity = 20;
      note_model (&model);

      g_autoptr (HwSolution) solution = solve (&model, &full);
      g_autoptr (BruteForce) brute = brute_force_new (&model);

      compare_delays (solution, brute);
    }
}

/* Most of these states are copies of others. Each must still be left as often as it is entered, but
 * for those at the cut, which miss the flow from beyond it. */
static void
test_long_stretches (void)
{
  for (int round = 0; round < 12; round++)
    {
      HwModel model = pool (round % 2 ? 4 : 1, round % 2 ? 8 : 1, 30 + 40 * round, 10, 0.5);

      model.workload.service_cv = round % 4 == 0 ? 0.6 : 1;
      model.pool.startup *= round % 3 == 2 ? 30 : round % 3;
      note_model (&model);

      g_autoptr (HwTruncation) balance = hw_truncation_new (&model, &full, NULL, NULL);
      const HwGenerator *generator = balance->generator;
      g_autofree double *in = g_new0 (double, generator->n_states),
                        *out = g_new0 (double, generator->n_states);

      for (int i = 0; i < generator->n_states; i++)
        for (int e = generator->first_edge[i]; e < generator->first_edge[i + 1]; e++)
          {
            const double flow =
                hw_wide_value (balance->probabilities[i]) * generator->edges[e].rate;

            out[i] += flow;
            in[generator->edges[e].to] += flow;
          }
      for (int i = 0; i < generator->first_state[generator->last_n]; i++)
        assert_close (in[i], out[i], 0, 1e-14);
    }
}

/* At its first try, this short chain leaves out too much. */
static void
test_second_try (void)
{
  HwModel model = pool (2, 2, 17, 14, 0.5);

  hw_model_set_load (&model, 0, 0.9);
  hw_model_set_load (&model, 1, 0.6);
  model.pool.startup = 30;
  model.pool.capacity = 42;

  g_autoptr (HwSolution) solution = solve (&model, &full);

  g_assert_cmpfloat (solution->sojourn->error_bound, <=, HW_TOLERANCE);
  g_assert_cmpfloat (solution->waiting->error_bound, <=, HW_TOLERANCE);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/general/brute-force", test_brute_force);
  g_test_add_func ("/general/little", test_little);
  g_test_add_func ("/general/agrees-with-tuned", test_agrees_with_tuned);
  g_test_add_func ("/general/erlang-c", test_erlang_c);
  g_test_add_func ("/general/pollaczek-khinchine", test_pollaczek_khinchine);
  g_test_add_func ("/general/published", test_published);
  g_test_add_func ("/general/rare-long-sojourns", test_rare_long_sojourns);
  g_test_add_func ("/general/startup-phases", test_startup_phases);
  g_test_add_func ("/general/long-stretches", test_long_stretches);
  g_test_add_func ("/general/second-try", test_second_try);
  return g_test_run ();
}
