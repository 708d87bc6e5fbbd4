/* The tail of an unlimited queue, and all that is summed from it. */

#include <math.h>

#include "base/hw-error.h"
#include "brute-force.h"
#include "engine/hw-solve.h"
#include "solve/stationary/hw-renewal-reward.h"
#include "solve/stationary/hw-truncation.h"
#include "support.h"

static HwStationary *
solve (const HwModel *model)
{
  note_model (model);

  HwStationary *stationary = hw_stationary_new (model, NULL, NULL);

  g_assert_nonnull (stationary);
  return stationary;
}

static HwModel
fixed (int servers, double rho, double service_cv)
{
  HwModel model = PLAIN_MODEL (1, rho, 0.5, 1, 1, 0);

  model.pool.servers[0] = servers;
  model.workload.service_cv = service_cv;
  return hw_model_fixed_at (&model, 0);
}

static HwModel
random_unlimited (GRand *random, int max_levels, int max_upper)
{
  for (;;)
    {
      const HwModel model = random_general_model (random, max_levels, max_upper);

      if (model.pool.capacity == 0)
        return model;
    }
}

static void
compare_averages (const HwAverages *actual, const HwAverages *expected, const HwModel *model)
{
  assert_exact (actual->p_empty, expected->p_empty);
  assert_exact (actual->p_loss, expected->p_loss);
  assert_exact (actual->p_no_wait, expected->p_no_wait);
  assert_exact (actual->mean_n, expected->mean_n);
  assert_exact (actual->mean_queue, expected->mean_queue);
  assert_exact (actual->mean_busy, expected->mean_busy);
  assert_exact (actual->time_starting, expected->time_starting);
  assert_close (actual->switch_rate, expected->switch_rate, 0, 1e-8);
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      assert_exact (actual->time_share[m], expected->time_share[m]);
      assert_exact (actual->requested_share[m], expected->requested_share[m]);
      assert_close (actual->departure_rate[m], expected->departure_rate[m], 0, 1e-8);
      if (!model->policy.is_fixed && isfinite (expected->mean_stay[m]))
        assert_close (actual->mean_stay[m], expected->mean_stay[m], 0, 1e-8);
    }
}

/* From c on, N is geometric, and Erlang's C formula gives the mass of that part. */
static void
test_erlang_c (void)
{
  static const double cases[][2] = { { 8, 0.9999 }, { 2, 0.999 }, { 200, 0.9999 }, { 30, 0.9 } };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const int c = (int) cases[i][0];
      const double rho = cases[i][1], load = c * rho;
      const HwModel model = fixed (c, rho, 1);
      g_autoptr (HwStationary) stationary = solve (&model);
      double blocked = 1;

      for (int k = 1; k <= c; k++)
        blocked = load * blocked / (k + load * blocked);

      const double delayed = blocked / (1 - rho * (1 - blocked));

      assert_close (stationary->averages.mean_n, load + delayed * rho / (1 - rho), 0, 1e-11);
      assert_close (stationary->tail_mass, delayed * rho, 0, 1e-11);

      /* Back and forth, by single steps and by leaps. */
      static const int steps[] = { 1, 2, 5000, 3, 4000, 4001, 0 };

      for (gsize k = 0; k < G_N_ELEMENTS (steps); k++)
        assert_close (hw_stationary_probability (stationary, 0, c + steps[k], FALSE),
                      delayed * (1 - rho) * pow (rho, steps[k]), 0, 1e-11);
      for (int digits = 1; digits <= 12; digits++)
        {
          const double share = 1 - pow (0.1, digits);

          g_assert_cmpint (hw_stationary_quantile (stationary, share), ==,
                           c - 1 + (int) ceil (log ((1 - share) / delayed) / log (rho)));
        }
    }
}

/* E(time^@power), for a mean of 1. */
static double
moment_of_phases (const HwPhases *phases, int power)
{
  double first = 1, second = 1;

  for (int k = 0; k < power; k++)
    {
      const gboolean in_series = phases->kind == HW_PHASES_SERIES;

      first *= ((in_series ? phases->count : 1) + k) / phases->rates[0];
      second *= ((in_series ? phases->count - 1 : 1) + k) / phases->rates[1];
    }
  return (1 - phases->second) * first + phases->second * second;
}

/* The mean and the variance of N in M/G/1, from the first three moments of a service. */
static void
test_pollaczek_khinchine (void)
{
  static const double cvs[] = { 0.05, 0.1, 0.33, 0.5, 0.99, 1.01, 4, 20 };
  static const double loads[] = { 0.01, 0.6, 0.9999 };

  for (gsize i = 0; i < G_N_ELEMENTS (cvs); i++)
    for (gsize k = 0; k < G_N_ELEMENTS (loads); k++)
      {
        const double rho = loads[k];
        const HwModel model = fixed (1, rho, cvs[i]);
        const HwPhases work = hw_phases (cvs[i]);
        const double second = pow (rho, 2) * moment_of_phases (&work, 2);
        const double third = pow (rho, 3) * moment_of_phases (&work, 3);
        const double queue = second / (2 * (1 - rho));
        g_autoptr (HwStationary) stationary = solve (&model);

        assert_exact (stationary->averages.p_empty / (1 - rho), 1);
        assert_exact (stationary->averages.mean_n, rho + queue);
        assert_exact (pow (stationary->sd_n, 2), third / (3 * (1 - rho)) + queue * queue
                                                     + (3 - 2 * rho) * queue + rho * (1 - rho));
      }
}

/* With a capacity that nobody reaches, there is no tail, and all should be as it was. */
static void
test_distant_capacity (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (31);

  for (int round = 0; round < (g_test_thorough () ? 3000 : scaled_rounds (150)); round++)
    {
      HwModel model = random_unlimited (random, 4, 20);

      if (round % 3 == 0)
        model.pool.startup *= 10;

      g_autoptr (HwStationary) unlimited = solve (&model);
      const int far = hw_stationary_quantile (unlimited, 1 - 1e-13);

      model.pool.capacity = 2 * far + 400;

      g_autoptr (HwStationary) bounded = solve (&model);

      compare_averages (&unlimited->averages, &bounded->averages, &model);
      assert_exact (unlimited->sd_n, bounded->sd_n);
      for (int m = 0; m < model.pool.n_levels; m++)
        for (int n = 0; n <= far; n += 1 + n / 8)
          for (int starting = FALSE; starting <= TRUE; starting++)
            assert_close (hw_stationary_probability (unlimited, m, n, starting),
                          hw_stationary_probability (bounded, m, n, starting), 1e-300, 1e-10);
      for (int k = 1; k <= 7; k++)
        {
          const double share = pow (0.1234, k);

          g_assert_cmpint (hw_stationary_quantile (unlimited, share), ==,
                           hw_stationary_quantile (bounded, share));
          g_assert_cmpint (hw_stationary_quantile (unlimited, 1 - share), ==,
                           hw_stationary_quantile (bounded, 1 - share));
        }
    }
}

static void
test_brute_force (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (32);

  for (int compared = 0; compared < 25;)
    {
      HwModel model = random_unlimited (random, 3, 6);
      g_autoptr (HwStationary) stationary = solve (&model);

      model.pool.capacity =
          MAX (hw_stationary_quantile (stationary, 1 - 1e-12), stationary->generator->last_n) + 1;
      if (model.pool.capacity > 60)
        continue;

      g_autoptr (BruteForce) brute = brute_force_new (&model);

      for (int n = 0; n <= model.pool.capacity; n++)
        for (int m = 0; m < model.pool.n_levels; m++)
          assert_exact (hw_stationary_probability (stationary, m, n, FALSE),
                        brute_force_probability (brute, m, n));
      compared++;
    }
}

/* A start-up ends only if the queue stays long for all of it, which has a probability far below the
 * range of a double. The stay that follows is short all the same. */
static void
test_rare_level (void)
{
  HwModel model = PLAIN_MODEL (1, 0.2, 0.1, 3, 2, 0);

  model.pool.startup = 1e12;
  model.pool.startup_cv = 0.15;

  g_autoptr (HwStationary) unlimited = solve (&model);

  model.pool.capacity = 600;

  g_autoptr (HwStationary) bounded = solve (&model);

  g_assert_cmpfloat (unlimited->averages.time_share[1], ==, 0);
  assert_exact (unlimited->averages.mean_stay[1], bounded->averages.mean_stay[1]);
}

/* In these start-ups the queue grows by thousands. */
static HwModel
slow_pool (void)
{
  HwModel model = PLAIN_MODEL (31.4, 1, 1, 38, 8, 0);

  model.pool.n_levels = 3;
  model.pool.servers[0] = 12;
  model.pool.servers[1] = 30;
  model.pool.servers[2] = 48;
  for (int m = 0; m < 3; m++)
    hw_model_set_rate (&model, m, 1);
  model.policy.upper[1] = 92;
  model.policy.lower[1] = 21;
  model.pool.startup = 100;
  model.pool.startup_cv = 2;
  return model;
}

static void
test_reach (void)
{
  const HwModel erlang = fixed (8, 0.9999, 1), pool = slow_pool ();
  g_autoptr (HwSolution) crowded = hw_solve_averages (&erlang), slow = hw_solve_averages (&pool);

  g_assert_false (hw_solution_is_estimate (crowded));
  assert_close (crowded->averages.mean_n, 10003.75, 0.005, 0);
  g_assert_false (hw_solution_is_estimate (slow));
  assert_close (slow->averages.mean_n, 314.28, 0.005, 0);
  assert_exact (slow->averages.mean_busy, 31.4);
}

/* However long the start-up, as many leave as come; or else the solver declines. */
static void
test_too_long (void)
{
  static const double loads[] = { 0.9, 1, 1.2, 100 };
  int declined = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (loads); i++)
    for (int digits = -28; digits <= 30; digits++)
      {
        HwModel model = PLAIN_MODEL (1, loads[i], 0.6, 10, 5, 0);
        g_autoptr (GError) error = NULL;

        model.pool.startup = pow (10, digits);
        model.workload.service_cv = 0.6;
        note_model (&model);

        g_autoptr (HwStationary) stationary = hw_stationary_new (&model, NULL, &error);

        if (stationary == NULL)
          {
            g_assert_error (error, HW_ERROR, HW_ERROR_TOO_LARGE);
            g_assert_true (digits > 6 && loads[i] >= 1);
            declined++;
            continue;
          }
        assert_exact (
            stationary->averages.departure_rate[0] + stationary->averages.departure_rate[1], 1);
        g_assert_cmpint (hw_stationary_quantile (stationary, 1 - 1e-15), >, 0);
      }
  g_assert_cmpint (declined, >, 0);
}

static void
compare_policy (int upper, int lower, const HwAverages *averages, gpointer data)
{
  HwModel model = *(const HwModel *) data;

  model.policy.upper[0] = upper;
  model.policy.lower[0] = lower;

  g_autoptr (HwStationary) stationary = solve (&model);

  compare_averages (averages, &stationary->averages, &model);
}

static void
test_renewal_reward (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (33);

  for (int round = 0; round < 40; round++)
    {
      HwModel model = random_unlimited (random, 2, 5);
      const int max_upper = g_rand_int_range (random, 1, 8);

      if (model.policy.is_fixed)
        continue;
      if (round % 2 == 0)
        hw_model_set_load (&model, 1, HW_MAX_STABLE_RHO);

      g_autoptr (HwRenewal) renewal = hw_renewal_new (&model, max_upper, NULL, NULL, NULL);

      for (int lower = 1; lower <= max_upper + 1; lower++)
        hw_renewal_for_each (renewal, lower, compare_policy, &model);
    }
}

/* In M/M/c, P(N ≥ cut) is known. A customer who finds many needs room for those behind. */
static void
test_truncation (void)
{
  const HwModel model = fixed (3, 0.8, 1);
  g_autoptr (HwStationary) stationary = solve (&model);

  for (int found = 0; found <= 300; found += 300)
    for (int digits = 15; digits <= 25; digits += 10)
      {
        const HwRequest request = { .tolerance = pow (0.1, digits - 4),
                                    .is_conditional = found > 0,
                                    .found = found };
        g_autoptr (HwTruncation) truncation =
            hw_stationary_truncate (stationary, &request, NULL, NULL);
        const int cut = truncation->generator->last_n;
        const double at_cut = hw_stationary_probability (stationary, 0, cut, FALSE);

        g_assert_cmpint (cut, ==, MAX (3, found + 1) + (int) ceil (digits / -log10 (0.8)));
        assert_close (hw_wide_value (truncation->probabilities[cut]), at_cut, 0, 1e-13);
        assert_close (truncation->mass_at_cut, at_cut / (1 - 0.8), 0, 1e-13);
      }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/matrix-geometric/erlang-c", test_erlang_c);
  g_test_add_func ("/matrix-geometric/pollaczek-khinchine", test_pollaczek_khinchine);
  g_test_add_func ("/matrix-geometric/distant-capacity", test_distant_capacity);
  g_test_add_func ("/matrix-geometric/brute-force", test_brute_force);
  g_test_add_func ("/matrix-geometric/rare-level", test_rare_level);
  g_test_add_func ("/matrix-geometric/reach", test_reach);
  g_test_add_func ("/matrix-geometric/too-long", test_too_long);
  g_test_add_func ("/matrix-geometric/renewal-reward", test_renewal_reward);
  g_test_add_func ("/matrix-geometric/truncation", test_truncation);
  return g_test_run ();
}
