/* fit and replay, as scripts use them. */

#include "support.h"

#define LOG "arrival,service\\n0,120\\n60,120\\n90,60\\nsoon,1\\n600,60\\n"

static void
test_fit (void)
{
  assert_prints_json (
      "printf '" LOG "' | highwater-cli fit - --format json",
      "{'format': 1, 'rows': 4, 'skipped': 1, 'span': 600, 'lambda': 0.005, "
      "'arrival_cv': 1.34443296597, 'service_mean': 90,"
      " 'service_cv': 0.38490017946, 'traffic': [{'t': 0, 'factor': 1}], 'columns': "
      "{'arrival': 'arrival'}, 'faults': [{'line': 5}]}");
  assert_prints_json (
      "printf '5\\n7\\n' | highwater-cli fit - --service 1 --log-unit min --format json",
      "{'span': null, 'lambda': null, 'arrival_cv': null, 'traffic': null, 'service_mean': 360}");
}

/* The scenario is in minutes, and the JSON in seconds. */
static void
test_replay (void)
{
  assert_prints_json (
      "printf '" LOG "' >a.csv && highwater-cli replay a.csv --time-unit min --mu-n 1 "
      "--mu-h 2 -u 2 -l 2 --format json",
      "{'customers': 4, 'lost': 0, 'switches': 1, 'sojourn': {'mean': 101.25, 'p50': "
      "105, 'max': 135}, 'waiting': {'mean': 30},"
      " 'levels': [{'time_share': 0.88636363636}, {'time_share': 0.11363636364}], "
      "'cost': {'switching': 7.27272727273}}");
  assert_prints_json (
      "highwater-cli replay a.csv --cost-h 1 --optimize --format json 2>/dev/null",
      "{'model': {'fixed': 'high'}, 'search': {'recommended': 'high', 'local': false}}");
}

/* It moves with its log, remembers how to read that, and opens without it. */
static void
test_scenario (void)
{
  g_free (run_script (
      "rm -rf day moved && mkdir day && printf 'x;<b>y\\n1;30\\n3;90\\n' >'day/a #1.csv' &&"
      " highwater-cli fit day/*.csv --arrival x --service 2 --log-unit min -o day/s.highwater && "
      "mv day moved",
      0, NULL));
  assert_prints_json (
      "highwater-cli replay moved/s.highwater --fixed normal --capacity 99 --servers 1 "
      "--rho 1 --format json",
      "{'sojourn': {'max': 7080}}");
  g_free (run_script ("highwater-cli export moved/s.highwater --plot replay -o r.svg && grep -q "
                      "'#1.csv' r.svg && rm moved/*.csv",
                      0, NULL));
  assert_prints_json ("highwater-cli solve moved/s.highwater --format json 2>/dev/null",
                      "{'model': {'lambda': 0.00833333}}");
  assert_refuses ("highwater-cli replay moved/s.highwater", "a #1.csv");
}

static void
test_refusals (void)
{
  assert_refuses ("highwater-cli fit", "a log is required");
  assert_refuses ("highwater-cli solve --service 2", "--service");
  assert_refuses ("printf 'service\\n1\\n' | highwater-cli replay -", "needs arrivals");
  assert_refuses ("printf '" LOG "' >a.csv && highwater-cli fit a.csv -o a.csv", ".highwater");
  assert_refuses ("yes 1 | highwater-cli fit - --gap 1", "20 million rows");
  assert_refuses ("yes 1 | tr -d '\\n' | highwater-cli fit -", "1 MB");
}

/* The assumed service time is told, and stays when servers are added. */
static void
test_arrivals_alone (void)
{
  g_autofree char *told = run_script (
      "printf 'arrival\\n0\\n10\\n20\\n' >b.csv && highwater-cli fit b.csv -o b.highwater 2>&1", 0,
      NULL);
  g_autofree char *advice = run_script ("highwater-cli optimize b.highwater 2>&1", 0, NULL);
  g_autofree char *renamed =
      run_script ("highwater-cli fit b.csv --time-unit weeks -o c.highwater 2>&1", 0, NULL);

  assert_contains (told, "12.00 s is assumed");
  assert_prints_json ("highwater-cli solve b.highwater --servers 2 --format json",
                      "{'model': {'rho': [0.6, 0.3]}}");
  assert_contains (advice, "On the log, ");
  assert_contains (renamed, "“weeks” is not");
}

/* Neither the default load nor the default λ has a say in it. */
static void
test_fixed_replay (void)
{
  g_autofree char *text = run_script ("printf 'arrival,service\\n0,3\\n1,3\\n2,3\\n' >l.csv; "
                                      "highwater-cli replay l.csv --servers 3 --fixed normal",
                                      0, NULL);

  g_assert_true (g_str_has_prefix (text, "Always normal\n"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/log-commands/fit", test_fit);
  g_test_add_func ("/log-commands/replay", test_replay);
  g_test_add_func ("/log-commands/scenario", test_scenario);
  g_test_add_func ("/log-commands/refusals", test_refusals);
  g_test_add_func ("/log-commands/arrivals-alone", test_arrivals_alone);
  g_test_add_func ("/log-commands/fixed-replay", test_fixed_replay);
  return g_test_run ();
}
