/* YAML, and so JSON, as a tree of texts. Aliases share their node and merge keys are carried out,
 * so a reader sees neither. */

#pragma once

#include <glib.h>

#define HW_YAML_DEPTH 64
#define HW_YAML_ALIASES 1000

typedef enum
{
  HW_YAML_SCALAR,
  HW_YAML_SEQUENCE,
  HW_YAML_MAPPING,
} HwYamlKind;

typedef struct
{
  HwYamlKind kind;
  int line;
  char *text;           /* of a scalar; NULL for a null */
  GPtrArray *items;     /* of a sequence; or the keys of a mapping, in order and with any repeats */
  GHashTable *values;   /* of a mapping, by the text of their key */
  gboolean is_template; /* a mapping that was meant as {{ braces }}, or a scalar that has them */
} HwYamlNode;

/* It owns all its nodes. */
typedef struct
{
  GPtrArray *documents;
  GPtrArray *nodes;
} HwYaml;

/* A message begins with the line. @self must be cleared even if this fails. */
gboolean hw_yaml_parse (HwYaml *self, const char *text, GError **error);
void hw_yaml_clear (HwYaml *self);

/* By keys that are parted by dots. NULL if it is missing or null, or if @node is NULL. */
const HwYamlNode *hw_yaml_find (const HwYamlNode *node, const char *path);

/* The same for a scalar; "" if there is none. */
const char *hw_yaml_text (const HwYamlNode *node, const char *path);

/* The items of a sequence; 0 for anything else, or NULL. */
guint hw_yaml_count (const HwYamlNode *node);

/* Always returns FALSE. */
gboolean hw_yaml_refuse_template (int line, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwYaml, hw_yaml_clear)
