/* A property test: every faster exact method agrees with the direct engine, on random models. It
 * goes through hw_engines, so a new engine is tested once it has a row there. */

#include <math.h>

#include "engine/hw-pricer.h"
#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "solve/direct/hw-direct.h"
#include "support.h"

static HwSolution *
solve_directly (const HwModel *model, const HwRequest *request)
{
  HwSolution *solution = hw_direct_solve (model, request, NULL, NULL);

  note_model (model);
  g_assert_nonnull (solution);
  g_assert_null (solution->out_of_reach);
  return solution;
}

/* Both may say that there is no such thing. */
#define assert_same(actual, expected)                                                              \
  assert_exact (isnan (actual) ? -1 : (actual), isnan (expected) ? -1 : (expected))

static void
compare_averages (const HwAverages *fast, const HwAverages *direct, const HwModel *model)
{
  assert_exact (fast->p_empty, direct->p_empty);
  assert_exact (fast->p_loss, direct->p_loss);
  assert_exact (fast->mean_n, direct->mean_n);
  assert_exact (fast->switch_rate, direct->switch_rate);
  assert_exact (fast->mean_queue, direct->mean_queue);
  assert_exact (fast->mean_busy, direct->mean_busy);
  assert_same (fast->mean_waiting, direct->mean_waiting);
  assert_exact (fast->p_no_wait, direct->p_no_wait);
  assert_exact (fast->time_starting, direct->time_starting);
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      assert_exact (fast->time_share[m], direct->time_share[m]);
      assert_same (fast->mean_stay[m], direct->mean_stay[m]);
      assert_exact (fast->requested_share[m], direct->requested_share[m]);
      assert_exact (fast->departure_rate[m], direct->departure_rate[m]);
    }
}

static void
compare_numbers (const HwSolution *fast, const HwSolution *direct)
{
  const int last = hw_solution_number_quantile (direct, 1 - 1e-6);

  assert_exact (fast->sd_n, direct->sd_n);
  g_assert_cmpint (hw_solution_number_quantile (fast, 1 - 1e-6), ==, last);
  for (int m = 0; m < fast->model.pool.n_levels; m++)
    for (int n = 0; n <= last + 1; n++)
      {
        assert_exact (hw_solution_probability (fast, m, n), hw_solution_probability (direct, m, n));
        assert_exact (hw_solution_starting (fast, m, n), hw_solution_starting (direct, m, n));
      }
}

static void
compare_moments (const HwSolution *fast, const HwSolution *direct)
{
  assert_exact (fast->sojourn_moments.mean, direct->sojourn_moments.mean);
  assert_exact (fast->sojourn_moments.sd, direct->sojourn_moments.sd);
  assert_exact (fast->waiting_moments.mean, direct->waiting_moments.mean);
  assert_exact (fast->waiting_moments.sd, direct->waiting_moments.sd);
  for (int m = 0; m < fast->model.pool.n_levels; m++)
    assert_same (fast->stay_moments[m].sd, direct->stay_moments[m].sd);
}

static void
compare_distributions (const HwDistribution *fast, const HwDistribution *direct)
{
  static const double means[] = { 0, 0.2, 1, 4 };

  for (gsize i = 0; i < G_N_ELEMENTS (means); i++)
    {
      const HwPoint point = hw_distribution_at (direct, means[i] * direct->moments.mean);

      assert_exact (hw_distribution_at (fast, point.t).pdf, point.pdf);
      assert_exact (hw_distribution_at (fast, point.t).cdf, point.cdf);
    }
  assert_exact (fast->censored, direct->censored);
  assert_inverted (hw_distribution_quantile (fast, 0.99), hw_distribution_quantile (direct, 0.99));
}

static void
compare_stays (const HwSolution *fast, const HwSolution *direct)
{
  for (int m = 0; m < fast->model.pool.n_levels && !fast->model.policy.is_fixed; m++)
    {
      g_autoptr (HwDistribution) ours = hw_solution_new_stay (fast, m);
      g_autoptr (HwDistribution) theirs = hw_solution_new_stay (direct, m);
      const HwPoint point = hw_distribution_at (theirs, theirs->moments.mean);

      assert_inverted (hw_distribution_at (ours, point.t).pdf, point.pdf);
      assert_inverted (hw_distribution_at (ours, point.t).cdf, point.cdf);
    }
}

/* What a search asks about a promise. */
static void
compare_shares (const HwSolution *fast, const HwSolution *direct, HwPromise promise)
{
  const double truth = hw_solution_read_share (direct, promise).value;
  double share;

  g_assert_true (hw_solution_share_within (fast, promise, HW_TOLERANCE, &share, NULL, NULL));
  assert_exact (share, truth);
  for (HwDetail effort = HW_DETAIL_AVERAGES; effort <= HW_DETAIL_DISTRIBUTIONS; effort++)
    {
      HwBounds bounds;

      g_assert_true (hw_solution_bound_share (fast, promise, effort, &bounds, NULL, NULL));
      assert_exact (CLAMP (truth, bounds.low, bounds.high), truth);
    }
}

static void
compare_engine (const HwEngine *engine, const HwSolution *direct, HwRequest request)
{
  const HwModel *model = &direct->model;
  g_autoptr (HwSolution) fast = hw_engine_solve (engine, model, &request, NULL, NULL);

  request.detail = HW_DETAIL_MOMENTS;

  g_autoptr (HwSolution) brief = hw_engine_solve (engine, model, &request, NULL, NULL);

  g_assert_nonnull (fast);
  g_assert_null (fast->out_of_reach);
  compare_averages (&fast->averages, &direct->averages, model);
  compare_numbers (fast, direct);
  compare_moments (fast, direct);
  compare_moments (brief, direct);
  compare_distributions (fast->sojourn, direct->sojourn);
  compare_distributions (fast->waiting, direct->waiting);
  if (!request.is_conditional)
    {
      compare_stays (fast, direct);
      compare_shares (fast, direct, (HwPromise){ 0.9, 1.5 * direct->sojourn_moments.mean });
      compare_shares (fast, direct, (HwPromise){ 0.9, direct->waiting_moments.mean, HW_ON_WAIT });
      compare_shares (fast, direct, (HwPromise){ 0.9, 0, HW_ON_WAIT });
    }
}

/* Returns the rows of hw_engines that were compared, as bits. */
static guint
compare_engines (const HwModel *model, HwRequest request)
{
  g_autoptr (HwSolution) direct = solve_directly (model, &request);
  guint compared = 0;

  for (const HwEngine *engine = hw_engines; engine->name != NULL; engine++)
    if (engine->solve != hw_direct_solve
        && hw_engine_choose ((HwEngine[]){ *engine, { NULL } }, HW_ENGINE_EXACT, model, &request,
                             NULL)
               != NULL)
      {
        compare_engine (engine, direct, request);
        compared |= 1U << (engine - hw_engines);
      }
  return compared;
}

#define FIRST_IMPATIENT 60 /* round */

/* The direct engine's work grows as the cube of the queue's length, so long tails get a capacity.
 */
static HwModel
draw_model (GRand *random, int round, int max_levels, int max_upper)
{
  HwModel model = (round >= FIRST_IMPATIENT ? random_impatient_model
                   : round % 3 == 0         ? random_model
                                            : random_general_model) (random, max_levels, max_upper);
  const gboolean has_long_tail = model.workload.service_cv > 1 || hw_model_has_startup (&model)
                                 || !hw_model_is_poisson (&model);

  if (model.pool.capacity == 0 && has_long_tail)
    model.pool.capacity = model.policy.upper[hw_model_top (&model) - 1] + 20;
  return round % 15 == 0 ? hw_model_fixed_at (&model, hw_model_top (&model)) : model;
}

static const HwRequest everything = { HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE };

static void
test_small_models (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (51);
  HwFeatures seen = 0;
  guint compared = 0;

  for (int round = 0; round < FIRST_IMPATIENT + 30; round++)
    {
      const HwModel model = draw_model (random, round, round < FIRST_IMPATIENT ? 4 : 3, 10);

      seen |= hw_model_features (&model);
      compared |= compare_engines (&model, everything);
    }

  const HwModel stiff = hw_model_simple (1e-5, 0.5, 6, 2);

  seen |= hw_model_features (&stiff);
  compared |= compare_engines (&stiff, everything);

  /* The models must reach every fast engine, with every feature that it declares. Without arrivals
   * there is no chain to compare with. */
  for (const HwEngine *engine = hw_engines; engine->name != NULL; engine++)
    if (engine->kind == HW_ENGINE_EXACT && engine->solve != NULL && engine->solve != hw_direct_solve
        && !(engine->features & HW_FEATURE_NO_ARRIVALS))
      {
        g_assert_true (compared & 1U << (engine - hw_engines));
        g_assert_cmphex (engine->features & ~seen, ==, 0);
      }
}

/* An unlimited queue whose tail is set by the start-up, or by variable work. */
static void
test_long_tails (void)
{
  HwModel starting = hw_model_simple (1.1, 0.4, 4, 2), variable = starting;

  starting.pool.startup = 2;
  starting.pool.servers[1] = 3;
  variable.workload.service_cv = 1.3;
  g_assert_cmphex (compare_engines (&starting, everything), !=, 0);
  g_assert_cmphex (compare_engines (&variable, everything), !=, 0);
}

/* Large enough for the sojourn to come from its transform. */
static void
test_large_models (void)
{
  HwModel plain = hw_model_simple (1.05, 0.4, 150, 60), phased = hw_model_simple (1.1, 0.3, 60, 25);

  phased.workload.service_cv = 0.75;
  g_assert_cmphex (compare_engines (&plain, everything), !=, 0);
  g_assert_cmphex (compare_engines (&phased, everything), !=, 0);
}

static void
test_conditional (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (52);

  for (int round = 0; round < 45; round++)
    {
      const HwModel model = draw_model (random, round < 30 ? round : FIRST_IMPATIENT + round, 3, 8);
      HwRequest request = everything;

      request.is_conditional = TRUE;
      request.found =
          g_rand_int_range (random, 0, model.pool.capacity > 0 ? model.pool.capacity : 25);
      request.is_alone = round % 2 && !hw_model_may_strand (&model);
      request.found =
          MAX (request.found, hw_model_may_strand (&model) ? model.policy.lower[0] - 1 : 0);
      g_assert_cmphex (compare_engines (&model, request), !=, 0);
    }
}

typedef struct
{
  HwModel model;
  int count;
} Pricing;

static void
compare_price (int upper, int lower, const HwAverages *averages, gpointer data)
{
  Pricing *pricing = data;

  pricing->model.policy.upper[0] = upper;
  pricing->model.policy.lower[0] = lower;
  pricing->count++;

  g_autoptr (HwSolution) direct =
      solve_directly (&pricing->model, &(HwRequest){ HW_DETAIL_AVERAGES, HW_TOLERANCE });

  compare_averages (averages, &direct->averages, &pricing->model);
}

static void
test_pricing (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (53);

  for (int round = 0; round < 18; round++)
    {
      const HwModel drawn = (round % 3 == 0 ? random_model : random_general_model) (random, 2, 5);
      const int max_upper = drawn.policy.upper[0];
      Pricing pricing = { hw_policy_tightest (&drawn) };
      HwPricer *pricer = hw_pricer_new (&pricing.model, max_upper, NULL, NULL);

      for (int line = 0; line <= max_upper; line++)
        hw_pricer_run (pricer, line, compare_price, &pricing);
      g_assert_cmpint (pricing.count, ==, max_upper * (max_upper + 3) / 2);
      hw_pricer_free (pricer);
    }
}

/* Queues so long that the lumped engine stops counting those behind, and ends on a geometric tail.
 */
static void
test_lumping (void)
{
  HwModel pool = hw_model_simple (1.2, 0.4, 8, 7), starting, patient;

  pool.pool.servers[0] = 2;
  pool.pool.servers[1] = 6;
  pool.workload.burst_factor = 4;
  pool.workload.burst_time = 2;
  starting = patient = pool;
  starting.pool.startup = 1;
  starting.pool.startup_cv = 1;
  patient.workload.patience = 300;
  hw_model_set_load (&patient, 0, 0.9);
  g_assert_cmphex (compare_engines (&pool, everything), !=, 0);
  g_assert_cmphex (compare_engines (&starting, everything), !=, 0);
  g_assert_cmphex (compare_engines (&patient, everything), !=, 0);
}

/* The general engine takes u = 0 too. */
static void
test_zero_threshold (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (54);

  for (int round = 0; round < scaled_rounds (16); round++)
    {
      HwModel model = draw_model (random, round + 1, 3, 8);

      hw_model_move (&model, HW_PARAMETER_UPPER, 0, 0);
      g_assert_cmphex (compare_engines (&model, everything), !=, 0);
    }
}

typedef struct
{
  HwModel model;
  HwPromise promise;
  int count, n_close;
} Bounding;

static void
compare_bound (int upper, int lower, const HwAverages *averages, gpointer data)
{
  Bounding *bounding = data;
  double share;

  if ((upper + lower) % 3 != 0)
    return;
  bounding->model.policy.upper[0] = upper;
  bounding->model.policy.lower[0] = lower;

  g_autoptr (HwSolution) solution = hw_solve_averages (&bounding->model);

  g_assert_true (
      hw_solution_share_within (solution, bounding->promise, HW_TOLERANCE, &share, NULL, NULL));
  g_assert_cmpfloat (hw_pricer_bound (averages), >=, share);
  bounding->count++;
  bounding->n_close += hw_pricer_bound (averages) < share + 0.01 && share < 0.95;
}

/* No policy has more in time than the best case, and many have nearly as many. */
static void
test_best_case (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (55);
  Bounding bounding = { 0 };

  for (int round = 0; round < 150; round++)
    {
      const HwModel drawn = (round % 5 == 0 ? random_model : random_general_model) (random, 2, 5);
      const int max_upper = drawn.policy.upper[0];

      bounding.model = hw_policy_tightest (&drawn);
      bounding.promise = (HwPromise){ 0.9, round % 7 / drawn.workload.lambda,
                                      round % 2 ? HW_ON_WAIT : HW_ON_SOJOURN };

      HwPricer *pricer =
          hw_pricer_new_bounding (&bounding.model, max_upper, bounding.promise, NULL, NULL);

      for (int line = 0; pricer != NULL && line <= max_upper; line++)
        hw_pricer_run (pricer, line, compare_bound, &bounding);
      g_clear_pointer (&pricer, hw_pricer_free);
    }
  g_assert_cmpint (bounding.count, >, 100);
  g_assert_cmpint (bounding.n_close, >, bounding.count / 10);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/agreement/small-models", test_small_models);
  g_test_add_func ("/agreement/long-tails", test_long_tails);
  g_test_add_func ("/agreement/large-models", test_large_models);
  g_test_add_func ("/agreement/conditional", test_conditional);
  g_test_add_func ("/agreement/pricing", test_pricing);
  g_test_add_func ("/agreement/lumping", test_lumping);
  g_test_add_func ("/agreement/zero-threshold", test_zero_threshold);
  g_test_add_func ("/agreement/best-case", test_best_case);
  return g_test_run ();
}
