/* Controllers, as scripts ask for them. */

#include "support.h"

#define POOL "--lambda 0.1 --mu 0.1 --startup 10 --startup-cv 0 "

/* Four come at once, and need 100 s each. */
#define REPLAY                                                                                     \
  "printf 'arrival,service\\n0,100\\n0,100\\n0,100\\n0,100\\n' >four.csv && highwater-cli replay " \
  "four.csv --format json "

static void
test_defaults (void)
{
  assert_prints_json (REPLAY POOL "--target 1",
                      "{'model': {'target': 1, 'min_servers': 1, 'max_servers': 100, 'poll': 15, "
                      "'cooldown': 300, 'metric': 'present', 'startup_each': true, 'drain': true},"
                      " 'duration': 110, 'waiting': {'mean': 7.5}, 'mean_servers_paid': 4}");
  assert_prints_json (REPLAY "--time-unit min --mu 6 --target 1 --drain=no",
                      "{'model': {'poll': 0.25, 'cooldown': 5, 'drain': false}}");
  assert_prints_json (REPLAY,
                      "{'model': {'target': null, 'poll': 0, 'cooldown': 0, 'startup_each': "
                      "false, 'drain': false}}");
}

/* From 50 on only one is asked for. The other two finish at 100, or send their customers back. */
static void
test_shifts (void)
{
  assert_prints_json (REPLAY POOL "--shift 0:3 --shift 50:1 --drain",
                      "{'duration': 200, 'mean_servers_paid': 2, 'model': {'shifts': [{'t': 0, "
                      "'servers': 3}, {'t': 50, 'servers': 1}]}}");
  assert_prints_json (REPLAY POOL "--shift 0:3 --shift 50:1",
                      "{'duration': 300, 'sojourn': {'mean': 187.5}}");
  assert_prints_json (REPLAY POOL "--shift 0:3 --shift 50:1 --period 120 --drain",
                      "{'duration': 200, 'mean_servers_paid': 2.5}");
}

static void
test_manifest (void)
{
  g_autofree char *text = read_source ("tests/data/manifests/hpa.yaml");
  g_autofree char *message = NULL;
  g_free (write_scratch ("hpa.yaml", text));
  g_free (run_script (REPLAY POOL "--autoscaler hpa.yaml", 0, &message));

  assert_contains (message, "Not modelled, so the real pool may differ: the Resource metric “cpu”");
  assert_prints_json (
      REPLAY POOL "--autoscaler hpa.yaml --max-servers 7",
      "{'model': {'target': 2.5, 'min_servers': 2, 'max_servers': 7, 'cooldown': 120, "
      "'metric': 'waiting', 'up_window': 30}}");

  /* The scenario keeps the values. */
  assert_prints_json (
      "printf 'arrival,service\\n0,1\\n9,2\\n20,3\\n' >a.csv && highwater-cli fit a.csv "
      "--autoscaler hpa.yaml -o a.highwater >/dev/null && rm hpa.yaml && highwater-cli "
      "replay a.highwater --format json",
      "{'model': {'target': 2.5, 'up_limit': '3:60;50%:60'}}");
}

/* The ideal one is the paper's. */
static void
test_ideal (void)
{
  assert_prints_json ("highwater-cli solve --poll 2 --cooldown 5 --format json",
                      "{'method': 'simulated', 'ideal': {'mean_n': 5.855228025802105}}");
}

static void
test_refusals (void)
{
  assert_refuses ("highwater-cli solve --target 2 --shift 0:3", "exclude each other");
  assert_refuses ("highwater-cli solve --lambda 9 --mu 1 --target 2 --max-servers 8",
                  "at most 8 servers cannot keep up");
  assert_refuses ("highwater-cli solve --target 2 --min-servers 9 --max-servers 8",
                  "more than the most");
  assert_refuses ("highwater-cli solve --metric cpu", "present");
  assert_refuses ("highwater-cli solve --autoscaler missing.yaml", "missing.yaml");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/controller-options/defaults", test_defaults);
  g_test_add_func ("/controller-options/shifts", test_shifts);
  g_test_add_func ("/controller-options/manifest", test_manifest);
  g_test_add_func ("/controller-options/ideal", test_ideal);
  g_test_add_func ("/controller-options/refusals", test_refusals);
  return g_test_run ();
}
