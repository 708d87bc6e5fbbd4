/* The direct engine over time, and the share in time: against the other exact engine, closed forms,
 * and ensembles. */

#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "simulate/hw-ensemble-promise.h"
#include "simulate/hw-ensemble.h"
#include "solve/direct/hw-direct-promise.h"
#include "solve/direct/hw-direct-transient.h"
#include "support.h"

#define N_TIMES 4

typedef struct
{
  HwModel model;
  HwTraffic traffic;
  double times[N_TIMES];
} Case;

/* A surge and a lull, and in every other case a backlog. */
static void
draw_case (GRand *random, HwModel model, Case *drawn)
{
  const double gap = 1 / model.workload.lambda;
  const int backlog = g_rand_boolean (random) ? g_rand_int_range (random, 1, 20) : 0;

  if (model.pool.capacity == 0 && !hw_model_has_patience (&model))
    model.pool.capacity = model.policy.upper[hw_model_top (&model) - 1] + 15;
  *drawn = (Case){
    model,
    { { backlog > 0, backlog }, 0, 2, { { 5 * gap, 2 }, { 15 * gap, 0.7 } } },
    { 2 * gap, 10 * gap, 17 * gap, 30 * gap },
  };
  note_model (&model);
}

static HwTransientRequest
request_for (const Case *drawn)
{
  return (HwTransientRequest){ &drawn->traffic, drawn->times, N_TIMES, .with_clearing = TRUE };
}

static void
test_against_other_engine (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (71);

  for (int round = 0; round < scaled_rounds (32); round++)
    {
      Case drawn;

      draw_case (random, random_general_model (random, 3, 8), &drawn);

      const HwTransientRequest request = request_for (&drawn);
      g_autoptr (HwTransient) other = hw_solve_transient (&drawn.model, &request, NULL, NULL);
      g_autoptr (HwTransient) direct =
          hw_direct_solve_transient (&drawn.model, &request, NULL, NULL);

      for (gsize i = 0; i < N_TIMES; i++)
        for (HwInstantMeasure measure = 0; measure < HW_N_INSTANT_MEASURES; measure++)
          assert_exact (direct->instants[i].values[measure], other->instants[i].values[measure]);
      assert_exact (direct->peak.value, other->peak.value);
      if (isfinite (other->clearing.mean.value) && isfinite (direct->clearing.mean.value))
        {
          assert_inverted (direct->clearing.mean.value, other->clearing.mean.value);
          assert_inverted (direct->clearing.p95.value, other->clearing.p95.value);
        }
    }
}

/* With patience as long as a service, all leave at the same rate, as in M(t)/M/∞. */
static void
test_infinite_servers (void)
{
  HwModel model = { WORKLOAD (6, 1),
                    { 2, { 2, 5 }, { { 3 }, { 1.2 } }, 0, 1, 1 },
                    { { 6 }, { 3 } } };
  const HwTraffic traffic = { { TRUE, 40 }, 0, 1, { { 1, 3 } } };

  model.workload.patience = 1;

  g_autoptr (HwTransient) course = hw_solve_transient (
      &model, &(HwTransientRequest){ &traffic, (double[]){ 1, 1.5 }, 2 }, NULL, NULL);
  const double first = 6 + 34 * exp (-1);

  assert_exact (course->instants[0].values[HW_INSTANT_MEAN_N], first);
  assert_exact (course->instants[1].values[HW_INSTANT_MEAN_N], 18 + (first - 18) * exp (-0.5));
}

/* Without arrivals, 30 leave two servers after 29 exponential times of mean 1/2 and one of 1. */
static void
test_draining (void)
{
  HwModel model = { WORKLOAD (1, 1),
                    { 2, { 2, 2 }, { { 0.5 }, { 0.5 } }, 0, 0, 1 },
                    { { 1 }, { 1 }, TRUE } };
  const HwTraffic traffic = { { TRUE, 30 } };

  hw_model_move (&model, HW_PARAMETER_LAMBDA, 0, 0);

  g_autoptr (HwTransient) course = hw_solve_transient (
      &model, &(HwTransientRequest){ &traffic, (double[]){ 1, 40 }, 2, .with_clearing = TRUE },
      NULL, NULL);

  assert_exact (course->instants[0].values[HW_INSTANT_MEAN_N], 28);
  assert_inverted (course->clearing.mean.value, 15.5);
  assert_inverted (course->clearing.sd.value, sqrt (29 / 4.0 + 1));
}

static void
assert_covers (HwReading estimate, double truth, double slack)
{
  assert_close (estimate.value, truth, fmax (2.5 * estimate.error, slack), 0);
}

static void
test_against_ensemble (void)
{
  static const HwInstantMeasure measures[] = { HW_INSTANT_MEAN_N, HW_INSTANT_P_RAISED,
                                               HW_INSTANT_LOST, HW_INSTANT_ABANDONED };
  g_autoptr (GRand) random = g_rand_new_with_seed (72);
  int n_too_large = 0;

  for (int round = 0; round < scaled_rounds (16); round++)
    {
      Case drawn;

      draw_case (random, random_impatient_model (random, 3, 8), &drawn);

      const HwModel *model = &drawn.model;
      HwTransientRequest request = request_for (&drawn);

      request.with_clearing = FALSE;
      request.promise = (HwPromise){ 0.8, 4 / model->workload.lambda, (HwPromiseOn) (round % 2) };

      g_autoptr (HwTransient) exact = hw_direct_solve_transient (model, &request, NULL, NULL);
      g_autofree HwPromiseCourse *kept = hw_direct_solve_promise (model, &request, NULL, NULL);

      n_too_large += kept == NULL;
      if (kept == NULL)
        continue;
      request.customers = HW_BULK_CUSTOMERS;

      g_autoptr (HwTransient) runs = hw_ensemble_solve (model, &request, NULL, NULL);
      g_autofree HwPromiseCourse *seen = hw_ensemble_solve_promise (model, &request, NULL, NULL);

      for (gsize i = 0; i < N_TIMES; i++)
        {
          for (gsize m = 0; m < G_N_ELEMENTS (measures); m++)
            assert_covers (hw_transient_read (runs, i, measures[m]),
                           exact->instants[i].values[measures[m]], 2e-3);
          assert_covers (seen->instants[i].share, kept->instants[i].share.value, 2e-3);
        }
      assert_covers (seen->overall, kept->overall.value, 1e-4);
    }
  g_assert_cmpint (n_too_large, <=, scaled_rounds (16) / 4);
}

static void
test_steady_promise (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (73);

  for (int round = 0; round < scaled_rounds (24); round++)
    {
      Case drawn;

      draw_case (random, random_impatient_model (random, 3, 8), &drawn);
      drawn.traffic = (HwTraffic){ { FALSE } };

      HwTransientRequest request = request_for (&drawn);

      request.promise = (HwPromise){ 0.8, drawn.times[0], (HwPromiseOn) (round % 2) };

      g_autoptr (HwSolution) steady =
          hw_solve (&drawn.model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
      g_autofree HwPromiseCourse *course =
          hw_solve_promise_course (&drawn.model, &request, NULL, NULL);
      const double share = hw_solution_read_share (steady, request.promise).value;

      assert_exact (course->instants[N_TIMES - 1].share.value, share);
      assert_exact (course->overall.value, share);
    }
}

/* With Poisson arrivals and room for all, the share over the whole time is the mean of the shares
 * at each instant, weighted by the traffic. Simpson's rule takes it, between the corners at each
 * change and at the promised time before it. */
static void
test_overall_promise (void)
{
  enum
  {
    PER_UNIT = 32,
    N_INTERVALS = 12 * PER_UNIT
  };
  HwModel model = { WORKLOAD (3, 1),
                    { 2, { 2, 5 }, { { 1.5 }, { 0.6 } }, 0, 1, 1 },
                    { { 6 }, { 3 } } };
  const HwTraffic traffic = { { FALSE }, 0, 2, { { 4, 2.5 }, { 8, 0.5 } } };
  double times[N_INTERVALS + 1], in_time = 0;

  model.workload.patience = 4;
  for (int i = 0; i <= N_INTERVALS; i++)
    times[i] = (double) i / PER_UNIT;

  HwTransientRequest request = { &traffic, times, N_INTERVALS + 1, .promise = { 0.8, 2 } };
  g_autofree HwPromiseCourse *fine = hw_solve_promise_course (&model, &request, NULL, NULL);

  request.times = &times[N_INTERVALS];
  request.n_times = 1;

  g_autofree HwPromiseCourse *coarse = hw_solve_promise_course (&model, &request, NULL, NULL);

  for (int i = 0; i < N_INTERVALS; i += 2)
    in_time += hw_traffic_piece_at (&traffic, times[i + 1]).factor / (3 * PER_UNIT)
               * (fine->instants[i].share.value + 4 * fine->instants[i + 1].share.value
                  + fine->instants[i + 2].share.value);
  assert_close (coarse->overall.value, in_time / (4 * (1 + 2.5 + 0.5)), 1e-6, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/direct-transient/against-other-engine", test_against_other_engine);
  g_test_add_func ("/direct-transient/infinite-servers", test_infinite_servers);
  g_test_add_func ("/direct-transient/draining", test_draining);
  g_test_add_func ("/direct-transient/against-ensemble", test_against_ensemble);
  g_test_add_func ("/direct-transient/steady-promise", test_steady_promise);
  g_test_add_func ("/direct-transient/overall-promise", test_overall_promise);
  return g_test_run ();
}
