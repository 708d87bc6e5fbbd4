/* The time of recovery, against the course itself. */

#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-traffic-edit.h"
#include "study/hw-recovery.h"
#include "support.h"

static HwRecovery
recover (const HwScenario *scenario)
{
  g_autoptr (HwCache) cache = hw_cache_new ();
  const HwTransient *course =
      hw_cache_transient (cache, scenario, &scenario->model, (HwSpan){ 0 }, NULL, NULL);
  HwRecovery recovery;

  g_assert_nonnull (course);
  g_assert_true (hw_recovery_find (cache, scenario, course, &recovery, NULL, NULL));
  return recovery;
}

/* The mean passes its margin within 0.1% of that time. */
static double
check_time (const HwScenario *scenario)
{
  const HwRecovery recovery = recover (scenario);
  const double times[] = { 0, 0.999 * recovery.time.value, 1.001 * recovery.time.value };

  g_assert_cmpint (recovery.kind, ==, HW_RECOVERY_FOUND);

  g_autoptr (HwTransient) course = hw_solve_transient (
      &scenario->model, &(HwTransientRequest){ &scenario->traffic, times, 3 }, NULL, NULL);
  const double steady = course->instants[0].values[HW_INSTANT_MEAN_N],
               level = MAX (1.1 * steady, steady + 1);

  g_assert_cmpfloat (course->instants[1].values[HW_INSTANT_MEAN_N], >, level);
  g_assert_cmpfloat (course->instants[2].values[HW_INSTANT_MEAN_N], <, level);
  return recovery.time.value;
}

static void
test_patterns (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);

  for (int round = 0; round < 24; round++)
    {
      g_autoptr (HwScenario) scenario = hw_scenario_new ();
      const int upper = g_rand_int_range (random, 2, 40);
      const double normal = g_rand_double_range (random, 0.7, 1.5);
      const double high = g_rand_double_range (random, 0.3, 0.65);

      scenario->model = hw_model_simple (normal, high, upper, g_rand_int_range (random, 1, upper));
      scenario->model.pool.startup = round % 3 == 0 ? 8 : 0;
      scenario->traffic = hw_traffic_pattern (
          round % 2 == 0 ? HW_PATTERN_SURGE : HW_PATTERN_RUSH_HOUR, &scenario->model);

      const double time = check_time (scenario);

      /* It does not depend on how much is shown, even if no instant is near it. */
      scenario->until = 37 * time;
      assert_close (check_time (scenario), time, 0, 2e-3);
    }
}

static void
test_kinds (void)
{
  const struct
  {
    HwTraffic traffic;
    double until;
    HwRecoveryKind kind;
  } cases[] = {
    { { .n_steps = 0 }, 0, HW_RECOVERY_NO_SURGE },
    { { .n_steps = 1, { { 10, 1.3 } } }, 0, HW_RECOVERY_NO_SURGE },
    { { .n_steps = 2, { { 10, 0.5 }, { 30, 1 } } }, 0, HW_RECOVERY_NO_SURGE },
    { { .period = 200, 2, { { 10, 2.5 }, { 30, 1 } } }, 0, HW_RECOVERY_NO_SURGE },
    { { { TRUE, 50 }, 0, 2, { { 10, 2.5 }, { 30, 1 } } }, 0, HW_RECOVERY_NO_SURGE },
    { { .n_steps = 2, { { 10, 1.01 }, { 30, 1 } } }, 0, HW_RECOVERY_NEEDLESS },
    { { .n_steps = 2, { { 10, 2.5 }, { 30, 1 } } }, 5, HW_RECOVERY_LATER },
    { { .n_steps = 2, { { 10, 2.5 }, { 30, 1 } } }, 40, HW_RECOVERY_LATER },
  };
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      scenario->traffic = cases[i].traffic;
      scenario->until = cases[i].until;

      const HwRecovery recovery = recover (scenario);

      g_assert_cmpint (recovery.kind, ==, cases[i].kind);
      g_assert_true (isnan (recovery.time.value));
    }
}

/* The calm between two surges is no recovery, unless the second is too slight to matter. */
static void
test_second_surge (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  scenario->traffic =
      (HwTraffic){ .n_steps = 4, { { 10, 2.5 }, { 30, 1 }, { 300, 2 }, { 310, 1 } } };
  g_assert_cmpfloat (check_time (scenario), >, 310);
  scenario->traffic.steps[2].factor = 1.01;
  g_assert_cmpfloat (check_time (scenario), <, 300);
}

/* Constant work is simulated, and is nearly the same as the steadiest that is solved. */
static void
test_simulated (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  scenario->traffic = hw_traffic_pattern (HW_PATTERN_SURGE, &scenario->model);
  scenario->model.workload.service_cv = 0.2;

  const double near = check_time (scenario);

  scenario->model.workload.service_cv = 0;

  const HwReading time = recover (scenario).time;

  g_assert_true (time.estimated);
  g_assert_cmpfloat (time.error, <, 0.1 * near);
  assert_close (time.value, near, time.error, 0.02);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/recovery/patterns", test_patterns);
  g_test_add_func ("/recovery/kinds", test_kinds);
  g_test_add_func ("/recovery/second-surge", test_second_surge);
  g_test_add_func ("/recovery/simulated", test_simulated);
  return g_test_run ();
}
