#include "plan/hw-family.h"

#include <math.h>

#include "model/hw-control.h"

#define RUNGS_PER_DOUBLING 40.0 /* of targets and thresholds */
#define N_GAPS 10               /* between l = 1 and l = u + 1 */
#define LEVELS_FOR_PEOPLE 3

/* In seconds. Those from a minute on are whole minutes, for alarms and people. */
static const double cooldowns[] = { 0,   15,  30,  45,  60,   120,  180,  240,
                                    300, 420, 600, 900, 1200, 1800, 2700, 3600 };
enum
{
  ONE_MINUTE = 4,
  FIVE_MINUTES = 8,
  AN_HOUR = G_N_ELEMENTS (cooldowns) - 1
};

/* The axes of a target and of thresholds. */
enum
{
  BISECTED,
  FEWEST,
  MOST,
  COOLDOWN,
  GAP,
  LEVELS
};

/* Customers for each server. They fall along the axis. */
static double
customers_at (int rung)
{
  return exp2 (-rung / RUNGS_PER_DOUBLING);
}

static int
rung_of (double customers)
{
  return (int) round (-RUNGS_PER_DOUBLING * log2 (customers));
}

/* By Little's law, a server that has many more than it can serve within the promise is late. */
static HwGridAxis
customers_axis (const HwFamily *self)
{
  const HwPlanRequest *request = &self->problem->request;
  const double in_time = request->promise.time * hw_model_mu (&request->model, 0);
  const gboolean counts_all = self->prepared.policy.metric == HW_METRIC_PRESENT;

  return (HwGridAxis){ rung_of (MIN (HW_MAX_UPPER, 4 * (1 + in_time))),
                       rung_of (counts_all ? 0.05 : 0.005),
                       rung_of (MIN (100, counts_all ? 1 + in_time / 8 : 0.2 + in_time / 4)), 2 };
}

static HwGridAxis
servers_axis (const HwFamily *self, int least, double start, int enough)
{
  const int most = MAX (least, hw_platform_most (&self->problem->request.settings));

  return (HwGridAxis){ least, most, (int) CLAMP (round (start), least, most), MAX (2, enough / 5) };
}

/* The offered load of the quietest open slice. */
static double
find_trough (const HwPlanProblem *problem)
{
  double least = problem->peak;

  for (const HwSlice *at = problem->ample.slices; at < problem->ample.slices + problem->ample.count;
       at++)
    least = at->time > problem->ample.width / 2 ? MIN (least, at->busy / at->time) : least;
  return least;
}

static void
build_fixed (const HwFamily *self, const int *at, HwModel *model)
{
  *model = hw_plan_problem_fixed (self->problem, at[BISECTED]);
}

static void
set_target (const HwFamily *self, double target, int fewest, const int *at, HwModel *model)
{
  const double unit = self->problem->request.unit;
  HwHpa *hpa = &model->policy.hpa;

  hpa->target = target;
  hpa->min_servers = fewest;
  hpa->max_servers = MAX (fewest, at[MOST]);
  model->policy.cooldown = cooldowns[at[COOLDOWN]] / unit;
  hpa->keda_poll = fewest == 0 ? HW_KEDA_POLL / unit : 0;
  hpa->keda_cooldown = fewest == 0 ? MAX (HW_KEDA_POLL, cooldowns[at[COOLDOWN]]) / unit : 0;
  hw_control_fit_pool (model);
}

/* Kubernetes takes whole thousandths. */
static void
build_target (const HwFamily *self, const int *at, HwModel *model)
{
  set_target (self, round (1000 * hw_number_round (customers_at (at[BISECTED]), 3)) / 1000,
              at[FEWEST], at, model);
}

/* Whole targets are too far apart to be bisected, so they change places with the fewest servers. */
static void
build_whole_target (const HwFamily *self, const int *at, HwModel *model)
{
  set_target (self, at[FEWEST], at[BISECTED], at, model);
}

static void
init_target (HwFamily *self, int enough)
{
  const HwPlanSettings *settings = &self->problem->request.settings;
  const HwGridAxis customers = customers_axis (self);

  self->build = build_target;
  self->axes[BISECTED] = customers;
  self->axes[FEWEST] = servers_axis (self, hw_platform_fewest (settings, HW_PLAN_TARGET),
                                     find_trough (self->problem), enough);
  self->axes[MOST] = servers_axis (self, 1, 1.3 * enough + 1, enough);

  /* Tomorrow's greatest burst may exceed any in the log. */
  self->axes[MOST].spare = self->problem->days->has_bursts ? enough / 4 : 0;
  self->axes[COOLDOWN] = (HwGridAxis){ 0, AN_HOUR, FIVE_MINUTES - 2, 2, 6 };
  if (settings->platform != HW_PLATFORM_KEDA || settings->scaler == HW_SCALER_RABBITMQ)
    return;

  const int start = (int) MAX (1, floor (customers_at (customers.start)));

  self->build = build_whole_target;
  self->axes[BISECTED] = self->axes[FEWEST];
  self->axes[BISECTED].step = 1;
  self->axes[FEWEST] =
      (HwGridAxis){ 1, (int) customers_at (customers.least), start, MAX (1, start / 3) };
}

/* The levels are evenly spaced, and each threshold is in proportion to its servers. */
static void
build_thresholds (const HwFamily *self, const int *at, HwModel *model)
{
  const HwPlanRequest *request = &self->problem->request;
  const int span = MAX (1, at[MOST] - at[FEWEST]), top = MIN (at[LEVELS] - 1, span);
  const int room = model->pool.capacity > 0 ? model->pool.capacity - 1 : HW_MAX_UPPER;
  HwPolicy *policy = &model->policy;
  HwHpa unused;

  model->pool.n_levels = top + 1;
  for (int m = 0; m <= top; m++)
    model->pool.servers[m] = at[MOST] - span + (int) round ((double) span * m / top);
  hw_model_set_common_rate (model, hw_model_mu (model, 0));
  for (int m = 0; m < top; m++)
    {
      const double upper =
          MIN (customers_at (at[BISECTED]) * (model->pool.servers[m] + 1), room - (top - 1 - m));

      policy->upper[m] = MAX ((int) upper, m > 0 ? policy->upper[m - 1] + 1 : 0);
      policy->lower[m] =
          MAX (1 + policy->upper[m] * at[GAP] / N_GAPS, m > 0 ? policy->lower[m - 1] + 1 : 1);
    }
  if (request->settings.platform != HW_PLATFORM_ANY)
    policy->cooldown = cooldowns[at[COOLDOWN]] / request->unit;
  while (request->settings.platform == HW_PLATFORM_KUBERNETES && policy->lower[0] > 1
         && !hw_thresholds_as_hpa (model, request->unit, &unused))
    policy->lower[0]--;
}

/* People are not sent away and called back within five minutes. */
static void
init_thresholds (HwFamily *self, int enough)
{
  const HwPlanSettings *settings = &self->problem->request.settings;
  const HwPlatform platform = settings->platform;
  const int fewest = hw_platform_fewest (settings, HW_PLAN_THRESHOLDS);
  const int levels = platform == HW_PLATFORM_ANY      ? HW_MAX_LEVELS
                     : platform == HW_PLATFORM_PEOPLE ? LEVELS_FOR_PEOPLE
                                                      : 2;
  const int soonest = platform == HW_PLATFORM_PEOPLE ? FIVE_MINUTES
                      : platform == HW_PLATFORM_AWS  ? ONE_MINUTE
                                                     : 0;
  const double trough = find_trough (self->problem);

  self->build = build_thresholds;
  self->axes[BISECTED] = customers_axis (self);
  self->axes[FEWEST] = servers_axis (
      self, fewest, trough + (self->problem->peak - trough) / MIN (levels, 5), enough);
  self->axes[MOST] = servers_axis (self, fewest + 1, 1.1 * enough + 1, enough);
  if (platform != HW_PLATFORM_ANY)
    self->axes[COOLDOWN] = (HwGridAxis){ soonest, AN_HOUR, MAX (soonest, ONE_MINUTE), 2 };
  self->axes[GAP] = (HwGridAxis){ 0, N_GAPS, N_GAPS / 2, 2 };
  self->axes[LEVELS] = (HwGridAxis){ 2, levels, MIN (levels, 5), 2 };
}

HwFamily
hw_family (const HwPlanProblem *problem, HwPlanKind kind, int enough)
{
  const HwPlanRequest *request = &problem->request;
  HwFamily self = { problem,
                    hw_platform_prepare (&request->settings, kind, &request->model, request->unit),
                    build_fixed };

  if (kind == HW_PLAN_SHIFTS)
    hw_family_init_shifts (&self);
  else if (kind == HW_PLAN_TARGET)
    init_target (&self, enough);
  else if (kind == HW_PLAN_THRESHOLDS)
    init_thresholds (&self, enough);
  else
    {
      self.axes[BISECTED] =
          servers_axis (&self, hw_platform_fewest (&request->settings, kind), enough, enough);
      self.axes[BISECTED].step = 1;
    }
  return self;
}

HwGridPoint
hw_family_start (const HwFamily *self)
{
  HwGridPoint point;

  for (int i = 0; i < HW_MAX_AXES; i++)
    point.at[i] = self->axes[i].start;
  return point;
}

gboolean
hw_family_build (const HwFamily *self, HwGridPoint point, HwModel *model)
{
  const HwPlanRequest *request = &self->problem->request;
  HwHpa unused;

  *model = self->prepared;
  model->policy.is_fixed = FALSE;
  self->build (self, point.at, model);
  return hw_model_validate (model, NULL, NULL)
         && hw_model_most_servers (model) <= hw_platform_most (&request->settings)
         && (!hw_model_has_thresholds (model)
             || request->settings.platform != HW_PLATFORM_KUBERNETES
             || hw_thresholds_as_hpa (model, request->unit, &unused));
}
