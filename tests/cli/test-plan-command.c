/* plan, as scripts use it. */

#include "support.h"

#define CANTEEN "canteen.csv --promise 90%:180 --startup 60 "

static JsonObject *
run_json (const char *script)
{
  g_autofree char *output = run_script (script, 0, NULL);
  g_autoptr (JsonNode) root = json_from_string (output, NULL);

  return json_node_dup_object (root);
}

static void
copy_canteen (void)
{
  g_autofree char *text = read_source ("data/examples/canteen.csv");

  g_free (write_scratch ("canteen.csv", text));
}

static void
assert_replays_as (JsonObject *plan, const char *arguments)
{
  g_autofree char *script = g_strconcat ("highwater-cli replay --format json ", arguments, NULL);
  g_autoptr (JsonObject) replay = run_json (script);

  assert_exact (json_object_get_double_member (replay, "mean_servers_paid"),
                json_object_get_double_member (plan, "mean_servers_paid"));
  assert_exact (
      json_object_get_double_member (json_object_get_object_member (replay, "promise"), "achieved"),
      json_object_get_double_member (plan, "achieved"));
  assert_exact (
      json_object_get_double_member (json_object_get_object_member (replay, "cost"), "total"),
      json_object_get_double_member (plan, "cost_total"));
}

static void
assert_options_replay (JsonObject *plan, const char *log)
{
  JsonArray *options = json_object_get_array_member (plan, "options");
  g_autoptr (GString) arguments = g_string_new (log);

  for (guint i = 0; i < json_array_get_length (options); i++)
    g_string_append_printf (arguments, " '%s'", json_array_get_string_element (options, i));
  assert_replays_as (plan, arguments->str);
}

/* Every plan passes, and its options give its figures. Returns the cheapest, which is recommended.
 */
static JsonObject *
assert_sound (JsonObject *root, guint n_plans, const char *log, const char *on)
{
  JsonArray *plans = json_object_get_array_member (root, "plans");
  JsonObject *best = json_array_get_object_element (plans, 0);

  g_assert_cmpuint (json_array_get_length (plans), ==, n_plans);
  for (guint i = 0; i < n_plans; i++)
    {
      JsonObject *plan = json_array_get_object_element (plans, i),
                 *checked = json_object_get_object_member (plan, "checked");

      g_assert_cmpfloat (json_object_get_double_member (checked, "low"), >=, 0.9);
      g_assert_cmpstr (json_object_get_string_member (checked, "on"), ==, on);
      assert_options_replay (plan, log);
      if (json_object_get_double_member (plan, "cost_total")
          < json_object_get_double_member (best, "cost_total"))
        best = plan;
    }
  g_assert_cmpstr (json_object_get_string_member (root, "recommended"), ==,
                   json_object_get_string_member (best, "kind"));
  return best;
}

static void
test_every_kind (void)
{
  copy_canteen ();

  g_autoptr (JsonObject) root = run_json (
      "highwater-cli plan " CANTEEN
      "--servers 1 --fixed normal --mu 2 -o best.highwater --report best.pdf --format json");
  JsonObject *current = json_object_get_object_member (root, "current");

  assert_replays_as (assert_sound (root, 4, "canteen.csv --promise 90%:180", "drawn"),
                     "best.highwater");
  g_assert_false (json_object_get_boolean_member (current, "kept"));
  assert_exact (json_object_get_double_member (current, "mean_servers_paid"), 1);
  g_free (run_script ("head -c 5 best.pdf | grep -q %PDF-", 0, NULL));
}

/* On one core, too, it writes the same. */
static void
test_manifest (void)
{
  copy_canteen ();

  g_autoptr (JsonObject) root =
      run_json ("highwater-cli plan " CANTEEN
                "--for keda --scaler sqs --name till --config till.yaml --format json");

  assert_replays_as (assert_sound (root, 2, "canteen.csv --promise 90%:180", "drawn"),
                     CANTEEN "--server-cost 1 --autoscaler till.yaml");
  g_free (run_script ("taskset -c \"$(sed -n 's/^Cpus_allowed_list:\\s*\\([0-9]*\\).*/\\1/p' "
                      "/proc/self/status)\" highwater-cli plan " CANTEEN
                      "--for keda --scaler sqs --name till --config - | cmp - till.yaml",
                      0, NULL));
}

/* Four days of counts, which are open from 9 to 15, and busy from 11 to 13. */
static void
test_shifts (void)
{
  g_autoptr (GString) text = g_string_new ("start,calls,handle_time\n");

  for (int day = 2; day < 6; day++)
    for (int half = 18; half < 30; half++)
      g_string_append_printf (text, "2026-03-%02d %02d:%02d,%d,180\n", day, half / 2, half % 2 * 30,
                              half >= 22 && half < 26 ? 150 + day : 30 + day);
  g_free (write_scratch ("calls.csv", text->str));

  g_autoptr (JsonObject) root =
      run_json ("highwater-cli plan calls.csv --promise 90%:20 --promise-on wait --for people "
                "--shortest-shift 3600 --kind shifts --config shifts.csv --format json");
  g_autofree char *shifts = run_script ("cat shifts.csv", 0, NULL);

  assert_sound (root, 3, "calls.csv --promise 90%:20 --promise-on wait", "log");
  assert_contains (shifts, "\n09:00,");
  assert_contains (shifts, "\n11:00,13:00,2");
  assert_contains (shifts, ",15:00,");
  g_assert_null (strstr (shifts, "\n15:00"));
}

static void
test_out_of_reach (void)
{
  static const char *const cases[][2] = {
    { "--promise 90%:30 --for aws", "It would help to promise" },
    { "--promise 90%:100 --for aws --max-servers 2", "a fixed pool needs 4" },
  };

  copy_canteen ();
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *message = NULL,
                      *script = g_strconcat (
                          "highwater-cli plan canteen.csv --config no.yaml --format json ",
                          cases[i][0], NULL);
      g_autofree char *output = run_script (script, 1, &message);

      assert_contains (message, cases[i][1]);
      assert_contains (output, "\"recommended\" : null");
      g_free (run_script ("test ! -e no.yaml", 0, NULL));
    }
}

static void
test_refusals (void)
{
  copy_canteen ();
  assert_refuses ("highwater-cli plan canteen.csv", "needs a promise");
  assert_refuses ("highwater-cli plan " CANTEEN "--service none", "needs --service-time");
  assert_refuses ("highwater-cli plan " CANTEEN "--config a.yaml", "--for");
  assert_refuses ("highwater-cli plan " CANTEEN "--for people --config ./canteen.csv",
                  "canteen.csv");
  assert_refuses ("highwater-cli plan " CANTEEN "--for aws --kind shifts", "cannot run");
  assert_refuses ("highwater-cli plan " CANTEEN "--for keda --name A --config a.yaml",
                  "no name of a deployment");
  assert_refuses ("highwater-cli plan " CANTEEN "--min-servers 5 --max-servers 4",
                  "more than the most");
}

/* The log is longer than a pipe holds, so the signal comes while it is being read. */
static void
test_interrupt (void)
{
  g_autofree char *message = NULL;
  g_autofree char *output = run_script (
      "mkfifo log.fifo; (seq -f '%.0f,1' 40000; kill -INT $$) > log.fifo & "
      "exec env --default-signal=INT highwater-cli plan - --arrival 1 --service 2 --promise 90%:9 "
      "--for kubernetes --config stopped.yaml --format csv < log.fifo",
      1, &message);
  g_autofree char *config = scratch_path ("stopped.yaml");

  assert_contains (message, "Interrupted");
  assert_contains (output, "\nfixed,1,1,");
  g_assert_null (strstr (output, "target"));
  g_assert_false (g_file_test (config, G_FILE_TEST_EXISTS));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/plan/every-kind", test_every_kind);
  g_test_add_func ("/plan/manifest", test_manifest);
  g_test_add_func ("/plan/shifts", test_shifts);
  g_test_add_func ("/plan/out-of-reach", test_out_of_reach);
  g_test_add_func ("/plan/refusals", test_refusals);
  g_test_add_func ("/plan/interrupt", test_interrupt);
  return g_test_run ();
}
