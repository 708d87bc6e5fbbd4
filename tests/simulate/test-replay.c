/* Replays, and the search for the policy that would have been cheapest. */

#include <math.h>

#include "engine/hw-solve.h"
#include "model/hw-model-edit.h"
#include "search/hw-hindsight.h"
#include "simulate/hw-percentiles.h"
#include "simulate/hw-random.h"
#include "support.h"

static const HwCosts costs = { { 1, 20, 30 }, 60, 20, 0.5, 80 };

/* The high rate is twice the normal one; u = l = 2, and there is room for 3.
 *
 *   A comes at 0 with 2, B at 1 with 2, and C at 1.5 with 1, which raises the level.
 *   A leaves at 1.75, just in time for D, who brings 4. The one at 2 finds no room.
 *   B leaves at 2.75, and C at 3.25, which lowers the level.
 *   E comes at 6 and F at 7, with 1 each, which raises it again.
 *   D leaves at 7.125, and E at 7.625, which lowers it. F leaves at 8.625.
 *
 * In other units, the tie at 1.75 is no longer exact in binary. */
static void
test_by_hand (void)
{
  static const HwLogged customers[] = { { 0, 2 }, { 1, 2 }, { 1.5, 1 }, { 1.75, 4 },
                                        { 2, 9 }, { 6, 1 }, { 7, 1 } };

  for (int tenths = 1; tenths <= 30; tenths++)
    {
      const double unit = tenths / 10.0, end = 8.625;
      HwLogged scaled[G_N_ELEMENTS (customers)];

      for (gsize i = 0; i < G_N_ELEMENTS (customers); i++)
        scaled[i] = (HwLogged){ customers[i].arrival * unit, customers[i].service * unit };

      const HwRecord record = { scaled, G_N_ELEMENTS (customers), TRUE, TRUE, INFINITY };
      const HwReplayRequest request = {
        &record, unit, PLAIN_MODEL (1, 1.4, 0.7, 2, 2, 3), costs, { .time = 1.75 }
      };
      g_autofree HwReplay *replay = hw_replay (&request, TRUE, NULL, NULL);
      const double expected[HW_N_REPLAYED] = {
        [HW_REPLAYED_LOST] = 1,
        [HW_REPLAYED_SWITCHES] = 2,
        [HW_REPLAYED_DURATION] = end,
        [HW_REPLAYED_MEAN_N] = 13.875 / end,
        [HW_REPLAYED_MOST_N] = 3,
        [HW_REPLAYED_WAITING] = 5.25 / 6,
        [HW_REPLAYED_IN_TIME] = 5 / 6.0,
        [HW_REPLAYED_SOJOURN] = 13.875 / 6,
        [HW_REPLAYED_P50] = 1.75,
        [HW_REPLAYED_P95] = 5.375,
        [HW_REPLAYED_P99] = 5.375,
        [HW_REPLAYED_LONGEST] = 5.375,
        [HW_REPLAYED_RUNNING] = 53.75 / end,
        [HW_REPLAYED_SWITCHING] = 160 / end,
        [HW_REPLAYED_HOLDING] = 6.9375 / end,
        [HW_REPLAYED_LOSS] = 80 / end,
        [HW_REPLAYED_COST] = 300.6875 / end,
        [HW_REPLAYED_RAISED] = 2.375 / end,
        [HW_REPLAYED_SERVERS_PAID] = 1,
        [HW_REPLAYED_WAIT_P50] = 0.75,
        [HW_REPLAYED_WAIT_P95] = 1.5,
        [HW_REPLAYED_WAIT_P99] = 1.5,
        [HW_REPLAYED_LONGEST_WAIT] = 1.5,
        [HW_REPLAYED_LEVEL] = 6.25 / end,
        [HW_REPLAYED_LEVEL + 1] = 2.375 / end,
      };

      g_assert_cmpint (replay->n_runs, ==, 1);
      for (HwReplayed what = 0; what < HW_N_REPLAYED; what++)
        assert_exact (replay->values[what].value, expected[what]);
    }
}

/* The queue drains after closing, and only then does the clock stop. */
static void
test_closed_time (void)
{
  HwLogged customers[] = { { 0, 2 }, { 1, 2 }, { 1000, 1 }, { 1003, 1 } };
  const HwRecord record = { customers, 4, TRUE, TRUE, 100 };
  const HwReplayRequest request = { &record, 1, hw_model_simple (1, 0.5, 10, 5) };
  g_autofree HwReplay *replay = hw_replay (&request, TRUE, NULL, NULL);

  assert_exact (replay->values[HW_REPLAYED_DURATION].value, 8);
  assert_exact (replay->values[HW_REPLAYED_MEAN_N].value, 7 / 8.0);
}

/* Poisson arrivals at the rate of @model, with its work. The caller frees the customers. */
static HwRecord
draw_record (GRand *random, const HwModel *model, gsize count)
{
  const HwRecord record = { g_new0 (HwLogged, count), count, TRUE, TRUE, INFINITY };
  const HwPhases work = hw_phases (model->workload.service_cv);

  for (gsize i = 0; i < count; i++)
    record.customers[i] =
        (HwLogged){ i > 0 ? record.customers[i - 1].arrival
                                + hw_random_exponential (random) / model->workload.lambda
                          : 0,
                    hw_random_time (random, &work) / hw_model_mu (model, 0) };
  return record;
}

/* With the logged work and with drawn work, a long log of the model itself gives its steady state.
 */
static void
test_against_solver (void)
{
  const HwModel model = { WORKLOAD (5, 1),
                          { 2, { 4, 6 }, { { 1.25 }, { 0.625 } }, 25, 1, 0.5 },
                          { { 12 }, { 6 } } };
  g_autoptr (GRand) random = g_rand_new_with_seed (8);
  g_autoptr (HwSolution) exact =
      hw_solve (&model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  HwRecord record = draw_record (random, &model, 200000);

  for (; record.has_services >= FALSE; record.has_services--)
    {
      g_autofree HwReplay *replay =
          hw_replay (&(HwReplayRequest){ &record, 1, model, costs }, TRUE, NULL, NULL);

      g_assert_true (replay->values[HW_REPLAYED_SOJOURN].estimated);
      assert_close (replay->values[HW_REPLAYED_SOJOURN].value,
                    hw_measure_value (HW_MEASURE_SOJOURN_MEAN, exact, &(HwTerms){ &costs }), 0,
                    0.02);
      assert_close (replay->values[HW_REPLAYED_P95].value,
                    hw_measure_value (HW_MEASURE_SOJOURN_P95, exact, &(HwTerms){ &costs }), 0,
                    0.02);
      assert_close (replay->values[HW_REPLAYED_COST].value,
                    hw_measure_value (HW_MEASURE_COST_TOTAL, exact, &(HwTerms){ &costs }), 0, 0.02);
    }
  g_free (record.customers);
}

/* However few slices a trace has, it shows the peak. With enough, its area is that of N. */
static void
test_trace_and_quantiles (void)
{
  const HwModel model = hw_model_simple (1.2, 0.8, 10, 5);
  g_autoptr (GRand) random = g_rand_new_with_seed (9);
  const HwRecord record = draw_record (random, &model, 1000);
  const HwReplayRequest request = { &record, 1, model };
  g_autofree HwReplay *replay = hw_replay (&request, TRUE, NULL, NULL);

  for (int n_slices = 1; n_slices <= 1000000; n_slices *= 100)
    {
      g_autoptr (GArray) trace =
          hw_replay_trace (&request, 0, replay->last_duration, n_slices, NULL, NULL);
      const HwPathPoint *points = (const HwPathPoint *) (gconstpointer) trace->data;
      double area = 0;
      int most = 0;

      for (guint i = 0; i + 1 < trace->len; i++)
        {
          most = MAX (most, points[i].n);
          area += points[i].n * (points[i + 1].time - points[i].time);
        }
      g_assert_cmpint (trace->len, <=, 3 * n_slices + 1);
      assert_exact (most, replay->values[HW_REPLAYED_MOST_N].value);
      if (n_slices >= 1000000)
        assert_close (area / replay->last_duration, replay->values[HW_REPLAYED_MEAN_N].value, 0,
                      1e-5);
    }

  qsort (replay->delays[HW_ON_SOJOURN], replay->n_delays[HW_ON_SOJOURN], sizeof (double),
         hw_number_compare);
  assert_exact (replay->values[HW_REPLAYED_P50].value, replay->delays[HW_ON_SOJOURN][499]);
  assert_exact (replay->values[HW_REPLAYED_P95].value, replay->delays[HW_ON_SOJOURN][949]);
  assert_exact (replay->values[HW_REPLAYED_P99].value, replay->delays[HW_ON_SOJOURN][989]);
  g_free (record.customers);
}

/* Infinite if it is not allowed. */
static double
cost_of (const HwSearch *search, const HwRecord *record, const HwModel *model)
{
  if (!hw_model_validate (model, NULL, NULL))
    return INFINITY;

  g_autofree HwReplay *replay = hw_replay (
      &(HwReplayRequest){ record, 1, *model, search->costs, search->promise }, TRUE, NULL, NULL);

  return replay->values[HW_REPLAYED_IN_TIME].value >= search->promise.share
                 && replay->values[HW_REPLAYED_LOST].value
                        <= search->max_loss * (double) record->count
             ? replay->values[HW_REPLAYED_COST].value
             : INFINITY;
}

static double
try_every_policy (const HwSearch *search, const HwRecord *record)
{
  const int top = hw_model_top (&search->model), size = search->max_upper + 1;
  HwModel model = search->model;
  double least = INFINITY;

  for (int m = 0; m <= top; m++)
    {
      const HwModel fixed = hw_model_fixed_at (&model, m);

      least = fmin (least, cost_of (search, record, &fixed));
    }
  for (int code = 0; code < pow (size, 2 * top); code++)
    {
      for (int m = 0, rest = code; m < top; m++, rest /= size * size)
        {
          model.policy.upper[m] = rest % size;
          model.policy.lower[m] = rest / size % size + 1;
        }
      least = fmin (least, cost_of (search, record, &model));
    }
  return least;
}

static void
test_hindsight (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (10);

  for (int round = 0; round < 40; round++)
    {
      const HwModel model = random_model (random, 3, 6);
      const HwSearch search = { model,
                                costs,
                                { round % 2 * 0.8, 6 / model.workload.lambda },
                                round % 3 == 0 ? 0.05 : HW_ANY_LOSS,
                                model.pool.n_levels == 2 ? 20 : 7 };
      const HwRecord record = draw_record (random, &model, 150);
      const double least = try_every_policy (&search, &record);
      HwHindsight found;

      note_model (&model);
      g_assert_true (
          hw_hindsight_search (&search, &record, 1, HW_HINDSIGHT_CUSTOMERS, &found, NULL, NULL));
      g_assert_false (found.is_local);
      g_assert_cmpint (found.is_allowed, ==, isfinite (least));
      if (found.is_allowed)
        assert_exact (cost_of (&search, &record, &found.best), least);
      g_free (record.customers);
    }
}

static void
test_local_hindsight (void)
{
  const HwSearch search = {
    hw_model_simple (1.2, 0.6, 2, 2), { { 1, 20 }, 60, 20, 0.5 }, { 0 }, HW_ANY_LOSS, 40
  };
  g_autoptr (GRand) random = g_rand_new_with_seed (11);
  const HwRecord record = draw_record (random, &search.model, 5000);
  HwHindsight found;

  g_assert_true (hw_hindsight_search (&search, &record, 1, 3 * 5000, &found, NULL, NULL));
  g_assert_true (found.is_local);
  assert_close (cost_of (&search, &record, &found.best), try_every_policy (&search, &record), 0,
                0.03);
  g_free (record.customers);
}

/* The second model is at its high level very often, and very briefly. */
static void
test_thinned_trace (void)
{
  const HwModel models[] = { hw_model_simple (1.2, 0.6, 10, 5), hw_model_simple (3, 0.01, 1, 1) };

  for (const HwModel *model = models; model < models + G_N_ELEMENTS (models); model++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (9);
      const HwRecord record = draw_record (random, model, 100000);
      const HwReplayRequest request = { &record, 1, *model };
      g_autofree HwReplay *replay = hw_replay (&request, FALSE, NULL, NULL);
      g_autoptr (GArray) trace =
          hw_replay_trace (&request, 0, replay->last_duration, 2000, NULL, NULL);
      const HwPathPoint *points = (const HwPathPoint *) (gconstpointer) trace->data;
      double raised = 0;

      for (guint i = 0; i + 1 < trace->len; i++)
        raised += points[i].level * (points[i + 1].time - points[i].time);
      assert_close (raised / replay->last_duration, replay->values[HW_REPLAYED_RAISED].value, 0.04,
                    0);
      g_free (record.customers);
    }
}

/* Traffic that is halved from the start on is M/M/1 at half the load, whose sojourn is exponential.
 */
static void
test_drawn_traffic (void)
{
  const HwModel controlled = hw_model_simple (0.8, 0.8, 5, 2);
  const HwTraffic halved = { .n_steps = 1, .steps = { { 0, 0.5 } } };
  const HwReplayRequest request = {
    NULL, 1, hw_model_fixed_at (&controlled, 0), .promise = { .time = 2 }, &halved, 40000
  };
  g_autofree HwReplay *replay = hw_replay (&request, FALSE, NULL, NULL);
  const HwReading share = replay->values[HW_REPLAYED_IN_TIME];

  g_assert_true (share.estimated && share.error < 0.005);
  assert_close (share.value, 1 - exp (-2 * (1.25 - 0.5)), 1.5 * share.error, 0);
  assert_close (replay->arrivals, 20000, 150, 0);
}

/* One server, and a patience of exactly 2. A is served from 0 to 4. B gives up at 3, and C waits
 * from 2.5 to 4, and leaves at 5. D is served at once. */
static void
test_giving_up (void)
{
  HwLogged customers[] = { { 0, 4 }, { 1, 1 }, { 2.5, 1 }, { 7, 1 } };
  const HwRecord record = { customers, 4, TRUE, TRUE, INFINITY };
  HwReplayRequest request = {
    &record, 1, hw_model_simple (1, 0.5, 10, 5), costs, { 0.8, 1, HW_ON_WAIT }
  };

  request.model.workload.patience = 2;
  request.model.workload.patience_cv = 0;

  g_autofree HwReplay *replay = hw_replay (&request, TRUE, NULL, NULL);

  assert_exact (replay->values[HW_REPLAYED_ABANDONED].value, 1);
  assert_exact (replay->values[HW_REPLAYED_IN_TIME].value, 2 / 4.0);
  assert_exact (replay->values[HW_REPLAYED_WAITING].value, 1.5 / 3);
  assert_exact (replay->values[HW_REPLAYED_SOJOURN].value, 7.5 / 3);
  assert_exact (replay->values[HW_REPLAYED_MEAN_N].value, 9.5 / 8);
  assert_exact (replay->values[HW_REPLAYED_LOSS].value, 80 / 8.0);
}

/* A server comes for two customers. The third is still alone when the log ends, and so is late. */
static void
test_stranded (void)
{
  HwLogged customers[] = { { 0, 1 }, { 1, 1 }, { 8, 1 } };
  const HwRecord record = { customers, 3, TRUE, TRUE, INFINITY };
  HwReplayRequest request = { &record, 1, hw_model_simple (0.5, 0.5, 1, 1), costs, { 0.8, 100 } };

  hw_model_move (&request.model, HW_PARAMETER_SERVERS, 0, 0);

  g_autofree HwReplay *replay = hw_replay (&request, TRUE, NULL, NULL);

  assert_exact (replay->values[HW_REPLAYED_STRANDED].value, 1);
  assert_exact (replay->values[HW_REPLAYED_IN_TIME].value, 2 / 3.0);
  assert_exact (replay->values[HW_REPLAYED_SERVERS_PAID].value, 2 / 8.0);
}

/* A sample that misleads, and values with an atom, against sorting. */
static void
check_brackets (double bias)
{
  enum
  {
    COUNT = 20000,
    SAMPLE = 2000
  };
  g_autofree double *values = g_new (double, COUNT);
  g_autoptr (GRand) random = g_rand_new_with_seed (3);
  double found[HW_N_PERCENTILES];
  gboolean is_found = FALSE;
  int attempt = 0;

  for (int i = 0; i < COUNT; i++)
    values[i] = MAX (0, g_rand_double (random) - 0.6) * (i < SAMPLE ? bias : 1);
  for (; !is_found; attempt++)
    {
      g_autoptr (HwBrackets) brackets = hw_brackets_new (values, SAMPLE, attempt);

      for (int i = 0; i < COUNT; i++)
        hw_brackets_add (brackets, values[i]);
      hw_brackets_add (brackets, NAN);
      is_found = hw_brackets_read (brackets, found);
    }
  qsort (values, COUNT, sizeof (double), hw_number_compare);
  g_assert_cmpint (attempt, >, 1);
  g_assert_cmpfloat (found[0], ==, 0);
  g_assert_cmpfloat (found[1], ==, values[18999]);
  g_assert_cmpfloat (found[2], ==, values[19799]);
}

static void
test_brackets (void)
{
  check_brackets (5);
  check_brackets (0.2);
}

/* Nobody waits, so the sojourns are the service times, which are 1 to COUNT millionths in some
 * order. */
static void
test_long_log (void)
{
  enum
  {
    COUNT = 1500000
  };
  g_autofree HwLogged *customers = g_new (HwLogged, COUNT);
  const HwRecord record = { customers, COUNT, TRUE, TRUE, INFINITY };

  for (gint64 i = 0; i < COUNT; i++)
    customers[i] = (HwLogged){ 2 * (double) i, 1e-6 * (double) (1 + i * 7919 % COUNT) };

  g_autofree HwReplay *replay = hw_replay (
      &(HwReplayRequest){ &record, 1, hw_model_simple (1, 0.5, 10, 5) }, TRUE, NULL, NULL);

  g_assert_cmpuint (replay->n_delays[HW_ON_SOJOURN], <=, 1 << 20);
  assert_close ((double) replay->n_delays[HW_ON_WAIT], replay->share_kept * COUNT, 20, 0);
  assert_exact (replay->values[HW_REPLAYED_P50].value, 0.75);
  assert_exact (replay->values[HW_REPLAYED_P95].value, 1.425);
  assert_exact (replay->values[HW_REPLAYED_P99].value, 1.485);
  g_assert_cmpfloat (replay->values[HW_REPLAYED_WAIT_P99].value, ==, 0);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/replay/by-hand", test_by_hand);
  g_test_add_func ("/replay/closed-time", test_closed_time);
  g_test_add_func ("/replay/against-solver", test_against_solver);
  g_test_add_func ("/replay/trace-and-quantiles", test_trace_and_quantiles);
  g_test_add_func ("/replay/hindsight", test_hindsight);
  g_test_add_func ("/replay/local-hindsight", test_local_hindsight);
  g_test_add_func ("/replay/thinned-trace", test_thinned_trace);
  g_test_add_func ("/replay/drawn-traffic", test_drawn_traffic);
  g_test_add_func ("/replay/giving-up", test_giving_up);
  g_test_add_func ("/replay/stranded", test_stranded);
  g_test_add_func ("/replay/brackets", test_brackets);
  g_test_add_func ("/replay/long-log", test_long_log);
  return g_test_run ();
}
