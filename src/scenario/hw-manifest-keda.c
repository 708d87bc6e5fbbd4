#include "scenario/hw-manifest-keda.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-text.h"
#include "scenario/hw-manifest-hpa.h"

/* Its defaults, in seconds. */
#define POLLING_INTERVAL 30
#define COOLDOWN_PERIOD 300

#define LONGEST 1e9

/* What a scaler counts. */
typedef enum
{
  COUNTS_PRESENT,
  COUNTS_WAITING,
  COUNTS_BY_QUERY,
  COUNTS_OTHER, /* than the jobs of a queue */
} Counts;

typedef Counts (*CountsFunc) (HwManifestReader *reader, const HwYamlNode *metadata);

/* Only its HTTP interface tells of messages that are not yet acknowledged. */
static Counts
rabbitmq_counts (HwManifestReader *reader, const HwYamlNode *metadata)
{
  const char *mode = hw_manifest_text (reader, metadata, "mode"),
             *protocol = hw_manifest_text (reader, metadata, "protocol");
  const char *scheme = protocol[0] != '\0' && !g_str_equal (protocol, "auto")
                           ? protocol
                           : hw_yaml_text (metadata, "host");

  if (mode[0] != '\0' && !g_str_equal (mode, "QueueLength"))
    return COUNTS_OTHER;
  if (hw_manifest_flag (reader, metadata, "excludeUnacknowledged", FALSE)
      || g_str_has_prefix (scheme, "amqp"))
    return COUNTS_WAITING;
  if (g_str_has_prefix (scheme, "http"))
    return COUNTS_PRESENT;
  hw_manifest_note (reader, _ ("Nothing tells RabbitMQ’s protocol, so it is taken for amqp. With "
                               "http, count all (--metric present)."));
  return COUNTS_WAITING;
}

static Counts
sqs_counts (HwManifestReader *reader, const HwYamlNode *metadata)
{
  if (hw_manifest_flag (reader, metadata, "scaleOnDelayed", FALSE))
    hw_manifest_leave_out (reader, hw_yaml_find (metadata, "scaleOnDelayed"), _ ("“%s”"),
                           "scaleOnDelayed");
  return hw_manifest_flag (reader, metadata, "scaleOnInFlight", TRUE) ? COUNTS_PRESENT
                                                                      : COUNTS_WAITING;
}

static Counts
list_counts (HwManifestReader *reader, const HwYamlNode *metadata)
{
  return COUNTS_WAITING;
}

/* Its pending entries are only those in service, and its length has all that were ever added. */
static Counts
stream_counts (HwManifestReader *reader, const HwYamlNode *metadata)
{
  return hw_yaml_find (metadata, "lagCount") != NULL ? COUNTS_WAITING : COUNTS_OTHER;
}

static Counts
azure_queue_counts (HwManifestReader *reader, const HwYamlNode *metadata)
{
  return hw_name_equal (hw_manifest_text (reader, metadata, "queueLengthStrategy"), "visibleonly")
             ? COUNTS_WAITING
             : COUNTS_PRESENT;
}

static Counts
query_counts (HwManifestReader *reader, const HwYamlNode *metadata)
{
  return hw_manifest_may_count_jobs (hw_yaml_text (metadata, "query")) ? COUNTS_BY_QUERY
                                                                       : COUNTS_OTHER;
}

typedef struct
{
  const char *types; /* a pattern */
  CountsFunc counts;
  const char *target, *activation; /* their keys */
  double usual_target;
  const char *older_target; /* nullable */
} Scaler;

static const Scaler scalers[] = {
  { "rabbitmq", rabbitmq_counts, "value", "activationValue", NAN, "queueLength" },
  { "aws-sqs-queue", sqs_counts, "queueLength", "activationQueueLength", 5 },
  { "redis*-streams", stream_counts, "lagCount", "activationLagCount", NAN },
  { "redis*", list_counts, "listLength", "activationListLength", 5 },
  { "azure-queue", azure_queue_counts, "queueLength", "activationQueueLength", 5 },
  { "prometheus", query_counts, "threshold", "activationThreshold", NAN },
  { NULL },
};

static void
adopt_trigger (HwManifestReader *reader, const Scaler *scaler, const HwYamlNode *metadata,
               Counts counts)
{
  HwPolicy *policy = &reader->settings.policy;
  const gboolean is_older =
      scaler->older_target != NULL && hw_yaml_find (metadata, scaler->older_target) != NULL;

  policy->hpa.target =
      hw_manifest_number (reader, metadata, is_older ? scaler->older_target : scaler->target,
                          hw_parameter_info (HW_PARAMETER_TARGET)->range, scaler->usual_target);
  policy->hpa.activation = hw_manifest_number (
      reader, metadata, scaler->activation, hw_parameter_info (HW_PARAMETER_ACTIVATION)->range, 0);
  policy->metric = counts == COUNTS_WAITING ? HW_METRIC_WAITING : HW_METRIC_PRESENT;
  if (counts == COUNTS_BY_QUERY)
    hw_manifest_guess_metric (reader, hw_yaml_text (metadata, "query"));
  else
    hw_manifest_note (reader, "%s",
                      counts == COUNTS_WAITING ? _ ("Its scaler counts only jobs that wait.")
                                               : _ ("Its scaler counts jobs in service too."));
}

/* The first that counts jobs is the one that is modelled. */
static void
read_trigger (HwManifestReader *reader, const HwYamlNode *trigger)
{
  const char *type = hw_manifest_text (reader, trigger, "type"),
             *metric_type = hw_manifest_text (reader, trigger, "metricType");
  const HwYamlNode *metadata = hw_manifest_get (reader, trigger, "metadata", HW_YAML_MAPPING);
  g_autofree char *shown = hw_text_excerpt (type);
  const Scaler *scaler = scalers;
  Counts counts;

  while (scaler->types != NULL && !g_pattern_match_simple (scaler->types, type))
    scaler++;
  if (type[0] == '\0' || metadata == NULL)
    hw_manifest_fail (reader, trigger, _ ("a trigger needs a “type” and “metadata”"));
  else if (scaler->types == NULL)
    hw_manifest_leave_out (reader, trigger,
                           _ ("the trigger “%s”, which Highwater does not know as a queue"), shown);
  else if (reader->settings.policy.hpa.target > 0)
    hw_manifest_leave_out (reader, trigger, _ ("the second queue “%s”"), shown);
  else if (metric_type[0] != '\0' && !g_str_equal (metric_type, "AverageValue"))
    hw_manifest_leave_out (reader, trigger,
                           _ ("the metric “%s”, whose target is not an AverageValue"), shown);
  else if ((counts = scaler->counts (reader, metadata)) == COUNTS_OTHER)
    hw_manifest_leave_out (reader, trigger, _ ("the metric “%s”, which is not a number of jobs"),
                           shown);
  else
    {
      adopt_trigger (reader, scaler, metadata, counts);
      hw_manifest_check_keys (reader, trigger,
                              "type name metadata metricType authenticationRef useCachedMetrics");
      if (hw_manifest_flag (reader, trigger, "useCachedMetrics", FALSE))
        hw_manifest_leave_out (reader, hw_yaml_find (trigger, "useCachedMetrics"), _ ("“%s”"),
                               "useCachedMetrics");
    }
}

void
hw_manifest_read_scaled_object (HwManifestReader *reader, const HwYamlNode *spec)
{
  const HwYamlNode *triggers = hw_manifest_get (reader, spec, "triggers", HW_YAML_SEQUENCE),
                   *advanced = hw_manifest_get (reader, spec, "advanced", HW_YAML_MAPPING),
                   *config = hw_manifest_get (reader, advanced, "horizontalPodAutoscalerConfig",
                                              HW_YAML_MAPPING),
                   *formula = hw_yaml_find (advanced, "scalingModifiers.formula");
  const int least = (int) hw_manifest_number (
      reader, spec, "minReplicaCount", hw_parameter_info (HW_PARAMETER_MIN_SERVERS)->range, 0);
  HwHpa *hpa = &reader->settings.policy.hpa;

  hw_manifest_check_keys (reader, spec,
                          "scaleTargetRef pollingInterval cooldownPeriod idleReplicaCount "
                          "minReplicaCount maxReplicaCount advanced triggers");
  hw_manifest_check_keys (
      reader, advanced,
      "restoreToOriginalReplicaCount horizontalPodAutoscalerConfig scalingModifiers");
  hw_manifest_check_keys (reader, config, "name behavior");
  if (formula != NULL)
    hw_manifest_fail (reader, formula,
                      _ ("a formula in “scalingModifiers” takes the place of the triggers, and "
                         "cannot be modelled"));
  if (hw_yaml_count (triggers) == 0)
    hw_manifest_fail (reader, spec, _ ("“%s” is missing"), "triggers");

  hpa->min_servers =
      hw_manifest_number (reader, spec, "idleReplicaCount", (HwRange){ 0, 0, HW_NUMBER_WHOLE }, 1)
              == 0
          ? 0
          : least;
  hpa->max_servers = (int) hw_manifest_number (reader, spec, "maxReplicaCount",
                                               hw_parameter_info (HW_PARAMETER_MAX_SERVERS)->range,
                                               HW_DEFAULT_MAX_SERVERS);
  hpa->keda_servers = hpa->min_servers == 0 ? MAX (1, least) : 1;
  hpa->keda_poll = hw_manifest_number (reader, spec, "pollingInterval",
                                       (HwRange){ 1, LONGEST, HW_NUMBER_WHOLE }, POLLING_INTERVAL);

  /* Any time at all is more than 0, which here would mean the default. */
  hpa->keda_cooldown =
      MAX (1e-6, hw_manifest_number (reader, spec, "cooldownPeriod",
                                     (HwRange){ 0, LONGEST, HW_NUMBER_WHOLE }, COOLDOWN_PERIOD));
  for (guint i = 0; i < hw_yaml_count (triggers); i++)
    read_trigger (reader, triggers->items->pdata[i]);
  hw_manifest_read_behavior (reader, hw_manifest_get (reader, config, "behavior", HW_YAML_MAPPING));
}
