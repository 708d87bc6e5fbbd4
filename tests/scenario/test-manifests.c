/* Kubernetes manifests, and the settings of controllers in scenarios. */

#include "scenario/hw-control-choice.h"
#include "scenario/hw-scenario-file.h"
#include "support.h"

#define HPA "kind: HorizontalPodAutoscaler\nspec:\n  maxReplicas: 9\n"
#define METRIC(name, target)                                                                       \
  "  metrics: [{type: External, external: {metric: {name: " name "}, target: " target "}}]\n"
#define AVERAGE(value) HPA METRIC ("jobs", "{type: AverageValue, averageValue: " value "}")
#define TRIGGER(type, metadata)                                                                    \
  "kind: ScaledObject\nspec:\n  triggers: [{type: " type ", metadata: {" metadata "}}]\n"

/* The scenario as it is saved, followed by the notes; or else the error. */
static char *
adopt (const char *text, const char *time_unit)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (GError) error = NULL;
  g_autoptr (HwManifest) manifest = hw_manifest_parse (bytes, "m", &error);
  g_autoptr (HwScenario) before = hw_scenario_new ();
  g_autofree char *notes = NULL;

  g_free (before->time_unit);
  before->time_unit = g_strdup (time_unit);

  g_autoptr (HwScenario) after =
      manifest != NULL ? hw_scenario_with_manifest (before, manifest, &notes, &error) : NULL;

  if (after == NULL)
    return g_strconcat ("refused: ", error->message, NULL);

  g_autofree char *saved = hw_scenario_file_format (after);
  g_autoptr (HwAssignments) assignments = hw_scenario_to_assignments (after);
  g_autoptr (HwScenario) again = hw_assignments_build (assignments, NULL);

  g_assert_true (hw_model_equal (&after->model, &again->model));
  return g_strconcat (saved, notes, NULL);
}

/* @parts have "|" between them. One that begins with "!" must not be there. */
static void
assert_adopted (const char *text, const char *time_unit, const char *parts)
{
  g_autofree char *outcome = adopt (text, time_unit);
  g_auto (GStrv) list = g_strsplit (parts, "|", -1);

  g_test_message ("%.300s", text);
  for (char **part = list; *part != NULL; part++)
    if (**part == '!')
      g_assert_null (strstr (outcome, *part + 1));
    else
      assert_contains (outcome, *part);
}

static void
test_files (void)
{
  g_autofree char *hpa = read_source ("tests/data/manifests/hpa.yaml"),
                  *keda = read_source ("tests/data/manifests/scaled-object.json");

  assert_adopted (hpa, "",
                  "format=3|time-unit=s|\ntarget=2.5\n|min-servers=2\n|max-servers=40\n|\npoll="
                  "15\n|\ncooldown=120\n|metric=waiting|drain=yes|"
                  "up-window=30\n|up-limit=3:60;50%:60\n|down-limit=min;3:60;50%:60\n|!behavior=no|"
                  "the Resource metric “cpu”, which is not of a queue (line 20)");
  assert_adopted (hpa, "min", "\npoll=0.25\n|\ncooldown=2\n|up-window=0.5\n|up-limit=3:1;50%:1\n");
  assert_adopted (keda, "s",
                  "\ntarget=3\n|min-servers=0\n|max-servers=20\n|activation=2\n|keda-poll=10\n|"
                  "keda-cooldown=60\n|\ncooldown=300\n|"
                  "behavior=no|!metric=|the trigger “cron”");
}

static void
test_readings (void)
{
  static const char *const cases[][2] = {
    { AVERAGE ("5"), "\ntarget=5\n|behavior=no|Nothing tells whether “jobs”|!Not modelled" },
    { AVERAGE ("\"1500m\""), "\ntarget=1.5\n" },
    { AVERAGE ("2k"), "\ntarget=2000\n" },
    { AVERAGE ("1Ki"), "\ntarget=1024\n" },
    { AVERAGE ("1e1"), "\ntarget=10\n" },
    { AVERAGE ("5") "  behavior: {}\n", "!behavior=no|up-limit=4:15;100%:15\n" },
    { AVERAGE ("5") "  behavior: {scaleDown: {selectPolicy: Disabled, tolerance: 50m}}\n",
      "down-limit=disabled|down-tolerance=0.05|HPAConfigurableTolerance" },
    { AVERAGE ("5") "  minReplica: 3\n", "“minReplica” (line 5)" },
    { HPA "  metrics: [{type: External, external: {metricName: NumberOfMessagesVisible, "
          "targetAverageValue: 4}}]",
      "\ntarget=4\n|metric=waiting" },
    { "kind: List\nitems:\n- {kind: HorizontalPodAutoscaler, metadata: {name: web}, spec: "
      "{maxReplicas: 3}}\n---\n" AVERAGE ("7"),
      "\ntarget=7\n|HorizontalPodAutoscaler “web” (line 3)" },

    { TRIGGER ("rabbitmq", "value: '20', host: 'amqp://x'"),
      "\ntarget=20\n|metric=waiting|min-servers=0|!max-servers|keda-poll=30\n|!Nothing tells" },
    { TRIGGER ("rabbitmq", "value: '20', protocol: http"), "!metric=" },
    { TRIGGER ("rabbitmq", "value: '20', protocol: http, excludeUnacknowledged: 'true'"),
      "metric=waiting" },
    { TRIGGER ("rabbitmq", "queueLength: '8', hostFromEnv: X"),
      "\ntarget=8\n|metric=waiting|taken for amqp" },
    { TRIGGER ("aws-sqs-queue", "queueURL: x"), "\ntarget=5\n|!metric=" },
    { TRIGGER ("aws-sqs-queue", "scaleOnInFlight: false, scaleOnDelayed: true"),
      "metric=waiting|“scaleOnDelayed”" },
    { TRIGGER ("redis-cluster", "listLength: '2', activationListLength: '6'"),
      "\ntarget=2\n|activation=6\n|metric=waiting" },
    { TRIGGER ("redis", "") "  idleReplicaCount: 0\n  minReplicaCount: 3\n",
      "min-servers=0|keda-servers=3" },
    { TRIGGER ("redis", "") "  fallback: {replicas: 2}\n  minReplicaCount: 3\n",
      "min-servers=3|“fallback” (line 4)" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_adopted (cases[i][0], "s", cases[i][1]);
}

static void
test_refusals (void)
{
  static const char *const cases[][2] = {
    { "", "neither a HorizontalPodAutoscaler" },
    { "a: [1, 2\nb: 3", "line 2 is not YAML" },
    { HPA, "“cpu”" },
    { HPA METRIC ("jobs", "{type: Value, value: 30}"), "not an AverageValue (line 4)" },
    { HPA METRIC ("requests_per_second", "{type: AverageValue, averageValue: 3}"),
      "not a number of jobs" },
    { AVERAGE ("five"), "line 4|“five” is not a quantity" },
    { AVERAGE ("0"), "“0” is not a quantity from 0.001" },
    { AVERAGE ("{{ .Values.target }}"), "line 4 has a template’s braces" },
    { AVERAGE ("\"${TARGET}\""), "line 4 has a template’s braces" },
    { "{{- if .Values.enabled }}\n" AVERAGE ("5"), "line 1 has a template’s braces" },
    { AVERAGE ("5") "  minReplicas: 12\n", "12, are more than the most, 9" },
    { AVERAGE ("5") "  maxReplicas: 12\n", "line 5: “maxReplicas” is given twice" },
    { AVERAGE ("5") "  behavior: fast\n", "“behavior” must be a mapping" },
    { AVERAGE ("5") "  behavior: {scaleUp: {policies: [{type: Pods, value: 1}]}}\n",
      "“periodSeconds” is missing" },
    { TRIGGER ("rabbitmq", "value: '20', mode: MessageRate"), "not a number of jobs" },
    { TRIGGER ("redis-streams", "pendingEntriesCount: '5'"), "not a number of jobs" },
    { TRIGGER ("redis", "") "  advanced: {scalingModifiers: {formula: a + b}}", "a formula" },
    { TRIGGER ("redis", "") "  maxReplicaCount: 1\n", "at most 1 servers cannot keep up" },
    { "kind: ScaledJob\nspec: {}", "a ScaledJob" },
    { "a: &a [*a]", "no anchor “a” ends before" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *parts = g_strconcat ("refused: |", cases[i][1], NULL);

      assert_adopted (cases[i][0], "s", parts);
    }
}

static void
test_limits (void)
{
  g_autofree char *deep = g_strnfill (500000, '[');
  g_autoptr (GString) laughs = g_string_new ("a0: &a0 [x, x]\n"),
                      aliases = g_string_new ("a: &a x\nb: ["), merges = g_string_new ("a: &a {");

  for (int i = 1; i < 60; i++)
    g_string_append_printf (laughs, "a%d: &a%d [*a%d, *a%d]\n", i, i, i - 1, i - 1);
  for (int i = 0; i < 2000; i++)
    {
      g_string_append (aliases, "*a, ");
      g_string_append_printf (merges, "k%d: 1, ", i);
    }
  g_string_append (merges, "}\nb:\n");
  for (int i = 0; i < 100; i++)
    g_string_append (merges, "- <<: *a\n");
  assert_adopted (deep, "s", "nested over 64 deep");
  assert_adopted (g_string_append (laughs, "---\n" AVERAGE ("5"))->str, "s", "\ntarget=5\n");
  assert_adopted (aliases->str, "s", "over 1000 aliases");
  assert_adopted (merges->str, "s", "keys are merged, which is the limit");
}

/* From any scenario, through each kind and back. */
static void
test_choices (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int round = 0; round < scaled_rounds (200); round++)
    {
      g_autoptr (HwScenario) scenario = random_scenario (random, 5);

      for (int step = 0; step < 3; step++)
        {
          const HwControl control = (HwControl) g_rand_int_range (random, 0, HW_CONTROL_FIXED);

          hw_scenario_choose_control (scenario, control);

          g_autoptr (GError) error = NULL;
          g_autoptr (HwAssignments) saved = hw_scenario_to_assignments (scenario);
          g_autoptr (HwScenario) again = hw_assignments_build (saved, &error);

          g_assert_no_error (error);
          g_assert_cmpint (hw_model_control (&again->model), ==, control);
          g_assert_true (hw_scenario_equal (scenario, again));
          g_assert_true (hw_model_equal (&scenario->model, &again->model));
        }
    }
}

/* The example's running cost of 1, over four servers, is nobody's price. */
static void
test_no_price (void)
{
  g_autofree char *path = source_path ("tests/data/configs/hpa.yaml"), *notes = NULL;
  g_autoptr (HwManifest) manifest = hw_manifest_load (path, NULL);
  g_autoptr (HwScenario) scenario = hw_scenario_new ();

  scenario->model.pool.servers[0] = 4;
  scenario->model.pool.servers[1] = 8;
  hw_model_set_common_rate (&scenario->model, 1);

  g_autoptr (HwScenario) scaled = hw_scenario_with_manifest (scenario, manifest, &notes, NULL);

  g_assert_cmpfloat (scaled->costs.server, ==, 1);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/manifests/files", test_files);
  g_test_add_func ("/manifests/readings", test_readings);
  g_test_add_func ("/manifests/refusals", test_refusals);
  g_test_add_func ("/manifests/limits", test_limits);
  g_test_add_func ("/manifests/choices", test_choices);
  g_test_add_func ("/manifests/no-price", test_no_price);
  return g_test_run ();
}
