/* highwater-cli against values that were computed independently, with SciPy. */

#include "support.h"

typedef struct
{
  const char *path, *command;
  guint count;
} Reference;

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
test_file (gconstpointer data)
{
  const Reference *reference = data;
  g_autofree char *text = read_source (reference->path);
  g_autoptr (JsonNode) cases = json_from_string (text, NULL);

  g_assert_cmpuint (json_object_get_size (json_node_get_object (cases)), ==, reference->count);
  json_object_foreach_member (json_node_get_object (cases), check_case,
                              (gpointer) reference->command);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_data_func ("/reference/cases", &(Reference){ "tests/data/cases.json", "solve", 20 },
                        test_file);
  g_test_add_data_func ("/reference/general",
                        &(Reference){ "tests/data/general.json", "solve", 15 }, test_file);
  g_test_add_data_func ("/reference/impatient",
                        &(Reference){ "tests/data/impatient.json", "solve", 10 }, test_file);
  g_test_add_data_func ("/reference/optima",
                        &(Reference){ "tests/data/optima.json", "optimize", 5 }, test_file);
  g_test_add_data_func ("/reference/transient",
                        &(Reference){ "tests/data/transient.json", "transient", 5 }, test_file);
  return g_test_run ();
}
