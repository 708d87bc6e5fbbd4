#include "report/hw-plan-config.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "study/hw-plan-text.h"

#define USUAL_NAME "worker"
#define COMMENT_WIDTH 88
#define LONGEST_LABEL 63
#define KEDA_PREFIX "keda-hpa-"

typedef struct
{
  GString *text;
  const HwPlans *plans;
  const HwModel *model;
  char *name; /* as a YAML string */
  double unit;
} Writer;

gboolean
hw_config_check (HwPlatform platform, const char *name, GError **error)
{
  const gsize longest = LONGEST_LABEL - (platform == HW_PLATFORM_KEDA ? strlen (KEDA_PREFIX) : 0);
  g_autofree char *shown = hw_text_excerpt (name);

  if (platform == HW_PLATFORM_ANY)
    return hw_refuse (
        error, _ ("a configuration is for one platform: say where the plan will run (--for)"));
  if ((platform == HW_PLATFORM_KUBERNETES || platform == HW_PLATFORM_KEDA) && name[0] != '\0'
      && (strlen (name) > longest
          || !g_regex_match_simple (
              "^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$", name,
              G_REGEX_DOLLAR_ENDONLY, 0)))
    return hw_refuse (error,
                      _ ("“%s” is no name of a deployment: it may have up to %d small letters and "
                         "digits, with hyphens or dots between them"),
                      shown, (int) longest);

  /* CloudFormation would look that up, in any string. */
  return platform != HW_PLATFORM_AWS || strstr (name, "{{") == NULL
         || hw_refuse (error, _ ("“%s” is no name of a group: it has a template’s braces"), shown);
}

static char *
quote (const char *text)
{
  GString *quoted = g_string_new ("\"");

  for (const char *at = text; *at != '\0'; at = g_utf8_next_char (at))
    if (*at == '"' || *at == '\\')
      g_string_append_printf (quoted, "\\%c", *at);
    else if (g_ascii_isprint (*at))
      g_string_append_c (quoted, *at);
    else
      g_string_append_printf (quoted, "\\U%08X", g_utf8_get_char (at));
  return g_string_free (g_string_append_c (quoted, '"'), FALSE);
}

/* Takes @text, and fills lines with its words. */
static void
comment (const Writer *self, char *text)
{
  g_auto (GStrv) words = g_strsplit (text, " ", -1);
  glong width = 0;

  for (char **word = words; *word != NULL; word++)
    {
      if (width == 0 || width + g_utf8_strlen (*word, -1) > COMMENT_WIDTH)
        {
          g_string_append (self->text, width == 0 ? "#" : "\n#");
          width = 1;
        }
      g_string_append_printf (self->text, " %s", *word);
      width += 1 + g_utf8_strlen (*word, -1);
    }
  g_string_append (self->text, "\n#\n");
  g_free (text);
}

static int
seconds (const Writer *self, double time)
{
  return (int) round (time * self->unit);
}

static void
write_preamble (const Writer *self, const HwPlan *plan)
{
  g_autofree char *promise = hw_plan_describe_promise (self->plans),
                  *rule = hw_plan_describe_rule (self->plans, plan),
                  *startup = hw_plan_describe_time (self->plans, self->model->pool.startup);

  comment (self, g_strdup_printf (_ ("Planned by Highwater, so that %s. %s"), promise, rule));
  comment (self, hw_plan_describe_evidence (self->plans, plan));
  if (self->model->policy.is_fixed)
    return;
  comment (self, g_strdup_printf (
                     _ ("Each server must take one job at a time, be ready about %s after it is "
                        "asked for, and be given time to finish its job when it is stopped."),
                     startup));
  comment (
      self,
      g_strdup (
          self->model->policy.metric == HW_METRIC_WAITING
              ? _ ("The metric must count only the jobs that wait, and none that are in service.")
              : _ ("The metric must count the jobs that wait and those in service, together. With "
                   "only those that wait, the promise may fail.")));
  if (self->plans->problem->request.settings.platform != HW_PLATFORM_AWS)
    comment (self, g_strdup (_ ("In the Deployment, set terminationGracePeriodSeconds above the "
                                "time of the longest job. It is 30 by default.")));
}

/* Kubernetes. */

/* A fixed pool has bounds that leave no choice. */
static HwHpa
hpa_of (const Writer *self)
{
  HwHpa hpa = self->model->policy.hpa;

  if (hw_model_has_thresholds (self->model))
    hw_thresholds_as_hpa (self->model, self->unit, &hpa);
  if (self->model->policy.is_fixed)
    {
      hpa.target = 1;
      hpa.min_servers = hpa.max_servers = self->model->pool.servers[0];
    }
  return hpa;
}

static void
write_direction (const Writer *self, int indent, const char *name, double window, double tolerance,
                 const HwRateLimits *limits)
{
  g_string_append_printf (self->text, "%*s%s:\n%*s  stabilizationWindowSeconds: %d\n", indent, "",
                          name, indent, "", seconds (self, window));
  if (hw_model_has_thresholds (self->model))
    g_string_append_printf (self->text, "%*s  tolerance: %.0fu\n", indent, "", 1e6 * tolerance);
  if (limits != NULL)
    g_string_append_printf (self->text, "%*s  policies:\n", indent, "");
  for (int i = 0; limits != NULL && i < limits->count; i++)
    g_string_append_printf (self->text, "%*s    - {type: %s, value: %d, periodSeconds: %d}\n",
                            indent, "", limits->limits[i].is_percent ? "Percent" : "Pods",
                            limits->limits[i].value, seconds (self, limits->limits[i].period));
}

static void
write_behavior (const Writer *self, int indent, const HwHpa *hpa)
{
  g_string_append_printf (self->text, "%*sbehavior:\n", indent, "");
  write_direction (self, indent + 2, "scaleUp", hpa->up_window, hpa->up_tolerance, hpa->up_limits);
  write_direction (self, indent + 2, "scaleDown", self->model->policy.cooldown, hpa->down_tolerance,
                   hpa->down_limits);
}

static void
write_hpa (const Writer *self)
{
  const HwHpa hpa = hpa_of (self);

  if (hw_model_has_thresholds (self->model))
    comment (self,
             g_strdup (_ (
                 "This needs Kubernetes 1.35, or 1.33 with the feature HPAConfigurableTolerance. "
                 "Any other cluster ignores the tolerances, and then does something else.")));
  comment (self, g_strdup (_ ("Fill in the name under which your adapter serves that metric.")));
  g_string_append_printf (self->text,
                          "apiVersion: autoscaling/v2\n"
                          "kind: HorizontalPodAutoscaler\n"
                          "metadata:\n"
                          "  name: %s\n"
                          "spec:\n"
                          "  scaleTargetRef:\n"
                          "    apiVersion: apps/v1\n"
                          "    kind: Deployment\n"
                          "    name: %s\n"
                          "  minReplicas: %d\n"
                          "  maxReplicas: %d\n"
                          "  metrics:\n"
                          "    - type: External\n"
                          "      external:\n"
                          "        metric:\n"
                          "          name: %s # FILL IN\n"
                          "        target:\n"
                          "          type: AverageValue\n"
                          "          averageValue: %.0fm\n",
                          self->name, self->name, hpa.min_servers, hpa.max_servers,
                          self->model->policy.metric == HW_METRIC_WAITING
                              ? "jobs_waiting"
                              : "jobs_waiting_or_in_flight",
                          1000 * hpa.target);
  write_behavior (self, 2, &hpa);
}

static void
write_trigger (const Writer *self, double target)
{
  const gboolean counts_all = self->model->policy.metric == HW_METRIC_PRESENT;
  g_autofree char *value = hw_number_exact (target);

  g_string_append (self->text, "  triggers:\n");
  switch (self->plans->problem->request.settings.scaler)
    {
    case HW_SCALER_RABBITMQ:
      g_string_append_printf (self->text,
                              "    - type: rabbitmq\n"
                              "      metadata:\n"
                              "        hostFromEnv: RABBITMQ_URL # FILL IN\n"
                              "        queueName: %s # FILL IN\n"
                              "        protocol: %s\n"
                              "        mode: QueueLength\n"
                              "        value: \"%s\"\n",
                              self->name, counts_all ? "http" : "amqp", value);
      break;
    case HW_SCALER_SQS:
      g_string_append_printf (self->text,
                              "    - type: aws-sqs-queue\n"
                              "      metadata:\n"
                              "        queueURL: %s # FILL IN\n"
                              "        awsRegion: REGION # FILL IN\n"
                              "        scaleOnInFlight: \"%s\"\n"
                              "        queueLength: \"%s\"\n",
                              self->name, counts_all ? "true" : "false", value);
      break;
    default:
      g_string_append_printf (self->text,
                              "    - type: redis\n"
                              "      metadata:\n"
                              "        addressFromEnv: REDIS_ADDRESS # FILL IN\n"
                              "        listName: %s # FILL IN\n"
                              "        listLength: \"%s\"\n",
                              self->name, value);
    }
}

static void
write_scaled_object (const Writer *self)
{
  const HwHpa hpa = hpa_of (self);

  comment (self, g_strdup (_ ("The trigger is set to count just that. Fill in where the queue is, "
                              "and add any authentication.")));
  g_string_append_printf (self->text,
                          "apiVersion: keda.sh/v1alpha1\n"
                          "kind: ScaledObject\n"
                          "metadata:\n"
                          "  name: %s\n"
                          "spec:\n"
                          "  scaleTargetRef:\n"
                          "    name: %s\n"
                          "  minReplicaCount: %d\n"
                          "  maxReplicaCount: %d\n",
                          self->name, self->name, hpa.min_servers, hpa.max_servers);
  if (hpa.min_servers == 0)
    g_string_append_printf (self->text, "  pollingInterval: %d\n  cooldownPeriod: %d\n",
                            seconds (self, hpa.keda_poll), seconds (self, hpa.keda_cooldown));
  g_string_append (self->text, "  advanced:\n    horizontalPodAutoscalerConfig:\n");
  write_behavior (self, 6, &hpa);
  write_trigger (self, hpa.target);
}

/* AWS. */

static void
write_queue_metric (const Writer *self, const char *id, const char *metric)
{
  g_string_append_printf (self->text,
                          "        - Id: %s\n"
                          "          ReturnData: false\n"
                          "          MetricStat:\n"
                          "            Period: %d\n"
                          "            Stat: Maximum\n"
                          "            Metric:\n"
                          "              Namespace: AWS/SQS\n"
                          "              MetricName: %s\n"
                          "              Dimensions:\n"
                          "                - {Name: QueueName, Value: {Ref: QueueName}}\n",
                          id, HW_ALARM_PERIOD, metric);
}

/* An alarm that needs all of its last looks to breach is a cool-down. */
static void
write_step (const Writer *self, gboolean upwards)
{
  const HwPolicy *policy = &self->model->policy;
  const char *way = upwards ? "Up" : "Down";
  const int looks = upwards ? 1 : MAX (1, seconds (self, policy->cooldown) / HW_ALARM_PERIOD);

  g_string_append_printf (self->text,
                          "  Scale%s:\n"
                          "    Type: AWS::AutoScaling::ScalingPolicy\n"
                          "    Properties:\n"
                          "      AutoScalingGroupName: {Ref: GroupName}\n"
                          "      PolicyType: StepScaling\n"
                          "      AdjustmentType: ExactCapacity\n"
                          "      EstimatedInstanceWarmup: 0\n"
                          "      StepAdjustments:\n"
                          "        - {MetricInterval%sBound: 0, ScalingAdjustment: %d}\n"
                          "  Alarm%s:\n"
                          "    Type: AWS::CloudWatch::Alarm\n"
                          "    Properties:\n"
                          "      ComparisonOperator: %sThanThreshold\n"
                          "      Threshold: %d\n"
                          "      EvaluationPeriods: %d\n"
                          "      DatapointsToAlarm: %d\n"
                          "      AlarmActions: [{Ref: Scale%s}]\n"
                          "      Metrics:\n"
                          "        - {Id: jobs, Expression: %s}\n",
                          way, upwards ? "Lower" : "Upper", self->model->pool.servers[upwards], way,
                          upwards ? "Greater" : "Less",
                          upwards ? policy->upper[0] : policy->lower[0], looks, looks, way,
                          policy->metric == HW_METRIC_WAITING ? "waiting" : "waiting + serving");
  write_queue_metric (self, "waiting", "ApproximateNumberOfMessagesVisible");
  if (policy->metric == HW_METRIC_PRESENT)
    write_queue_metric (self, "serving", "ApproximateNumberOfMessagesNotVisible");
}

static void
write_cloud_formation (const Writer *self)
{
  const gboolean is_fixed = self->model->policy.is_fixed;

  comment (self, g_strdup_printf (
                     is_fixed ? _ ("Fill in the group. Its sizes must allow %d to %d servers. This "
                                   "sets their number once an hour.")
                              : _ ("Fill in the group and its SQS queue. The group’s sizes must be "
                                   "%d to %d. Alarms often see the queue a minute or two late: "
                                   "count that as part of the start-up time."),
                     hw_model_fewest_servers (self->model), hw_model_most_servers (self->model)));
  g_string_append_printf (self->text,
                          "AWSTemplateFormatVersion: \"2010-09-09\"\n"
                          "Parameters:\n"
                          "  GroupName:\n"
                          "    Type: String\n"
                          "    Default: %s # FILL IN\n"
                          "%s"
                          "Resources:\n",
                          self->name, is_fixed ? "" : "  QueueName:\n    Type: String # FILL IN\n");
  if (is_fixed)
    g_string_append_printf (self->text,
                            "  Size:\n"
                            "    Type: AWS::AutoScaling::ScheduledAction\n"
                            "    Properties:\n"
                            "      AutoScalingGroupName: {Ref: GroupName}\n"
                            "      Recurrence: \"0 * * * *\"\n"
                            "      DesiredCapacity: %d\n",
                            self->model->pool.servers[0]);
  for (int upwards = 1; upwards >= 0 && !is_fixed; upwards--)
    write_step (self, upwards);
}

/* People. */

/* The rule stands beside the first shift. */
static char *
write_roster (const HwPlans *plans, const HwPlan *plan, HwCsvStyle style)
{
  g_autoptr (HwTable) shifts = hw_plan_list_shifts (plans, plan),
                      table = hw_table_new ("from", "to", "servers", "rule", NULL);
  g_autofree char *rule = hw_plan_describe_rule (plans, plan);

  for (guint row = 0; row < hw_table_n_rows (shifts); row++)
    {
      g_autofree char *from = hw_table_display (shifts, row, 0),
                      *to = hw_table_display (shifts, row, 1);

      hw_table_add_text (table, from);
      hw_table_add_text (table, to);
      hw_table_add_number (table, hw_table_number (shifts, row, 2));
      hw_table_add_text (table, row == 0 ? rule : "");
    }
  return hw_table_to_csv (table, style);
}

char *
hw_plan_config (const HwPlans *plans, const HwPlan *plan, const char *name, HwCsvStyle style)
{
  const HwPlatform platform = plans->problem->request.settings.platform;

  if (platform == HW_PLATFORM_PEOPLE)
    return write_roster (plans, plan, style);

  g_autofree char *quoted = quote (name[0] != '\0' ? name : USUAL_NAME);
  const Writer writer = { g_string_new (NULL), plans, &plan->model, quoted,
                          plans->problem->request.unit };

  write_preamble (&writer, plan);
  if (platform == HW_PLATFORM_KUBERNETES)
    write_hpa (&writer);
  else if (platform == HW_PLATFORM_KEDA)
    write_scaled_object (&writer);
  else
    write_cloud_formation (&writer);
  return g_string_free (writer.text, FALSE);
}
