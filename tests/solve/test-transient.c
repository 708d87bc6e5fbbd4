/* The transient, against a Taylor series of the forward equations, closed forms and simulation. */

#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "simulate/hw-ensemble.h"
#include "simulate/hw-estimator.h"
#include "solve/stationary/hw-generator.h"
#include "support.h"

#define N_TIMES 4

static HwTransient *
solve (const HwModel *model, const HwTraffic *traffic, const double *times, gsize n_times)
{
  g_autoptr (GError) error = NULL;
  HwTransient *course = hw_solve_transient (
      model, &(HwTransientRequest){ traffic, times, n_times, TRUE, TRUE }, NULL, &error);

  note_model (model);
  g_assert_no_error (error);

  g_assert_nonnull (course);
  g_assert_cmpint (course->n_runs, ==, 0);
  return course;
}

/* Every state up to a wall, with a Taylor series in small steps. */
typedef struct
{
  HwGenerator *generator;
  double *p;
} Chain;

static void
differentiate (const Chain *chain, double factor, const double *p, double *change)
{
  const HwGenerator *generator = chain->generator;

  memset (change, 0, (gsize) generator->n_states * sizeof (double));
  for (int i = 0; i < generator->n_states; i++)
    for (const HwEdge *edge = generator->edges + generator->first_edge[i];
         edge < generator->edges + generator->first_edge[i + 1]; edge++)
      {
        const double flow = p[i] * edge->rate * (edge->kind == HW_MOVE_ARRIVAL ? factor : 1);

        change[i] -= flow;
        change[edge->to] += flow;
      }
}

static void
integrate (Chain *chain, double factor, double arrivals)
{
  const HwGenerator *generator = chain->generator;
  g_autofree double *term = g_new0 (double, generator->n_states),
                    *next = g_new0 (double, generator->n_states);
  double fastest = factor;

  for (int e = 0; e < generator->first_edge[generator->n_states]; e++)
    fastest = MAX (fastest, generator->edges[e].rate);
  for (int n_steps = (int) ceil (fastest * arrivals), step = 0; step < n_steps; step++)
    {
      memcpy (term, chain->p, (gsize) generator->n_states * sizeof (double));
      for (int k = 1; k < 36; k++)
        {
          differentiate (chain, factor, term, next);
          for (int i = 0; i < generator->n_states; i++)
            chain->p[i] += term[i] = next[i] * arrivals / n_steps / k;
        }
    }
}

/* A backlog is that many arrivals, with no time between them. */
static void
admit (Chain *chain)
{
  const HwGenerator *generator = chain->generator;
  g_autofree double *before = chain->p;

  chain->p = g_new0 (double, generator->n_states);
  for (int i = 0; i < generator->n_states; i++)
    {
      chain->p[i] += generator->states[i].n == generator->rules.model.pool.capacity ? before[i] : 0;
      for (int e = generator->first_edge[i]; e < generator->first_edge[i + 1]; e++)
        if (generator->edges[e].kind == HW_MOVE_ARRIVAL)
          chain->p[generator->edges[e].to] += before[i] * generator->edges[e].rate;
    }
}

static void
compare (const HwInstant *instant, const Chain *chain)
{
  const HwGenerator *generator = chain->generator;
  HwAverages sums = { 0 };
  double squares = 0, below[2] = { 0, 0 }, bars = 0;

  for (int i = 0; i < generator->n_states; i++)
    {
      const int n = generator->states[i].n;

      hw_generator_add_state (generator, i, chain->p[i], &sums);
      squares += chain->p[i] * pow (n - instant->values[HW_INSTANT_MEAN_N], 2);
      below[0] += n < instant->values[HW_INSTANT_N_P95] ? chain->p[i] : 0;
      below[1] += n <= instant->values[HW_INSTANT_N_P95] ? chain->p[i] : 0;
      sums.p_empty += n == 0 ? chain->p[i] : 0;
    }
  assert_exact (instant->values[HW_INSTANT_MEAN_N], sums.mean_n);
  assert_exact (pow (instant->values[HW_INSTANT_SD_N], 2), squares);
  assert_exact (instant->values[HW_INSTANT_P_EMPTY], sums.p_empty);
  assert_exact (instant->values[HW_INSTANT_P_RAISED], 1 - sums.time_share[0]);
  assert_exact (instant->values[HW_INSTANT_P_STARTING], sums.time_starting);
  assert_exact (instant->values[HW_INSTANT_MEAN_BUSY], sums.mean_busy);
  assert_exact (instant->values[HW_INSTANT_P_FULL], sums.p_loss);
  assert_exact (instant->values[HW_INSTANT_LEVEL + 1], sums.time_share[1]);
  g_assert_true (below[0] < 0.95 && below[1] >= 0.95);
  for (int i = 0; i < instant->histogram->count; i++)
    bars += instant->histogram->bars[i][HW_NUMBER_HISTOGRAM_STARTING];
  assert_close (bars, sums.time_starting, 3e-6, 0);
}

static HwTraffic
random_traffic (GRand *random, const HwModel *model)
{
  HwTraffic traffic = { { TRUE,
                          g_rand_int_range (random, 0, 4) * g_rand_int_range (random, 0, 30) },
                        .n_steps = g_rand_int_range (random, 0, 4) };

  for (int i = 0; i < traffic.n_steps; i++)
    traffic.steps[i] =
        (HwTrafficStep){ (2 * i + g_rand_int_range (random, 0, 2)) / model->workload.lambda,
                         0.75 * g_rand_int_range (random, 0, 4) };
  traffic.period = g_rand_boolean (random) ? 6.5 / model->workload.lambda : 0;
  return traffic;
}

static void
test_against_integration (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (16);

  for (int round = 0; round < scaled_rounds (60); round++)
    {
      const HwModel model = (round % 3 == 0 ? random_model : random_general_model) (random, 3, 10);
      const HwTraffic traffic = random_traffic (random, &model);
      const double times[N_TIMES] = { 0, 0.7 / model.workload.lambda, 4 / model.workload.lambda,
                                      15 / model.workload.lambda };
      g_autoptr (HwTransient) course = solve (&model, &traffic, times, N_TIMES);
      HwModel walled = model;

      walled.pool.capacity =
          model.pool.capacity > 0 ? model.pool.capacity : traffic.backlog.value + 110;

      g_autoptr (HwGenerator) generator = hw_generator_new (&walled, NULL);
      Chain chain = { generator, g_new0 (double, generator->n_states) };
      HwPiece piece = hw_traffic_piece_at (&traffic, 0);
      double now = 0;

      chain.p[0] = 1;
      for (int i = 0; i < traffic.backlog.value; i++)
        admit (&chain);
      for (int i = 0; i < N_TIMES; i++)
        {
          while (now < times[i])
            {
              const double end = MIN (piece.to, times[i]);

              integrate (&chain, piece.factor, (end - now) * model.workload.lambda);
              now = end;
              piece = now < piece.to ? piece : hw_traffic_next_piece (&traffic, piece);
            }
          compare (&course->instants[i], &chain);
        }
      g_free (chain.p);
    }
}

static void
test_convergence (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (17);

  for (int round = 0; round < scaled_rounds (30); round++)
    {
      const HwModel model = random_general_model (random, 3, 6);
      const HwTraffic traffic = {
        { round % 2, round % 2 * 40 }, 0, 2, { { 0, 2 }, { 5 / model.workload.lambda, 1 } }
      };
      const double times[] = { 1e12 / model.workload.lambda, 2e12 / model.workload.lambda };
      g_autoptr (HwSolution) steady = hw_solve_averages (&model);
      g_autoptr (HwTransient) course = solve (&model, &traffic, times, 2);
      const double *last = course->instants[1].values;

      assert_exact (last[HW_INSTANT_MEAN_N], steady->averages.mean_n);
      assert_exact (last[HW_INSTANT_SD_N], steady->sd_n);
      assert_exact (last[HW_INSTANT_LEVEL + 1], steady->averages.time_share[1]);
      assert_exact ((last[HW_INSTANT_LOST] - course->instants[0].values[HW_INSTANT_LOST]) / 1e12,
                    steady->averages.p_loss);
    }
}

/* Stepping can stop only if the steady state of the new traffic is known, however speeds are given.
 */
static void
test_convergence_by_rates (void)
{
  HwModel model = hw_model_simple (1.2, 0.6, 10, 5);

  hw_model_set_rate (&model, 0, 1);
  hw_model_set_rate (&model, 1, 2);

  g_autoptr (HwTransient) late =
      solve (&model, &(HwTraffic){ .n_steps = 1, { { 0, 1.25 } } }, &(double){ 1e12 }, 1);

  model.workload.lambda = 1.25;

  g_autoptr (HwSolution) steady = hw_solve_averages (&model);

  assert_exact (late->instants[0].values[HW_INSTANT_MEAN_N], steady->averages.mean_n);
}

/* Once the periods are alike, one serves for all. That must be what 40 of them written out give. */
static void
test_periods (void)
{
  const HwModel model = PLAIN_MODEL (1, 1.2, 0.6, 6, 3, 12);
  const HwTraffic cyclic = { .period = 30, 2, { { 5, 3 }, { 10, 0.5 } } };
  const double times[] = { 1177, 1191, 1195, 1198 }, far[] = { 30e9 + 7 };
  HwTraffic written = { 0 };

  for (int i = 0; i < 40; i++)
    for (int k = 0; k < 3; k++)
      written.steps[written.n_steps++] =
          k == 0 ? (HwTrafficStep){ 30 * i, 1 }
                 : (HwTrafficStep){ 30 * i + cyclic.steps[k - 1].time, cyclic.steps[k - 1].factor };

  g_autoptr (HwTransient) folded = solve (&model, &cyclic, times, N_TIMES),
                          whole = solve (&model, &written, times, N_TIMES),
                          late = solve (&model, &cyclic, far, 1);

  for (int i = 0; i < N_TIMES; i++)
    for (int track = 0; track < HW_N_INSTANT_MEASURES; track++)
      assert_exact (folded->instants[i].values[track], whole->instants[i].values[track]);
  assert_exact (late->instants[0].values[HW_INSTANT_MEAN_N],
                whole->instants[0].values[HW_INSTANT_MEAN_N]);
}

/* Above the thresholds, each customer of a backlog takes one busy period of M/G/1 to clear. */
static void
test_clearing (void)
{
  static const struct
  {
    int backlog;
    double rho, cv;
  } cases[] = { { 60, 0.6, 1 }, { 50000, 0.6, 1 }, { 200, 0.8, 0.5 }, { 30, 0.5, 2 } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      HwModel model = hw_model_simple (1.2, cases[i].rho, 10, 5);
      const double rho = cases[i].rho, count = cases[i].backlog - 4;

      model.workload.service_cv = cases[i].cv;

      g_autoptr (HwTransient) course =
          solve (&model, &(HwTraffic){ { TRUE, cases[i].backlog } }, &(double){ 1 }, 1);

      assert_exact (course->clearing.mean.value, count * rho / (1 - rho));
      assert_inverted (
          course->clearing.sd.value,
          sqrt (count * rho * rho * (cases[i].cv * cases[i].cv + rho) / pow (1 - rho, 3)));
    }

  /* With no arrivals, one service. */
  const HwModel plain = hw_model_simple (2, 2, 1, 1);
  HwModel full = hw_model_fixed_at (&plain, 0);

  full.pool.capacity = 20;

  g_autoptr (HwTransient) one =
      solve (&full, &(HwTraffic){ { TRUE, 1 }, 0, 1, { { 0, 0 } } }, &(double){ 1 }, 1);

  assert_inverted (one->clearing.p50.value, 2 * G_LN2);
  assert_inverted (one->clearing.p95.value, 2 * log (20));

  /* An overloaded room takes Σ (2^(k + 1) − 2), k = 1 … 20, and is extrapolated. */
  g_autoptr (HwTransient) slow = solve (&full, &(HwTraffic){ { TRUE, 25 } }, &(double){ 0 }, 1);

  assert_inverted (slow->clearing.mean.value, exp2 (22) - 44);
  assert_exact (slow->instants[0].values[HW_INSTANT_LOST], 5);
}

/* The mean turns after the backlog, while the start-up runs. */
static void
test_peak (void)
{
  const HwModel model = { WORKLOAD (5, 1),
                          { 2, { 4, 8 }, { { 1.25 }, { 0.625 } }, 0, 2, 0.5 },
                          { { 10 }, { 4 } } };
  const HwTraffic traffic = { { TRUE, 50 } };
  g_autoptr (HwTransient) course = solve (&model, &traffic, &(double){ 1e6 }, 1);
  const double at = course->peak_time.value, times[] = { at - 1e-3, at, at + 1e-3 };
  g_autoptr (HwTransient) near = solve (&model, &traffic, times, 3);

  assert_exact (course->peak.value, near->instants[1].values[HW_INSTANT_MEAN_N]);
  g_assert_cmpfloat (course->peak.value, >,
                     MAX (near->instants[0].values[HW_INSTANT_MEAN_N],
                          near->instants[2].values[HW_INSTANT_MEAN_N]));
  g_assert_cmpfloat (course->peak.value, >, 50.8);
}

static void
tally (HwReading estimate, double truth, int *counts)
{
  if (estimate.estimated && estimate.error > 0)
    {
      counts[0]++;
      counts[1] += fabs (estimate.value - truth) <= estimate.error;
      g_assert_cmpfloat (fabs (estimate.value - truth), <=, 4 * estimate.error);
    }
}

static void
test_against_simulation (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (18);
  int counts[2] = { 0, 0 };

  for (int round = 0; round < 30; round++)
    {
      const HwModel model = random_general_model (random, 3, 8);
      const double times[] = { 1 / model.workload.lambda, 6 / model.workload.lambda,
                               20 / model.workload.lambda };
      HwTraffic traffic = random_traffic (random, &model);

      traffic.backlog = round % 2 == 0 ? traffic.backlog : (HwCount){ FALSE };

      g_autoptr (HwTransient) exact = solve (&model, &traffic, times, 3);
      g_autoptr (HwTransient) runs = hw_ensemble_solve (
          &model, &(HwTransientRequest){ &traffic, times, 3, FALSE, TRUE, 300000 }, NULL, NULL);

      for (gsize i = 0; i < 3; i++)
        for (HwInstantMeasure track = 0; track <= HW_INSTANT_LOST; track++)
          if (track != HW_INSTANT_N_P05 && track != HW_INSTANT_N_P95
              && hw_transient_read (runs, i, track).error < 0.3 * runs->instants[i].values[track])
            tally (hw_transient_read (runs, i, track), exact->instants[i].values[track], counts);
      if (exact->has_clearing && isfinite (exact->clearing.mean.value))
        {
          tally (runs->clearing.mean, exact->clearing.mean.value, counts);
          tally (runs->clearing.p95, exact->clearing.p95.value, counts);
        }
    }
  g_test_message ("%d of %d intervals hold the truth", counts[1], counts[0]);
  g_assert_cmpint (counts[0], >, 300);
  assert_close ((double) counts[1] / counts[0], 0.95, 0.04, 0);
}

static void
test_too_much (void)
{
  HwModel model = hw_model_simple (1.2, 0.6, 10, 5);
  const HwTraffic flood = { .n_steps = 1, { { 0, 100 } } };

  for (int round = 0; round < 2; round++)
    {
      g_autoptr (GError) error = NULL;

      model.workload.service_cv = round;
      g_assert_null (hw_solve_transient (
          &model, &(HwTransientRequest){ &flood, &(double){ 1e9 }, 1 }, NULL, &error));
      g_assert_error (error, HW_ERROR, HW_ERROR_TOO_LARGE);
    }
}

static HwSolution *
solve_finding (const HwModel *model, int found, gboolean is_alone)
{
  return hw_solve_for (
      model, &(HwRequest){ HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, 1 << 19, TRUE, found, is_alone },
      NULL, NULL);
}

/* Weighted by the chance of finding each number, they give the sojourn of all. */
static void
test_places_add_up (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (19);

  for (int round = 0; round < 16; round++)
    {
      const HwModel model = (round % 2 == 0 ? random_model : random_general_model) (random, 3, 6);
      g_autoptr (HwSolution) all =
          hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
      const int last = model.pool.capacity > 0 ? model.pool.capacity - 1
                                               : hw_solution_number_quantile (all, 1 - 1e-11);
      const double t = all->sojourn_moments.mean;
      double share = 0;

      note_model (&model);
      for (int n = 0; n <= last; n++)
        {
          g_autoptr (HwSolution) one = solve_finding (&model, n, FALSE);

          share += hw_solution_total (all, n) * hw_distribution_at (one->sojourn, t).cdf;
        }
      assert_exact (share / (1 - all->averages.p_loss), hw_distribution_at (all->sojourn, t).cdf);
    }
}

static void
test_alone (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (20);
  HwModel model = hw_model_simple (1.2, 0.6, 10, 5);

  /* Of 15, the last four are served after the level has fallen. */
  g_autoptr (HwSolution) exact = solve_finding (&model, 14, TRUE);

  assert_exact (exact->sojourn_moments.mean, 11 * 0.6 + 4 * 1.2);
  assert_exact (exact->sojourn_moments.sd, sqrt (11 * 0.36 + 4 * 1.44));

  for (int round = 0; round < 12; round++)
    {
      model = random_general_model (random, 3, 6);

      g_autoptr (HwSolution) steady = hw_solve_averages (&model);
      const int found = MIN (hw_solution_number_quantile (steady, 0.7),
                             model.pool.capacity > 0 ? model.pool.capacity - 1 : G_MAXINT);
      g_autoptr (HwSolution) solved = solve_finding (&model, found, TRUE);
      g_autoptr (HwSolution) run = hw_estimator_run (
          &model, &(HwRequest){ .customers = 1 << 17, TRUE, found, TRUE }, 1, NULL, NULL);
      const HwReading mean = hw_measure_read (HW_MEASURE_SOJOURN_MEAN, run, NULL);

      note_model (&model);
      assert_close (mean.value, solved->sojourn_moments.mean, 2 * mean.error, 0);
    }
}

/* A billion arrivals are far past the limit of a run. */
static void
test_settled_runs (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (21);
  int counts[2] = { 0, 0 };

  for (int round = 0; round < 12; round++)
    {
      HwModel model = hw_model_simple (g_rand_double_range (random, 0.9, 1.5),
                                       g_rand_double_range (random, 0.4, 0.8), 6, 3);
      const HwTraffic traffic = { { TRUE, 7 }, 0, 1, { { 5, round % 3 == 0 ? 1.1 : 0.9 } } };
      const double times[] = { 8, 1e3, 1e6, 5e8, 1e9 };

      model.pool.capacity = round % 2 == 0 ? 8 : 0;

      g_autoptr (HwTransient) exact = solve (&model, &traffic, times, G_N_ELEMENTS (times));
      g_autoptr (HwTransient) runs = hw_ensemble_solve (
          &model,
          &(HwTransientRequest){ &traffic, times, G_N_ELEMENTS (times), FALSE, FALSE, 500000 },
          NULL, NULL);

      g_assert_nonnull (runs);
      for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
        {
          tally (hw_transient_read (runs, i, HW_INSTANT_MEAN_N),
                 exact->instants[i].values[HW_INSTANT_MEAN_N], counts);
          tally (hw_transient_read (runs, i, HW_INSTANT_LOST),
                 exact->instants[i].values[HW_INSTANT_LOST], counts);
        }
    }
  g_assert_cmpint (counts[0], ==, 90);
  g_assert_cmpint (counts[1], >=, 78);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/transient/against-integration", test_against_integration);
  g_test_add_func ("/transient/convergence", test_convergence);
  g_test_add_func ("/transient/convergence-by-rates", test_convergence_by_rates);
  g_test_add_func ("/transient/periods", test_periods);
  g_test_add_func ("/transient/clearing", test_clearing);
  g_test_add_func ("/transient/peak", test_peak);
  g_test_add_func ("/transient/against-simulation", test_against_simulation);
  g_test_add_func ("/transient/too-much", test_too_much);
  g_test_add_func ("/transient/places-add-up", test_places_add_up);
  g_test_add_func ("/transient/alone", test_alone);
  g_test_add_func ("/transient/settled-runs", test_settled_runs);
  return g_test_run ();
}
