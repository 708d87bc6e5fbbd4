/* The searches against pricing every policy with the full solver. */

#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "model/hw-policy.h"
#include "search/hw-advice.h"
#include "search/hw-front.h"
#include "search/hw-local-search.h"
#include "support.h"

static const HwCosts usual_costs = { { 1, 20 }, 60, 20, 0.5, 80 };

static HwCosts
random_costs (GRand *random)
{
  HwCosts costs = { .up = g_rand_double_range (random, 0, 60),
                    .down = g_rand_double_range (random, 0, 20),
                    .holding = g_rand_double_range (random, 0.05, 1),
                    .loss = g_rand_double_range (random, 0, 100) };

  for (int m = 0; m < HW_MAX_LEVELS; m++)
    costs.level[m] = g_rand_double_range (random, 8 * m, 8 * m + 8);
  return costs;
}

typedef HwModel (*DrawModel) (GRand *random, int max_levels, int max_upper);

/* Without patience it has a capacity, which keeps each solve short. */
static HwModel
random_bounded_model (GRand *random, int max_levels, int max_upper)
{
  HwModel model = random_impatient_model (random, max_levels, max_upper);

  if (!hw_model_has_patience (&model))
    model.pool.capacity = model.policy.upper[hw_model_top (&model) - 1] + 10;
  return model;
}

static HwModel
random_controlled (GRand *random, DrawModel draw, int n_levels, int max_upper)
{
  HwModel model;

  do
    model = draw (random, n_levels, max_upper);
  while (model.policy.is_fixed || model.pool.n_levels != n_levels);
  return model;
}

/* By the full solver alone. */
typedef struct
{
  double cost, share, loss;
} Truth;

static Truth
truth_of (const HwSearch *search, const HwModel *model)
{
  g_autoptr (HwSolution) solution =
      hw_solve (model, search->promise.share > 0 ? HW_DETAIL_DISTRIBUTIONS : HW_DETAIL_AVERAGES,
                HW_TOLERANCE, NULL, NULL);

  return (Truth){ hw_measure_value (HW_MEASURE_COST_TOTAL, solution, HW_TERMS_OF (search)),
                  search->promise.share > 0 ? hw_measure_value (HW_MEASURE_PROMISE_ACHIEVED,
                                                                solution, HW_TERMS_OF (search))
                                            : 1,
                  solution->averages.p_loss + solution->averages.p_abandon };
}

static gboolean
is_allowed (const HwSearch *search, Truth truth)
{
  return truth.share >= search->promise.share && truth.loss <= search->max_loss;
}

static const HwSurvey *
survey (const HwSearch *search, HwQuestion question, HwEffort *effort)
{
  HwSurvey *all = hw_survey_open (search, question, effort, NULL, NULL);

  g_assert_cmpint (hw_survey_advance (all, NULL, effort, NULL, NULL), ==, HW_SURVEY_COMPLETE);
  return all;
}

static HwOptimum
optimize (const HwSearch *search)
{
  g_autoptr (HwEffort) effort = hw_effort_new ();
  HwOptimum optimum;

  g_assert_true (hw_optimize (search, &optimum, effort, NULL, NULL));
  g_assert_false (optimum.provisional);
  return optimum;
}

static void
check_map (const HwSearch *search, int pair, HwMeasure measure, gsize stride)
{
  g_autoptr (HwEffort) effort = hw_effort_new ();
  const HwSurvey *map = survey (search, (HwQuestion){ pair, HW_ASK_MEASURE, measure }, effort);

  for (gsize i = 0; i < map->set->count; i += stride)
    {
      const HwModel policy = hw_policy_at (&search->model, pair, i);

      note_model (&policy);
      g_assert_cmpuint (hw_policy_index (policy.policy.upper[pair], policy.policy.lower[pair]), ==,
                        i);
      if (!hw_model_validate (&policy, NULL, NULL))
        {
          g_assert_true (isnan (map->values[i]));
          continue;
        }

      g_autoptr (HwSolution) solution =
          hw_solve (&policy, hw_measure_detail (measure, &policy), HW_TOLERANCE, NULL, NULL);

      assert_exact (map->values[i], hw_measure_value (measure, solution, HW_TERMS_OF (search)));
    }
}

static void
test_map (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int round = 0; round < scaled_rounds (120); round++)
    {
      const HwSearch search = { random_model (random, round % 4 == 0 ? 4 : 2, 20),
                                random_costs (random),
                                { 0.9, 3, (HwPromiseOn) (round % 2) },
                                .max_upper = 14 };

      check_map (&search, g_rand_int_range (random, 0, search.model.pool.n_levels - 1),
                 (HwMeasure) round % hw_measure_at_level (HW_MEASURE_TIME_SHARE, 2), 1);
    }
}

/* Every measure that follows from a cycle. */
static void
test_general_map (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (15);

  for (int round = 0; round < scaled_rounds (24); round++)
    {
      const HwSearch search = { random_controlled (random, random_general_model, 2, 12),
                                random_costs (random), .max_upper = 9 };

      for (HwMeasure measure = 0; hw_measure_exists (measure, &search.model); measure++)
        if (hw_measure_detail (measure, &search.model) == HW_DETAIL_AVERAGES)
          check_map (&search, 0, measure, 5);
    }
}

static void
test_map_overflow (void)
{
  static const HwModel models[] = {
    PLAIN_MODEL (1, 0.05, 0.02, 1, 1, 0),
    PLAIN_MODEL (1, 50, 0.9999, 1, 1, 0),
    PLAIN_MODEL (1, 1, 1, 1, 1, 700),
    PLAIN_MODEL (7, 0.05, 20, 1, 1, 700),
    PLAIN_MODEL (1e9, 0.1, 0.5, 1, 1, 900),
    { WORKLOAD (7, 1), { 2, { 2, 3 }, { { 0.05 }, { 20 } }, 700, 1, 1 }, { { 1 }, { 1 } } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (models); i++)
    {
      const HwSearch search = { models[i], usual_costs, .max_upper = 600 };
      const gsize stride = hw_model_is_plain (&models[i]) ? 211 : 2111;

      check_map (&search, 0, HW_MEASURE_COST_TOTAL, stride);
      check_map (&search, 0, HW_MEASURE_STAY_MEAN, stride);
    }
}

/* What trying everything finds. */
typedef struct
{
  double cheapest, cheapest_allowed, least_loss, best_share;
} Best;

static void
try_every_policy (const HwSearch *search, Best *best)
{
  const int n_pairs = search->model.pool.n_levels - 1, side = search->max_upper + 1;
  HwModel policy = search->model;

  *best = (Best){ INFINITY, INFINITY, INFINITY, 0 };
  for (int code = 0; code < (int) pow (side * side, n_pairs); code++)
    {
      gboolean is_single = TRUE;

      for (int m = 0, rest = code; m < n_pairs; m++, rest /= side * side)
        {
          policy.policy.upper[m] = rest % side;
          policy.policy.lower[m] = 1 + rest / side % side;
          is_single = is_single && policy.policy.lower[m] == policy.policy.upper[m] + 1;
        }
      if (!hw_model_validate (&policy, NULL, NULL) || (search->single_threshold && !is_single)
          || (policy.policy.upper[0] == 0 && policy.pool.servers[0] > 0))
        continue;

      const Truth truth = truth_of (search, &policy);

      best->cheapest = fmin (best->cheapest, truth.cost);
      best->least_loss = fmin (best->least_loss, truth.loss);
      if (truth.loss <= search->max_loss)
        best->best_share = fmax (best->best_share, truth.share);
      if (is_allowed (search, truth))
        best->cheapest_allowed = fmin (best->cheapest_allowed, truth.cost);
    }
}

/* Terms that some policy near the model's own would just meet, give or take. */
static void
choose_terms (HwSearch *search, HwPromiseOn on, GRand *random)
{
  const HwModel tightest = hw_policy_tightest (&search->model);
  g_autoptr (HwSolution) solution =
      hw_solve (&tightest, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  const double share = g_rand_double_range (random, 0.5, 0.999);

  search->promise = (HwPromise){ share,
                                 hw_distribution_quantile (hw_solution_delay (solution, on), share)
                                     * g_rand_double_range (random, 0.7, 1.5),
                                 on };
  search->promise.share *= 1 - hw_solution_delay (solution, on)->censored;
  search->max_loss = g_rand_boolean (random)
                         ? MIN (1, hw_measure_value (HW_MEASURE_P_UNSERVED, solution, NULL)
                                       * g_rand_double_range (random, 0.8, 2))
                         : HW_ANY_LOSS;
}

typedef struct
{
  DrawModel draw;
  int n_levels, max_upper, rounds;
  gboolean with_waits; /* every other promise is on the wait */
} Kind;

static void
test_against_every_policy (gconstpointer data)
{
  const Kind *kind = data;
  g_autoptr (GRand) random = g_rand_new_with_seed (6);
  int n_impossible = 0, n_binding = 0, n_fixed = 0;

  for (int round = 0; round < kind->rounds; round++)
    {
      if (round >= scaled_rounds (kind->rounds) && n_impossible >= 2 && n_binding >= 2
          && n_fixed >= 2)
        break;

      HwSearch search = { random_controlled (random, kind->draw, kind->n_levels, 12),
                          random_costs (random), .max_upper = kind->max_upper,
                          .single_threshold = round % 5 == 0 };
      HwAdvice advice;
      Best best;

      note_model (&search.model);
      choose_terms (&search, kind->with_waits && round % 2 == 1 ? HW_ON_WAIT : HW_ON_SOJOURN,
                    random);
      try_every_policy (&search, &best);
      g_assert_true (hw_advise_fully (&search, &advice, NULL, NULL));

      const HwOptimum *optimum = &advice.thresholds;
      const Truth found = truth_of (&search, &optimum->best.model);
      double cheapest = best.cheapest_allowed;

      g_assert_false (optimum->local);
      g_assert_cmpint (hw_trial_is_allowed (&optimum->best), ==, isfinite (cheapest) != 0);
      if (isfinite (cheapest))
        assert_exact (found.cost, cheapest);
      else if (!optimum->hopeless && best.least_loss > search.max_loss)
        assert_exact (found.loss, best.least_loss);
      else if (!optimum->hopeless)
        assert_exact (found.share, best.best_share);

      for (int m = 0; m < kind->n_levels; m++)
        {
          const HwModel fixed = hw_model_fixed_at (&search.model, m);

          if (hw_model_validate (&fixed, NULL, NULL)
              && is_allowed (&search, truth_of (&search, &fixed)))
            cheapest = fmin (cheapest, truth_of (&search, &fixed).cost);
        }
      g_assert_cmpint (hw_trial_is_allowed (&advice.best), ==, isfinite (cheapest) != 0);
      if (isfinite (cheapest))
        assert_exact (truth_of (&search, &advice.best.model).cost, cheapest);

      n_impossible += !isfinite (best.cheapest_allowed);
      n_binding += isfinite (best.cheapest_allowed) && best.cheapest_allowed > best.cheapest;
      n_fixed += isfinite (cheapest) && advice.best.model.policy.is_fixed;
      search.promise = (HwPromise){ 0, 0 };
      search.max_loss = HW_ANY_LOSS;
      assert_exact (optimize (&search).best.cost.value, best.cheapest);
    }
  g_assert_cmpint (n_impossible, >=, 2);
  g_assert_cmpint (n_binding, >=, 2);
  g_assert_cmpint (n_fixed, >=, 2);
}

static void
test_verdicts (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (7);

  for (int round = 0; round < scaled_rounds (40); round++)
    {
      HwSearch search = { random_controlled (
                              random, round % 4 == 0 ? random_general_model : random_model, 2, 20),
                          .max_upper = round % 4 == 0 ? 8 : 16 };
      g_autoptr (HwEffort) effort = hw_effort_new ();

      choose_terms (&search, HW_ON_SOJOURN, random);

      const HwSurvey *verdicts = survey (&search, (HwQuestion){ 0, HW_ASK_VERDICT }, effort);

      for (gsize i = 0; i < verdicts->set->count; i++)
        {
          const HwModel policy = hw_policy_at (&search.model, 0, i);

          g_assert_cmpint (verdicts->values[i] >= search.promise.share, ==,
                           truth_of (&search, &policy).share >= search.promise.share);
        }
    }
}

static void
test_bounds (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (9);
  double widths[3] = { 0, 0, 0 };

  for (int round = 0; round < scaled_rounds (500); round++)
    {
      const HwModel model = random_model (random, 5, 60);
      const double time = exp (g_rand_double_range (random, -1, 4.5)) / model.workload.lambda;
      const double share = truth_of (&(HwSearch){ .promise = { 0.5, time } }, &model).share;
      g_autoptr (HwSolution) solution = hw_solve_averages (&model);

      for (HwDetail effort = HW_DETAIL_AVERAGES; effort <= HW_DETAIL_DISTRIBUTIONS; effort++)
        {
          HwBounds bounds;

          g_assert_true (hw_solution_bound_share (solution, (HwPromise){ .time = time }, effort,
                                                  &bounds, NULL, NULL));
          g_assert_cmpfloat (bounds.low, <=, share + HW_TOLERANCE);
          g_assert_cmpfloat (bounds.high, >=, share - HW_TOLERANCE);
          widths[effort] += (bounds.high - bounds.low) / 500;
        }
    }
  g_assert_cmpfloat (MAX (widths[0], widths[1]), <, 0.4); /* 0 and 1 would be true, but useless */
  g_assert_cmpfloat (widths[2], <, 0.02);
}

static void
test_edge (void)
{
  HwSearch search = { hw_model_simple (1.2, 0.6, 5, 2), usual_costs, .max_upper = 8 };

  g_assert_true (optimize (&search).on_edge);
  search.max_upper = 13;
  g_assert_false (optimize (&search).on_edge);
}

/* The cheapest is reached only by moving one threshold up and another down. */
static void
test_three_levels (void)
{
  const HwSearch search = {
    { WORKLOAD (1, 1),
      { 3, { 1, 1, 1 }, { { 1.1 }, { 0.7 }, { 0.5 } }, 12, 0, HW_DEFAULT_STARTUP_CV },
      { { 3, 6 }, { 2, 4 } } },
    { { 1, 15, 20 }, 60, 20, 0.5, 80 },
    { 0.98, 6 },
    HW_ANY_LOSS,
    100
  };
  const HwOptimum optimum = optimize (&search);
  g_autoptr (GArray) start = hw_local_start (&search, &search.model);
  g_autoptr (HwEffort) effort = hw_effort_new ();
  HwTrial local;

  g_assert_false (optimum.local);
  assert_close (optimum.best.cost.value, 14.573, 5e-4, 0);
  hw_local_search (&search, start, HW_FIRST_STRIDE, HW_TRY_FULLY, &local, effort, NULL, NULL);
  assert_exact (local.cost.value, optimum.best.cost.value);
}

/* It has no guarantee, but here it should find what trying the lower thresholds finds. */
static void
test_local_search (void)
{
  HwSearch search = {
    { WORKLOAD (1, 1),
      { 3, { 1, 1, 1 }, { { 1.4 }, { 0.9 }, { 0.5 } }, 0, 0, HW_DEFAULT_STARTUP_CV },
      { { 3, 5 }, { 1, 2 } } },
    { { 1, 6, 25 }, 10, 5, 0.8 }
  };

  for (int round = 0; round < 2; round++)
    {
      search.promise = (HwPromise){ 0.95 * round, 6 };
      search.max_upper = 14;

      const HwOptimum all = optimize (&search);

      search.max_upper = 100;

      const HwOptimum local = optimize (&search);

      g_assert_true (local.local && !all.local && !all.on_edge);
      assert_exact (local.best.cost.value, all.best.cost.value);
    }
}

static void
test_limit_of_listing (void)
{
  HwSearch search = {
    { WORKLOAD (1, 1),
      { 3, { 1, 1, 1 }, { { 1.4 }, { 0.9 }, { 0.5 } }, 0, 0, HW_DEFAULT_STARTUP_CV },
      { { 3, 5 }, { 1, 2 } } }
  };
  gsize count = 0;

  for (search.max_upper = 2; count <= HW_MAX_LISTED; search.max_upper++)
    {
      HwPolicySet *set = hw_policy_set_new (&search, &search.model, HW_ALL_PAIRS);

      for (int upper = 1; upper < search.max_upper; upper++)
        for (int lower = 1; lower <= upper + 1; lower++)
          count += (gsize) (search.max_upper + 1 - lower);
      g_assert_cmpuint (set != NULL ? set->count : 0, ==, count <= HW_MAX_LISTED ? count : 0);
      g_clear_pointer (&set, hw_policy_set_free);
    }
}

/* With no time at all in a round, each piece still takes a step. */
static void
test_rounds (void)
{
  static const HwSearch searches[] = {
    { { WORKLOAD (5, 1), { 2, { 4, 8 }, { { 1.25 }, { 0.625 } }, 0, 1, 1 }, { { 9 }, { 3 } } },
      { { 4, 8 }, 5, 0, 0.01 },
      { 0.95, 4.2 },
      HW_ANY_LOSS,
      20 },
    { { WORKLOAD (1, 1),
        { 3, { 1, 1, 1 }, { { 1.4 }, { 0.9 }, { 0.5 } }, 0, 0, HW_DEFAULT_STARTUP_CV },
        { { 3, 5 }, { 1, 2 } } },
      { { 1, 6, 25 }, 10, 5, 0.8 },
      { 0.95, 6 },
      HW_ANY_LOSS,
      60 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (searches); i++)
    {
      const HwOptimum whole = optimize (&searches[i]);
      g_autoptr (HwEffort) effort = hw_effort_new ();
      HwOptimum optimum = { .provisional = TRUE };
      HwOutlook outlook = { 0 };

      while (optimum.provisional)
        {
          hw_effort_begin_round (effort, 0);
          g_assert_true (hw_optimize (&searches[i], &optimum, effort, NULL, NULL));
          g_assert_true (hw_model_validate (&optimum.best.model, NULL, NULL));
          g_assert_cmpint (hw_effort_seconds_left (effort) > 0, ==, optimum.provisional);

          const HwOutlook now = hw_effort_outlook (effort, outlook);

          g_assert_cmpfloat (now.progress, >=, outlook.progress);
          outlook = now;
          hw_memo_sweep (hw_effort_memo (effort));
        }
      assert_exact (outlook.progress, 1);
      g_assert_cmpuint (hw_effort_count_rounds (effort), >, 3);
      g_assert_true (hw_model_equal (&optimum.best.model, &whole.best.model));
    }
}

/* A tenth of the work gives a value for every policy, near its own. */
static void
test_coarse_to_fine (void)
{
  const HwSearch search = { hw_model_simple (1.2, 0.6, 5, 2), .max_upper = 40 };
  const HwQuestion question = { 0, HW_ASK_MEASURE, HW_MEASURE_SOJOURN_P95 };
  g_autoptr (HwEffort) effort = hw_effort_new (), other = hw_effort_new ();
  const HwSurvey *fine = survey (&search, question, other);
  HwSurvey *coarse = hw_survey_open (&search, question, effort, NULL, NULL);

  for (gsize n_known = 0; n_known < coarse->set->count / 10;)
    {
      hw_effort_begin_round (effort, 0);
      g_assert_cmpint (hw_survey_sketch (coarse, effort, NULL, NULL), ==, HW_SURVEY_POSTPONED);
      n_known = 0;
      for (gsize i = 0; i < coarse->set->count; i++)
        n_known += coarse->known[i];
    }
  for (int upper = 1; upper <= 40; upper++)
    for (int lower = 1; lower <= upper + 1; lower++)
      {
        const HwReading near = hw_survey_read_near (coarse, upper, lower);

        assert_close (near.value, fine->values[hw_policy_index (upper, lower)], 0,
                      near.estimated ? 0.35 : 0);
      }
}

/* Two million policies, none of which is looked at. */
static void
test_hopeless (void)
{
  const HwSearch search = {
    hw_model_simple (1.2, 0.6, 5, 2), usual_costs, { 0.99, 1 }, HW_ANY_LOSS, 2000
  };
  g_autoptr (HwEffort) effort = hw_effort_new ();
  HwAdvice advice;

  hw_effort_begin_round (effort, 0);
  g_assert_true (hw_advise (&search, &advice, effort, NULL, NULL));
  g_assert_cmpfloat (hw_effort_seconds_left (effort), ==, 0);
  g_assert_true (advice.thresholds.hopeless && advice.best.model.policy.is_fixed);
  assert_exact (advice.best.share.value, 1 - exp (1 - 1 / 0.6));
}

static void
test_middle_level (void)
{
  const HwSearch search = {
    { WORKLOAD (1, 1),
      { 3, { 1, 1, 1 }, { { 1.4 }, { 0.7 }, { 0.2 } }, 0, 0, HW_DEFAULT_STARTUP_CV },
      { { 3, 5 }, { 1, 2 } } },
    { { 1, 2, 25 }, 100, 0, 0.1 },
    .max_upper = 12
  };
  HwAdvice advice;

  g_assert_true (hw_advise_fully (&search, &advice, NULL, NULL));
  g_assert_true (advice.best.model.policy.is_fixed && advice.best.model.policy.fixed_level == 1);
  assert_exact (advice.best.cost.value, 2 + 0.1 * 0.7 / 0.3);
  assert_exact (advice.margin.rise.value, 1 / 0.7 - 1);
}

static HwMargin
margin_of (const HwSearch *search)
{
  HwTrial trial;
  HwMargin margin;

  g_assert_true (hw_try (search, &search->model, HW_TRY_FULLY, &trial, NULL, NULL)
                 && hw_trial_is_allowed (&trial));
  g_assert_true (hw_margin_find (search, &trial, &margin, NULL, NULL));
  return margin;
}

static void
test_margin (void)
{
  const HwModel plain = hw_model_simple (1.2, 0.5, 30, 25);
  HwSearch search = { hw_model_fixed_at (&plain, 1), .promise = { 0.95, 5 }, HW_ANY_LOSS };
  HwMargin margin = margin_of (&search);

  /* M/M/1 keeps it while μ − λ ≥ ln 20 / 5. */
  const double most = 2 - log (20) / 5 - 1;

  g_assert_cmpfloat (margin.rise.value, <=, most);
  assert_close (margin.rise.value, most, 0, 0.01);
  g_assert_true (margin.breach == HW_BREACH_PROMISE && isinf (margin.fall.value));

  /* M/M/1/1 loses ρ / (1 + ρ). */
  search.model.pool.capacity = 1;
  search.max_loss = 0.5;
  margin = margin_of (&search);
  assert_close (margin.rise.value, 1, 0, 0.01);
  g_assert_cmpint (margin.breach, ==, HW_BREACH_LOSS);

  /* With less traffic, the long queue is more often served slowly. */
  search = (HwSearch){ hw_model_simple (3, 0.3, 30, 25), .promise = { 0.95, 40 }, HW_ANY_LOSS };
  margin = margin_of (&search);
  for (int beyond = 0; beyond < 2; beyond++)
    {
      const double factor = 1 - margin.fall.value * (beyond ? 1.011 : 1);
      HwModel quiet = hw_model_simple (3 * factor, 0.3 * factor, 30, 25);

      quiet.workload.lambda = factor;
      g_assert_cmpint (is_allowed (&search, truth_of (&search, &quiet)), ==, !beyond);
    }
}

/* Constant work has no exact answer, but a CV of 0.2 is near it. The search starts from a CV of
 * 0.35. */
static void
test_simulated (void)
{
  HwSearch search = { hw_model_simple (1.2, 0.6, 5, 2), usual_costs, { 0.95, 7 }, HW_ANY_LOSS, 12 };

  search.model.workload.service_cv = 0.2;

  const HwOptimum near = optimize (&search);

  search.model.workload.service_cv = 0;

  const HwOptimum optimum = optimize (&search);
  const Truth truth = truth_of (&search, &optimum.best.model);

  g_assert_true (optimum.simulated && optimum.best.cost.estimated && !near.simulated);
  g_assert_true (is_allowed (&search, truth));
  assert_close (optimum.best.cost.value, truth.cost, 2 * optimum.best.cost.error, 0);
  g_assert_cmpfloat (truth.cost, <=, near.best.cost.value);
  g_assert_cmpint (ABS (optimum.best.model.policy.upper[0] - near.best.model.policy.upper[0]), <=,
                   1);
}

static void
test_pareto_front (void)
{
  const HwSearch search = { hw_model_simple (0.9, 0.7, 5, 2), .max_upper = 20 };
  g_autoptr (HwEffort) effort = hw_effort_new ();
  const HwSurvey *x =
      survey (&search, (HwQuestion){ 0, HW_ASK_MEASURE, HW_MEASURE_SWITCH_RATE }, effort);
  const HwSurvey *y =
      survey (&search, (HwQuestion){ 0, HW_ASK_MEASURE, HW_MEASURE_SOJOURN_MEAN }, effort);
  g_autoptr (GArray) front = hw_pareto_front (x, y);

  for (gsize i = 0; i < x->set->count; i++)
    {
      gboolean beaten = FALSE, listed = FALSE;

      for (gsize k = 0; k < x->set->count; k++)
        beaten |= k != i && x->values[k] <= x->values[i] && y->values[k] <= y->values[i];
      for (guint k = 0; k < front->len; k++)
        listed |= g_array_index (front, gsize, k) == i;
      g_assert_cmpint (listed, !=, beaten);
    }
}

/* In no round is the best so far worse than the user's own, even if that lies beyond the search. */
static void
test_own_policy (void)
{
  for (int max_upper = 8; max_upper <= 40; max_upper += 32)
    {
      const HwSearch search = { hw_model_simple (1.2, 0.6, 12, 3),
                                { { 1, 20 }, 60, 20, 0.5 },
                                { 0.9, 20 },
                                HW_ANY_LOSS,
                                max_upper };
      g_autoptr (HwEffort) effort = hw_effort_new ();
      HwAdvice advice = { .thresholds.provisional = TRUE };
      HwTrial own;

      g_assert_true (hw_try (&search, &search.model, HW_TRY_FULLY, &own, NULL, NULL));
      while (advice.thresholds.provisional)
        {
          hw_effort_begin_round (effort, 0);
          g_assert_true (hw_advise (&search, &advice, effort, NULL, NULL));
          g_assert_true (advice.is_better_beyond
                         || advice.best.cost.value <= own.cost.value * (1 + 1e-12));
        }
      g_assert_cmpint (advice.is_better_beyond, ==, max_upper < 12);
    }
}

/* Only u = 0 fits, which no map has. */
static void
test_room_for_one (void)
{
  HwSearch search = { PLAIN_MODEL (1, 1.2, 0.6, 0, 1, 1), usual_costs, .max_upper = 10 };
  g_autoptr (HwEffort) effort = hw_effort_new ();
  g_autoptr (GError) error = NULL;

  hw_model_move (&search.model, HW_PARAMETER_SERVERS, 0, 0);
  g_assert_null (hw_survey_open (&search, (HwQuestion){ 0, HW_ASK_MEASURE, HW_MEASURE_COST_TOTAL },
                                 effort, NULL, &error));
  assert_contains (error->message, "Only u = 0");
}

/* A picture tries few policies, and yet has every verdict right. */
static void
test_outline (void)
{
  for (int round = 0; round < 4; round++)
    {
      HwSearch search = {
        hw_model_simple (1.2 - 0.1 * round, 0.6, 5, 2), usual_costs, { 0.9, 40 }, HW_ANY_LOSS, 75
      };
      const HwQuestion question = { 0, HW_ASK_VERDICT };
      g_autoptr (HwEffort) effort = hw_effort_new (), other = hw_effort_new ();
      gsize n_tried = 0, n_kept = 0;

      search.model.pool.startup = 10 * (round % 2);
      search.model.pool.startup_cv = 1;

      const HwSurvey *shares = survey (&search, (HwQuestion){ 0, HW_ASK_SHARE }, other);
      HwSurvey *picture = hw_survey_open (&search, question, effort, NULL, NULL);

      g_assert_cmpint (hw_survey_sketch (picture, effort, NULL, NULL), ==, HW_SURVEY_COMPLETE);
      for (int upper = 1; upper <= search.max_upper; upper++)
        for (int lower = 1; lower <= upper + 1; lower++)
          {
            const gsize index = hw_policy_index (upper, lower);
            const gboolean keeps = shares->values[index] >= 0.9;

            g_assert_cmpint (hw_survey_read_near (picture, upper, lower).value >= 0.9, ==, keeps);
            n_kept += keeps;
            n_tried += keeps && picture->known[index];
          }
      g_assert_cmpuint (n_tried, <, n_kept * 3 / 4);
    }
}

static gboolean
is_at_high_u (gsize index, gpointer unused)
{
  return index >= hw_policy_index (16, 1);
}

/* Between the runs of a simulated map, the mean number rises with u as smoothly as it should. */
static void
test_interpolation (void)
{
  HwSearch search = { hw_model_simple (1.2, 0.6, 5, 2), .max_loss = HW_ANY_LOSS, 20 };
  g_autoptr (HwEffort) effort = hw_effort_new ();

  search.model.workload.service_cv = 0;

  HwSurvey *map = hw_survey_open (&search, (HwQuestion){ 0, HW_ASK_MEASURE, HW_MEASURE_MEAN_N },
                                  effort, NULL, NULL);

  g_assert_cmpint (hw_survey_advance (map, &(HwSieve){ is_at_high_u }, effort, NULL, NULL), ==,
                   HW_SURVEY_COARSE);
  g_assert_false (map->known[hw_policy_index (17, 5)]);
  assert_exact (hw_survey_read_near (map, 17, 5).value,
                (hw_survey_read_near (map, 16, 5).value + hw_survey_read_near (map, 18, 5).value)
                    / 2);
}

int
main (int argc, char **argv)
{
  static const Kind two = { random_model, 2, 16, 80 }, three = { random_model, 3, 7, 30 },
                    general = { random_general_model, 2, 9, 30 },
                    general_three = { random_general_model, 3, 4, 50 },
                    impatient = { random_bounded_model, 2, 5, 30, TRUE };

  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/optimize/against-every-policy/two", &two, test_against_every_policy);
  g_test_add_data_func ("/optimize/against-every-policy/three", &three, test_against_every_policy);
  g_test_add_data_func ("/optimize/against-every-policy/general", &general,
                        test_against_every_policy);
  g_test_add_data_func ("/optimize/against-every-policy/impatient", &impatient,
                        test_against_every_policy);
  g_test_add_data_func ("/optimize/against-every-policy/general-three", &general_three,
                        test_against_every_policy);
  g_test_add_func ("/optimize/map", test_map);
  g_test_add_func ("/optimize/general-map", test_general_map);
  g_test_add_func ("/optimize/map-overflow", test_map_overflow);
  g_test_add_func ("/optimize/verdicts", test_verdicts);
  g_test_add_func ("/optimize/bounds", test_bounds);
  g_test_add_func ("/optimize/edge", test_edge);
  g_test_add_func ("/optimize/three-levels", test_three_levels);
  g_test_add_func ("/optimize/local-search", test_local_search);
  g_test_add_func ("/optimize/limit-of-listing", test_limit_of_listing);
  g_test_add_func ("/optimize/rounds", test_rounds);
  g_test_add_func ("/optimize/coarse-to-fine", test_coarse_to_fine);
  g_test_add_func ("/optimize/hopeless", test_hopeless);
  g_test_add_func ("/optimize/middle-level", test_middle_level);
  g_test_add_func ("/optimize/margin", test_margin);
  g_test_add_func ("/optimize/simulated", test_simulated);
  g_test_add_func ("/optimize/pareto-front", test_pareto_front);
  g_test_add_func ("/optimize/own-policy", test_own_policy);
  g_test_add_func ("/optimize/room-for-one", test_room_for_one);
  g_test_add_func ("/optimize/outline", test_outline);
  g_test_add_func ("/optimize/interpolation", test_interpolation);
  return g_test_run ();
}
