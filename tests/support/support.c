#include "support.h"

#include <math.h>
#include <sys/wait.h>

#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"
#include "scenario/hw-scenario-file.h"

static char noted[512];

void
note_model (const HwModel *model)
{
  g_autofree char *text = hw_describe_model (model, "", FALSE);

  g_strlcpy (noted, text, sizeof noted);
}

void
assert_close_at (double actual, double expected, double absolute, double relative, const char *what,
                 const char *file, int line)
{
  if (actual != expected
      && !(isfinite (expected)
           && fabs (actual - expected) <= absolute + relative * fabs (expected)))
    g_error ("%s:%d: %s is %.15g, not %.15g [%s]", file, line, what, actual, expected, noted);
}

void
assert_contains_at (const char *text, const char *part, const char *file, int line)
{
  if (text == NULL || strstr (text, part) == NULL)
    g_error ("%s:%d: “%s” is not in “%.2000s”", file, line, part, text != NULL ? text : "NULL");
}

/* Quantiles and the densities of stays are @inverted.
 */
static void
compare_json (JsonNode *actual, JsonNode *expected, gboolean in_stay, gboolean inverted)
{
  g_assert_nonnull (actual);
  g_assert_cmpint (json_node_get_node_type (actual), ==, json_node_get_node_type (expected));

  if (JSON_NODE_HOLDS_OBJECT (expected))
    {
      g_autoptr (GList) names = json_object_get_members (json_node_get_object (expected));

      for (const GList *name = names; name != NULL; name = name->next)
        compare_json (json_object_get_member (json_node_get_object (actual), name->data),
                      json_object_get_member (json_node_get_object (expected), name->data),
                      g_str_equal (name->data, "visit"),
                      inverted || g_str_equal (name->data, "quantiles")
                          || (in_stay && g_str_equal (name->data, "at")));
    }
  else if (JSON_NODE_HOLDS_ARRAY (expected))
    {
      JsonArray *items = json_node_get_array (actual), *wanted = json_node_get_array (expected);

      g_assert_cmpuint (json_array_get_length (items), ==, json_array_get_length (wanted));
      for (guint i = 0; i < json_array_get_length (wanted); i++)
        compare_json (json_array_get_element (items, i), json_array_get_element (wanted, i), FALSE,
                      inverted);
    }
  else if (json_node_get_value_type (expected) != G_TYPE_DOUBLE
           && json_node_get_value_type (expected) != G_TYPE_INT64)
    g_assert_true (json_node_equal (actual, expected));
  else if (inverted)
    assert_inverted (json_node_get_double (actual), json_node_get_double (expected));
  else
    assert_exact (json_node_get_double (actual), json_node_get_double (expected));
}

void
assert_json_holds (JsonNode *actual, JsonNode *expected)
{
  compare_json (actual, expected, FALSE, FALSE);
}

HwModel
random_model (GRand *random, int max_levels, int max_upper)
{
  HwModel model = { WORKLOAD (1, 1),
                    { g_rand_int_range (random, 2, max_levels + 1),
                      { 1, 1, 1, 1, 1, 1, 1, 1 },
                      .startup_cv = HW_DEFAULT_STARTUP_CV },
                    { .hpa = NO_HPA } };
  const int top = hw_model_top (&model);

  model.workload.lambda = g_rand_boolean (random) ? 1 : exp (g_rand_double_range (random, -3, 3));
  for (int m = 0; m <= top; m++)
    hw_model_set_load (
        &model, m,
        g_rand_int_range (random, 0, 5) == 0 ? 1 : exp (g_rand_double_range (random, -1.5, 1)));
  for (int m = 0; m < top; m++)
    {
      const int least = m > 0 ? model.policy.lower[m - 1] + 1 : 1;

      model.policy.upper[m] = (m > 0 ? model.policy.upper[m - 1] : 0)
                              + g_rand_int_range (random, 1, MAX (1, max_upper / top) + 1);

      const int lower = g_rand_int_range (random, least - 1, model.policy.upper[m] + 3);

      model.policy.lower[m] = CLAMP (lower, least, model.policy.upper[m] + 1);
    }
  if (g_rand_int_range (random, 0, 3) == 0)
    model.pool.capacity = model.policy.upper[top - 1] + g_rand_int_range (random, 1, 8);
  else
    hw_model_set_load (&model, top, g_rand_double_range (random, 0.15, 0.7));

  g_assert_true (hw_model_validate (&model, NULL, NULL));
  note_model (&model);
  return model;
}

char *
source_path (const char *relative)
{
  return g_build_filename (HW_SOURCE_DIR, relative, NULL);
}

char *
read_file (const char *path)
{
  g_autoptr (GError) error = NULL;
  char *text = NULL;

  g_file_get_contents (path, &text, NULL, &error);
  g_assert_no_error (error);
  return text;
}

char *
read_source (const char *relative)
{
  g_autofree char *path = source_path (relative);

  return read_file (path);
}

char *
scratch_path (const char *name)
{
  g_assert_cmpint (g_mkdir_with_parents (g_get_user_cache_dir (), 0700), ==, 0);
  return g_build_filename (g_get_user_cache_dir (), name, NULL);
}

HwScenario *
load_fixture (void)
{
  g_autofree char *path = source_path ("tests/data/format-1.highwater");
  g_autoptr (GError) error = NULL;
  HwScenario *scenario = hw_scenario_open (path, &error);

  g_assert_no_error (error);
  return scenario;
}

char *
run_script (const char *script, int expected_status, char **message)
{
  g_autofree char *folder = scratch_path ("");
  const char *const argv[] = { "/bin/sh", "-c", script, NULL };
  char *output = NULL;
  int status;

  g_test_message ("%s", script);
  g_assert_true (
      g_spawn_sync (folder, (char **) argv, NULL, 0, NULL, NULL, &output, message, &status, NULL));
  g_assert_true (WIFEXITED (status));
  g_assert_cmpint (WEXITSTATUS (status), ==, expected_status);
  return output;
}

guint32
pixel_at (cairo_surface_t *image, double x, double y)
{
  g_assert_true (x >= 0 && x < cairo_image_surface_get_width (image) && y >= 0
                 && y < cairo_image_surface_get_height (image));
  cairo_surface_flush (image);

  gconstpointer row =
      cairo_image_surface_get_data (image) + (int) y * cairo_image_surface_get_stride (image);

  return ((const guint32 *) row)[(int) x] & 0xffffff;
}

char *
write_scratch (const char *name, const char *text)
{
  char *path = scratch_path (name);

  g_assert_true (
      g_file_set_contents_full (path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0644, NULL));
  return path;
}

gboolean
file_holds (const char *path, const char *part)
{
  g_autofree char *text = NULL;

  return g_file_get_contents (path, &text, NULL, NULL) && strstr (text, part) != NULL;
}

HwModel
random_general_model (GRand *random, int max_levels, int max_upper)
{
  static const double cvs[] = { 1, 0.6, 0.75, 0.9, 1.3, 2 };
  HwModel model = random_model (random, max_levels, max_upper);
  const int kind = g_rand_int_range (random, 0, 4);

  for (int m = 0; m < model.pool.n_levels && kind > 0; m++)
    model.pool.servers[m] =
        g_rand_int_range (random, 1, 4) + (kind > 1 && m > 0 ? model.pool.servers[m - 1] : 0);

  /* Servers of one kind. */
  for (int m = hw_model_top (&model) - 1; m >= 0 && kind > 1; m--)
    hw_model_set_load (&model, m,
                       MIN (HW_MAX_RHO, hw_model_load (&model, m + 1) * model.pool.servers[m + 1]
                                            / model.pool.servers[m]));
  if (kind == 0)
    model.workload.service_cv = cvs[g_rand_int_range (random, 1, G_N_ELEMENTS (cvs))];
  if (g_rand_boolean (random))
    {
      model.pool.startup = g_rand_double_range (random, 0.5, 5) / model.workload.lambda;
      model.pool.startup_cv = cvs[g_rand_int_range (random, 0, G_N_ELEMENTS (cvs))];
    }
  return g_rand_int_range (random, 0, 8) == 0 ? hw_model_fixed_at (&model, hw_model_top (&model))
                                              : model;
}

HwModel
random_impatient_model (GRand *random, int max_levels, int max_upper)
{
  static const double arrival_cvs[] = { 0.6, 0.8, 1.5 };
  HwModel model = random_general_model (random, max_levels, max_upper);
  const double gap = 1 / model.workload.lambda;
  const int kind = g_rand_int_range (random, 1, 6);

  if (kind % 2 == 1)
    model.workload.patience = gap * g_rand_double_range (random, 0.5, 6);
  if (kind / 2 == 1)
    {
      model.workload.burst_factor = g_rand_double_range (random, 1.5, 5);
      model.workload.burst_share = g_rand_double_range (random, 0.05, 0.6);
      model.workload.burst_time = gap * g_rand_double_range (random, 1, 5);
    }
  if (kind / 2 == 2)
    model.workload.arrival_cv =
        arrival_cvs[g_rand_int_range (random, 0, G_N_ELEMENTS (arrival_cvs))];
  if (!model.policy.is_fixed && g_rand_int_range (random, 0, 4) == 0)
    hw_model_move (&model, HW_PARAMETER_UPPER, 0, 0);
  if (!model.policy.is_fixed && g_rand_int_range (random, 0, 4) == 0
      && (model.workload.service_cv == 1 || kind % 2 == 0))
    hw_model_move (&model, HW_PARAMETER_SERVERS, 0, 0);
  return model;
}

HwScenario *
random_scenario (GRand *random, int max_levels)
{
  HwScenario *scenario = hw_scenario_new ();

  for (int i = g_rand_int_range (random, 0, HW_MAX_PINS + 1); i > 0; i--)
    {
      const HwModel pin = random_model (random, 3, g_rand_boolean (random) ? 10 : 150);

      hw_scenario_add_pin (scenario, &pin, NULL);
    }

  const HwModel model = g_rand_int_range (random, 0, 5) == 0
                            ? random_general_model (random, 3, 15)
                            : random_model (random, max_levels, g_rand_boolean (random) ? 15 : 80);

  hw_scenario_set_model (scenario, &model);
  return scenario;
}

void
make_german_locale (void)
{
  g_free (run_script ("localedef -i de_DE -f UTF-8 ./" GERMAN, 0, NULL));
  g_setenv ("LOCPATH", g_get_user_cache_dir (), TRUE);
}

void
give_log (HwScenario *scenario)
{
  g_autofree char *path = source_path ("data/examples/canteen.csv");

  hw_log_source_locate (&scenario->log, path, NULL);
}

void
assert_prints_json (const char *script, const char *json)
{
  g_autofree char *output = run_script (script, 0, NULL);
  g_autoptr (JsonNode) actual = json_from_string (output, NULL),
                       expected = json_from_string (json, NULL);

  assert_json_holds (actual, expected);
}

void
assert_refuses (const char *script, const char *part)
{
  g_autofree char *message = NULL;
  g_autofree char *output = run_script (script, 2, &message);

  g_assert_cmpstr (output, ==, "");
  assert_contains (message, part);
}
