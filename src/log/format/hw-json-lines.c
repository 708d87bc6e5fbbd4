#include "log/format/hw-json-lines.h"

#include <glib/gi18n.h>
#include <json-glib/json-glib.h>

#include "base/hw-error.h"
#include "base/hw-number.h"

#define DEEPEST 64
#define LONGEST_PATH 200 /* bytes; a value with a longer one is left out */

typedef struct
{
  HwTranscript *transcript;
  GString *path;
} Walk;

gboolean
hw_json_lines_is_object (const char *line)
{
  return line[0] == '{' && g_str_has_suffix (line, "}");
}

/* The parser calls itself for each level, without a limit. It also knows comments and single
 * quotes, which could hide where a string begins; a line with those is no JSON. */
static int
measure_depth (const char *line)
{
  gboolean in_string = FALSE;
  int depth = 0, most = 0;

  for (const char *at = line; *at != '\0'; at++)
    if (in_string)
      {
        in_string = *at != '"';
        at += at[0] == '\\' && at[1] != '\0';
      }
    else if (strchr ("'/#", *at) != NULL)
      return -1;
    else
      {
        in_string = *at == '"';
        depth += (*at == '{' || *at == '[') - (*at == '}' || *at == ']');
        most = MAX (most, depth);
      }
  return most;
}

static void
add_value (const Walk *walk, JsonNode *node)
{
  const int column = hw_transcript_column (walk->transcript, walk->path->str, -1);
  const GType type = json_node_get_value_type (node);
  g_autofree char *number = type == G_TYPE_INT64
                                ? g_strdup_printf ("%" G_GINT64_FORMAT, json_node_get_int (node))
                            : type == G_TYPE_DOUBLE ? hw_number_exact (json_node_get_double (node))
                                                    : NULL;

  hw_transcript_set (walk->transcript, column,
                     number != NULL                 ? number
                     : type == G_TYPE_STRING        ? json_node_get_string (node)
                     : json_node_get_boolean (node) ? "true"
                                                    : "false",
                     -1);
}

/* An array fits no column. */
static void
add_member (JsonObject *object, const char *name, JsonNode *node, gpointer data)
{
  const Walk *walk = data;
  const gsize outer = walk->path->len;

  if (outer + strlen (name) > LONGEST_PATH)
    return;
  g_string_append (walk->path, outer > 0 ? "." : "");
  g_string_append (walk->path, name);
  if (JSON_NODE_HOLDS_OBJECT (node))
    json_object_foreach_member (json_node_get_object (node), add_member, data);
  else if (JSON_NODE_HOLDS_VALUE (node))
    add_value (walk, node);
  g_string_truncate (walk->path, outer);
}

static gboolean
add_line (HwTranscript *transcript, const char *line, gpointer parser, GError **error)
{
  const int depth = measure_depth (line);
  g_autofree char *decoded = g_utf8_validate (line, -1, NULL) ? NULL : hw_rows_decode (line);
  g_autoptr (GString) path = g_string_new (NULL);

  if (depth > DEEPEST)
    return hw_refuse (error, _ ("it is nested over %d levels deep, which is the limit"), DEEPEST);
  if (depth > 0 && hw_json_lines_is_object (line)
      && json_parser_load_from_data (parser, decoded != NULL ? decoded : line, -1, NULL)
      && JSON_NODE_HOLDS_OBJECT (json_parser_get_root (parser)))
    json_object_foreach_member (json_node_get_object (json_parser_get_root (parser)), add_member,
                                &(Walk){ transcript, path });
  else
    hw_transcript_spoil (transcript, _ ("it is not a JSON object"));
  return TRUE;
}

gboolean
hw_json_lines_transcribe (HwRows *rows, HwTranscript *transcript, GError **error)
{
  g_autoptr (JsonParser) parser = json_parser_new ();

  return hw_transcript_add_lines (transcript, rows, add_line, parser, error);
}
