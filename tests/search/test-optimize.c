/* The searches against pricing every policy with the full solver. */

#include <math.h>

#include "engine/hw-solve.h"
#include "search/hw-optimize.h"
#include "search/hw-policy-map.h"
#include "support.h"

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

static double
price (const HwModel *model, const HwCosts *costs)
{
  g_autoptr (HwSolution) solution = hw_solve_averages (model);

  return hw_measure_value (HW_MEASURE_COST_TOTAL, solution, costs);
}

static double
share_within (const HwModel *model, double time)
{
  g_autoptr (HwSolution) solution =
      hw_solve (model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);

  return hw_distribution_at (solution->sojourn, time).cdf;
}

static void
check_map (const HwModel *model, const HwCosts *costs, HwMeasure measure, int max_upper,
           gsize stride)
{
  g_autofree HwPolicyMap *map =
      hw_policy_map_measure (model, costs, measure, max_upper, NULL, NULL);

  for (gsize i = 0; i < map->n_policies; i += stride)
    {
      const HwModel policy = hw_policy_at (model, i);

      note_model (&policy);
      g_assert_cmpuint (hw_policy_index (policy.upper[0], policy.lower[0]), ==, i);
      if (!hw_model_validate (&policy, NULL, NULL))
        {
          g_assert_true (isnan (map->values[i]));
          continue;
        }

      g_autoptr (HwSolution) solution =
          hw_solve (&policy, hw_measure_detail (measure, &policy), HW_TOLERANCE, NULL, NULL);

      assert_exact (map->values[i], hw_measure_value (measure, solution, costs));
    }
}

static void
test_map (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int round = 0; round < 120; round++)
    {
      const HwModel model = random_model (random, round % 4 == 0 ? 3 : 2, 20);
      const HwCosts costs = random_costs (random);

      check_map (&model, &costs, (HwMeasure) round % hw_measure_at_level (HW_MEASURE_TIME_SHARE, 2),
                 14, 1);
    }
}

static void
test_map_overflow (void)
{
  static const HwModel models[] = {
    { 1, { 0.05, 0.02 }, { 1 }, { 1 }, 2, 0, PLAIN },
    { 1, { 50, 0.9999 }, { 1 }, { 1 }, 2, 0, PLAIN },
    { 1, { 1, 1 }, { 1 }, { 1 }, 2, 700, PLAIN },
    { 7, { 0.05, 20 }, { 1 }, { 1 }, 2, 700, PLAIN },
    { 1e9, { 0.1, 0.5 }, { 1 }, { 1 }, 2, 900, PLAIN },
  };
  const HwCosts costs = { { 1, 20 }, 60, 20, 0.5, 80 };

  for (gsize i = 0; i < G_N_ELEMENTS (models); i++)
    {
      check_map (&models[i], &costs, HW_MEASURE_COST_TOTAL, 600, 211);
      check_map (&models[i], &costs, HW_MEASURE_STAY_MEAN, 600, 211);
    }
}

static void
test_against_every_policy (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (6);
  int n_impossible = 0, n_binding = 0;

  for (int round = 0; round < 80; round++)
    {
      HwSearch search = { random_model (random, 2, 20), random_costs (random), .max_upper = 16,
                          .single_threshold = round % 5 == 0 };
      const HwPromise promise = { g_rand_double_range (random, 0.3, 0.999),
                                  exp (g_rand_double_range (random, 0, 3)) / search.model.lambda };
      g_autofree HwPolicyMap *kept = hw_policy_map_promise (&search.model, promise, 16, NULL, NULL);
      double cheapest = INFINITY, cheapest_kept = INFINITY, best_share = 0;
      HwOptimum optimum;

      for (gsize i = 0; i < kept->n_policies; i++)
        {
          const HwModel policy = hw_policy_at (&search.model, i);
          const double share = share_within (&policy, promise.time);

          g_assert_cmpfloat (kept->values[i], ==, share >= promise.share);
          if (search.single_threshold && policy.lower[0] <= policy.upper[0])
            continue;
          best_share = fmax (best_share, share);
          cheapest = fmin (cheapest, price (&policy, &search.costs));
          if (share >= promise.share)
            cheapest_kept = fmin (cheapest_kept, price (&policy, &search.costs));
        }

      g_assert_true (hw_optimize (&search, &optimum, NULL, NULL));
      assert_exact (price (&optimum.model, &search.costs), cheapest);
      g_assert_false (optimum.local);

      search.promise = promise;
      g_assert_true (hw_optimize (&search, &optimum, NULL, NULL));
      g_assert_cmpint (optimum.keeps_promise, ==, isfinite (cheapest_kept) != 0);
      if (optimum.keeps_promise)
        assert_exact (price (&optimum.model, &search.costs), cheapest_kept);
      else
        assert_exact (optimum.share, best_share);
      n_impossible += !optimum.keeps_promise;
      n_binding += optimum.keeps_promise && cheapest_kept > cheapest;
    }
  g_assert_cmpint (n_impossible, >=, 5);
  g_assert_cmpint (n_binding, >=, 5);
}

static void
test_bounds (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (9);
  double widths[3] = { 0, 0, 0 };

  for (int round = 0; round < 500; round++)
    {
      const HwModel model = random_model (random, 5, 60);
      const double time = exp (g_rand_double_range (random, -1, 4.5)) / model.lambda;
      const double share = share_within (&model, time);
      g_autoptr (HwSolution) solution = hw_solve_averages (&model);

      for (HwDetail effort = HW_DETAIL_AVERAGES; effort <= HW_DETAIL_DISTRIBUTIONS; effort++)
        {
          HwBounds bounds;

          g_assert_true (hw_solution_bound_share (solution, time, effort, &bounds, NULL, NULL));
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
  HwSearch search = { hw_model_simple (1.2, 0.6, 5, 2),
                      { { 1, 20 }, 60, 20, 0.5 },
                      .max_upper = 8 };
  HwOptimum optimum;

  hw_optimize (&search, &optimum, NULL, NULL);
  g_assert_true (optimum.on_edge);
  search.max_upper = 13;
  hw_optimize (&search, &optimum, NULL, NULL);
  g_assert_false (optimum.on_edge);
}

/* It has no guarantee, but on a small case it should find what trying everything finds. */
static void
test_local_search (void)
{
  HwSearch search = { { 1, { 1.4, 0.9, 0.5 }, { 3, 5 }, { 1, 2 }, 3, 0, PLAIN },
                      { { 1, 6, 25 }, 10, 5, 0.8 },
                      .max_upper = 14 };
  HwModel policy = search.model;
  double cheapest = INFINITY;
  HwOptimum optimum;

  for (int code = 0; code < 15 * 15 * 15 * 16; code++)
    {
      policy.upper[0] = code % 15;
      policy.upper[1] = code / 15 % 15;
      policy.lower[0] = code / 225 % 15;
      policy.lower[1] = code / 3375;
      if (hw_model_validate (&policy, NULL, NULL))
        cheapest = fmin (cheapest, price (&policy, &search.costs));
    }

  g_assert_true (hw_optimize (&search, &optimum, NULL, NULL));
  g_assert_true (optimum.local);
  assert_exact (price (&optimum.model, &search.costs), cheapest);

  search.promise = (HwPromise){ 0.95, 6 };
  g_assert_cmpfloat (share_within (&optimum.model, 6), <, 0.95);
  g_assert_true (hw_optimize (&search, &optimum, NULL, NULL));
  g_assert_true (optimum.keeps_promise);
  g_assert_cmpfloat (share_within (&optimum.model, 6), >=, 0.95);
}

static void
test_pareto_front (void)
{
  const HwModel model = hw_model_simple (0.9, 0.7, 5, 2);
  g_autofree HwPolicyMap *x =
      hw_policy_map_measure (&model, NULL, HW_MEASURE_SWITCH_RATE, 20, NULL, NULL);
  g_autofree HwPolicyMap *y =
      hw_policy_map_measure (&model, NULL, HW_MEASURE_SOJOURN_MEAN, 20, NULL, NULL);
  g_autoptr (GArray) front = hw_policy_map_pareto_front (x, y);

  for (gsize i = 0; i < x->n_policies; i++)
    {
      gboolean beaten = FALSE, listed = FALSE;

      for (gsize k = 0; k < x->n_policies; k++)
        beaten |= k != i && x->values[k] <= x->values[i] && y->values[k] <= y->values[i];
      for (guint k = 0; k < front->len; k++)
        listed |= g_array_index (front, gsize, k) == i;
      g_assert_cmpint (listed, !=, beaten);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/optimize/map", test_map);
  g_test_add_func ("/optimize/map-overflow", test_map_overflow);
  g_test_add_func ("/optimize/against-every-policy", test_against_every_policy);
  g_test_add_func ("/optimize/bounds", test_bounds);
  g_test_add_func ("/optimize/edge", test_edge);
  g_test_add_func ("/optimize/local-search", test_local_search);
  g_test_add_func ("/optimize/pareto-front", test_pareto_front);
  return g_test_run ();
}
