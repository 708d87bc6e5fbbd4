/* Simulated answers, against exact ones. */

#include <math.h>

#include "engine/hw-solve.h"
#include "result/hw-measure.h"
#include "simulate/hw-estimator.h"
#include "solve/direct/hw-ctmc-value.h"
#include "support.h"

static const HwCosts costs = { { 1, 2, 3 }, 5, 6, 7, 8 };

static HwSolution *
simulate (const HwModel *model, guint64 customers, guint32 seed)
{
  return hw_estimator_run (model, &(HwRequest){ .customers = customers }, seed, NULL, NULL);
}

static gboolean
covers (HwReading reading, double truth)
{
  return reading.estimated && hw_reading_low (reading) <= truth
         && truth <= hw_reading_high (reading);
}

/* Of 200 honest intervals, fewer than 176 cover with a probability of 10^−5. */
static void
test_coverage (gconstpointer data)
{
  const HwModel *model = data;
  g_autoptr (HwSolution) exact =
      hw_solve (model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  const HwPoint truth = hw_distribution_at (exact->sojourn, exact->sojourn_moments.mean);
  int covered[HW_N_MEASURES + 3] = { 0 }, total = 0, count = 0;

  g_assert_false (hw_solution_is_estimate (exact));
  for (guint32 seed = 1; seed <= 200; seed++)
    {
      g_autoptr (HwSolution) run = simulate (model, 40000, seed);
      const HwPoint point = hw_distribution_at (run->sojourn, truth.t);

      for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
        if (hw_measure_matters (measure, model))
          covered[measure] +=
              covers (hw_measure_read (measure, run, &(HwTerms){ &costs, &(HwPromise){ 0 } }),
                      hw_measure_value (measure, exact, &(HwTerms){ &costs, &(HwPromise){ 0 } }));
      covered[HW_N_MEASURES] += covers (hw_point_cdf (point), truth.cdf);
      covered[HW_N_MEASURES + 1] += covers (hw_point_pdf (point), truth.pdf);
      covered[HW_N_MEASURES + 2] +=
          covers (hw_solution_read_total (run, 4), hw_solution_total (exact, 4));
    }

  for (int i = 0; i < HW_N_MEASURES + 3; i++)
    if (i >= HW_N_MEASURES || hw_measure_matters (i, model))
      {
        g_test_message ("%s: %d", i < HW_N_MEASURES ? hw_measure_key (i) : "point", covered[i]);
        g_assert_cmpint (covered[i], >=, 176);
        total += covered[i];
        count += 200;
      }
  g_test_message ("all: %.1f%%", 100.0 * total / count);
  assert_close ((double) total / count, 0.95, 0.02, 0);
}

static void
test_random_models (void)
{
  static const HwMeasure measures[] = { HW_MEASURE_MEAN_QUEUE, HW_MEASURE_SOJOURN_P95,
                                        HW_MEASURE_WAITING_MEAN, HW_MEASURE_UTILIZATION,
                                        HW_MEASURE_COST_TOTAL };
  g_autoptr (GRand) random = g_rand_new_with_seed (24);

  for (guint32 round = 0; round < 30; round++)
    {
      const HwModel model = random_general_model (random, 3, 12);
      g_autoptr (HwSolution) exact =
          hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
      g_autoptr (HwSolution) run = simulate (&model, 150000, round);

      note_model (&model);
      for (gsize i = 0; i < G_N_ELEMENTS (measures); i++)
        {
          const HwReading reading =
              hw_measure_read (measures[i], run, &(HwTerms){ &costs, &(HwPromise){ 0 } });

          assert_close (
              reading.value,
              hw_measure_value (measures[i], exact, &(HwTerms){ &costs, &(HwPromise){ 0 } }),
              fmax (2.5 * reading.error, 1e-4), 0);
        }
    }
}

/* M/D/1 has Pollaczek and Khinchine's mean, and those who do not wait take exactly the service. */
static void
test_constant_service (void)
{
  HwModel model = PLAIN_MODEL (0.6, 0.6, 0.6, 1, 1, 0);

  model.workload.service_cv = 0;

  g_autoptr (HwSolution) run =
      hw_solve_for (&model, &(HwRequest){ .customers = 400000 }, NULL, NULL);

  g_assert_true (covers (hw_measure_read (HW_MEASURE_WAITING_MEAN, run, NULL), 0.75));
  g_assert_cmpint (run->sojourn->n_spikes, ==, 1);
  g_assert_cmpfloat (run->sojourn->spikes[0].t, ==, 1);
  g_assert_true (covers (hw_point_cdf (hw_distribution_at (run->sojourn, 1)), 0.4));
  g_assert_cmpfloat (hw_distribution_at (run->sojourn, 0.9995).cdf, ==, 0);
  g_assert_cmpfloat (hw_distribution_quantile (run->sojourn, 0.3), ==, 1);
  assert_close (hw_distribution_at (run->sojourn, 1.5).pdf, 0.4 * 0.6 * exp (0.3), 0, 0.03);
}

/* Erlang's loss formula holds for any service time, and so checks several servers with phases. */
static void
test_insensitive (void)
{
  static const double cvs[] = { 0, 0.3, 0.6, 2 };

  for (gsize i = 0; i < G_N_ELEMENTS (cvs); i++)
    {
      const HwModel model = { WORKLOAD (2, cvs[i]),
                              { 2, { 3, 1 }, { { 2.0 / 3 }, { 1 } }, 3 },
                              { { 1 }, { 1 }, TRUE } };
      g_autoptr (HwSolution) run = hw_solve_averages (&model);
      const HwReading lost = hw_measure_read (HW_MEASURE_P_LOSS, run, NULL);

      assert_close (lost.value, 4.0 / 19, 2 * lost.error, 0);
      assert_close (run->sojourn_moments.sd, cvs[i], 1e-6, 0.04);
    }
}

static void
test_doubts (void)
{
  HwModel model = PLAIN_MODEL (1, 1.2, 0.6, 10, 5, 1000);

  model.workload.service_cv = 0;

  g_autoptr (HwSolution) easy = simulate (&model, 200000, 1);

  g_assert_false (easy->too_short);
  g_assert_true (isnan (hw_measure_read (HW_MEASURE_P_LOSS, easy, NULL).error));

  model.pool.startup = 1e6;

  g_autoptr (HwSolution) slow = simulate (&model, 200000, 1);

  g_assert_true (slow->too_short);
}

/* What a run has not seen is no certainty. */
static void
test_never_raised (void)
{
  HwModel model = hw_model_simple (0.1, 0.05, 50, 25);

  model.workload.service_cv = 0;

  g_autoptr (HwSolution) solution = hw_solve_averages (&model);
  g_autofree char *text = hw_measure_text (HW_MEASURE_TIME_RAISED, solution, NULL, "");

  g_assert_cmpstr (text, ==, "≈\u00a00%");
}

/* One switch in millions of arrivals makes the deviation of N 24.68, not 8.9. With a start-up that
 * is over at once, there is nothing to miss. */
static void
test_unmet_switch (void)
{
  HwModel model = hw_model_simple (1, 1, 155, 36);

  model.workload.lambda = 78.5;
  model.pool.servers[0] = 51;
  model.pool.servers[1] = 128;
  model.workload.service_cv = 1.0001;
  hw_model_set_common_rate (&model, 1);
  for (int is_slow = 0; is_slow < 2; is_slow++)
    {
      model.pool.startup = is_slow ? 100 : 0;

      g_autoptr (HwSolution) run =
          hw_solve_for (&model, &(HwRequest){ .customers = 1 << 19 }, NULL, NULL);

      g_assert_cmpfloat (run->sd_n, <, 10);
      g_assert_cmpint (run->too_short, ==, is_slow);
    }
}

/* In M/M/1, one more customer who finds n adds (n + 1) / (μ − λ) to ∫ N dt. */
static void
test_marginal_costs (void)
{
  const HwModel model = PLAIN_MODEL (2, 0.5, 0.5, 5, 3, 0);
  g_autofree HwMarginalCosts *costs_of = hw_ctmc_marginal_costs (&model, 1e7, NULL, NULL);

  for (int n = 0; n < 12; n++)
    assert_close (hw_marginal_cost (costs_of, hw_regime (n > 4, FALSE, FALSE), n).customers,
                  (n + 1) / 2.0, 0, 1e-4);
}

/* The intervals still hold the truth, and that of the mean number is far narrower. */
static void
test_controls (void)
{
  static const HwMeasure measures[] = { HW_MEASURE_MEAN_N, HW_MEASURE_SOJOURN_P95,
                                        HW_MEASURE_WAITING_MEAN, HW_MEASURE_MEAN_SERVERS_PAID,
                                        HW_MEASURE_SWITCH_RATE };
  HwModel model = { WORKLOAD (5, 1),
                    { 2, { 4, 8 }, { { 1.25 }, { 0.625 } }, 0, 2, 0.5 },
                    { { 12 }, { 6 } } };
  const int n_rounds = 4 * scaled_rounds (20);
  double widths[2] = { 0 };
  int covered = 0;

  for (int round = 0; round < n_rounds; round++)
    {
      model.workload.burst_factor = 1 + round % 2;
      model.workload.burst_time = 1;

      g_autofree HwMarginalCosts *marginal = hw_ctmc_marginal_costs (&model, 1000, NULL, NULL);
      const HwRequest request = { .customers = 60000, .uses_controls = TRUE, marginal };
      g_autoptr (HwSolution) exact =
          hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL),
                             run = hw_estimator_run (&model, &request, (guint32) round, NULL, NULL),
                             plain = simulate (&model, request.customers, (guint32) round);

      for (gsize i = 0; i < G_N_ELEMENTS (measures); i++)
        covered += covers (hw_measure_read (measures[i], run, NULL),
                           hw_measure_value (measures[i], exact, NULL));
      widths[0] += hw_measure_read (HW_MEASURE_MEAN_N, plain, NULL).error;
      widths[1] += hw_measure_read (HW_MEASURE_MEAN_N, run, NULL).error;
    }
  g_test_message ("%d of %d; %.2f as wide", covered, 5 * n_rounds, widths[1] / widths[0]);
  g_assert_cmpfloat (covered, >, 5 * (0.95 * n_rounds - 3 * sqrt (0.05 * n_rounds)));
  g_assert_cmpfloat (widths[1], <, 0.8 * widths[0]);
}

static void
test_clockwork (void)
{
  HwModel model = PLAIN_MODEL (0.7, 0.9, 0.6, 10, 5, 0);

  model.workload.service_cv = model.workload.arrival_cv = 0;

  g_autoptr (HwSolution) run = simulate (&model, 1000000, 1);

  g_assert_false (run->too_short);
}

/* From some 40 to 700 switches in a run, which are too few for controls. Unless a run
 * says that it is too short, its intervals must hold. */
static void
test_rare_switches (void)
{
  static const HwMeasure measures[] = { HW_MEASURE_MEAN_N, HW_MEASURE_MEAN_SERVERS_PAID,
                                        HW_MEASURE_SWITCH_RATE };
  int covered = 0, count = 0;

  for (int round = 0; round < 4 * scaled_rounds (30); round++)
    {
      const HwModel model = { WORKLOAD (5, 1),
                              { 2, { 6, 10 }, { { 5.0 / 6 }, { 0.5 } }, 0, 8, 0.5 },
                              { { 14 + 5 * (round % 4) }, { 4 } } };
      g_autofree HwMarginalCosts *marginal = hw_ctmc_marginal_costs (&model, 1000, NULL, NULL);
      const HwRequest request = { .customers = 150000, .uses_controls = TRUE, marginal };
      g_autoptr (HwSolution) exact = hw_solve_averages (&model),
                             run = hw_estimator_run (&model, &request, (guint32) round, NULL, NULL);

      for (gsize i = 0; i < G_N_ELEMENTS (measures) && !run->too_short; i++, count++)
        covered += covers (hw_measure_read (measures[i], run, NULL),
                           hw_measure_value (measures[i], exact, NULL));
      if (round < 4)
        g_test_message ("%.0f switches", exact->averages.switch_rate * 30000);
    }
  g_test_message ("%d of %d", covered, count);
  g_assert_cmpint (count, >, 0);
  g_assert_cmpfloat (covered, >, 0.95 * count - 3 * sqrt (3 * 0.05 * count));
}

int
main (int argc, char **argv)
{
  static const HwModel pool = { WORKLOAD (3, 1),
                                { 2, { 2, 6 }, { { 1.5 }, { 0.5 } }, 12, 0.5, 0.5 },
                                { { 6 }, { 5 } } };
  static const HwModel phases = { WORKLOAD (1, 0.6),
                                  { 2, { 1, 1 }, { { 1.1 }, { 0.6 } }, 0, 2, 1.3 },
                                  { { 6 }, { 3 } } };

  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/estimator/coverage/servers", &pool, test_coverage);
  g_test_add_data_func ("/estimator/coverage/phases", &phases, test_coverage);
  g_test_add_func ("/estimator/random-models", test_random_models);
  g_test_add_func ("/estimator/constant-service", test_constant_service);
  g_test_add_func ("/estimator/insensitive", test_insensitive);
  g_test_add_func ("/estimator/doubts", test_doubts);
  g_test_add_func ("/estimator/never-raised", test_never_raised);
  g_test_add_func ("/estimator/unmet-switch", test_unmet_switch);
  g_test_add_func ("/estimator/marginal-costs", test_marginal_costs);
  g_test_add_func ("/estimator/controls", test_controls);
  g_test_add_func ("/estimator/clockwork", test_clockwork);
  g_test_add_func ("/estimator/rare-switches", test_rare_switches);
  return g_test_run ();
}
