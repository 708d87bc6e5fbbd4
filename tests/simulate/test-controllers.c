/* Controllers as they really run: against Kubernetes' own decisions, a plain simulation, and exact
 * answers. */

#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-control.h"
#include "plain-pool.h"
#include "scenario/hw-control-choice.h"
#include "scenario/hw-scenario-file.h"
#include "simulate/hw-controller-hpa.h"
#include "simulate/hw-estimator.h"
#include "support.h"

#define N_CUSTOMERS 120

/* @keys are those of [Queue], parted by spaces. */
static HwModel
model_of (const char *keys)
{
  g_autofree char *text = g_strdelimit (g_strconcat ("[Queue] ", keys, NULL), " ", '\n');
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (GError) error = NULL;
  g_autoptr (HwScenario) scenario = hw_scenario_parse (bytes, "", &error);

  g_test_message ("%s", keys);
  g_assert_no_error (error);
  return scenario->model;
}

/* Through a manifest, as the cluster got it. */
static HwModel
read_recorded (JsonObject *record)
{
  g_autofree char *behavior = json_to_string (json_object_get_member (record, "behavior"), FALSE);
  g_autofree char *text = g_strdup_printf (
      "kind: HorizontalPodAutoscaler\nspec: {minReplicas: %d, maxReplicas: %d, behavior: %s,\n"
      "  metrics: [{type: External, external: {metric: {name: jobs}, target: {type: AverageValue, "
      "averageValue: %dm}}}]}",
      (int) json_object_get_int_member (record, "min"),
      (int) json_object_get_int_member (record, "max"), behavior,
      (int) (1000 * json_object_get_double_member (record, "target")));
  g_autoptr (GBytes) bytes = g_bytes_new (text, strlen (text));
  g_autoptr (GError) error = NULL;
  g_autoptr (HwManifest) manifest = hw_manifest_parse (bytes, "", &error);

  g_assert_no_error (error);
  return manifest->settings;
}

/* The controller of Kubernetes 1.34.3 saw the metric every 15 s, and asked for these replicas. */
static void
test_recorded_decisions (void)
{
  g_autofree char *text = read_source ("tests/data/hpa.json");
  g_autoptr (JsonNode) root = json_from_string (text, NULL);
  g_autoptr (GList) records = json_object_get_values (json_node_get_object (root));
  int n_decisions = 0;

  for (const GList *item = records; item != NULL; item = item->next)
    {
      JsonObject *record = json_node_get_object (item->data);
      JsonArray *metric = json_object_get_array_member (record, "metric"),
                *replicas = json_object_get_array_member (record, "replicas");
      const HwModel model = read_recorded (record);
      int servers = model.policy.hpa.min_servers, before = -1;
      g_autoptr (HwController) hpa = hw_hpa_controller_new (&model.policy, 0, servers);

      for (guint k = 0; k < json_array_get_length (metric); k++, n_decisions++)
        {
          HwSight sight = { 15.0 * k, (int) json_array_get_int_element (metric, k), 0, servers };

          /* As in the event loop, it is told only of changes, and looks only if it asks to. */
          if (sight.n != before)
            hpa->class->decide (hpa, &sight);
          before = sight.n;
          sight.is_look = TRUE;
          servers = hpa->next_look <= sight.time ? hpa->class->decide (hpa, &sight) : servers;
          g_assert_cmpint (servers, ==, json_array_get_int_element (replicas, k));
        }
    }
  g_assert_cmpint (n_decisions, ==, 960);
}

/* A multiple of a half, in the model's unit. */
static double
halves (GRand *random, int least, int most, double unit)
{
  return 0.5 * g_rand_int_range (random, least, most + 1) / unit;
}

static void
add_limits (GString *keys, const char *key, GRand *random, double unit)
{
  g_string_append_printf (keys, " %s=%s", key, g_rand_boolean (random) ? "min" : "max");
  for (int i = g_rand_int_range (random, 1, 3); i > 0; i--)
    {
      const gboolean is_percent = g_rand_boolean (random);
      const int value =
          is_percent ? 25 * g_rand_int_range (random, 1, 5) : g_rand_int_range (random, 1, 4);

      g_string_append_printf (keys, ";%d%s:%.17g", value, is_percent ? "%" : "",
                              halves (random, 1, 24, unit));
    }
}

static void
add_target (GString *keys, GRand *random, double unit, gboolean has_zero)
{
  g_string_append_printf (keys, " target=%g", 0.25 * g_rand_int_range (random, 2, 16));
  g_string_append_printf (keys, " min-servers=%d", has_zero ? 0 : g_rand_int_range (random, 1, 4));
  g_string_append_printf (keys, " max-servers=%d", g_rand_int_range (random, 4, 30));
  g_string_append_printf (keys, " behavior=%d", g_rand_int_range (random, 0, 4) > 0);
  g_string_append_printf (keys, " up-window=%.17g",
                          g_rand_boolean (random) ? 0 : halves (random, 0, 12, unit));
  g_string_append_printf (keys, " up-tolerance=%g", 0.125 * g_rand_int_range (random, 0, 4));
  g_string_append_printf (keys, " down-tolerance=%g", 0.125 * g_rand_int_range (random, 0, 4));
  g_string_append_printf (keys, " keda-poll=%.17g", halves (random, 1, 12, unit));
  g_string_append_printf (keys, " keda-cooldown=%.17g", halves (random, 1, 30, unit));
  g_string_append_printf (keys, " keda-servers=%d", g_rand_int_range (random, 1, 4));
  add_limits (keys, "up-limit", random, unit);
  add_limits (keys, "down-limit", random, unit);
}

/* The same @seed gives the same controller, in a @unit of so many seconds. */
static HwModel
random_controller (guint32 seed, double unit)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) keys = g_string_new (NULL);
  const gboolean has_zero = seed % 4 == 2, waiting = g_rand_boolean (random);
  const int upper = g_rand_int_range (random, 1, 8);

  g_string_printf (keys, "lambda=0.1 mu=%.17g startup-cv=0 startup-each=yes metric=%s", unit,
                   waiting ? "waiting" : "present");
  g_string_append_printf (keys, " drain=%d", g_rand_boolean (random) || (has_zero && waiting));
  g_string_append_printf (keys, " startup=%.17g", halves (random, 0, 12, unit));
  g_string_append_printf (keys, " poll=%.17g", halves (random, 1, 8, unit));
  g_string_append_printf (keys, " cooldown=%.17g", halves (random, 0, 30, unit));
  if (seed % 4 == 0)
    g_string_append_printf (
        keys, " servers-n=1 servers-h=4 upper=%d lower=%d level=mu=%.17g:u=%d:l=%d:servers=9",
        upper, g_rand_int_range (random, 1, upper + 2), unit, upper + 5, upper + 2);
  else if (seed % 4 < 3)
    add_target (keys, random, unit, has_zero);
  else
    {
      for (int i = 0, time = g_rand_int_range (random, 0, 3); i < 4;
           i++, time += g_rand_int_range (random, 1, 12))
        g_string_append_printf (keys, " shift=%.17g:%d", time / unit,
                                g_rand_int_range (random, i == 3, 9));
      g_string_append_printf (keys, g_rand_boolean (random) ? " period=%.17g" : " until=%.17g",
                              40 / unit);
    }
  return model_of (keys->str);
}

/* All times are halves, so nearly every look has ties. In other units those are equal only but for
 * rounding. */
static void
test_against_plain_pool (void)
{
  for (guint32 seed = 0; seed < (guint32) scaled_rounds (600); seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed + 1000);
      const double unit = seed % 3 == 0 ? 60 : 1;
      const HwModel in_seconds = random_controller (seed, 1);
      HwLogged customers[N_CUSTOMERS];
      double time = 0;

      for (int i = 0; i < N_CUSTOMERS; i++)
        {
          customers[i] = (HwLogged){ time, halves (random, 1, 16, 1) };
          time += halves (random, 0, i % 30 == 29 ? 120 : 2, 1);
        }

      const HwRecord record = { customers, N_CUSTOMERS, TRUE, TRUE, INFINITY };
      const PlainResult plain = plain_pool_replay (&in_seconds, customers, N_CUSTOMERS);
      g_autofree HwReplay *replay = hw_replay (
          &(HwReplayRequest){ &record, unit, random_controller (seed, unit), { .server = 3 } },
          TRUE, NULL, NULL);
      const HwReading *values = replay->values;

      g_assert_cmpint (replay->n_runs, ==, 1);
      assert_exact (values[HW_REPLAYED_DURATION].value * unit, plain.duration);
      assert_exact (values[HW_REPLAYED_SOJOURN].value * unit, plain.mean_sojourn);
      assert_exact (values[HW_REPLAYED_WAITING].value * unit, plain.mean_wait);
      assert_exact (values[HW_REPLAYED_MEAN_N].value, plain.mean_n);
      assert_exact (values[HW_REPLAYED_SERVERS_PAID].value, plain.mean_paid);
      assert_exact (values[HW_REPLAYED_RUNNING].value, 3 * plain.mean_paid);
      assert_exact (values[HW_REPLAYED_SWITCHES].value, plain.switches);
    }
}

static const HwMeasure compared[] = { HW_MEASURE_MEAN_N,      HW_MEASURE_SOJOURN_MEAN,
                                      HW_MEASURE_SOJOURN_P95, HW_MEASURE_MEAN_SERVERS_PAID,
                                      HW_MEASURE_UTILIZATION, HW_MEASURE_SWITCH_RATE,
                                      HW_MEASURE_MEAN_QUEUE,  HW_MEASURE_WAITING_MEAN };

/* Returns how many of the estimates of @real miss the values of @reference. None may be far off. */
static int
count_misses (const HwModel *real, const HwSolution *reference, guint32 seed)
{
  g_autoptr (HwSolution) estimate =
      hw_estimator_run (real, &(HwRequest){ .customers = 1 << 18 }, seed, NULL, NULL);
  int misses = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (compared); i++)
    {
      const HwReading reading = hw_measure_read (compared[i], estimate, NULL),
                      truth = hw_measure_read (compared[i], reference, NULL);
      /* A share that is 1 in the limit falls short of it by about the poll. */
      const double error = fmax (hypot (reading.error, truth.error), 1e-6);

      assert_close (reading.value, truth.value, 2 * error, 0);
      misses += fabs (reading.value - truth.value) > error;
    }
  return misses;
}

static void
test_poll_to_zero (void)
{
  static const char *const ideals[] = {
    "upper=10 lower=5",
    "lambda=5 mu=1 servers-n=4 servers-h=8 upper=12 lower=6 startup=2",
    "lambda=5 mu=1 servers-n=3 servers-h=7 upper=9 lower=7 patience=3",
    "lambda=5 mu=1 servers-n=3 servers-h=7 upper=9 lower=8",
    "lambda=6 mu=1 target=1.5 min-servers=2 max-servers=30",
    "lambda=20 mu=1 target=1.2 max-servers=24 up-tolerance=0.3",
    "lambda=0.5 mu=1 target=2 min-servers=0 max-servers=5",
  };
  int misses = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (ideals); i++)
    {
      g_autofree char *keys = g_strconcat (
          ideals[i], " poll=1e-6 cooldown=0 drain=no startup-each=no up-limit=none down-limit=none",
          NULL);
      HwModel real = model_of (keys), ideal;

      g_assert_true (hw_control_idealise (&real, &ideal));

      g_autoptr (HwSolution) exact =
          hw_solve (&ideal, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);

      g_assert_false (hw_solution_is_estimate (exact));
      misses += count_misses (&real, exact, (guint32) i);
    }
  g_assert_cmpint (misses, <=, 6); /* of 56, which go together */
}

/* A poll of 0 is the limit of short ones, also with a cool-down and rate limits. */
static void
test_looking_all_the_time (void)
{
  static const char *const controllers[] = {
    "lambda=5 mu=1 servers-n=4 servers-h=8 upper=12 lower=6 cooldown=3",
    "lambda=0.3 mu=1 servers-n=0 servers-h=2 upper=0 lower=1 cooldown=2 startup=1",
    "lambda=6 mu=1 target=1.5 cooldown=4 up-window=0.5 up-limit=1:2 down-limit=1:3 startup=1",
    "lambda=0.3 mu=1 target=2 min-servers=0 cooldown=2 startup=1 up-limit=none down-limit=none",
  };

  for (gsize i = 0; i < G_N_ELEMENTS (controllers); i++)
    {
      g_autofree char *always = g_strconcat (controllers[i], " poll=0", NULL),
                      *often = g_strconcat (controllers[i], " poll=1e-5", NULL);
      const HwModel first = model_of (always), second = model_of (often);
      g_autoptr (HwSolution) reference =
          hw_estimator_run (&second, &(HwRequest){ .customers = 1 << 18 }, 8, NULL, NULL);

      count_misses (&first, reference, 7);
    }
}

/* With a target of 1 and no tolerance there is a server for everybody, which is M/M/∞. */
static void
test_infinite_servers (void)
{
  const HwModel model =
      model_of ("lambda=3 mu=1 target=1 min-servers=0 up-tolerance=0 down-tolerance=0 poll=0 "
                "cooldown=0 drain=no up-limit=none down-limit=none");
  g_autoptr (HwSolution) exact =
      hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);

  g_assert_false (hw_solution_is_estimate (exact));
  for (int n = 0; n < 12; n++)
    assert_exact (hw_solution_total (exact, n), exp (n * log (3) - 3 - lgamma (n + 1)));
  assert_exact (hw_measure_value (HW_MEASURE_MEAN_SERVERS_PAID, exact, NULL), 3);
  assert_inverted (hw_measure_value (HW_MEASURE_SOJOURN_P95, exact, NULL), log (20));
}

/* One comes at 0 for 1, and one at 1000. The server is paid until its cool-down is over, although
 * nothing happens then. */
static void
test_empty_queue (void)
{
  static const struct
  {
    const char *keys;
    double paid; /* until the second comes */
  } cases[] = {
    { "servers-n=0 upper=0 lower=1 cooldown=50", 51 },
    { "servers-n=0 upper=0 lower=1 cooldown=50 poll=10", 50 },
    { "servers-n=0 upper=0 lower=1 cooldown=55 poll=10", 60 },
    { "target=5 min-servers=0 keda-poll=10 keda-cooldown=50", 60 },
  };
  HwLogged customers[] = { { 0, 1 }, { 1000, 1 } };
  const HwRecord record = { customers, 2, TRUE, TRUE, INFINITY },
                 closed = { customers, 2, TRUE, TRUE, 100 };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *keys = g_strconcat ("lambda=0.1 mu=1 ", cases[i].keys, NULL);
      g_autofree HwReplay *replay = hw_replay (&(HwReplayRequest){ &record, 1, model_of (keys) },
                                               FALSE, NULL, NULL),
                          *without = hw_replay (&(HwReplayRequest){ &closed, 1, model_of (keys) },
                                                FALSE, NULL, NULL);

      assert_exact (replay->values[HW_REPLAYED_SERVERS_PAID].value, (cases[i].paid + 1) / 1001);
      assert_exact (without->values[HW_REPLAYED_DURATION].value, 2);
    }
}

/* Without --startup-each, those that are asked for during a start-up wait for the next. */
static void
test_start_ups_in_turn (void)
{
  HwLogged customers[] = { { 0, 100 }, { 0, 100 }, { 0, 100 }, { 0, 100 } };
  const HwRecord record = { customers, 4, TRUE, TRUE, INFINITY };
  HwReplayRequest request = {
    &record, 1, model_of ("lambda=0.1 mu=1 shift=0:1 shift=2:3 shift=5:4 startup=10 startup-cv=0")
  };
  g_autofree HwReplay *in_turn = hw_replay (&request, FALSE, NULL, NULL);

  request.model.pool.starts_each = TRUE;

  g_autofree HwReplay *each = hw_replay (&request, FALSE, NULL, NULL);

  assert_exact (in_turn->values[HW_REPLAYED_WAITING].value, (12 + 12 + 22) / 4.0);
  assert_exact (each->values[HW_REPLAYED_WAITING].value, (12 + 12 + 15) / 4.0);
}

/* Each server that comes empties the line, is dismissed for that, and sends its customer back. */
static void
test_restless (void)
{
  HwLogged customer = { 0, 1 };
  const HwRecord record = { &customer, 1, TRUE, TRUE, INFINITY };
  const HwModel model = model_of (
      "lambda=0.1 mu=1 servers-n=0 upper=0 lower=1 metric=waiting poll=1 startup=1 startup-cv=0");
  g_autoptr (GError) error = NULL;

  g_assert_null (hw_replay (&(HwReplayRequest){ &record, 1, model }, FALSE, NULL, &error));
  assert_contains (error->message, "over a hundred times");
}

/* Under shifts that are all alike, Over Time must follow M/M/c; and after a change, the new M/M/c.
 */
static void
test_shifts_over_time (void)
{
  const HwModel shifts = model_of ("lambda=3 mu=1 shift=0:4 shift=10:8"),
                few = model_of ("lambda=3 mu=1 servers=4 fixed=high"),
                many = model_of ("lambda=3 mu=1 servers=8 fixed=high");
  const double times[] = { 0, 9.5, 10, 40 };
  g_autoptr (HwTransient) course = hw_solve_transient (
      &shifts, &(HwTransientRequest){ &(HwTraffic){ .period = 0 }, times, 4, .customers = 1 << 21 },
      NULL, NULL);
  g_autoptr (HwSolution) before = hw_solve_averages (&few), after = hw_solve_averages (&many),
                         lasting = hw_solve_averages (&shifts);

  for (gsize i = 0; i < 4; i++)
    {
      const HwReading n = hw_transient_read (course, i, HW_INSTANT_MEAN_N);

      assert_close (n.value, (i < 3 ? before : after)->averages.mean_n, 2 * n.error, 0);
      assert_exact (hw_transient_read (course, i, HW_INSTANT_MEAN_PAID).value, i < 2 ? 4 : 8);
    }
  assert_exact (hw_measure_value (HW_MEASURE_MEAN_SERVERS_PAID, lasting, NULL), 8);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/controllers/recorded-decisions", test_recorded_decisions);
  g_test_add_func ("/controllers/against-plain-pool", test_against_plain_pool);
  g_test_add_func ("/controllers/poll-to-zero", test_poll_to_zero);
  g_test_add_func ("/controllers/looking-all-the-time", test_looking_all_the_time);
  g_test_add_func ("/controllers/infinite-servers", test_infinite_servers);
  g_test_add_func ("/controllers/empty-queue", test_empty_queue);
  g_test_add_func ("/controllers/start-ups-in-turn", test_start_ups_in_turn);
  g_test_add_func ("/controllers/restless", test_restless);
  g_test_add_func ("/controllers/shifts-over-time", test_shifts_over_time);
  return g_test_run ();
}
