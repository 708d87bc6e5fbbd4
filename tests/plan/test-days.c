/* Days that are made from a log must be like it, and not be it. */

#include <math.h>

#include "made-up-day.h"
#include "plan/hw-days.h"
#include "support.h"

#define N_MINUTES 1440

typedef struct
{
  double minutes[N_MINUTES];
  double mean_service;
} Counts;

static Counts
count (const HwRecord *record, double lead)
{
  Counts counts = { { 0 } };

  for (gsize i = 0; i < record->count; i++)
    {
      g_assert_true (i == 0 || record->customers[i].arrival >= record->customers[i - 1].arrival);
      counts.minutes[(int) ((lead + record->customers[i].arrival) / 60) % N_MINUTES]++;
      counts.mean_service += record->customers[i].service / (double) record->count;
    }
  return counts;
}

static double
sum (const Counts *counts, int from_hour, int to_hour)
{
  double total = 0;

  for (int i = 60 * from_hour; i < 60 * to_hour; i++)
    total += counts->minutes[i];
  return total;
}

/* Of the changes over three minutes, which a cycle has no part in. */
static double
covariance (const Counts *a, const Counts *b)
{
  double total = 0;

  for (int i = 3; i < N_MINUTES; i++)
    total += (a->minutes[i] - a->minutes[i - 3]) * (b->minutes[i] - b->minutes[i - 3]) / 2;
  return total / N_MINUTES;
}

static void
test_like_the_log (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 10, 5);

  for (DayShape shape = DAY_CYCLE; shape <= DAY_HEAVY_TAIL; shape++)
    {
      g_autoptr (HwLog) log = made_up_log (shape, 40000, 1, 1);
      HwDays *days = hw_days_new_for_log (log, &model);
      const Counts logged = count (&log->record, days->origin);
      double night = 0, noon = 0, variance = 0, service = 0, likeness = 0, more = 0;

      for (int i = 0; i < 20; i++)
        {
          g_auto (HwDay) day = hw_days_draw (days, HW_DAYS_TEST, i, 1),
                         denser = hw_days_draw (days, HW_DAYS_TEST, i, 1.3);
          const Counts drawn = count (&day.record, day.lead);

          night += sum (&drawn, 0, 4) / 20;
          noon += sum (&drawn, 9, 15) / 20;
          variance += covariance (&drawn, &drawn) / 20;
          likeness += covariance (&drawn, &logged) / 20;
          service += drawn.mean_service / 20;
          more += (double) denser.record.count / 20;
        }
      assert_close (night, sum (&logged, 0, 4), 0, shape == DAY_BURSTS ? 0.15 : 0.03);
      assert_close (noon, sum (&logged, 9, 15), 0, shape == DAY_BURSTS ? 0.05 : 0.02);
      assert_close (variance, covariance (&logged, &logged), 0, 0.2);
      assert_close (service, logged.mean_service, 0, 0.01);
      assert_close (more, 1.3 * (double) log->record.count, 0, 0.02);
      g_assert_cmpfloat (likeness, <, 0.15 * variance);

      /* The search sees the log itself. */
      g_auto (HwDay) own = hw_days_draw (days, HW_DAYS_TRAINING, 0, 1);

      g_assert_cmpuint (own.record.count, ==, log->record.count);
      for (gsize i = 0; i < own.record.count; i++)
        assert_close (own.record.customers[i].arrival, log->record.customers[i].arrival, 1e-4, 0);
      hw_days_free (days);
    }
}

/* Each of an office's days is for training or for the test, and none has customers at night. */
static void
test_other_days (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 10, 5);
  g_autoptr (HwLog) log = made_up_log (DAY_OFFICE, 2000, 4, 2);
  HwDays *days = hw_days_new_for_log (log, &model);
  gsize total = 0;

  g_assert_true (days->has_other_days);
  for (int i = 0; i < 4; i++)
    {
      g_auto (HwDay) day =
          hw_days_draw (days, i % 2 == 0 ? HW_DAYS_TRAINING : HW_DAYS_TEST, i / 2, 1),
                     made = hw_days_draw (days, HW_DAYS_TEST, 2 + i, 1.1);
      const Counts counts = count (&made.record, made.lead);

      g_assert_cmpfloat (day.record.customers->service, ==, log->record.customers[total].service);
      g_assert_cmpfloat (sum (&counts, 9, 17), ==, (double) made.record.count);
      total += day.record.count;
    }
  g_assert_cmpuint (total, ==, log->record.count);
  hw_days_free (days);
}

/* Service that is slower in the morning stays so. */
static void
test_services (void)
{
  const HwModel model = hw_model_simple (1.2, 0.6, 10, 5);
  g_autoptr (HwLog) log = made_up_log (DAY_HEAVY_TAIL, 20000, 1, 1);
  const gsize quarter = log->record.count / 4;

  for (gsize i = 0; i < 2 * quarter; i++)
    log->record.customers[i].service *= 2;

  HwDays *days = hw_days_new_for_log (log, &model);
  g_auto (HwDay) day = hw_days_draw (days, HW_DAYS_TEST, 0, 1);
  double early = 0, late = 0;

  for (gsize i = 0; i < quarter; i++)
    {
      early += day.record.customers[i].service;
      late += day.record.customers[day.record.count - 1 - i].service;
    }
  assert_close (early / late, 2, 0, 0.15);
  hw_days_free (days);
}

static gsize
most_in_a_minute (const HwRecord *record)
{
  gsize most = 0;

  for (gsize first = 0, last = 0; last < record->count; last++)
    {
      while (record->customers[first].arrival < record->customers[last].arrival - 60)
        first++;
      most = MAX (most, last + 1 - first);
    }
  return most;
}

/* One burst of this day is so long that the fit takes it for a step of the cycle. */
static void
test_long_burst (void)
{
  g_autoptr (HwLog) log = made_up_log (DAY_BURSTS, 250000, 1, 21);
  const HwModel model = hw_model_simple (1.2, 0.6, 10, 5);
  HwDays *days = hw_days_new_for_log (log, &model);

  for (int i = 0; i < days->counts[HW_DAYS_VALIDATION]; i++)
    {
      g_auto (HwDay) day = hw_days_draw (days, HW_DAYS_VALIDATION, i, 1);

      g_assert_cmpfloat ((double) most_in_a_minute (&day.record), <=,
                         1.05 * (double) most_in_a_minute (&log->record));
    }
  hw_days_free (days);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/days/like-the-log", test_like_the_log);
  g_test_add_func ("/days/other-days", test_other_days);
  g_test_add_func ("/days/services", test_services);
  g_test_add_func ("/days/long-burst", test_long_burst);
  return g_test_run ();
}
