#include "plan/hw-plan.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "plan/hw-plan-search.h"

#define SURVIVAL_DAYS 4     /* for each training day */
#define SEARCH_SHARE 0.85   /* of the work on one kind */
#define FEWEST_REACTIONS 20 /* of a controller in a steady run, by which to judge it */
#define SAME_COST 1e-4

/* Roughly, in runs. */
static const double efforts[HW_N_PLAN_KINDS] = { 70, 200, 350, 400 };

static gboolean
is_wanted (const HwPlanProblem *problem, HwPlanKind kind)
{
  const HwPlanSettings *settings = &problem->request.settings;
  const HwModel model =
      hw_platform_prepare (settings, kind, &problem->request.model, problem->request.unit);

  if (kind != HW_PLAN_FIXED && problem->days->is_steady
      && FEWEST_REACTIONS * (model.policy.poll + model.pool.startup) * problem->request.unit
             > problem->days->length)
    return FALSE;
  return hw_platform_runs (settings->platform, kind)
         && (kind != HW_PLAN_SHIFTS || problem->days->has_cycle)
         && (kind == HW_PLAN_FIXED
             || hw_platform_fewest (settings, kind) < hw_platform_most (settings));
}

/* The part of all work that comes before @kind. */
static double
progress_at (const HwPlanProblem *problem, HwPlanKind kind)
{
  double before = 0, all = 0;

  for (HwPlanKind other = 0; other < HW_N_PLAN_KINDS; other++)
    {
      all += efforts[other] * is_wanted (problem, other);
      before = other < kind ? all : before;
    }
  return before / all;
}

static gboolean
replay_log (const HwPlanProblem *problem, HwPlan *plan, HwJob *job, GError **error)
{
  HwReplayRequest request = hw_plan_problem_replay (
      problem, &plan->model, &problem->request.log->record, problem->days->origin);
  HwProfiler profiler = { &plan->profile, request.promise, request.unit, problem->days->origin };
  HwJob part = hw_job_part (job);

  request.observer = (HwObserver){ hw_profile_observe, &profiler };

  g_autofree HwReplay *replay = hw_replay (&request, FALSE, &part, error);

  if (replay == NULL)
    return FALSE;
  plan->paid = replay->values[HW_REPLAYED_SERVERS_PAID];
  plan->cost = replay->values[HW_REPLAYED_COST];
  plan->achieved = replay->values[HW_REPLAYED_IN_TIME];
  return TRUE;
}

static gboolean
run_as_it_is (const HwPlanProblem *problem, HwPlan *plan, HwJob *job, GError **error)
{
  HwOutcome outcome;

  hw_profile_init (&plan->profile, problem->days);
  if (problem->request.log != NULL)
    return replay_log (problem, plan, job, error);
  if (!hw_plan_problem_test (problem, &plan->model,
                             (HwTest){ HW_DAYS_TRAINING, 1, .profile = &plan->profile }, &outcome,
                             job, error)
      || !hw_plan_judge (problem, &plan->model, (HwTest){ HW_DAYS_TEST, 1 }, &outcome, job, error))
    return FALSE;
  plan->paid = outcome.paid;
  plan->cost = outcome.cost;
  plan->achieved = outcome.achieved;
  return TRUE;
}

static gboolean
check (const HwPlanProblem *problem, HwPlan *plan, HwJob *job, GError **error)
{
  if (!hw_plan_judge (problem, &plan->model, (HwTest){ HW_DAYS_TEST }, &plan->checked, job, error))
    return FALSE;
  plan->on = !plan->checked.achieved.estimated ? HW_CHECK_EXACT
             : problem->days->has_other_days   ? HW_CHECK_LOG
                                               : HW_CHECK_DRAWN;
  plan->keeps = hw_plan_passes (problem, &plan->checked, problem->request.promise.share);
  return TRUE;
}

/* Bisects over round figures. On average it must keep the promise there. */
static gboolean
find_survival (const HwPlanProblem *problem, HwPlan *plan, HwJob *job, GError **error)
{
  static const double rises[] = { 0.02, 0.05, 0.08, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.75, 1 };
  const int n_days =
      problem->days->has_other_days ? 0 : SURVIVAL_DAYS * problem->days->counts[HW_DAYS_TRAINING];
  int low = 0, high = G_N_ELEMENTS (rises);

  plan->survives = plan->keeps ? problem->request.settings.headroom : NAN;
  while (low < high && rises[low] <= plan->survives)
    low++;
  while (plan->keeps && low < high)
    {
      const int middle = low + (high - low) / 3;
      HwOutcome outcome;

      if (!hw_plan_judge (problem, &plan->model,
                          (HwTest){ HW_DAYS_TEST, 1 + rises[middle], n_days, 1 - problem->aim },
                          &outcome, job, error))
        return FALSE;
      if (outcome.achieved.value >= problem->request.promise.share)
        {
          plan->survives = rises[middle];
          low = middle + 1;
        }
      else
        high = middle;
    }
  return TRUE;
}

static gboolean
assess (const HwPlanProblem *problem, HwPlan *plan, HwJob *job, GError **error)
{
  return run_as_it_is (problem, plan, job, error) && find_survival (problem, plan, job, error);
}

typedef struct
{
  const HwFamily *family;
  HwGridPoint point;
  HwOutcome outcomes[HW_N_CURVE_POINTS];
} Curve;

static gboolean
try_curve_point (gsize index, gpointer data, HwJob *part, GError **error)
{
  static const int distances[HW_N_CURVE_POINTS] = { -3, -2, -1, 0, 1, 2, 4 };
  Curve *curve = data;
  const HwGridAxis axis = curve->family->axes[0];
  HwGridPoint point = curve->point;
  HwModel model;

  point.at[0] += distances[index] * (axis.step > 1 ? 8 : MAX (1, point.at[0] / 25));
  return point.at[0] < axis.least || point.at[0] > axis.most
         || !hw_family_build (curve->family, point, &model)
         || hw_plan_judge (curve->family->problem, &model, (HwTest){ HW_DAYS_TRAINING },
                           &curve->outcomes[index], part, error);
}

/* The plan's own shape, along the first axis. Costs and shares of late customers are scaled so
 * that the curve passes through the plan at what it can promise. */
static gboolean
trace_curve (const HwFamily *family, HwGridPoint point, HwPlan *plan, HwJob *job, GError **error)
{
  const HwPlanProblem *problem = family->problem;
  Curve curve = { family, point };
  const HwOutcome *own = &curve.outcomes[HW_N_CURVE_POINTS / 2];
  HwJob part = hw_job_part (job);

  if (!hw_job_for_each (&part, HW_N_CURVE_POINTS, try_curve_point, &curve, error))
    return FALSE;

  const double promisable =
      MAX (problem->aim, plan->checked.achieved.value - hw_plan_margin (problem, &plan->checked));
  const double scale = (1 - promisable) / (1 - own->achieved.value);

  for (const HwOutcome *at = curve.outcomes; at < curve.outcomes + HW_N_CURVE_POINTS; at++)
    {
      const HwCurvePoint scaled = {
        MIN (problem->ceiling, 1 - (isnormal (scale) ? scale : 1) * (1 - at->achieved.value)),
        at->cost.value * plan->cost.value / own->cost.value
      };

      if (scaled.cost > 0 && isfinite (scaled.cost)
          && scaled.share > (plan->n_points > 0 ? plan->curve[plan->n_points - 1].share : 0))
        plan->curve[plan->n_points++] = scaled;
    }
  return TRUE;
}

/* A family may have no valid policy at all, or none that can be simulated. */
static gboolean
add_plan (HwPlans *self, HwPlanKind kind, HwJob *job, GError **error)
{
  const HwPlanProblem *problem = self->problem;
  const double from = progress_at (problem, kind), to = progress_at (problem, kind + 1);
  const HwFamily family =
      hw_family (problem, kind,
                 self->count > 0 ? self->plans[0].model.pool.servers[0]
                                 : (int) ceil (problem->peak + sqrt (problem->peak)));
  HwPlan *plan = &self->plans[self->count];
  g_autoptr (GError) failure = NULL;
  HwGridPoint point;

  plan->n_points = 0;
  if (!hw_plan_search (&family, &point, from, from + SEARCH_SHARE * (to - from), job, error))
    return FALSE;
  if (!hw_family_build (&family, point, &plan->model))
    return TRUE;
  if (!check (problem, plan, job, error))
    return FALSE;
  if (!hw_plan_passes (problem, &plan->checked, problem->aim))
    {
      if (!hw_plan_search_tighten (&family, &point, job, error))
        return FALSE;
      if (!hw_family_build (&family, point, &plan->model))
        return TRUE;
      if (!check (problem, plan, job, error))
        return FALSE;
    }
  if (assess (problem, plan, job, &failure) && trace_curve (&family, point, plan, job, &failure))
    self->count++;
  return hw_error_tolerate (&failure, error) && hw_job_report (job, to, error);
}

static gboolean
take_step (HwPlans *self, HwJob *job, GError **error)
{
  if (!add_plan (self, self->next, job, error))
    return FALSE;
  do
    self->next++;
  while (self->next < HW_N_PLAN_KINDS && !is_wanted (self->problem, self->next));
  return TRUE;
}

/* The time within which a little more than the promised share is done, with all servers. */
static gboolean
find_time_needed (HwPlans *self, HwJob *job, GError **error)
{
  const HwPlanProblem *problem = self->problem;
  const HwPromise promise = problem->request.promise;
  const HwModel ample =
      hw_plan_problem_fixed (problem, hw_platform_most (&problem->request.settings));
  const HwDay *day = problem->kept[HW_DAYS_TRAINING];
  const HwReplayRequest request = hw_plan_problem_replay (problem, &ample, &day->record, day->lead);
  HwJob part = hw_job_part (job);
  g_autoptr (GError) failure = NULL;
  g_autofree HwReplay *replay = hw_replay (&request, TRUE, &part, &failure);

  if (replay == NULL)
    return hw_error_tolerate (&failure, error);

  const double rank =
      ceil ((1 - 0.75 * (1 - promise.share)) * replay->arrivals * replay->share_kept);

  qsort (replay->delays[promise.on], replay->n_delays[promise.on], sizeof (double),
         hw_number_compare);
  if (rank <= (double) replay->n_delays[promise.on]
      && replay->delays[promise.on][(gsize) rank - 1] > promise.time)
    self->time_needed = hw_number_round_up (replay->delays[promise.on][(gsize) rank - 1]);
  return TRUE;
}

static gboolean
find_help (HwPlans *self, HwJob *job, GError **error)
{
  HwPlanRequest request = self->problem->request;

  if (!request.settings.most.is_set)
    return find_time_needed (self, job, error);
  request.settings.most.is_set = FALSE;

  HwJob part = hw_job_part (job);
  g_autoptr (HwPlans) unbounded = hw_plans_begin (&request, FALSE, &part, error);

  if (unbounded == NULL)
    return FALSE;
  self->servers_needed = unbounded->plans[0].keeps ? unbounded->plans[0].model.pool.servers[0] : 0;
  self->time_needed = unbounded->time_needed;
  return TRUE;
}

static gboolean
judge_current (HwPlans *self, const HwModel *model, HwJob *job, GError **error)
{
  g_autoptr (GError) failure = NULL;

  self->current.model = *model;
  self->has_current = check (self->problem, &self->current, job, &failure)
                      && assess (self->problem, &self->current, job, &failure);
  return hw_error_tolerate (&failure, error);
}

HwPlans *
hw_plans_begin (const HwPlanRequest *request, gboolean judges_current, HwJob *job, GError **error)
{
  HwPlanProblem *problem = hw_plan_problem_new (request, job, error);

  if (problem == NULL)
    return NULL;

  g_autoptr (HwPlans) self = g_atomic_rc_box_new0 (HwPlans);

  self->problem = problem;
  if (!take_step (self, job, error))
    return NULL;
  if (self->count == 0)
    {
      g_set_error (error, HW_ERROR, HW_ERROR_TOO_LARGE,
                   _ ("At most %d servers cannot keep up with this traffic, which keeps %.3g busy "
                      "on average."),
                   hw_platform_most (&request->settings),
                   request->model.workload.lambda / hw_model_mu (&request->model, 0));
      return NULL;
    }
  return (self->plans[0].keeps || find_help (self, job, error))
                 && (!judges_current || judge_current (self, &request->model, job, error))
             ? g_steal_pointer (&self)
             : NULL;
}

static HwPlans *
copy (const HwPlans *self)
{
  HwPlans *other = g_atomic_rc_box_new (HwPlans);

  *other = *self;
  hw_plan_problem_ref (other->problem);
  return other;
}

HwPlans *
hw_plans_advance (const HwPlans *self, HwJob *job, GError **error)
{
  g_autoptr (HwPlans) more = copy (self);

  return take_step (more, job, error) ? g_steal_pointer (&more) : NULL;
}

HwPlans *
hw_plans_with_current (const HwPlans *self, const HwModel *model, HwJob *job, GError **error)
{
  g_autoptr (HwPlans) other = copy (self);

  other->has_current = FALSE;
  return model == NULL || judge_current (other, model, job, error) ? g_steal_pointer (&other)
                                                                   : NULL;
}

HwPlans *
hw_plans_ref (const HwPlans *self)
{
  return g_atomic_rc_box_acquire ((gpointer) self);
}

static void
clear (gpointer self)
{
  hw_plan_problem_unref (((HwPlans *) self)->problem);
}

void
hw_plans_unref (HwPlans *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

double
hw_plans_progress (const HwPlans *self)
{
  return progress_at (self->problem, self->next);
}

const HwPlan *
hw_plans_best (const HwPlans *self)
{
  const HwPlan *best = self->plans;

  for (const HwPlan *plan = best + 1; plan < self->plans + self->count; plan++)
    if (plan->keeps ? !best->keeps || plan->cost.value < (1 - SAME_COST) * best->cost.value
                    : !best->keeps && plan->checked.achieved.value > best->checked.achieved.value)
      best = plan;
  return best;
}

const HwPlan *
hw_plans_of_kind (const HwPlans *self, HwPlanKind kind)
{
  for (const HwPlan *plan = self->plans; plan < self->plans + self->count; plan++)
    if (hw_plan_kind_of (&plan->model) == kind)
      return plan;
  return NULL;
}
