#include "scenario/hw-yaml.h"

#include <glib/gi18n.h>
#include <yaml.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

#define MOST_MERGED 100000 /* keys, in all */

typedef struct
{
  HwYaml *yaml;
  yaml_parser_t parser;
  GHashTable *anchors; /* only of nodes that are complete, so none can hold itself */
  int n_aliases, n_merged;

  /* The collections that are open, the outermost first. */
  struct
  {
    HwYamlNode *node, *key;
    char *anchor;
  } open[HW_YAML_DEPTH];
  int depth;
} Builder;

static void
builder_clear (Builder *self)
{
  while (self->depth > 0)
    g_free (self->open[--self->depth].anchor);
  g_hash_table_unref (self->anchors);
  yaml_parser_delete (&self->parser);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Builder, builder_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (yaml_event_t, yaml_event_delete)

static void
node_free (gpointer data)
{
  HwYamlNode *node = data;

  g_free (node->text);
  g_clear_pointer (&node->items, g_ptr_array_unref);
  g_clear_pointer (&node->values, g_hash_table_unref);
  g_free (node);
}

static HwYamlNode *
add_node (const Builder *self, HwYamlKind kind, int line)
{
  const HwYamlNode node = { kind, line, NULL, kind != HW_YAML_SCALAR ? g_ptr_array_new () : NULL,
                            kind == HW_YAML_MAPPING ? g_hash_table_new (g_str_hash, g_str_equal)
                                                    : NULL };
  HwYamlNode *copy = g_memdup2 (&node, sizeof node);

  g_ptr_array_add (self->yaml->nodes, copy);
  return copy;
}

static HwYamlNode *
add_scalar (const Builder *self, const yaml_event_t *event, int line)
{
  static const char *const nulls[] = { "", "~", "null", "Null", "NULL", NULL };
  const char *text = (const char *) event->data.scalar.value;
  HwYamlNode *node = add_node (self, HW_YAML_SCALAR, line);

  if (event->data.scalar.style != YAML_PLAIN_SCALAR_STYLE || !g_strv_contains (nulls, text))
    node->text = g_utf8_make_valid (text, (gssize) event->data.scalar.length);
  node->is_template = strstr (text, "{{") != NULL || strstr (text, "${") != NULL;
  return node;
}

/* The keys that @mapping has by itself stay. */
static gboolean
merge (Builder *self, HwYamlNode *mapping, const HwYamlNode *from, GError **error)
{
  if (from->kind != HW_YAML_MAPPING)
    return hw_refuse (error, _ ("line %d: only mappings can be merged with “<<”"), mapping->line);
  self->n_merged += (int) from->items->len + 1;
  if (self->n_merged > MOST_MERGED)
    return hw_refuse (error, _ ("line %d: over %d keys are merged, which is the limit"),
                      mapping->line, MOST_MERGED);
  for (guint i = 0; i < from->items->len; i++)
    {
      HwYamlNode *key = from->items->pdata[i];

      if (g_hash_table_contains (mapping->values, key->text))
        continue;
      g_ptr_array_add (mapping->items, key);
      g_hash_table_insert (mapping->values, key->text,
                           g_hash_table_lookup (from->values, key->text));
    }
  return TRUE;
}

static gboolean
carry_out_merges (Builder *self, HwYamlNode *mapping, GError **error)
{
  const HwYamlNode *from = g_hash_table_lookup (mapping->values, "<<");

  g_hash_table_remove (mapping->values, "<<");
  if (from == NULL || from->kind != HW_YAML_SEQUENCE)
    return from == NULL || merge (self, mapping, from, error);
  for (guint i = 0; i < from->items->len; i++)
    if (!merge (self, mapping, from->items->pdata[i], error))
      return FALSE;
  return TRUE;
}

/* Puts a complete @node into the collection that is open. @anchor is nullable. */
static void
place (Builder *self, HwYamlNode *node, const char *anchor)
{
  if (anchor != NULL)
    g_hash_table_insert (self->anchors, g_strdup (anchor), node);
  if (self->depth == 0)
    {
      g_ptr_array_add (self->yaml->documents, node);
      return;
    }

  HwYamlNode *parent = self->open[self->depth - 1].node,
             *key = g_steal_pointer (&self->open[self->depth - 1].key);

  if (parent->kind == HW_YAML_SEQUENCE)
    g_ptr_array_add (parent->items, node);
  else if (key == NULL)
    self->open[self->depth - 1].key = node;
  else if (key->text == NULL)
    parent->is_template |= key->kind == HW_YAML_MAPPING;
  else
    {
      g_hash_table_insert (parent->values, key->text, node);
      if (!g_str_equal (key->text, "<<"))
        g_ptr_array_add (parent->items, key);
    }
}

static gboolean
open_collection (Builder *self, HwYamlKind kind, const yaml_char_t *anchor, int line,
                 GError **error)
{
  if (self->depth == HW_YAML_DEPTH)
    return hw_refuse (error, _ ("line %d is nested over %d deep, which is the limit"), line,
                      HW_YAML_DEPTH);
  self->open[self->depth].node = add_node (self, kind, line);
  self->open[self->depth].key = NULL;
  self->open[self->depth++].anchor = g_strdup ((const char *) anchor);
  return TRUE;
}

static gboolean
close_collection (Builder *self, GError **error)
{
  g_return_val_if_fail (self->depth > 0, FALSE);

  HwYamlNode *node = self->open[--self->depth].node;
  g_autofree char *anchor = self->open[self->depth].anchor;

  if (node->kind == HW_YAML_MAPPING && !carry_out_merges (self, node, error))
    return FALSE;
  place (self, node, anchor);
  return TRUE;
}

static gboolean
follow_alias (Builder *self, const char *anchor, int line, GError **error)
{
  HwYamlNode *node = g_hash_table_lookup (self->anchors, anchor);
  g_autofree char *shown = hw_text_excerpt (anchor);

  if (++self->n_aliases > HW_YAML_ALIASES)
    return hw_refuse (error, _ ("line %d: there are over %d aliases, which is the limit"), line,
                      HW_YAML_ALIASES);
  if (node == NULL)
    return hw_refuse (error, _ ("line %d: no anchor “%s” ends before this alias"), line, shown);
  place (self, node, NULL);
  return TRUE;
}

static gboolean
take_event (Builder *self, const yaml_event_t *event, GError **error)
{
  const int line = (int) event->start_mark.line + 1;

  switch (event->type)
    {
    case YAML_SCALAR_EVENT:
      place (self, add_scalar (self, event, line), (const char *) event->data.scalar.anchor);
      return TRUE;
    case YAML_ALIAS_EVENT:
      return follow_alias (self, (const char *) event->data.alias.anchor, line, error);
    case YAML_SEQUENCE_START_EVENT:
      return open_collection (self, HW_YAML_SEQUENCE, event->data.sequence_start.anchor, line,
                              error);
    case YAML_MAPPING_START_EVENT:
      return open_collection (self, HW_YAML_MAPPING, event->data.mapping_start.anchor, line, error);
    case YAML_SEQUENCE_END_EVENT:
    case YAML_MAPPING_END_EVENT:
      return close_collection (self, error);
    default:
      return TRUE;
    }
}

gboolean
hw_yaml_refuse_template (int line, GError **error)
{
  return hw_refuse (error,
                    _ ("line %d has a template’s braces: fill them in first, as “helm template” or "
                       "“envsubst” does"),
                    line);
}

/* Braces before the fault, or on its line, are the likely cause. */
static gboolean
refuse_syntax (const yaml_parser_t *parser, const char *text, GError **error)
{
  g_auto (GStrv) lines = g_strsplit (text, "\n", -1);
  gsize line = parser->problem_mark.line;

  for (gsize i = 0;
       parser->error == YAML_READER_ERROR && i < parser->problem_offset && text[i] != '\0'; i++)
    line += text[i] == '\n';
  for (gsize i = 0; i <= line && lines[i] != NULL; i++)
    if (g_regex_match_simple ("^[^#\"']*\\{[{%]", lines[i], G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT))
      return hw_yaml_refuse_template ((int) i + 1, error);
  return hw_refuse (error, _ ("line %d is not YAML: %s"), (int) line + 1,
                    parser->problem != NULL ? parser->problem : "?");
}

gboolean
hw_yaml_parse (HwYaml *self, const char *text, GError **error)
{
  g_auto (Builder)
      builder = { self, .anchors = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL) };

  *self = (HwYaml){ g_ptr_array_new (), g_ptr_array_new_with_free_func (node_free) };
  yaml_parser_initialize (&builder.parser);
  yaml_parser_set_input_string (&builder.parser, (const guchar *) text, strlen (text));
  for (;;)
    {
      g_auto (yaml_event_t) event = { YAML_NO_EVENT };

      if (!yaml_parser_parse (&builder.parser, &event))
        return refuse_syntax (&builder.parser, text, error);
      if (event.type == YAML_STREAM_END_EVENT)
        return TRUE;
      if (!take_event (&builder, &event, error))
        return FALSE;
    }
}

void
hw_yaml_clear (HwYaml *self)
{
  g_clear_pointer (&self->documents, g_ptr_array_unref);
  g_clear_pointer (&self->nodes, g_ptr_array_unref);
}

const HwYamlNode *
hw_yaml_find (const HwYamlNode *node, const char *path)
{
  g_auto (GStrv) keys = g_strsplit (path, ".", -1);

  for (char **key = keys; *key != NULL && node != NULL; key++)
    node = node->kind == HW_YAML_MAPPING ? g_hash_table_lookup (node->values, *key) : NULL;
  return node != NULL && (node->kind != HW_YAML_SCALAR || node->text != NULL) ? node : NULL;
}

const char *
hw_yaml_text (const HwYamlNode *node, const char *path)
{
  node = hw_yaml_find (node, path);
  return node != NULL && node->text != NULL ? node->text : "";
}

guint
hw_yaml_count (const HwYamlNode *node)
{
  return node != NULL && node->kind == HW_YAML_SEQUENCE ? node->items->len : 0;
}
