/* An engine gets only the models whose features it declares. */

#include "base/hw-error.h"
#include "engine/hw-estimate.h"
#include "engine/hw-pricer.h"
#include "engine/hw-solve.h"
#include "simulate/hw-simulator.h"
#include "support.h"

static const HwRequest request = { HW_DETAIL_MOMENTS, HW_TOLERANCE, HW_QUICK_CUSTOMERS };

static HwModel
make_model (int servers, double service_cv, double startup)
{
  HwModel model = hw_model_simple (1.2, 0.5, 4, 2);

  model.pool.capacity = 12;
  model.pool.servers[1] = servers;
  model.pool.startup = startup;
  model.workload.service_cv = service_cv;
  return model;
}

/* A copy of hw_engines, as it would be if @feature were new, and only the engines in @declared, a
 * list of names, had declared it yet. The caller frees it. */
static HwEngine *
engines_with_new_feature (HwFeatures feature, const char *declared)
{
  g_auto (GStrv) names = g_strsplit (declared, " ", -1);
  GArray *engines = g_array_new (TRUE, TRUE, sizeof (HwEngine));

  for (const HwEngine *row = hw_engines; row->name != NULL; row++)
    {
      HwEngine engine = *row;

      if (!g_strv_contains ((const char *const *) names, engine.name))
        engine.features &= ~feature;
      g_array_append_val (engines, engine);
    }
  return (HwEngine *) (gpointer) g_array_free (engines, FALSE);
}

static void
assert_solved_by (const HwEngine *engines, HwModel model, const char *name)
{
  g_autoptr (HwSolution) solution = hw_solve_with (engines, &model, &request, NULL, NULL);

  g_assert_cmpstr (solution->engine, ==, name);
  g_assert_cmpint (hw_solution_is_estimate (solution), ==, g_str_equal (name, "simulation"));
}

static void
test_choice (void)
{
  const HwModel plain = make_model (1, 1, 0);
  g_autofree char *json = run_script ("highwater-cli solve --startup 2 --format json", 0, NULL);

  assert_solved_by (hw_engines, plain, "birth-death");
  assert_solved_by (hw_engines, hw_model_fixed_at (&plain, 1), "birth-death");
  assert_solved_by (hw_engines, make_model (3, 1, 0), "quasi-birth-death");
  assert_solved_by (hw_engines, make_model (1, 0.5, 0), "quasi-birth-death");
  assert_solved_by (hw_engines, make_model (1, 1, 2), "quasi-birth-death");
  assert_solved_by (hw_engines, make_model (1, 0, 0), "simulation");
  assert_solved_by (hw_engines, make_model (3, 0.5, 0), "simulation");
  assert_contains (json, "\"quasi-birth-death\"");
}

static HwTransient *
solve_transient (const HwEngine *engines, const HwModel *model, GError **error)
{
  const HwTransientRequest over_time = { &(HwTraffic){ { TRUE, 8 } }, &(double){ 5 }, 1,
                                         .customers = HW_QUICK_CUSTOMERS };

  return hw_solve_transient_with (engines, model, &over_time, NULL, error);
}

/* The start-up plays a new feature, which one engine after another comes to declare. */
static void
test_new_feature (void)
{
  const HwModel model = make_model (1, 1, 2);
  g_autofree HwEngine *simulated = engines_with_new_feature (HW_FEATURE_STARTUP, "simulation");
  g_autofree HwEngine *direct = engines_with_new_feature (HW_FEATURE_STARTUP, "simulation direct");
  g_autoptr (HwTransient) runs = solve_transient (simulated, &model, NULL);
  g_autoptr (HwTransient) exact = solve_transient (direct, &model, NULL);

  assert_solved_by (simulated, model, "simulation");
  assert_solved_by (direct, model, "direct");
  g_assert_cmpint (runs->n_runs, >, 0);
  g_assert_cmpint (exact->n_runs, ==, 0);

  /* A model without it is not slowed down. */
  assert_solved_by (simulated, make_model (3, 1, 0), "quasi-birth-death");
}

static void
test_no_engine (void)
{
  const HwModel model = make_model (1, 1, 2);
  g_autofree HwEngine *engines = engines_with_new_feature (HW_FEATURE_STARTUP, "");
  g_autoptr (GError) steady = NULL, transient = NULL;

  g_assert_null (hw_solve_with (engines, &model, &request, NULL, &steady));
  g_assert_error (steady, HW_ERROR, HW_ERROR_TOO_LARGE);
  assert_contains (steady->message, "neither solved nor simulated");
  g_assert_null (solve_transient (engines, &model, &transient));
  assert_contains (transient->message, "neither solved nor simulated");
}

/* The window counts on an answer for every model, so a new parameter is not done until the
 * simulator has it. */
static void
test_simulator_has_all (void)
{
  HwFeatures all = 0, simulated = 0;

  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    all |= hw_parameter_info (parameter)->feature;
  for (const HwEngine *engine = hw_engines; engine->name != NULL; engine++)
    if (engine->kind == HW_ENGINE_SIMULATED)
      simulated |= engine->features;
  g_assert_cmphex (all & ~simulated, ==, 0);

  /* Replays and runs ask the simulator itself. */
  g_assert_true (hw_simulator_check_features (all, NULL));
  g_assert_false (hw_simulator_check_features (all | HW_FEATURE_UNNAMED, NULL));
}

static void
test_pricer (void)
{
  const HwModel starting = make_model (3, 1, 2), constant = make_model (1, 0, 0);
  const HwModel fixed = hw_model_fixed_at (&starting, 1);
  HwModel three_levels = starting;

  three_levels.pool.n_levels = 3;
  g_assert_true (hw_pricer_supports (&starting));
  g_assert_true (hw_pricer_supports (&fixed));
  g_assert_false (hw_pricer_supports (&constant));
  g_assert_false (hw_pricer_supports (&three_levels));
}

/* A simulation is checked against it as a last resort. */
static void
test_nearest_plain (void)
{
  const HwModel model = make_model (3, 0, 2), plain = hw_model_make_plain (&model);
  const HwModel expected = make_model (1, 1, 0);

  g_assert_true (hw_model_equal (&plain, &expected));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/engines/choice", test_choice);
  g_test_add_func ("/engines/new-feature", test_new_feature);
  g_test_add_func ("/engines/no-engine", test_no_engine);
  g_test_add_func ("/engines/simulator-has-all", test_simulator_has_all);
  g_test_add_func ("/engines/pricer", test_pricer);
  g_test_add_func ("/engines/nearest-plain", test_nearest_plain);
  return g_test_run ();
}
