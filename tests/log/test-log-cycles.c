/* What is fitted beyond rates: the day and the week, bursts, patience and quantiles; and the replay
 * of counts. The logs are drawn here, without the simulator. */

#include <math.h>

#include "engine/hw-solve.h"
#include "log-support.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-fit-adopt.h"

#define MONDAY 1772409600.0 /* 2 March 2026, in Unix time */

typedef double (*RateFunc) (double time);

typedef struct
{
  double factor, share, time;
} Bursts;

static double
exponential (GRand *random, double mean)
{
  return -mean * log (1 - g_rand_double (random));
}

/* By thinning a stream at the rate @most, times that of a burst. */
static HwLog *
draw_log (guint32 seed, RateFunc rate, double most, double span, Bursts bursts, const char *options)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (seed);
  g_autoptr (GString) text = g_string_new ("timestamp\n");
  const double peak = most * bursts.factor / (1 - bursts.share + bursts.share * bursts.factor);
  double time = 0, change = 0;
  gboolean in_burst = TRUE;

  while ((time += exponential (random, 1 / peak)) < span)
    {
      while (change < time && bursts.factor > 1)
        {
          in_burst = !in_burst;
          change += exponential (random,
                                 bursts.time * (in_burst ? 1 : (1 - bursts.share) / bursts.share));
        }
      if (g_rand_double (random) * most * (in_burst ? 1 : bursts.factor) < rate (time))
        g_string_append_printf (text, "%.3f\n", MONDAY + time);
    }
  return read_text (text->str, options);
}

static const Bursts none = { 1, 0.5, 1 };

static double
steady (double time)
{
  return 1;
}

/* Ten times as busy from 12:00 to 12:30. */
static double
lunch (double time)
{
  return fabs (fmod (time, HW_DAY) - 12.25 * HW_HOUR) < HW_HOUR / 4 ? 0.1 : 0.01;
}

/* Open from 9 to 17 on weekdays, and twice as busy on Monday. */
static double
office (double time)
{
  const double day = floor (fmod (time, HW_WEEK) / HW_DAY);

  return day < 5 && fabs (fmod (time, HW_DAY) - 13 * HW_HOUR) < 4 * HW_HOUR
             ? (day == 0 ? 0.04 : 0.02)
             : 0;
}

static double
one_surge (double time)
{
  return fabs (time - 9.5 * HW_DAY + 2 * HW_HOUR) < HW_HOUR / 2 ? 0.5 : lunch (time);
}

static double
wave (double time)
{
  return 1 + 0.8 * sin (2 * G_PI * time / 40000);
}

static double
rate_at (const HwFit *fit, double time)
{
  int step = 0;

  while (step + 1 < fit->n_steps && fit->steps[step + 1].time <= time)
    step++;
  return fit->lambda.value * fit->steps[step].factor;
}

/* As it is after being saved and opened. */
static HwScenario *
adopt (const HwLog *log, HwAnswer own_services)
{
  g_autoptr (HwScenario) scenario = hw_scenario_new ();
  g_auto (HwLogSource) source = { NULL };
  const HwFit fit = hw_fit (log);

  hw_log_source_init (&source);
  source.own_services = (int) own_services;
  g_free (hw_fit_adopt (scenario, &fit, log, &source));

  g_autoptr (HwAssignments) saved = hw_scenario_to_assignments (scenario);
  g_autoptr (GError) error = NULL;
  HwScenario *again = hw_assignments_build (saved, &error);

  g_assert_no_error (error);
  g_assert_true (hw_model_equal (&scenario->model, &again->model));
  return again;
}

static void
test_day (void)
{
  g_autoptr (HwLog) log = draw_log (1, lunch, 0.1, 30 * HW_DAY, none, ""),
                    shifted = draw_log (1, lunch, 0.1, 20 * HW_DAY, none, "zone=Asia/Tokyo");
  g_autoptr (HwScenario) scenario = adopt (log, HW_ANSWER_AUTO);
  const HwFit fit = hw_fit (log), local = hw_fit (shifted);

  assert_exact (fit.period, HW_DAY);
  g_assert_cmpint (fit.n_steps, ==, 3);
  assert_exact (fit.steps[1].time, 12 * HW_HOUR);
  assert_exact (fit.steps[2].time, 12.5 * HW_HOUR);
  assert_close (hw_fit_peak (&fit), 0.1 / (0.01 + 0.09 / 48), 0, 0.04);
  g_assert_false (fit.has_bursts || fit.has_surge);
  assert_exact (local.steps[1].time, 21 * HW_HOUR);
  assert_exact (scenario->traffic.period, HW_DAY);
  g_assert_cmpint (scenario->traffic.clock.kind, ==, HW_CLOCK_TIME);
}

static void
test_week (void)
{
  g_autoptr (HwLog) log = draw_log (2, office, 0.04, 4 * HW_WEEK, none, "");
  g_autoptr (HwScenario) scenario = adopt (log, HW_ANSWER_AUTO);
  g_autofree char *clock = hw_clock_format (scenario->traffic.clock);
  const HwFit fit = hw_fit (log);

  assert_exact (fit.period, HW_WEEK);
  g_assert_cmpstr (clock, ==, "Mon 00:00");
  assert_close (fit.span, 20 * 8 * HW_HOUR, 0, 0.01);
  assert_close (fit.lambda.value, 0.024, 0, 0.02);
  g_assert_false (fit.has_bursts);
  for (int quarter = 0; quarter < 7 * 96; quarter++)
    assert_close (rate_at (&fit, 900 * quarter + 1), office (900 * quarter + 1), 0, 0.06);

  /* Nobody is paid for the nights. */
  const HwReplayRequest request = hw_scenario_replay (scenario, &log->record, &scenario->model);
  g_autofree HwReplay *replay = hw_replay (&request, FALSE, NULL, NULL);

  assert_close (replay->values[HW_REPLAYED_DURATION].value, fit.span, 0, 0.02);
  assert_close (replay->last_duration, hw_record_end (&log->record), 0, 0.01);
}

/* The usual day does not hide the one hour that was five times its peak, nor take it for bursts. */
static void
test_surge (void)
{
  g_autoptr (HwLog) log = draw_log (3, one_surge, 0.5, 20 * HW_DAY, none, "");
  g_autofree char *warnings = warnings_of (log);
  const HwFit fit = hw_fit (log);

  assert_close (fit.busiest_factor * fit.lambda.value, 0.5, 0, 0.07);
  assert_exact (fit.busiest_hour.time, HW_UNIX_ZERO + MONDAY + 9 * HW_DAY + 9.5 * HW_HOUR);
  assert_contains (warnings, "busiest hour");
  g_assert_false (fit.has_bursts);
}

static gboolean
holds (HwAsymmetricEstimate estimate, double truth)
{
  return estimate.low <= truth && truth <= estimate.high;
}

/* With and without a cycle beneath them. */
static void
test_bursts (void)
{
  const Bursts truth = { 6, 0.15, 20 };
  int n_held = 0;

  for (guint32 seed = 0; seed < 12; seed++)
    {
      g_autoptr (HwLog) log = draw_log (seed, seed % 2 == 0 ? steady : wave, 1.8, 40000, truth, "");
      g_autoptr (HwScenario) scenario = adopt (log, HW_ANSWER_AUTO);
      const HwWorkload *fitted = &scenario->model.workload;
      const HwFit fit = hw_fit (log);

      g_test_message ("%d steps; %g %g %g", fit.n_steps, fitted->burst_factor, fitted->burst_share,
                      fitted->burst_time);
      assert_close (fitted->burst_factor, truth.factor, 0, 0.25);
      assert_close (fitted->burst_share, truth.share, 0, 0.3);
      assert_close (fitted->burst_time, truth.time, 0, 0.35);
      g_assert_true (seed % 2 == 0 ? fit.n_steps == 1 : fit.n_steps >= 3);
      n_held += holds (fit.burst_factor, truth.factor) + holds (fit.burst_share, truth.share)
                + holds (fit.burst_time, truth.time);
      for (int i = 0; i < fit.n_windows - 2; i++)
        assert_close (fit.dispersion[i].fitted, fit.dispersion[i].logged.value, 0, 0.25);
    }
  g_assert_cmpint (n_held, >=, 31);
}

/* Neither a rate that varies, nor a clock that shows only seconds, makes bursts. */
static void
test_no_bursts (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (4);
  g_autoptr (GString) text = g_string_new ("timestamp\n");
  double time = MONDAY;

  for (guint32 seed = 0; seed < 10; seed++)
    {
      g_autoptr (HwLog) log = draw_log (seed, wave, 1.8, 4000 * (seed + 1), none, "");

      g_assert_false (hw_fit (log).has_bursts);
    }
  for (int i = 0; i < 30000; i++)
    g_string_append_printf (text, "%.0f\n", floor (time += exponential (random, 0.03)));

  g_autoptr (HwLog) coarse = read_text (text->str, "");

  g_assert_false (hw_fit (coarse).has_bursts);
}

/* Each is offered a wait, and gives up if that is longer than the patience. The mean wait of those
 * who do is a fifth of it. */
static void
test_patience (void)
{
  int n_held = 0;

  for (guint32 seed = 0; seed < 60; seed++)
    {
      g_autoptr (GRand) random = g_rand_new_with_seed (seed);
      g_autoptr (GString) text =
          g_string_new (seed % 2 == 0 ? "arrival,queue_time,talk_time\n" : "arrival,start,end\n");
      double time = 0;

      for (int i = 0; i < 1000; i++)
        {
          const double offered = g_rand_boolean (random) ? exponential (random, 50) : 0,
                       patience = exponential (random, 200),
                       service = 1 + exponential (random, 170);

          time += exponential (random, 30);
          if (seed % 2 == 0)
            g_string_append_printf (text, "%.2f,%.2f,%.2f\n", time, MIN (offered, patience),
                                    patience < offered ? 0 : service);
          else if (patience < offered)
            g_string_append_printf (text, "%.2f,,%.2f\n", time, time + patience);
          else
            g_string_append_printf (text, "%.2f,%.2f,%.2f\n", time, time + offered,
                                    time + offered + service);
        }

      g_autoptr (HwLog) log = read_text (text->str, "");
      g_autoptr (HwScenario) scenario = adopt (log, HW_ANSWER_AUTO);
      const HwFit fit = hw_fit (log);

      assert_exact (fit.arrivals, 1000);
      assert_close (fit.service_mean.value, 171, 0, 0.12);
      assert_close (scenario->model.workload.patience, 200, 0, 0.35);
      n_held += fabs (fit.patience.value - 200) <= fit.patience.error;
    }
  g_assert_cmpint (n_held, >=, 54);
}

/* One in ten takes about 20, and the others about 1. With a server for each, the sojourn is the
 * service, whose median no two moments could give. */
static void
test_quantiles (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (6);
  g_autoptr (GString) text = g_string_new ("gap,service\n");

  for (int i = 0; i < 20000; i++)
    g_string_append_printf (text, "%.3f,%.3f\n", exponential (random, 1e4),
                            g_rand_double_range (random, 0.9, 1.1) * (i % 10 == 0 ? 20 : 1));

  g_autoptr (HwLog) log = read_text (text->str, "break=1e9");
  g_autoptr (HwScenario) own = adopt (log, HW_ANSWER_AUTO), plain = adopt (log, HW_ANSWER_NO);
  g_autofree char *file = hw_scenario_file_format (own);
  const HwModel model = hw_model_fixed_at (&own->model, 0);
  g_autoptr (HwSolution) solution = hw_solve_for (
      &model, &(HwRequest){ HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, HW_QUICK_CUSTOMERS }, NULL,
      NULL);

  g_assert_null (hw_model_service_quantiles (&plain->model));
  assert_close (own->model.workload.service_cv, plain->model.workload.service_cv, 0, 0.005);
  assert_contains (file, "format=3");
  g_assert_true (hw_solution_is_estimate (solution));
  assert_close (hw_solution_read_share (solution, (HwPromise){ 0.5, 0.85 }).value, 0, 0, 0);
  assert_close (hw_solution_read_share (solution, (HwPromise){ 0.5, 10 }).value, 0.9, 0.01, 0);
  assert_close (hw_solution_read_share (solution, (HwPromise){ 0.5, 20 }).value, 0.95, 0.01, 0);

  hw_model_set (&own->model, HW_PARAMETER_SERVICE_CV, 1);
  g_assert_true (hw_model_is_plain (&own->model));
}

/* Long intervals of equal counts are as good as Poisson arrivals, and the hour between them is
 * closed. M/M/1 at the loads 0.5 and 0.25 has the sojourns 2 and 2/3. */
static void
test_replayed_counts (void)
{
  g_autoptr (HwLog) log =
      read_text ("interval,calls,mean service\n08:00-12:00,7200,1\n13:00-17:00,7200,0.5\n", "");
  const HwModel model = hw_model_fixed_at (&(HwModel) PLAIN_MODEL (0.5, 0.5, 0.25, 10, 5, 0), 0);
  const HwReplayRequest request = { &log->record, 1, model };
  g_autofree HwReplay *replay = hw_replay (&request, TRUE, NULL, NULL);
  g_autoptr (GArray) path =
      hw_replay_trace (&request, 4.1 * HW_HOUR, 4.99 * HW_HOUR, 100, NULL, NULL);

  assert_exact (replay->arrivals, 14400);
  g_assert_true (replay->values[HW_REPLAYED_SOJOURN].estimated);
  assert_close (replay->values[HW_REPLAYED_SOJOURN].value, (2 + 2 / 3.0) / 2, 0, 0.03);
  assert_close (replay->values[HW_REPLAYED_DURATION].value, 8 * HW_HOUR, 10, 0);
  for (guint i = 0; i < path->len; i++)
    g_assert_cmpint (g_array_index (path, HwPathPoint, i).n, ==, 0);
}

/* What a fit adds to a scenario comes back from its file, which says the format that it needs. */
static void
test_saved (void)
{
  static const struct
  {
    const char *lines;
    const char *part; /* of the file, or of the error */
  } cases[] = {
    { "clock=9:05", "format=3" },
    { "clock=9:05:07", "clock=09:05:07" },
    { "clock=sun 23:59", "clock=Sun 23:59" },
    { "clock=2024-02-29 00:00", "clock=2024-02-29 00:00" },
    { "clock=2023-02-29 00:00", "HH:MM" },
    { "service-quantiles=0:1;90%:3;1:20", "service-quantiles=0:1;0.9:3;1:20" },
    { "service-quantiles=0:1;0.5:3", "to the share 1" },
    { "service-quantiles=0:1;0.5:3;1:2", "out of order" },
    { "service-quantiles=0:1;1:1", "CV of 0" },
    { "service-cv=2\nservice-quantiles=0:1;1:5", "only one of them" },
    { "[Log]\nfile=/a\narrival=t\nlog-unit=ms", "format=2" },
    { "[Log]\nfile=/a\nlog-unit=ns", "format=3" },
    { "[Log]\nfile=/a\ncount=none", "format=3" },
    { "[Log]\nfile=/a\nwhere=a=1;b # c\nwhere=d!=2", "where=a=1;b # c\\nd!=2" },
    { "[Log]\nfile=/a\nwhere=a", "COLUMN=VALUE" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (GBytes) bytes = g_bytes_new_static (cases[i].lines, strlen (cases[i].lines));
      g_autoptr (GError) error = NULL;
      g_autoptr (HwScenario) scenario = hw_scenario_parse (bytes, "", &error);
      g_autofree char *file = scenario != NULL ? hw_scenario_file_format (scenario) : NULL;

      assert_contains (file != NULL ? file : error->message, cases[i].part);
      if (file == NULL)
        continue;

      g_autoptr (HwAssignments) saved = hw_scenario_to_assignments (scenario);
      g_autoptr (HwScenario) again = hw_assignments_build (saved, NULL);

      g_assert_true (hw_scenario_equal (scenario, again));
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/log-cycles/day", test_day);
  g_test_add_func ("/log-cycles/week", test_week);
  g_test_add_func ("/log-cycles/surge", test_surge);
  g_test_add_func ("/log-cycles/bursts", test_bursts);
  g_test_add_func ("/log-cycles/no-bursts", test_no_bursts);
  g_test_add_func ("/log-cycles/patience", test_patience);
  g_test_add_func ("/log-cycles/quantiles", test_quantiles);
  g_test_add_func ("/log-cycles/replayed-counts", test_replayed_counts);
  g_test_add_func ("/log-cycles/saved", test_saved);
  return g_test_run ();
}
