/* The simulator and the solver against each other. */

#include <math.h>

#include "engine/hw-solve.h"
#include "simulate/hw-tally.h"
#include "support.h"

static const HwModel models[] = {
  PLAIN_MODEL (1, 1.2, 0.6, 10, 5, 0),
  { WORKLOAD (2.5, 1),
    { 3, { 1, 1, 1 }, { { 1.5 }, { 1.1 }, { 0.7 } }, 14, 0, HW_DEFAULT_STARTUP_CV },
    { { 6, 10 }, { 2, 5 } } },
};

static void
test_coverage (gconstpointer data)
{
  g_autoptr (HwSolution) solution = hw_solve_averages (data);
  int covered[HW_N_MEASURES] = { 0 };
  int n_short = 0;

  for (guint32 seed = 0; seed < 200; seed++)
    {
      g_autoptr (HwTally) tally = hw_tally_run (data, 40000, seed, NULL, NULL);

      n_short += hw_tally_is_too_short (tally);
      for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
        if (hw_tally_can_estimate (measure))
          {
            const HwEstimate estimate = hw_tally_estimate (tally, measure);
            const double exact = hw_measure_value (measure, solution, NULL);

            covered[measure] += estimate.low <= exact && exact <= estimate.high;
          }
    }

  /* 190 is expected, with a deviation of 3. */
  g_assert_cmpint (n_short, <, 10);
  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_tally_can_estimate (measure) && hw_measure_matters (measure, data))
      {
        g_test_message ("%s: %d of 200", hw_measure_key (measure), covered[measure]);
        g_assert_cmpint (covered[measure], >=, 181);
        g_assert_cmpint (covered[measure], <=, 198);
      }
}

/* Pearson's test on 20 bins of equal exact probability. Only every 100th customer counts, so that
 * the sample is as good as independent. */
static void
test_distribution (gconstpointer data)
{
  enum
  {
    BINS = 20,
    SAMPLES = 20000,
    THINNING = 100
  };
  g_autoptr (HwSolution) solution =
      hw_solve (data, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  g_autoptr (HwSimulator) simulator = hw_simulator_new (data, 7);
  const double expected = (double) SAMPLES / BINS;
  int counts[BINS] = { 0 };
  double statistic = 0;

  for (int departed = 0; departed < SAMPLES * THINNING;)
    {
      const HwEvent event = hw_simulator_step (simulator);

      if (event.kind == HW_EVENT_DEPARTURE && ++departed % THINNING == 0)
        counts[(int) (BINS * hw_distribution_at (solution->sojourn, event.sojourn).cdf)]++;
    }
  for (int i = 0; i < BINS; i++)
    statistic += pow (counts[i] - expected, 2) / expected;
  g_assert_cmpfloat (statistic, <, 43.8); /* 99.9% of χ² with 19 degrees of freedom */
}

static double
mean_sojourn (guint32 seed)
{
  g_autoptr (HwTally) tally = hw_tally_run (&models[1], 5000, seed, NULL, NULL);

  return hw_tally_estimate (tally, HW_MEASURE_SOJOURN_MEAN).estimate;
}

static void
test_seed (void)
{
  g_assert_cmpfloat (mean_sojourn (1), ==, mean_sojourn (1));
  g_assert_cmpfloat (mean_sojourn (1), !=, mean_sojourn (2));
}

static void
test_too_short (void)
{
  const HwModel slow = hw_model_simple (1.2, 0.99, 10, 5);

  for (guint32 seed = 0; seed < 20; seed++)
    {
      g_autoptr (HwTally) few = hw_tally_run (&models[0], 10 + 40 * seed, seed, NULL, NULL);
      g_autoptr (HwTally) correlated = hw_tally_run (&slow, 50000, seed, NULL, NULL);

      g_assert_true (hw_tally_is_too_short (few));
      g_assert_true (hw_tally_is_too_short (correlated));
    }
}

/* A burst behind a customer in service must bring that same service's end nearer. */
static void
test_rate_changes_in_service (void)
{
  const HwModel model = PLAIN_MODEL (1e-9, 0.02, 0.01, 3, 1, 0);
  g_autoptr (HwSimulator) simulator = hw_simulator_new (&model, 3);

  hw_simulator_inject (simulator);

  const double slow = hw_simulator_state (simulator).next_event;

  hw_simulator_wait_until (simulator, slow / 2);

  g_autofree double *done = hw_simulator_progress (simulator);

  assert_exact (done[0], 0.5);
  for (int i = 0; i < 3; i++)
    hw_simulator_inject (simulator);

  const HwEvent event = hw_simulator_step (simulator);

  g_assert_cmpint (event.kind, ==, HW_EVENT_DEPARTURE);
  assert_exact (event.sojourn, 0.75 * slow);
}

static int
unseen_level (HwModel model, guint64 n_customers)
{
  g_autoptr (HwSolution) exact = hw_solve_averages (&model);
  g_autoptr (HwTally) tally = hw_tally_run (&model, n_customers, 1, NULL, NULL);

  return hw_tally_find_unseen_level (tally, exact);
}

static void
test_unseen_level (void)
{
  const HwModel trap = PLAIN_MODEL (1, 0.5, 2, 25, 5, 60);
  g_autoptr (HwTally) tally = hw_tally_run (&trap, 100000, 1, NULL, NULL);

  g_assert_cmpint (unseen_level (trap, 100000), ==, 1);
  g_assert_cmpint (unseen_level ((HwModel) PLAIN_MODEL (1, 0.8, 1.25, 40, 38, 78), 30000), >=, 0);
  g_assert_cmpint (unseen_level (models[0], 100000), ==, -1);
  g_assert_cmpint (unseen_level (hw_model_simple (0.5, 0.3, 50, 20), 100000), ==,
                   -1); /* never needed */
  g_assert_cmpint (unseen_level ((HwModel) PLAIN_MODEL (1, 3, 2, 5, 2, 60), 100000), ==,
                   -1); /* never left */

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_tally_can_estimate (measure) && measure != HW_MEASURE_P_ABANDON)
      g_assert_false (hw_tally_estimate (tally, measure).low
                      == hw_tally_estimate (tally, measure).high);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/simulator/coverage/two-levels", &models[0], test_coverage);
  g_test_add_data_func ("/simulator/coverage/three-levels", &models[1], test_coverage);
  g_test_add_data_func ("/simulator/distribution/two-levels", &models[0], test_distribution);
  g_test_add_data_func ("/simulator/distribution/three-levels", &models[1], test_distribution);
  g_test_add_func ("/simulator/seed", test_seed);
  g_test_add_func ("/simulator/too-short", test_too_short);
  g_test_add_func ("/simulator/rate-changes-in-service", test_rate_changes_in_service);
  g_test_add_func ("/simulator/unseen-level", test_unseen_level);
  return g_test_run ();
}
