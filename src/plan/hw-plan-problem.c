#include "plan/hw-plan-problem.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"

#define WARM_UP 0.1 /* of a steady run, which begins with the fewest servers */
#define FEWEST_LOGGED 30
#define MOST_KEPT 4e6    /* customers */
#define PROFILE_DAYS 4   /* if they are large */
#define NEAR_CEILING 0.1 /* of those who are late anyway, so many more are allowed */

typedef struct
{
  double arrivals, in_time, lost, time, cost, paid;
} Sums;

typedef struct
{
  const HwPlanProblem *problem;
  const HwModel *model;
  HwTest test;
  Sums *sums;
} Testing;

HwReplayRequest
hw_plan_problem_replay (const HwPlanProblem *self, const HwModel *model, const HwRecord *record,
                        double lead)
{
  const HwPlanRequest *request = &self->request;
  HwReplayRequest replay = { record, request->unit, *model, request->costs, request->promise };
  HwSchedule *schedule = &replay.model.policy.schedule;

  schedule->lead += (lead - self->days->origin) / request->unit;
  schedule->lead = schedule->period > 0 ? fmod (schedule->lead, schedule->period) : schedule->lead;
  return replay;
}

/* A day that cannot be finished keeps sums of 0. */
static gboolean
test_day (gsize index, gpointer data, HwJob *part, GError **error)
{
  const Testing *testing = data;
  const HwPlanProblem *self = testing->problem;
  const HwTest test = testing->test;
  const gboolean is_kept =
      test.use != HW_DAYS_TEST && self->kept[test.use] != NULL && test.factor == 0;
  g_auto (HwDay) drawn = { { NULL } };

  if (!is_kept)
    drawn = hw_days_draw (self->days, test.use, (int) index,
                          test.factor > 0 ? test.factor : 1 + self->request.settings.headroom);

  const HwDay *day = is_kept ? &self->kept[test.use][index] : &drawn;
  HwReplayRequest request = hw_plan_problem_replay (self, testing->model, &day->record, day->lead);
  HwProfiler profiler = { test.profile, request.promise, request.unit, day->lead };
  g_autoptr (GError) failure = NULL;

  request.warm_up = self->days->is_steady ? WARM_UP * self->days->length / request.unit : 0;
  request.seed = hw_days_seed (test.use, (int) index);
  request.most_late = test.most_late * (double) day->record.count * self->days->counts[test.use];
  request.observer = (HwObserver){ test.profile != NULL ? hw_profile_observe : NULL, &profiler };

  g_autofree HwReplay *replay = hw_replay (&request, FALSE, part, &failure);

  if (replay == NULL)
    return hw_error_tolerate (&failure, error);

  const HwReading *values = replay->values;
  const double time = values[HW_REPLAYED_DURATION].value,
               admitted = replay->arrivals - values[HW_REPLAYED_LOST].value;

  testing->sums[index] = (Sums){ replay->arrivals,
                                 round (admitted * values[HW_REPLAYED_IN_TIME].value),
                                 replay->arrivals * replay->unserved.value,
                                 time,
                                 time > 0 ? time * values[HW_REPLAYED_COST].value : 0,
                                 time > 0 ? time * values[HW_REPLAYED_SERVERS_PAID].value : 0 };
  return TRUE;
}

/* The ratio of the totals of two members, and the deviation of a day's own. */
static HwReading
estimate_ratio (const Sums *sums, int count, gsize above, gsize below, double *deviation)
{
  double top = 0, bottom = 0, squares = 0;

  for (int i = 0; i < count; i++)
    {
      top += G_STRUCT_MEMBER (const double, &sums[i], above);
      bottom += G_STRUCT_MEMBER (const double, &sums[i], below);
    }
  for (int i = 0; i < count; i++)
    squares += pow (G_STRUCT_MEMBER (const double, &sums[i], above)
                        - top / bottom * G_STRUCT_MEMBER (const double, &sums[i], below),
                    2);
  *deviation = count > 1 ? sqrt (squares / (count - 1)) * count / bottom : 0;
  /* Such as the servers of a fixed pool. */
  if (count > 1 && below == offsetof (Sums, time) && *deviation <= 1e-9 * top / bottom)
    return (HwReading){ hw_number_round (top / bottom, 12) };
  return (HwReading){ top / bottom,
                      count > 1 ? hw_student_t (count - 1) * *deviation / sqrt (count) : NAN, 0,
                      TRUE };
}

gboolean
hw_plan_problem_test (const HwPlanProblem *self, const HwModel *model, HwTest test,
                      HwOutcome *outcome, HwJob *job, GError **error)
{
  const int count =
      MIN (self->days->counts[test.use], test.most_days > 0 ? test.most_days : G_MAXINT);
  g_autofree Sums *sums = g_new0 (Sums, count);
  Testing testing = { self, model, test, sums };
  HwJob part = hw_job_part (job);
  double unused;

  /* One profile takes one day at a time. */
  for (int i = 0; i < count && test.profile != NULL; i++)
    if (!test_day ((gsize) i, &testing, &part, error))
      return FALSE;
  if (test.profile == NULL && !hw_job_for_each (&part, (gsize) count, test_day, &testing, error))
    return FALSE;

  *outcome = (HwOutcome){ { 0, 0, 1, TRUE } };
  for (int i = 0; i < count; i++)
    if (sums[i].arrivals == 0)
      return TRUE;
  outcome->achieved = estimate_ratio (sums, count, offsetof (Sums, in_time),
                                      offsetof (Sums, arrivals), &outcome->deviation);
  outcome->achieved.ceiling = 1;
  outcome->cost =
      estimate_ratio (sums, count, offsetof (Sums, cost), offsetof (Sums, time), &unused);
  outcome->paid =
      estimate_ratio (sums, count, offsetof (Sums, paid), offsetof (Sums, time), &unused);
  outcome->lost =
      estimate_ratio (sums, count, offsetof (Sums, lost), offsetof (Sums, arrivals), &unused).value;

  /* If none was late, the rule of three bounds their share. */
  if (outcome->achieved.value == 1)
    outcome->achieved.error = 3 / (count * sums[0].arrivals);
  return TRUE;
}

gboolean
hw_plan_problem_solve (const HwPlanProblem *self, const HwModel *model, double factor,
                       HwOutcome *outcome, HwJob *job, GError **error)
{
  const HwTerms *terms = HW_TERMS_OF (&self->request);
  HwModel denser = *model;

  denser.workload.burst_time = hw_model_has_bursts (model) ? hw_model_burst_time (model) : 0;
  denser.workload.lambda *= factor;
  if (!self->days->is_steady
      || hw_engine_choose (hw_engines, HW_ENGINE_EXACT, model,
                           &(HwRequest){ HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE }, NULL)
             == NULL)
    return FALSE;
  *outcome = (HwOutcome){ { 0, 0, 1 } };
  if (!hw_model_validate (&denser, NULL, NULL))
    return TRUE;

  HwJob part = hw_job_part (job);
  g_autoptr (GError) failure = NULL;
  g_autoptr (HwSolution) solution =
      hw_solve (&denser, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, &part, &failure);

  if (!hw_error_tolerate (&failure, error) || solution == NULL
      || hw_solution_is_estimate (solution))
    return FALSE;
  *outcome = (HwOutcome){ hw_solution_read_share (solution, *terms->promise), 0,
                          hw_measure_read (HW_MEASURE_COST_TOTAL, solution, terms),
                          hw_measure_read (HW_MEASURE_MEAN_SERVERS_PAID, solution, terms),
                          solution->averages.p_loss + solution->averages.p_abandon };
  outcome->achieved.value *= 1 - solution->averages.p_loss;
  return !isnan (outcome->achieved.value) && !outcome->achieved.estimated;
}

HwModel
hw_plan_problem_fixed (const HwPlanProblem *self, int servers)
{
  const HwPlanRequest *request = &self->request;
  HwModel model =
      hw_platform_prepare (&request->settings, HW_PLAN_FIXED, &request->model, request->unit);

  model.pool.servers[0] = model.pool.servers[1] = servers;
  return model;
}

/* The training days, and then those for validation. */
static gboolean
draw_kept (gsize index, gpointer data, HwJob *part, GError **error)
{
  const HwPlanProblem *self = data;
  const int n_training = self->days->counts[HW_DAYS_TRAINING];
  const HwDayUse use = (int) index < n_training ? HW_DAYS_TRAINING : HW_DAYS_VALIDATION;
  const int own = (int) index - (use == HW_DAYS_VALIDATION ? n_training : 0);

  self->kept[use][own] = hw_days_draw (self->days, use, own, 1 + self->request.settings.headroom);
  return TRUE;
}

static gboolean
survey (HwPlanProblem *self, HwJob *job, GError **error)
{
  const HwModel ample = hw_plan_problem_fixed (self, hw_platform_most (&self->request.settings));
  const HwTest test = { HW_DAYS_VALIDATION,
                        .most_days = self->days->has_other_days
                                         ? 0
                                         : PROFILE_DAYS * self->days->counts[HW_DAYS_TRAINING],
                        .profile = &self->ample };
  const double promised = self->request.promise.share;
  HwOutcome outcome;

  hw_profile_init (&self->ample, self->days);
  if (!hw_plan_problem_test (self, &ample, test, &outcome, job, error))
    return FALSE;
  for (int i = 0; i < self->ample.count; i++)
    if (self->ample.slices[i].time > self->ample.width / 2)
      self->peak = MAX (self->peak, self->ample.slices[i].busy / self->ample.slices[i].time);
  self->ceiling = outcome.achieved.value;
  self->aim = self->ceiling > promised
                  ? promised
                  : MAX (0.9 * self->ceiling, 1 - (1 + NEAR_CEILING) * (1 - self->ceiling));
  return TRUE;
}

HwPlanProblem *
hw_plan_problem_new (const HwPlanRequest *request, HwJob *job, GError **error)
{
  if (!hw_simulator_check_features (hw_model_features (&request->model), error))
    return NULL;

  if (request->log != NULL && request->log->record.count < FEWEST_LOGGED)
    {
      hw_give_up (error, _ ("A plan needs a log of at least thirty arrivals."));
      return NULL;
    }

  HwDays *days = request->log != NULL
                     ? hw_days_new_for_log (request->log, &request->model)
                     : hw_days_new_for_traffic (&request->model, &request->traffic, request->until,
                                                request->unit, error);

  if (days == NULL)
    return NULL;

  g_autoptr (HwPlanProblem) self = g_atomic_rc_box_new0 (HwPlanProblem);
  HwJob part = hw_job_part (job);
  gsize n_kept = 0;

  self->request = *request;
  self->days = days;
  for (HwDayUse use = HW_DAYS_TRAINING; use <= HW_DAYS_VALIDATION; use++)
    if (use == HW_DAYS_TRAINING || days->counts[use] * days->customers <= MOST_KEPT)
      {
        self->kept[use] = g_new0 (HwDay, days->counts[use]);
        n_kept += (gsize) days->counts[use];
      }
  return hw_job_for_each (&part, n_kept, draw_kept, self, error) && survey (self, job, error)
             ? g_steal_pointer (&self)
             : NULL;
}

HwPlanProblem *
hw_plan_problem_ref (const HwPlanProblem *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
clear (gpointer data)
{
  HwPlanProblem *self = data;

  for (HwDayUse use = HW_DAYS_TRAINING; use <= HW_DAYS_VALIDATION; use++)
    {
      for (int i = 0; self->kept[use] != NULL && i < self->days->counts[use]; i++)
        hw_day_clear (&self->kept[use][i]);
      g_free (self->kept[use]);
    }
  hw_days_free (self->days);
}

void
hw_plan_problem_unref (HwPlanProblem *self)
{
  g_atomic_rc_box_release_full (self, clear);
}
