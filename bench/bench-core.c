/* Times one piece of work for bench.py, and prints "SECONDS CHECK PEAK_KB". CHECK is a result by
 * which bench.py sees that both sides of a comparison computed the same thing. */

#include <math.h>
#include <time.h>

#include "base/hw-program.h"
#include "engine/hw-solve.h"
#include "log/fit/hw-fit.h"
#include "log/read/hw-log.h"
#include "model/hw-policy.h"
#include "result/hw-curve.h"
#include "scenario/hw-options.h"
#include "search/hw-advice.h"
#include "search/hw-survey.h"
#include "simulate/hw-tally.h"
#include "study/hw-plan-scenario.h"

#define LEAST_TIME 0.7
#define LEAST_ROUNDS 3
#define FIRST_SLICE 0.05 /* seconds, as on Optimize */
#define SLICE 0.2
#define N_CUSTOMERS 2000000

/* Everything the window needs: all measures, and the sojourn density at 512 points. */
static double
solve (const HwScenario *scenario)
{
  g_autoptr (HwSolution) solution =
      hw_solve (&scenario->model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, NULL, NULL);
  g_autofree HwCurve *curve = hw_curve_sample (solution->sojourn, 512, NULL, NULL);
  double sum = curve->to;

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_measure_exists (measure, &scenario->model) && measure != HW_MEASURE_PROMISE_ACHIEVED)
      sum += hw_measure_value (measure, solution, HW_TERMS_OF (scenario));
  return isnan (sum) ? NAN
                     : hw_distribution_at (solution->sojourn, solution->sojourn_moments.mean).pdf;
}

static double
optimize (const HwScenario *scenario)
{
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  g_autoptr (HwEffort) effort = hw_effort_new ();
  HwOptimum optimum;

  hw_optimize (&search, &optimum, effort, NULL, NULL);
  return (double) hw_policy_index (optimum.best.model.policy.upper[0],
                                   optimum.best.model.policy.lower[0]);
}

typedef struct
{
  double seconds, cost;
} Round;

/* All the rounds that the window makes. The check is the seconds until an allowed policy is found
 * that is good: it saves four fifths of what the best saves on the dearest fixed level. */
static double
advise (const HwScenario *scenario)
{
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  const gint64 began = g_get_monotonic_time ();
  g_autoptr (HwEffort) effort = hw_effort_new ();
  g_autoptr (GArray) rounds = g_array_new (FALSE, FALSE, sizeof (Round));
  HwAdvice advice;

  do
    {
      hw_effort_begin_round (effort, rounds->len > 0 ? SLICE : FIRST_SLICE);
      hw_advise (&search, &advice, effort, NULL, NULL);
      g_array_append_vals (rounds,
                           &(Round){ hw_seconds_since (began), hw_trial_is_allowed (&advice.best)
                                                                   ? advice.best.cost.value
                                                                   : INFINITY },
                           1);
    }
  while (hw_effort_seconds_left (effort) > 0);

  const double best = advice.best.cost.value,
               good = best + (advice.fixed[advice.n_fixed - 1].cost.value - best) / 5;

  for (guint i = 0; i < rounds->len; i++)
    if (g_array_index (rounds, Round, i).cost <= good)
      return g_array_index (rounds, Round, i).seconds;
  return NAN;
}

static const HwSurvey *
survey (const HwScenario *scenario, HwMeasure measure, HwEffort *effort)
{
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  HwSurvey *all =
      hw_survey_open (&search, (HwQuestion){ 0, HW_ASK_MEASURE, measure }, effort, NULL, NULL);

  hw_survey_advance (all, NULL, effort, NULL, NULL);
  return all;
}

/* Solves every policy, on as many cores as the search has. The promise must be for 95%. */
static double
solve_all (const HwScenario *scenario)
{
  g_autoptr (HwEffort) effort = hw_effort_new ();
  const HwSurvey *times = survey (scenario, HW_MEASURE_SOJOURN_P95, effort);
  const HwSurvey *costs = survey (scenario, HW_MEASURE_COST_TOTAL, effort);
  double least = INFINITY, best = NAN;

  for (gsize i = 0; i < times->set->count; i++)
    if (times->values[i] <= scenario->promise.time && costs->values[i] < least)
      {
        least = costs->values[i];
        best = (double) i;
      }
  return best;
}

static double
simulate_customers (const HwScenario *scenario, guint64 customers)
{
  g_autoptr (HwTally) tally = hw_tally_run (&scenario->model, customers, 1, NULL, NULL);

  return hw_tally_estimate (tally, HW_MEASURE_SOJOURN_MEAN).estimate;
}

static double
simulate (const HwScenario *scenario)
{
  return simulate_customers (scenario, N_CUSTOMERS);
}

static double
simulate_briefly (const HwScenario *scenario)
{
  return simulate_customers (scenario, N_CUSTOMERS / 10);
}

/* Only the first round reads it. */
static const HwLog *
log_of (const HwScenario *scenario)
{
  static HwLog *log;

  return log = log != NULL ? log : hw_log_read (&scenario->log, NULL, NULL);
}

/* Runs once. The check is the seconds until the first plan. */
static double
plan (const HwScenario *scenario, double *seconds)
{
  HwPlanRequest request;

  hw_scenario_request_plan (scenario, log_of (scenario), &request, NULL);

  const gint64 began = g_get_monotonic_time ();
  HwPlans *plans = hw_plans_begin (&request, FALSE, NULL, NULL);
  const double first = plans->plans->keeps ? hw_seconds_since (began) : NAN;

  while (!hw_plans_are_final (plans))
    {
      g_autoptr (HwPlans) before = plans;

      plans = hw_plans_advance (before, NULL, NULL);
    }
  *seconds = hw_seconds_since (began);
  hw_plans_unref (plans);
  return first;
}

/* With all measures and percentiles. */
static double
replay (const HwScenario *scenario)
{
  const HwReplayRequest request =
      hw_scenario_replay (scenario, &log_of (scenario)->record, &scenario->model);
  g_autofree HwReplay *result = hw_replay (&request, TRUE, NULL, NULL);

  return result->values[HW_REPLAYED_SOJOURN].value * result->values[HW_REPLAYED_SERVERS_PAID].value;
}

/* 200 instants, with their bands. The check is the mean three quarters of the way. */
static double
transient (const HwScenario *scenario)
{
  const double until = hw_scenario_horizon (scenario);
  double times[200];

  for (gsize i = 0; i < G_N_ELEMENTS (times); i++)
    times[i] = until * (double) (i + 1) / 200;

  g_autoptr (HwTransient) course = hw_solve_transient (
      &scenario->model, &(HwTransientRequest){ &scenario->traffic, times, G_N_ELEMENTS (times) },
      NULL, NULL);

  return course->instants[149].values[HW_INSTANT_MEAN_N];
}

static double
fit (const HwScenario *scenario)
{
  g_autoptr (HwLog) log = hw_log_read (&scenario->log, NULL, NULL);

  return hw_fit (log).lambda.value;
}

/* GLib's clocks tick in microseconds, which is too coarse for a small model. */
static double
now (void)
{
  struct timespec time;

  clock_gettime (CLOCK_MONOTONIC, &time);
  return (double) time.tv_sec + 1e-9 * (double) time.tv_nsec;
}

/* In kB. Not getrusage(), whose figure includes the process that started this one. */
static double
peak_memory (void)
{
  g_autofree char *status = NULL;
  const char *line = g_file_get_contents ("/proc/self/status", &status, NULL, NULL)
                         ? strstr (status, "VmHWM:")
                         : NULL;

  return line != NULL ? g_ascii_strtod (line + strlen ("VmHWM:"), NULL) : NAN;
}

int
main (int argc, char **argv)
{
  static const struct
  {
    const char *name;
    double (*run) (const HwScenario *scenario);
  } tasks[] = { { "solve", solve },         { "optimize", optimize },
                { "advise", advise },       { "solve-all", solve_all },
                { "transient", transient }, { "fit", fit },
                { "simulate", simulate },   { "simulate-briefly", simulate_briefly },
                { "replay", replay } };
  g_autoptr (HwAssignments) assignments = hw_assignments_new ();
  g_autoptr (HwParser) parser = hw_parser_new ("TASK [LOG]", NULL, hw_field_key_for);
  g_auto (GStrv) arguments = g_strdupv (argv);
  g_autoptr (GError) error = NULL;
  g_autoptr (HwScenario) scenario = NULL;
  const double began = now ();
  double best = INFINITY, check = NAN;

  hw_init_program ();
  hw_options_add (parser, hw_fields, assignments, HW_SECTION_MAIN);
  if (!hw_parser_parse (parser, &arguments, &error)
      || (scenario = hw_assignments_build (assignments, &error)) == NULL)
    return hw_print_error (error);
  if (g_strv_length (arguments) > 2)
    hw_log_source_locate (&scenario->log, arguments[2], NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (tasks); i++)
    for (int round = 0; g_strcmp0 (arguments[1], tasks[i].name) == 0
                        && (round < LEAST_ROUNDS || now () - began < LEAST_TIME);
         round++)
      {
        const double start = now ();

        check = tasks[i].run (scenario);
        best = fmin (best, now () - start);
      }

  if (g_strcmp0 (arguments[1], "plan") == 0)
    check = plan (scenario, &best);
  g_print ("%g %.17g %g\n", best, check, peak_memory ());
  return isfinite (best) ? 0 : 2;
}
