/* Editing a model, and telling two apart. */

#include "model/hw-model-edit.h"

#include "model/hw-model-text.h"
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
      const int parameter = g_rand_int_range (random, 0, HW_PARAMETER_FIXED + 3);
      const int index = g_rand_int_range (
          random, 0,
          model.pool.n_levels
              - (parameter != HW_PARAMETER_RHO && parameter != HW_PARAMETER_SERVERS));
      const double value = values[g_rand_int_range (random, 0, G_N_ELEMENTS (values))];
      g_autoptr (GError) error = NULL;

      if (round % 7 == 0)
        hw_model_set_rate (&model, index, hw_model_mu (&model, index));
      else if (round % 7 == 1 && hw_model_has_load (&model, index))
        hw_model_set_load (&model, index, hw_model_load (&model, index));

      if (parameter <= HW_PARAMETER_FIXED)
        hw_model_move (&model, (HwParameter) parameter, index, value);
      else if (parameter == HW_PARAMETER_FIXED + 1 && model.pool.n_levels < HW_MAX_LEVELS)
        hw_model_add_level (&model);
      else if (model.pool.n_levels > 2)
        hw_model_remove_level (&model);
      hw_model_validate (&model, NULL, &error);
      g_assert_no_error (error);
    }
}

/* A member that is added to the model without a row in the table of parameters shows up here. */
static void
test_fingerprint (void)
{
  /* The padding of each speed, three times that in the pool, and identical_servers; three times
   * that in the policy; and the period and lead of shifts, of which there are none. */
  const gsize n_idle = (HW_MAX_LEVELS + 7) * sizeof (gboolean) + 2 * sizeof (double);
  HwModel full = hw_model_simple (1.2, 0.6, 10, 5);
  gsize n_unseen = 0;

  while (full.pool.n_levels < HW_MAX_LEVELS)
    hw_model_add_level (&full);
  full = hw_model_fixed_at (&full, 1);
  hw_model_set_service_quantiles (
      &full, hw_quantiles_intern ((HwQuantile[]){ { 0, 0 }, { 1, 1 } }, 2, NULL));
  for (gsize i = 0; i < sizeof full; i++)
    {
      const gboolean is_count = i - offsetof (HwModel, pool.n_levels) < sizeof (int);
      const gboolean is_flag = i - offsetof (HwModel, policy.is_fixed) < sizeof (gboolean);
      const gboolean is_level = i - offsetof (HwModel, policy.fixed_level) < sizeof (int);
      const gboolean is_pointer =
          i - offsetof (HwModel, workload.service_quantiles) < sizeof (gpointer);
      HwModel changed = full;

      /* Any other value of these four would not be a model. */
      changed.workload.service_quantiles =
          hw_quantiles_intern ((HwQuantile[]){ { 0, 0 }, { 1, 1 + is_pointer } }, 2, NULL);
      changed.pool.n_levels -= is_count;
      changed.policy.is_fixed = !is_flag;
      changed.policy.fixed_level += is_level;
      ((guchar *) &changed)[i] ^= !is_count && !is_flag && !is_level && !is_pointer;
      n_unseen += hw_model_equal (&changed, &full);
    }
  g_assert_cmpuint (n_unseen, ==, n_idle);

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
  hw_model_move (&model, HW_PARAMETER_LAMBDA, 0, 3);
  g_assert_true (hw_model_load (&model, 0) == 1.2 && hw_model_mu (&model, 0) == 2.5);
  g_assert_true (hw_model_load (&model, 1) == 0.75 && hw_model_mu (&model, 1) == 4);

  /* A slider sets the rate too, to any of its positions exactly, and the rate stays held. */
  for (int percent = 1; percent <= 50; percent++)
    {
      hw_model_move (&model, HW_PARAMETER_RHO, 1, percent / 100.0);
      g_assert_cmpfloat (hw_model_load (&model, 1), ==, percent / 100.0);
    }
  hw_model_move (&model, HW_PARAMETER_LAMBDA, 0, 100);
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
  hw_model_move (&model, HW_PARAMETER_RHO, 0, 1.23);
  g_assert_cmpstr (hw_level_name (&model, 0), ==, "10 servers");
  g_assert_cmpfloat (hw_model_load (&model, 0), ==, 1.2);
  hw_model_move (&model, HW_PARAMETER_RHO, 0, 0.75);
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
        hw_model_move (&model, HW_PARAMETER_RHO, level, load);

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

/* No number can leave its neutral value unnoticed by the engines, or by a description. */
static void
test_features (void)
{
  const HwModel usual = hw_model_simple (1.2, 0.6, 10, 5);

  g_assert_cmpint (hw_model_features (&usual), ==, 0);
  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    {
      const HwParameterInfo *info = hw_parameter_info (parameter);
      HwModel model = usual;

      if (!info->is_real)
        continue;
      if (info->group == HW_GROUP_BEHAVIOR || info->group == HW_GROUP_KEDA)
        {
          hw_model_move (&model, HW_PARAMETER_TARGET, 0, 3);
          hw_model_move (&model, HW_PARAMETER_MIN_SERVERS, 0, 0);
        }
      hw_model_move (&model, parameter, 0, info->usual + 0.125);
      if (info->qualifies != 0)
        {
          g_assert_cmpint (hw_model_features (&model), ==, 0);
          hw_model_move (&model, info->qualifies, 0,
                         hw_parameter_info (info->qualifies)->usual + 2);
        }

      g_autofree char *caption = hw_describe_model (&model, "", FALSE),
                      *name = hw_describe_briefly (&model);
      g_autofree char *value = hw_number_short (hw_model_get (&model, parameter, 0), 4);

      g_assert_false (hw_model_is_plain (&model));
      g_assert_false (hw_model_features (&model) & HW_FEATURE_UNNAMED);
      assert_contains (caption, info->usual == 0.1 ? "22.5%" : value);
      assert_contains (name, value);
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
  g_test_add_func ("/model/features", test_features);
  return g_test_run ();
}
