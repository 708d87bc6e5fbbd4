#include "scenario/hw-manifest.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "model/hw-control.h"
#include "model/hw-model-text.h"
#include "scenario/hw-field-text.h"
#include "scenario/hw-manifest-hpa.h"
#include "scenario/hw-manifest-keda.h"

#define MOST_AUTOSCALERS 100

const char *const hw_manifest_extensions[] = { "yaml", "yml", "json", NULL };

static const char *const kinds[] = { "HorizontalPodAutoscaler", "ScaledObject", "ScaledJob", NULL };

gboolean
hw_manifest_is_file (const char *path)
{
  g_autoptr (GBytes) bytes =
      hw_file_has_extension (path, "json") ? hw_file_read (path, NULL) : NULL;
  g_autofree char *text = bytes != NULL ? hw_file_decode (bytes, NULL) : NULL;

  return hw_file_has_extension (path, "yaml") || hw_file_has_extension (path, "yml")
         || (text != NULL && strstr (text, "\"apiVersion\"") != NULL
             && strstr (text, "\"spec\"") != NULL);
}

/* Those among the documents, and in lists such as kubectl prints. The HPA that KEDA has made only
 * repeats its ScaledObject, so it comes last. */
static GPtrArray *
list_autoscalers (const HwYaml *yaml)
{
  GPtrArray *found = g_ptr_array_new ();
  g_autoptr (GPtrArray) made = g_ptr_array_new ();

  for (guint d = 0; d < yaml->documents->len; d++)
    {
      const HwYamlNode *document = yaml->documents->pdata[d];
      const HwYamlNode *items =
          document->kind == HW_YAML_SEQUENCE ? document : hw_yaml_find (document, "items");

      for (guint i = 0; i <= hw_yaml_count (items) && found->len + made->len < MOST_AUTOSCALERS;
           i++)
        {
          const HwYamlNode *node = i == 0 ? document : items->items->pdata[i - 1];

          if (g_strv_contains (kinds, hw_yaml_text (node, "kind")))
            g_ptr_array_add (
                g_str_has_prefix (hw_yaml_text (node, "metadata.name"), "keda-hpa-") ? made : found,
                (gpointer) node);
        }
    }
  g_ptr_array_extend (found, made, NULL, NULL);
  return found;
}

static char *
name_of (const HwYamlNode *autoscaler)
{
  g_autofree char *name = hw_text_excerpt (hw_yaml_text (autoscaler, "metadata.name"));

  /* Translators: the kind of an autoscaler, and its name. */
  return g_strdup_printf (name[0] != '\0' ? _ ("%s “%s”") : "%s%s",
                          hw_yaml_text (autoscaler, "kind"), name);
}

static void
leave_out_pauses (HwManifestReader *reader, const HwYamlNode *annotations)
{
  for (guint i = 0;
       annotations != NULL && annotations->kind == HW_YAML_MAPPING && i < annotations->items->len;
       i++)
    {
      const HwYamlNode *key = annotations->items->pdata[i];
      g_autofree char *shown = hw_text_excerpt (key->text);

      if (g_str_has_prefix (key->text, "autoscaling.keda.sh/")
          || g_str_has_prefix (key->text, "autoscaling.alpha.kubernetes.io/"))
        hw_manifest_leave_out (reader, key, _ ("“%s”"), shown);
    }
}

static void
read_autoscaler (HwManifestReader *reader, const HwYamlNode *autoscaler)
{
  const char *kind = hw_yaml_text (autoscaler, "kind");
  const HwYamlNode *spec = hw_manifest_get (reader, autoscaler, "spec", HW_YAML_MAPPING);
  const HwHpa *hpa = &reader->settings.policy.hpa;

  hw_manifest_check_keys (reader, autoscaler, "apiVersion kind metadata spec status");
  leave_out_pauses (reader, hw_yaml_find (autoscaler, "metadata.annotations"));
  if (spec == NULL)
    hw_manifest_fail (reader, autoscaler, _ ("“%s” is missing"), "spec");
  else if (g_str_equal (kind, "ScaledJob"))
    hw_manifest_fail (
        reader, autoscaler,
        _ ("a ScaledJob starts a pod for each job by rules of its own, which cannot be modelled"));
  else
    (g_str_equal (kind, "ScaledObject") ? hw_manifest_read_scaled_object
                                        : hw_manifest_read_hpa) (reader, spec);

  if (hpa->target == 0)
    hw_manifest_fail (
        reader, autoscaler,
        _ ("it has no metric of a queue with an average value. What cannot be modelled: %s"),
        reader->left_out->str);
  if (hw_hpa_floor (hpa) > hpa->max_servers || hpa->keda_servers > hpa->max_servers)
    hw_manifest_fail (reader, autoscaler, _ ("the fewest servers, %d, are more than the most, %d"),
                      MAX (hpa->min_servers, hpa->keda_servers), hpa->max_servers);
}

/* The one at @index of @all. */
static HwManifest *
read_one (const GPtrArray *all, guint index, GError **error)
{
  g_autoptr (GString) notes = g_string_new (NULL), left_out = g_string_new (NULL);
  HwManifestReader reader = { hw_model_simple (1, 1, 1, 1), notes, left_out };

  hw_control_set_kubernetes_defaults (&reader.settings, 1);
  read_autoscaler (&reader, all->pdata[index]);
  if (!hw_error_pass (&reader.error, error))
    return NULL;

  for (guint i = 0; i < all->len; i++)
    {
      g_autofree char *other = name_of (all->pdata[i]);

      if (i != index)
        hw_manifest_leave_out (&reader, all->pdata[i], "%s", other);
    }
  if (left_out->len > 0)
    hw_manifest_note (&reader, _ ("Not modelled, so the real pool may differ: %s."), left_out->str);
  hw_control_fit_pool (&reader.settings);

  g_autofree char *name = name_of (all->pdata[index]),
                  *policy = hw_describe_policy (&reader.settings);
  const HwManifest self = { reader.settings,
                            g_strdup_printf ("%s: %s.%s", name, policy, notes->str) };

  return g_memdup2 (&self, sizeof self);
}

/* If none can be read, the error is that of the first. */
static HwManifest *
read_first (const char *text, GError **error)
{
  g_auto (HwYaml) yaml = { NULL };

  if (!hw_yaml_parse (&yaml, text, error))
    return NULL;

  g_autoptr (GPtrArray) all = list_autoscalers (&yaml);

  for (guint i = 0; i < all->len; i++)
    {
      HwManifest *self = read_one (all, i, NULL);

      if (self != NULL)
        return self;
    }
  if (all->len > 0)
    return read_one (all, 0, error);
  hw_refuse (error, _ ("it has neither a HorizontalPodAutoscaler nor a ScaledObject"));
  return NULL;
}

HwManifest *
hw_manifest_parse (GBytes *bytes, const char *name, GError **error)
{
  g_autofree char *text = hw_file_decode (bytes, error);
  HwManifest *self = text != NULL ? read_first (text, error) : NULL;

  if (self == NULL)
    g_prefix_error (error, "%s: ", name);
  return self;
}

HwManifest *
hw_manifest_load (const char *path, GError **error)
{
  g_autoptr (GBytes) bytes = hw_file_read (path, error);
  g_autofree char *name = hw_file_name (path);

  return bytes != NULL ? hw_manifest_parse (bytes, name, error) : NULL;
}

void
hw_manifest_free (HwManifest *self)
{
  g_free (self->notes);
  g_free (self);
}

static const HwRateLimits *
limits_in_unit (const HwRateLimits *limits, double seconds)
{
  HwRateLimits scaled = *limits;

  for (int i = 0; i < scaled.count; i++)
    scaled.limits[i].period /= seconds;
  return hw_rate_limits_intern (&scaled);
}

static HwModel
settings_in_unit (const HwModel *settings, double seconds)
{
  HwModel scaled = *settings;
  HwPolicy *policy = &scaled.policy;

  policy->poll /= seconds;
  policy->cooldown /= seconds;
  policy->hpa.up_window /= seconds;
  policy->hpa.keda_poll /= seconds;
  policy->hpa.keda_cooldown /= seconds;
  policy->hpa.up_limits = limits_in_unit (policy->hpa.up_limits, seconds);
  policy->hpa.down_limits = limits_in_unit (policy->hpa.down_limits, seconds);
  return scaled;
}

char *
hw_manifest_assign (const HwManifest *self, HwAssignments *assignments)
{
  const char *unit = hw_assignments_get (assignments, "time-unit"),
             *startup = hw_assignments_get (assignments, "startup");

  const HwScenario holder = { .model = settings_in_unit (&self->settings,
                                                         hw_scenario_seconds_in (unit)) };
  g_autoptr (HwAssignments) own = hw_assignments_new ();
  GString *notes = g_string_new (self->notes);

  for (const HwField *field = hw_fields; field->key != NULL; field++)
    if (hw_field_is_of_controller (field) && field->type != HW_FIELD_SHIFTS)
      {
        g_autofree char *text = hw_field_format (field, &holder);

        hw_assignments_add (own, HW_SECTION_MAIN, field, text != NULL ? text : "none",
                            _ ("the autoscaler"), NULL);
      }
  if (unit[0] == '\0')
    hw_assignments_add (own, HW_SECTION_MAIN, hw_field_find (hw_fields, "time-unit", NULL), "s", "",
                        NULL);
  else if (hw_log_unit_seconds (unit) == 0)
    g_string_append_printf (
        notes, "\n%s",
        _ ("The time unit is not ms, s, min or h, so the model’s times are taken as seconds."));
  if (startup[0] == '\0' || g_str_equal (startup, "0"))
    g_string_append_printf (notes, "\n%s",
                            _ ("A manifest does not say how long a pod takes to start, so they "
                               "start at once until you give that (--startup)."));
  hw_assignments_override (assignments, own);
  return g_string_free (notes, FALSE);
}
