#include "scenario/hw-manifest-hpa.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-text.h"

/* Kubernetes' own limits, in seconds. */
#define LONGEST_WINDOW 3600
#define LONGEST_PERIOD 1800

static HwRateLimit
read_limit (HwManifestReader *reader, const HwYamlNode *policy)
{
  const char *type = hw_manifest_text (reader, policy, "type");

  if (!g_str_equal (type, "Pods") && !g_str_equal (type, "Percent"))
    hw_manifest_fail (reader, policy, _ ("“%s” must be %s"), "type", "Pods|Percent");
  hw_manifest_check_keys (reader, policy, "type value periodSeconds");
  return (HwRateLimit){
    (int) hw_manifest_number (reader, policy, "value", (HwRange){ 1, G_MAXINT, HW_NUMBER_WHOLE },
                              NAN),
    g_str_equal (type, "Percent"),
    hw_manifest_number (reader, policy, "periodSeconds",
                        (HwRange){ 1, LONGEST_PERIOD, HW_NUMBER_WHOLE }, NAN),
  };
}

static const HwRateLimits *
read_limits (HwManifestReader *reader, const HwYamlNode *rules, gboolean upwards)
{
  const HwYamlNode *policies = hw_manifest_get (reader, rules, "policies", HW_YAML_SEQUENCE);
  const char *select = hw_manifest_text (reader, rules, "selectPolicy");
  const guint count = hw_yaml_count (policies);
  HwRateLimits limits =
      count > 0 ? (HwRateLimits){ HW_SELECT_MAX } : hw_rate_limits_usual (upwards, 1);

  if (count > HW_MAX_RATE_LIMITS)
    hw_manifest_fail (reader, policies, _ ("there can be at most %d rate limits"),
                      HW_MAX_RATE_LIMITS);
  for (guint i = 0; i < MIN (count, HW_MAX_RATE_LIMITS); i++)
    limits.limits[limits.count++] = read_limit (reader, policies->items->pdata[i]);

  if (g_str_equal (select, "Min"))
    limits.select = HW_SELECT_MIN;
  else if (g_str_equal (select, "Disabled"))
    limits = (HwRateLimits){ HW_SELECT_DISABLED };
  else if (select[0] != '\0' && !g_str_equal (select, "Max"))
    hw_manifest_fail (reader, hw_yaml_find (rules, "selectPolicy"), _ ("“%s” must be %s"),
                      "selectPolicy", "Max|Min|Disabled");
  return hw_rate_limits_intern (&limits);
}

void
hw_manifest_read_behavior (HwManifestReader *reader, const HwYamlNode *behavior)
{
  const HwYamlNode *up = hw_manifest_get (reader, behavior, "scaleUp", HW_YAML_MAPPING),
                   *down = hw_manifest_get (reader, behavior, "scaleDown", HW_YAML_MAPPING);
  const HwRange window = { 0, LONGEST_WINDOW, HW_NUMBER_WHOLE };
  HwPolicy *policy = &reader->settings.policy;
  HwHpa *hpa = &policy->hpa;

  hw_manifest_check_keys (reader, behavior, "scaleUp scaleDown");
  hw_manifest_check_keys (reader, up, "stabilizationWindowSeconds selectPolicy policies tolerance");
  hw_manifest_check_keys (reader, down,
                          "stabilizationWindowSeconds selectPolicy policies tolerance");
  hpa->has_behavior = behavior != NULL;
  hpa->up_window = hw_manifest_number (reader, up, "stabilizationWindowSeconds", window, 0);
  policy->cooldown =
      hw_manifest_number (reader, down, "stabilizationWindowSeconds", window, HW_HPA_COOLDOWN);
  hpa->up_limits = read_limits (reader, up, TRUE);
  hpa->down_limits = read_limits (reader, down, FALSE);
  hpa->up_tolerance =
      hw_manifest_number (reader, up, "tolerance",
                          hw_parameter_info (HW_PARAMETER_UP_TOLERANCE)->range, HW_HPA_TOLERANCE);
  hpa->down_tolerance =
      hw_manifest_number (reader, down, "tolerance",
                          hw_parameter_info (HW_PARAMETER_DOWN_TOLERANCE)->range, HW_HPA_TOLERANCE);
  if (hw_yaml_find (up, "tolerance") != NULL || hw_yaml_find (down, "tolerance") != NULL)
    hw_manifest_note (reader, _ ("Its tolerances count only on a cluster with the feature "
                                 "HPAConfigurableTolerance. Any other uses 10%%."));
}

/* One of an HPA's metrics. The first that counts jobs is the one that is modelled. */
static void
read_metric (HwManifestReader *reader, const HwYamlNode *metric)
{
  const char *type = hw_manifest_text (reader, metric, "type");
  g_autofree char *key = g_strdup (type);

  key[0] = g_ascii_tolower (key[0]);

  const HwYamlNode *source =
      key[0] != '\0' ? hw_manifest_get (reader, metric, key, HW_YAML_MAPPING) : NULL;
  const gboolean is_beta = hw_yaml_find (source, "metricName") != NULL;
  const char *path = !is_beta                                        ? "target.averageValue"
                     : hw_yaml_find (source, "averageValue") != NULL ? "averageValue"
                                                                     : "targetAverageValue";
  const char *name = hw_yaml_text (source, is_beta                                 ? "metricName"
                                           : hw_yaml_find (source, "name") != NULL ? "name"
                                                                                   : "metric.name");
  g_autofree char *shown = hw_text_excerpt (name), *kind = hw_text_excerpt (type);
  HwHpa *hpa = &reader->settings.policy.hpa;

  if (source == NULL)
    hw_manifest_fail (reader, metric, _ ("a metric needs a “type”, and a mapping of that name"));
  else if (!g_str_equal (type, "External") && !g_str_equal (type, "Object"))
    hw_manifest_leave_out (reader, metric, _ ("the %s metric “%s”, which is not of a queue"), kind,
                           shown);
  else if (!hw_manifest_may_count_jobs (name))
    hw_manifest_leave_out (reader, metric, _ ("the metric “%s”, which is not a number of jobs"),
                           shown);
  else if (hw_manifest_get (reader, source, path, HW_YAML_SCALAR) == NULL)
    hw_manifest_leave_out (reader, metric,
                           _ ("the metric “%s”, whose target is not an AverageValue"), shown);
  else if (hpa->target > 0)
    hw_manifest_leave_out (reader, metric, _ ("the second queue “%s”"), shown);
  else
    {
      hpa->target = hw_manifest_number (reader, source, path,
                                        hw_parameter_info (HW_PARAMETER_TARGET)->range, NAN);
      hw_manifest_guess_metric (reader, name);
    }
}

void
hw_manifest_read_hpa (HwManifestReader *reader, const HwYamlNode *spec)
{
  const HwYamlNode *metrics = hw_manifest_get (reader, spec, "metrics", HW_YAML_SEQUENCE);
  HwHpa *hpa = &reader->settings.policy.hpa;

  hw_manifest_check_keys (
      reader, spec,
      "scaleTargetRef minReplicas maxReplicas metrics behavior targetCPUUtilizationPercentage");
  hpa->min_servers = (int) hw_manifest_number (
      reader, spec, "minReplicas", hw_parameter_info (HW_PARAMETER_MIN_SERVERS)->range, 1);
  hpa->max_servers = (int) hw_manifest_number (
      reader, spec, "maxReplicas", hw_parameter_info (HW_PARAMETER_MAX_SERVERS)->range, NAN);
  if (hpa->min_servers == 0)
    hw_manifest_note (reader, _ ("An HPA goes to zero only with the feature HPAScaleToZero. KEDA’s "
                                 "rule stands in for that."));
  if (hw_yaml_count (metrics) == 0)
    hw_manifest_leave_out (reader, spec, _ ("the %s metric “%s”, which is not of a queue"),
                           "Resource", "cpu");
  for (guint i = 0; i < hw_yaml_count (metrics); i++)
    read_metric (reader, metrics->items->pdata[i]);
  hw_manifest_read_behavior (reader, hw_manifest_get (reader, spec, "behavior", HW_YAML_MAPPING));
}
