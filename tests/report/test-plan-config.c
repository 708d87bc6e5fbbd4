/* The files in data/configs were accepted by Kubernetes 1.34's API server with KEDA's schema, and
 * by cfn-lint. What is written must stay the same as those. */

#include "plan/hw-family.h"
#include "report/hw-plan-config.h"
#include "scenario/hw-manifest.h"
#include "support.h"

typedef struct
{
  const char *file;
  HwPlanSettings settings;
  HwPlanKind kind;
  HwMetric metric;
  HwGridPoint point;
  const char *name;
} Case;

static const Case cases[] = {
  { "hpa.yaml",
    { HW_PLATFORM_KUBERNETES },
    HW_PLAN_TARGET,
    HW_METRIC_PRESENT,
    { { -20, 3, 25, 6 } },
    "video.worker" },
  { "hpa-fixed.yaml",
    { HW_PLATFORM_KUBERNETES },
    HW_PLAN_FIXED,
    HW_METRIC_PRESENT,
    { { 12 } },
    "123" },
  { "hpa-thresholds.yaml",
    { HW_PLATFORM_KUBERNETES },
    HW_PLAN_THRESHOLDS,
    HW_METRIC_WAITING,
    { { -90, 6, 14, 2, 3, 2 } },
    "" },
  { "rabbitmq.yaml",
    { HW_PLATFORM_KEDA, HW_SCALER_RABBITMQ },
    HW_PLAN_TARGET,
    HW_METRIC_PRESENT,
    { { -20, 0, 25, 6 } },
    "no" },
  { "sqs.yaml",
    { HW_PLATFORM_KEDA, HW_SCALER_SQS },
    HW_PLAN_TARGET,
    HW_METRIC_WAITING,
    { { 2, 3, 25, 8 } },
    "" },
  { "redis.yaml",
    { HW_PLATFORM_KEDA, HW_SCALER_REDIS },
    HW_PLAN_TARGET,
    HW_METRIC_PRESENT,
    { { 0, 2, 25, 0 } },
    "" },
  { "aws.yaml",
    { HW_PLATFORM_AWS },
    HW_PLAN_THRESHOLDS,
    HW_METRIC_PRESENT,
    { { -90, 6, 14, 8, 3, 2 } },
    "Grüße: \"a\" #b \\" },
  { "aws-waiting.yaml",
    { HW_PLATFORM_AWS },
    HW_PLAN_THRESHOLDS,
    HW_METRIC_WAITING,
    { { -40, 6, 14, 4, 3, 2 } },
    "" },
  { "aws-fixed.yaml", { HW_PLATFORM_AWS }, HW_PLAN_FIXED, HW_METRIC_PRESENT, { { 12 } }, "" },
};

/* The policy that the file has runs as the plan's does, to the last digit. */
static void
assert_reads_back (const HwPlanProblem *problem, const HwModel *planned, const char *text)
{
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (HwManifest) manifest = hw_manifest_parse (bytes, "", NULL);
  HwModel model = *planned;
  HwOutcome ours, theirs;

  g_assert_nonnull (manifest);
  g_assert_null (strstr (manifest->notes, "Not modelled"));
  model.policy = manifest->settings.policy;
  model.pool.servers[0] = model.policy.hpa.min_servers;
  model.pool.servers[1] = model.policy.hpa.max_servers;
  hw_plan_problem_test (problem, planned, (HwTest){ HW_DAYS_TRAINING, .most_days = 1 }, &ours, NULL,
                        NULL);
  hw_plan_problem_test (problem, &model, (HwTest){ HW_DAYS_TRAINING, .most_days = 1 }, &theirs,
                        NULL, NULL);
  g_assert_cmpfloat (ours.achieved.value, >, 0);
  assert_exact (theirs.achieved.value, ours.achieved.value);
  assert_exact (theirs.paid.value, ours.paid.value);
}

static void
test_accepted (void)
{
  for (const Case *own = cases; own < cases + G_N_ELEMENTS (cases); own++)
    {
      HwPlanRequest request = { .unit = 1,
                                hw_model_simple (1.2, 0.6, 10, 5),
                                { .server = 1 },
                                { 0.95, 40 },
                                1,
                                own->settings };

      request.model.workload.lambda = 0.8;
      request.model.pool.startup = 30;
      request.model.policy.metric = own->metric;
      hw_model_set_common_rate (&request.model, 0.1);

      g_autoptr (HwPlans) plans = hw_plans_begin (&request, FALSE, NULL, NULL);
      const HwFamily family = hw_family (plans->problem, own->kind, 12);
      g_autofree HwPlan *plan = g_memdup2 (plans->plans, sizeof (HwPlan));

      g_assert_true (hw_config_check (own->settings.platform, own->name, NULL));
      g_assert_true (hw_family_build (&family, own->point, &plan->model));

      g_autofree char *text = hw_plan_config (plans, plan, own->name, HW_CSV_PLAIN),
                      *path = g_build_filename ("tests/data/configs", own->file, NULL);

      g_autofree char *accepted = read_source (path);

      g_assert_cmpstr (text, ==, accepted);
      if (own->settings.platform != HW_PLATFORM_AWS)
        assert_reads_back (plans->problem, &plan->model, text);
    }
}

static void
test_names (void)
{
  static const char *const refused[] = { "Worker", "a b", "-a", "a\nkind: x", "a\n", "a..b", "ä" };

  for (gsize i = 0; i < G_N_ELEMENTS (refused); i++)
    g_assert_false (hw_config_check (HW_PLATFORM_KUBERNETES, refused[i], NULL));
  g_assert_false (hw_config_check (HW_PLATFORM_AWS, "{{resolve:ssm:a}}", NULL));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/plan-config/accepted", test_accepted);
  g_test_add_func ("/plan-config/names", test_names);
  return g_test_run ();
}
