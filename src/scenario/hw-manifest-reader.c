#include "scenario/hw-manifest-reader.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

#define LONGEST_LIST 2000 /* bytes of what is left out */

void
hw_manifest_note (HwManifestReader *self, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_string_append_vprintf (g_string_append_c (self->notes, '\n'), format, arguments);
  va_end (arguments);
}

void
hw_manifest_fail (HwManifestReader *self, const HwYamlNode *node, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (self->error == NULL)
    hw_refuse (&self->error, _ ("line %.0f: %s"), (double) node->line, text);
}

void
hw_manifest_leave_out (HwManifestReader *self, const HwYamlNode *node, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  if (self->left_out->len > LONGEST_LIST)
    {
      g_string_append (self->left_out, g_str_has_suffix (self->left_out->str, "…") ? "" : "; …");
      return;
    }
  g_string_append (self->left_out, self->left_out->len > 0 ? "; " : "");
  g_string_append_printf (self->left_out, _ ("%s (line %d)"), text, node->line);
}

const HwYamlNode *
hw_manifest_get (HwManifestReader *self, const HwYamlNode *node, const char *path, HwYamlKind kind)
{
  static const char *const kinds[] = { N_ ("one value"), N_ ("a list"), N_ ("a mapping") };
  const char *dot = strrchr (path, '.');
  g_autofree char *before = dot != NULL ? g_strndup (path, (gsize) (dot - path)) : NULL;
  const HwYamlNode *found =
      before != NULL ? hw_yaml_find (hw_manifest_get (self, node, before, HW_YAML_MAPPING), dot + 1)
                     : hw_yaml_find (node, path);

  if (found == NULL || (found->kind == kind && !found->is_template))
    return found;
  if (!found->is_template)
    hw_manifest_fail (self, found, _ ("“%s” must be %s"), path, _ (kinds[kind]));
  else if (self->error == NULL)
    hw_yaml_refuse_template (found->line, &self->error);
  return NULL;
}

const char *
hw_manifest_text (HwManifestReader *self, const HwYamlNode *node, const char *path)
{
  node = hw_manifest_get (self, node, path, HW_YAML_SCALAR);
  return node != NULL ? node->text : "";
}

/* NaN if it is none. Dividing by 1000 is exact where multiplying by 0.001 is not. */
static double
parse_quantity (const char *text)
{
  static const char suffixes[] = "num kMGTPE";

  if (!g_regex_match_simple (
          "^[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+|[numkMGTPE]|[KMGTPE]i)?\\z", text,
          G_REGEX_DEFAULT, G_REGEX_MATCH_DEFAULT))
    return NAN;

  char *suffix;
  const double number = g_ascii_strtod (text, &suffix);
  const double power =
      *suffix == '\0' ? 0
                      : (double) (strchr (suffixes, *suffix == 'K' ? 'k' : *suffix) - suffixes - 3);

  return power < 0 ? number / pow (1000, -power)
                   : number * pow (power > 0 && suffix[1] == 'i' ? 1024 : 1000, power);
}

double
hw_manifest_number (HwManifestReader *self, const HwYamlNode *node, const char *path, HwRange range,
                    double usual)
{
  const HwYamlNode *found = hw_manifest_get (self, node, path, HW_YAML_SCALAR);

  if (found == NULL && isnan (usual))
    hw_manifest_fail (self, node, _ ("“%s” is missing"), path);
  if (found == NULL)
    return isnan (usual) ? range.least : usual;

  const double value = parse_quantity (found->text);
  g_autofree char *shown = hw_text_excerpt (found->text);

  if (value >= range.least && value <= range.most
      && (value == floor (value) || !(range.flags & HW_NUMBER_WHOLE)))
    return value;
  hw_manifest_fail (self, found,
                    range.flags & HW_NUMBER_WHOLE
                        ? _ ("%s: “%s” is not a whole number from %.10g to %.10g")
                        : _ ("%s: “%s” is not a quantity from %.10g to %.10g"),
                    path, shown, range.least, range.most);
  return range.least;
}

gboolean
hw_manifest_flag (HwManifestReader *self, const HwYamlNode *node, const char *path, gboolean usual)
{
  const HwYamlNode *found = hw_manifest_get (self, node, path, HW_YAML_SCALAR);

  if (found != NULL && !hw_name_equal (found->text, "true")
      && !hw_name_equal (found->text, "false"))
    hw_manifest_fail (self, found, _ ("“%s” must be %s"), path, "true|false");
  return found != NULL ? hw_name_equal (found->text, "true") : usual;
}

void
hw_manifest_check_keys (HwManifestReader *self, const HwYamlNode *mapping, const char *known)
{
  g_auto (GStrv) names = g_strsplit (known, " ", -1);
  g_autoptr (GHashTable) seen = g_hash_table_new (g_str_hash, g_str_equal);

  for (guint i = 0; mapping != NULL && mapping->kind == HW_YAML_MAPPING && i < mapping->items->len;
       i++)
    {
      const HwYamlNode *key = mapping->items->pdata[i];
      g_autofree char *shown = hw_text_excerpt (key->text);

      if (!g_hash_table_add (seen, key->text))
        hw_manifest_fail (self, key, _ ("“%s” is given twice"), shown);
      else if (!g_strv_contains ((const char *const *) names, key->text))
        hw_manifest_leave_out (self, key, _ ("“%s”"), shown);
    }
}

static gboolean
matches (const char *name, const char *pattern)
{
  return g_regex_match_simple (pattern, name, G_REGEX_CASELESS, G_REGEX_MATCH_DEFAULT);
}

gboolean
hw_manifest_may_count_jobs (const char *name)
{
  return !matches (name, "(?<![a-z])(i?rate|cpu|memory|bytes|latency|duration|age|rps|qps|seconds)("
                         "?![a-z])|per.?second|utili[sz]ation|ageof");
}

void
hw_manifest_guess_metric (HwManifestReader *self, const char *name)
{
  const gboolean has_served = matches (
                     name,
                     "not.?visible|unack|in.?flight|undelivered|rabbitmq_queue_messages(?!_)"),
                 has_waiting =
                     matches (name, "ready|visible|waiting|llen|list.?length|redis_key_size");
  g_autofree char *shown = hw_text_excerpt (name);

  self->settings.policy.metric = has_waiting && !has_served ? HW_METRIC_WAITING : HW_METRIC_PRESENT;
  hw_manifest_note (self,
                    has_served ? _ ("By its name, “%s” counts jobs in service too. If it does not, "
                                    "count those who wait (--metric waiting).")
                    : has_waiting
                        ? _ ("By its name, “%s” counts only jobs that wait. If it has those in "
                             "service too, count all (--metric present).")
                        : _ ("Nothing tells whether “%s” counts jobs in service, so it is taken "
                             "to. If it does not, count those who wait (--metric waiting)."),
                    shown);
}
