/* highwater-cli against values that were computed independently, with SciPy. */

#include "support.h"

static void
check_case (JsonObject *cases, const char *name, JsonNode *node, gpointer command)
{
  JsonArray *arguments = json_object_get_array_member (json_node_get_object (node), "args");
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_autofree char *output = NULL;
  int status;

  g_test_message ("%s", name);
  g_strv_builder_add_many (builder, "highwater-cli", command, "--format", "json", NULL);
  for (guint i = 0; i < json_array_get_length (arguments); i++)
    g_strv_builder_add (builder, json_array_get_string_element (arguments, i));

  g_auto (GStrv) argv = g_strv_builder_end (builder);

  g_assert_true (g_spawn_sync (NULL, argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output, NULL,
                               &status, NULL));
  g_assert_cmpint (status, ==, 0);

  g_autoptr (JsonNode) actual = json_from_string (output, NULL);

  assert_json_holds (actual, json_object_get_member (json_node_get_object (node), "expect"));
}

static void
test_file (gconstpointer command)
{
  const gboolean solves = g_str_equal (command, "solve");
  g_autofree char *text = read_source (solves ? "tests/data/cases.json" : "tests/data/optima.json");
  g_autoptr (JsonNode) cases = json_from_string (text, NULL);

  g_assert_cmpuint (json_object_get_size (json_node_get_object (cases)), ==, solves ? 20 : 5);
  json_object_foreach_member (json_node_get_object (cases), check_case, (gpointer) command);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/reference/cases", "solve", test_file);
  g_test_add_data_func ("/reference/optima", "optimize", test_file);
  return g_test_run ();
}
