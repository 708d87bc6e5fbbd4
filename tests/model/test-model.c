/* Editing a model, and telling two apart. */

#include "model/hw-model-edit.h"
#include "support.h"

static void
test_edits_stay_valid (void)
{
  static const double values[] = { 0, 0.5, 1, 2, 3, 7, 20, 1995, 2000, 2001, 1e12 };
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  HwModel model = hw_model_simple (1.2, 0.6, 10, 5);

  for (int round = 0; round < 100000; round++)
    {
      const int part = g_rand_int_range (random, 0, HW_PART_CAPACITY + 3);
      const int index = g_rand_int_range (random, 0, model.n_levels - (part != HW_PART_RHO));
      const double value = values[g_rand_int_range (random, 0, G_N_ELEMENTS (values))];
      g_autoptr (GError) error = NULL;

      if (part <= HW_PART_CAPACITY)
        hw_model_move (&model, (HwPart) part, index, value);
      else if (part == HW_PART_CAPACITY + 1 && model.n_levels < HW_MAX_LEVELS)
        hw_model_add_level (&model);
      else if (model.n_levels > 2)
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

  while (full.n_levels < HW_MAX_LEVELS)
    hw_model_add_level (&full);
  for (gsize i = 0; i < sizeof full; i++)
    {
      HwModel changed = full;

      ((guchar *) &changed)[i] ^= 1;
      g_assert_false (hw_model_equal (&changed, &full));
    }

  const HwModel plain = hw_model_simple (1.2, 0.6, 10, 5);

  while (full.n_levels > 2)
    hw_model_remove_level (&full);
  g_assert_true (hw_model_equal (&full, &plain));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/model/edits-stay-valid", test_edits_stay_valid);
  g_test_add_func ("/model/fingerprint", test_fingerprint);
  return g_test_run ();
}
