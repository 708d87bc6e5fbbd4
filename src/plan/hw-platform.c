#include "plan/hw-platform.h"

#include <math.h>

#include "model/hw-control.h"

#define GLANCE 60 /* seconds between two looks of a person at the line */

const char *const hw_platform_names[] = { "any", "people", "kubernetes", "keda", "aws", NULL };
const char *const hw_scaler_names[] = { "rabbitmq", "sqs", "redis", NULL };
const char *const hw_plan_kind_names[] = { "fixed", "shifts", "target", "thresholds", NULL };

gboolean
hw_platform_runs (HwPlatform platform, HwPlanKind kind)
{
  switch (kind)
    {
    case HW_PLAN_SHIFTS:
      return platform == HW_PLATFORM_ANY || platform == HW_PLATFORM_PEOPLE;
    case HW_PLAN_TARGET:
      return platform != HW_PLATFORM_PEOPLE && platform != HW_PLATFORM_AWS;
    case HW_PLAN_THRESHOLDS:
      return platform != HW_PLATFORM_KEDA;
    default:
      return TRUE;
    }
}

int
hw_platform_fewest (const HwPlanSettings *settings, HwPlanKind kind)
{
  const int given =
      settings->fewest.is_set ? settings->fewest.value : settings->platform != HW_PLATFORM_KEDA;

  return MAX (given, kind == HW_PLAN_FIXED || settings->platform == HW_PLATFORM_KUBERNETES);
}

int
hw_platform_most (const HwPlanSettings *settings)
{
  return settings->most.is_set ? settings->most.value : HW_MAX_SERVERS;
}

HwModel
hw_platform_prepare (const HwPlanSettings *settings, HwPlanKind kind, const HwModel *model,
                     double unit)
{
  const HwPlatform platform = settings->platform;
  const HwPolicy *own = &model->policy;
  HwModel prepared = { model->workload, model->pool, hw_model_simple (1, 0.5, 10, 5).policy };
  HwPolicy *policy = &prepared.policy;

  prepared.pool.n_levels = 2;
  hw_model_set_common_rate (&prepared, hw_model_mu (model, 0));
  policy->is_fixed = TRUE;
  policy->metric = platform == HW_PLATFORM_PEOPLE
                           || (platform == HW_PLATFORM_KEDA && settings->scaler == HW_SCALER_REDIS)
                       ? HW_METRIC_WAITING
                       : own->metric;
  if (platform != HW_PLATFORM_ANY)
    prepared.pool.starts_each = prepared.pool.drains = TRUE;
  if (kind == HW_PLAN_TARGET)
    hw_control_set_kubernetes_defaults (&prepared, unit);
  if (kind == HW_PLAN_FIXED || kind == HW_PLAN_SHIFTS)
    return prepared;

  if (platform == HW_PLATFORM_ANY && (kind == HW_PLAN_THRESHOLDS || own->poll > 0))
    {
      policy->poll = own->poll;
      policy->cooldown = own->cooldown;
    }
  else if (platform == HW_PLATFORM_PEOPLE)
    policy->poll = own->poll > 0 && !hw_model_has_target (model) ? own->poll : GLANCE / unit;
  else
    policy->poll = (platform == HW_PLATFORM_AWS ? HW_ALARM_PERIOD : HW_HPA_POLL) / unit;
  return prepared;
}

HwPlanKind
hw_plan_kind_of (const HwModel *model)
{
  return model->policy.is_fixed        ? HW_PLAN_FIXED
         : hw_model_has_shifts (model) ? HW_PLAN_SHIFTS
         : hw_model_has_target (model) ? HW_PLAN_TARGET
                                       : HW_PLAN_THRESHOLDS;
}

/* The tolerances end half a customer beyond each threshold, so their rounding does no harm. */
gboolean
hw_thresholds_as_hpa (const HwModel *model, double unit, HwHpa *hpa)
{
  const int fewest = model->pool.servers[0], most = model->pool.servers[1];
  const double upper = model->policy.upper[0], lower = model->policy.lower[0];
  const double target = ceil (1000 * MAX ((lower - 1) / fewest, (lower - 0.5) / most)) / 1000;
  const HwRateLimits ample = { HW_SELECT_MAX, 1, { { most, FALSE, HW_HPA_LIMIT_PERIOD / unit } } };

  *hpa = (HwHpa){ target,
                  fewest,
                  most,
                  round (1e6 * ((upper + 0.5) / (fewest * target) - 1)) / 1e6,
                  round (1e6 * (1 - (lower - 0.5) / (most * target))) / 1e6,
                  TRUE,
                  .up_limits = hw_rate_limits_intern (&ample),
                  hw_rate_limits_intern (&ample),
                  .keda_servers = 1 };
  return (upper + 1) / target > most - 1 && hpa->up_tolerance >= 0
         && hpa->up_tolerance <= HW_MAX_TARGET;
}
