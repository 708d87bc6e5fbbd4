/* Editing a model, and telling two apart. */

#include "model/hw-model-edit.h"

#include "support.h"
#include <math.h>

static void
test_edits_stay_valid (void)
{
  static const double values[] = { -1, 0, 0.01, 0.5, 1, 2, 3, 7, 20, 1995, 2000, 2001, 1e12 };
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  HwModel model = hw_model_simple (1.2, 0.6, 10, 5);

  for (int round = 0; round < 100000; round++)
    {
      const int part = g_rand_int_range (random, 0, HW_PART_FIXED + 3);
      const int index = g_rand_int_range (
          random, 0, model.pool.n_levels - (part != HW_PART_RHO && part != HW_PART_SERVERS));
      const double value = values[g_rand_int_range (random, 0, G_N_ELEMENTS (values))];
      g_autoptr (GError) error = NULL;

      if (round % 7 == 0)
        hw_model_set_rate (&model, index, hw_model_mu (&model, index));
      else if (round % 7 == 1 && hw_model_uses (&model, index))
        hw_model_set_load (&model, index, hw_model_load (&model, index));

      if (part <= HW_PART_FIXED)
        hw_model_move (&model, (HwPart) part, index, value);
      else if (part == HW_PART_FIXED + 1 && model.pool.n_levels < HW_MAX_LEVELS)
        hw_model_add_level (&model);
      else if (model.pool.n_levels > 2)
        hw_model_remove_level (&model);
      hw_model_validate (&model, NULL, &error);
      g_assert_no_error (error);
    }
}

/* This goes by bytes, so it covers parameters that are added later. */
static void
test_fingerprint (void)
{
  HwModel full = hw_model_simple (1.2, 0.6, 10, 5);

  while (full.pool.n_levels < HW_MAX_LEVELS)
    hw_model_add_level (&full);

  /* How a level is held makes no other queue. */
  HwModel held = full;

  hw_model_set_rate (&held, 0, hw_model_mu (&full, 0));
  g_assert_true (hw_model_equal (&held, &full));
}

static void
test_holding (void)
{
  HwModel model = hw_model_simple (1.2, 0.6, 10, 5);

  hw_model_set_rate (&model, 1, 4);
  hw_model_move (&model, HW_PART_LAMBDA, 0, 3);
  g_assert_true (hw_model_load (&model, 0) == 1.2 && hw_model_mu (&model, 0) == 2.5);
  g_assert_true (hw_model_load (&model, 1) == 0.75 && hw_model_mu (&model, 1) == 4);

  /* A slider sets the rate too, to any of its positions exactly, and the rate stays held. */
  for (int percent = 1; percent <= 50; percent++)
    {
      hw_model_move (&model, HW_PART_RHO, 1, percent / 100.0);
      g_assert_cmpfloat (hw_model_load (&model, 1), ==, percent / 100.0);
    }
  hw_model_move (&model, HW_PART_LAMBDA, 0, 100);
  g_assert_cmpfloat (hw_model_mu (&model, 1), ==, 6);
  g_assert_cmpfloat (hw_model_load (&model, 1), ==, HW_MAX_STABLE_RHO);
}

/* Whatever is moved, the servers stay alike and the model valid; a lower load never slows it. */
static void
test_identical_servers (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  HwModel model = hw_model_simple (1, 1, 10, 5);

  model.workload.lambda = 12;
  model.pool.servers[0] = 6;
  model.pool.servers[1] = 14;
  hw_model_set_common_rate (&model, 1);
  hw_model_move (&model, HW_PART_RHO, 0, 1.23);
  g_assert_cmpstr (hw_level_name (&model, 0), ==, "10 servers");
  g_assert_cmpfloat (hw_model_load (&model, 0), ==, 1.2);
  hw_model_move (&model, HW_PART_RHO, 0, 0.75);
  g_assert_cmpstr (hw_level_name (&model, 1), ==, "17 servers");

  for (int i = 0; i < 3000; i++)
    {
      const HwModel before = model;
      const int level = g_rand_int_range (random, 0, model.pool.n_levels);
      const double load = exp (g_rand_double_range (random, -2.5, 2));

      if (i % 10 == 0 && model.pool.n_levels < 5 && model.pool.servers[hw_model_top (&model)] < 200)
        hw_model_add_level (&model);
      else if (i % 10 == 1 && model.pool.n_levels > 2)
        hw_model_remove_level (&model);
      else
        hw_model_move (&model, HW_PART_RHO, level, load);

      g_assert_true (model.pool.identical_servers && hw_model_validate (&model, NULL, NULL));
      for (int m = 0; m < model.pool.n_levels; m++)
        {
          g_assert_cmpfloat (hw_model_mu (&model, m), ==, 1);
          assert_exact (hw_model_load (&model, m), 12.0 / model.pool.servers[m]);
          if (i % 10 > 1 && load < hw_model_load (&before, level))
            g_assert_cmpint (model.pool.servers[m], >=, before.pool.servers[m]);
        }
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/model/edits-stay-valid", test_edits_stay_valid);
  g_test_add_func ("/model/fingerprint", test_fingerprint);
  g_test_add_func ("/model/holding", test_holding);
  g_test_add_func ("/model/identical-servers", test_identical_servers);
  return g_test_run ();
}
