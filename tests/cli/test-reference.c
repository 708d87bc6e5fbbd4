/* highwater-cli against values that were computed independently, with SciPy. */

#include <json-glib/json-glib.h>

#include "support.h"

/* Everything in @expected must be in @actual. Quantiles and the densities of stays are @inverted.
 */
static void
compare (JsonNode *actual, JsonNode *expected, gboolean in_visit, gboolean inverted)
{
  g_assert_nonnull (actual);
  g_assert_cmpint (json_node_get_node_type (actual), ==, json_node_get_node_type (expected));

  if (JSON_NODE_HOLDS_OBJECT (expected))
    {
      g_autoptr (GList) names = json_object_get_members (json_node_get_object (expected));

      for (const GList *name = names; name != NULL; name = name->next)
        compare (json_object_get_member (json_node_get_object (actual), name->data),
                 json_object_get_member (json_node_get_object (expected), name->data),
                 g_str_equal (name->data, "visit"),
                 inverted || g_str_equal (name->data, "quantiles")
                     || (in_visit && g_str_equal (name->data, "at")));
    }
  else if (JSON_NODE_HOLDS_ARRAY (expected))
    for (guint i = 0; i < json_array_get_length (json_node_get_array (expected)); i++)
      compare (json_array_get_element (json_node_get_array (actual), i),
               json_array_get_element (json_node_get_array (expected), i), FALSE, inverted);
  else if (inverted)
    assert_inverted (json_node_get_double (actual), json_node_get_double (expected));
  else
    assert_exact (json_node_get_double (actual), json_node_get_double (expected));
}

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

  compare (actual, json_object_get_member (json_node_get_object (node), "expect"), FALSE, FALSE);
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
