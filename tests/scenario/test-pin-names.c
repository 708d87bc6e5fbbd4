/* A pin that has no name of its own goes by how it differs from the current setting. */

#include "scenario/hw-pin-name.h"
#include "support.h"

static void
assert_named (const HwScenario *scenario, const char *expected)
{
  g_autofree char *name = hw_pin_name (scenario, 0);

  g_assert_cmpstr (name, ==, expected);
}

static void
test_differences (void)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  hw_scenario_add_pin (scenario, &scenario->model, NULL);
  assert_named (scenario, "Same as current");
  scenario->model.policy.upper[0] = 20;
  assert_named (scenario, "u = 10");
  scenario->model.pool.capacity = 30;
  assert_named (scenario, "u = 10, K = ∞");
  scenario->model = (HwModel) PLAIN_MODEL (1, 1.2, 0.5, 10, 5, 0);
  assert_named (scenario, "ρh = 0.6");
  g_free (scenario->pins[0].name);
  scenario->pins[0].name = g_strdup ("<b>u & l");
  assert_named (scenario, "<b>u & l");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pin-names/differences", test_differences);
  return g_test_run ();
}
