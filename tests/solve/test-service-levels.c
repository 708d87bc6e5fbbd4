/* Patience, bursts, an arrival CV and levels without servers: against published values, closed
 * forms, and the simulator. */

#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "result/hw-measure.h"
#include "simulate/hw-estimator.h"
#include "support.h"

static HwModel
fixed_pool (double lambda, double mu, int servers)
{
  HwModel model = hw_model_simple (0.5, 0.5, 1, 1);

  model.workload.lambda = lambda;
  model.pool.servers[0] = servers;
  hw_model_set_rate (&model, 0, mu);
  return hw_model_fixed_at (&model, 0);
}

static HwSolution *
solve (const HwModel *model)
{
  HwSolution *solution = hw_solve (model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);

  note_model (model);
  g_assert_true (hw_model_validate (model, NULL, NULL));
  g_assert_false (hw_solution_is_estimate (solution));
  return solution;
}

static double
answered_within (const HwSolution *solution, double t)
{
  return hw_solution_read_share (solution, (HwPromise){ 0.8, t, HW_ON_WAIT }).value;
}

/* From the README and the tests of pyworkforce. */
static void
test_erlang_c_and_a (void)
{
  HwModel model = fixed_pool (10 / 3.0, 1 / 3.0, 14);
  g_autoptr (HwSolution) patient = solve (&model);

  assert_exact (answered_within (patient, 0), 1 - 0.1741319335950498);
  assert_exact (answered_within (patient, 1 / 3.0), 0.8883500191794669);
  model.workload.patience = 5;

  g_autoptr (HwSolution) impatient = solve (&model);

  assert_close (answered_within (impatient, 0), 1 - 0.14526, 5e-6, 0);
  assert_close (impatient->averages.p_abandon, 0.013984, 5e-7, 0);
  assert_close (answered_within (impatient, 1 / 3.0), 0.916792, 5e-7, 0);
}

/* With patience as long as a service, N is that of M/M/∞, however many servers there are. */
static void
test_infinite_servers (void)
{
  HwModel model = fixed_pool (1900, 1, 1850);

  model.workload.patience = 1;

  g_autoptr (HwSolution) solution = hw_solve_averages (&model);

  assert_exact (solution->averages.mean_n, 1900);
  assert_exact (solution->sd_n, sqrt (1900));
}

/* MMPP/M/2 with the rates 2.3 and 0.6, left at 0.2 and 0.1. From the tests of the LINE solver. */
static void
test_mmpp (void)
{
  HwModel model = fixed_pool ((2.3 + 2 * 0.6) / 3, 1, 2);

  model.workload.burst_factor = 2.3 / 0.6;
  model.workload.burst_share = 1 / 3.0;
  model.workload.burst_time = 5;

  g_autoptr (HwSolution) solution = solve (&model);

  assert_exact (solution->averages.mean_n, 3.12185039);
  assert_exact (solution->waiting_moments.mean, 1.67587177);
}

/* In E₄/M/1, arrivals find a geometric number, whose ratio solves σ = A*(μ − μσ). */
static void
test_renewal_arrivals (void)
{
  HwModel model = fixed_pool (0.7, 1, 1);
  double sigma = 0;

  for (int i = 0; i < 2000; i++)
    sigma = pow (2.8 / (2.8 + 1 - sigma), 4);
  model.workload.arrival_cv = 0.5;

  g_autoptr (HwSolution) solution = solve (&model);

  assert_exact (hw_solution_total (solution, 0), 0.3);
  assert_exact (hw_solution_found (solution, 3), (1 - sigma) * pow (sigma, 3));
  assert_exact (answered_within (solution, 2), 1 - sigma * exp (-2 * (1 - sigma)));
}

/* The sojourn is that of M/M/1, and an independent set-up time. */
static void
test_set_up (void)
{
  HwModel model = hw_model_simple (0.6, 0.6, 0, 1);

  model.workload.lambda = 0.6;
  model.pool.startup = 2;
  model.pool.startup_cv = 1;
  hw_model_move (&model, HW_PARAMETER_SERVERS, 0, 0);

  g_autoptr (HwSolution) solution = solve (&model);

  assert_exact (solution->sojourn_moments.mean, 4.5);
  assert_exact (hw_distribution_at (solution->sojourn, 3).tail, 5 * exp (-1.2) - 4 * exp (-1.5));
}

static void
test_light_load (void)
{
  const HwModel model = fixed_pool (1e-6, 1, 1);
  g_autoptr (HwSolution) solution = solve (&model);

  assert_close (solution->averages.mean_n, 1e-6 / (1 - 1e-6), 0, 1e-9);
  assert_exact (hw_distribution_at (solution->sojourn, 2).tail, exp (-2 * (1 - 1e-6)));
}

/* Next to their neutral values, the new parameters take another engine to the same answer. */
static void
test_neutral_limits (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (61);

  for (int round = 0; round < scaled_rounds (24); round++)
    {
      HwModel model = random_general_model (random, 3, 8);

      model.pool.capacity = model.policy.upper[hw_model_top (&model) - 1] + 15;

      g_autoptr (HwSolution) usual = solve (&model);

      model.workload.patience = round % 3 == 0 ? 1e14 / model.workload.lambda : 0;
      model.workload.burst_factor = round % 3 == 1 ? 1 + 1e-9 : 1;
      model.workload.arrival_cv = round % 3 == 2 ? 1 + 1e-12 : 1;

      g_autoptr (HwSolution) near = solve (&model);
      const double t = usual->sojourn_moments.mean;

      g_assert_cmpstr (near->engine, !=, usual->engine);
      assert_exact (near->averages.mean_n, usual->averages.mean_n);
      assert_exact (near->averages.p_loss, usual->averages.p_loss);
      assert_exact (answered_within (near, t), answered_within (usual, t));
      assert_exact (hw_distribution_at (near->sojourn, t).pdf,
                    hw_distribution_at (usual->sojourn, t).pdf);
    }
}

/* Every arrival is lost, gives up or finishes; those in the line give up at the rate 1/patience;
 * and without patience, Little's law holds for those admitted. */
static void
test_conservation (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (62);

  for (int round = 0; round < scaled_rounds (40); round++)
    {
      HwModel model = random_impatient_model (random, 3, 8);

      if (!hw_model_has_patience (&model))
        model.pool.capacity = model.policy.upper[hw_model_top (&model) - 1] + 15;

      g_autoptr (HwSolution) solution = solve (&model);
      const HwAverages *averages = &solution->averages;
      const double lambda = model.workload.lambda, admitted = 1 - averages->p_loss;

      assert_exact (hw_measure_value (HW_MEASURE_THROUGHPUT, solution, NULL) / lambda,
                    admitted - averages->p_abandon);
      assert_exact (solution->sojourn->censored * admitted, averages->p_abandon);
      if (hw_model_has_patience (&model))
        assert_exact (averages->mean_queue, lambda * averages->p_abandon * model.workload.patience);
      else
        assert_exact (averages->mean_n, lambda * admitted * solution->sojourn_moments.mean);
    }
}

static void
test_against_simulator (void)
{
  static const HwMeasure measures[] = {
    HW_MEASURE_MEAN_N,       HW_MEASURE_P_LOSS,           HW_MEASURE_P_ABANDON,
    HW_MEASURE_SOJOURN_MEAN, HW_MEASURE_WAITING_MEAN,     HW_MEASURE_WAITING_P_ZERO,
    HW_MEASURE_COST_TOTAL,   HW_MEASURE_PROMISE_ACHIEVED, HW_MEASURE_MEAN_SERVERS_PAID,
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (63);
  const HwCosts costs = { { 1, 2, 3 }, 5, 6, 7, 8 };

  for (guint32 round = 0; round < (guint32) scaled_rounds (32); round++)
    {
      HwModel model = random_impatient_model (random, 3, 8);

      if (!hw_model_has_patience (&model))
        model.pool.capacity = model.policy.upper[hw_model_top (&model) - 1] + 15;

      g_autoptr (HwSolution) exact = solve (&model);
      g_autoptr (HwSolution) run =
          hw_estimator_run (&model, &(HwRequest){ .customers = 300000 }, round, NULL, NULL);
      const HwPromise promise = { 0.8, exact->sojourn_moments.mean, (HwPromiseOn) (round % 2) };
      const HwTerms terms = { &costs, &promise };

      /* A run may then see nobody served. */
      if (exact->averages.p_abandon > 0.99)
        continue;

      for (gsize i = 0; i < G_N_ELEMENTS (measures); i++)
        {
          const HwReading reading = hw_measure_read (measures[i], run, &terms);

          assert_close (reading.value, hw_measure_value (measures[i], exact, &terms),
                        fmax (2.5 * reading.error, 1e-4), 0);
        }
    }
}

/* With constant patience τ, M/M/1 loses (1 − ρ)·ρ·e/(1 − ρ²·e), where e = exp(−τ·(μ − λ)). */
static void
test_constant_patience (void)
{
  HwModel model = fixed_pool (0.8, 1, 1);
  const double e = exp (-2 * 0.2);

  model.workload.patience = 2;
  model.workload.patience_cv = 0;

  g_autoptr (HwSolution) run =
      hw_solve_for (&model, &(HwRequest){ .customers = 400000 }, NULL, NULL);
  const HwReading lost = hw_measure_read (HW_MEASURE_P_ABANDON, run, NULL);

  g_assert_true (lost.estimated);
  assert_close (lost.value, 0.2 * 0.8 * e / (1 - 0.64 * e), 2 * lost.error, 0);
  g_assert_cmpfloat (hw_distribution_quantile (run->waiting, 0.999), <=, 2);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/service-levels/erlang-c-and-a", test_erlang_c_and_a);
  g_test_add_func ("/service-levels/infinite-servers", test_infinite_servers);
  g_test_add_func ("/service-levels/mmpp", test_mmpp);
  g_test_add_func ("/service-levels/renewal-arrivals", test_renewal_arrivals);
  g_test_add_func ("/service-levels/set-up", test_set_up);
  g_test_add_func ("/service-levels/light-load", test_light_load);
  g_test_add_func ("/service-levels/neutral-limits", test_neutral_limits);
  g_test_add_func ("/service-levels/conservation", test_conservation);
  g_test_add_func ("/service-levels/against-simulator", test_against_simulator);
  g_test_add_func ("/service-levels/constant-patience", test_constant_patience);
  return g_test_run ();
}
