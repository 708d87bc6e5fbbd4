#include "model/hw-control.h"

#include <math.h>

void
hw_control_fit_pool (HwModel *model)
{
  const HwShifts *shifts = model->policy.schedule.shifts;
  const double mu = hw_model_mu (model, 0);
  int least = model->policy.hpa.min_servers, most = model->policy.hpa.max_servers;

  if (!hw_model_counts_servers (model) || !isnormal (mu))
    return;
  for (gsize i = 0; shifts != NULL && i < shifts->count; i++)
    {
      const int servers = (int) shifts->shifts[i].servers;

      least = i == 0 ? servers : MIN (least, servers);
      most = i == 0 ? servers : MAX (most, servers);
    }
  model->pool.n_levels = 2;
  model->pool.servers[0] = least;
  model->pool.servers[1] = most;
  hw_model_set_common_rate (model, mu);
}

void
hw_control_set_kubernetes_defaults (HwModel *model, double seconds)
{
  const HwRateLimits up = hw_rate_limits_usual (TRUE, seconds),
                     down = hw_rate_limits_usual (FALSE, seconds);

  model->policy.poll = HW_HPA_POLL / seconds;
  model->policy.cooldown = HW_HPA_COOLDOWN / seconds;
  model->pool.starts_each = model->pool.drains = TRUE;
  model->policy.hpa.up_limits = hw_rate_limits_intern (&up);
  model->policy.hpa.down_limits = hw_rate_limits_intern (&down);
}

static void
count_all_present (HwModel *model)
{
  HwPolicy *policy = &model->policy;

  for (int m = 0; m < hw_model_top (model); m++)
    {
      policy->upper[m] += hw_model_threshold_offset (model, m);
      policy->lower[m] =
          MIN (policy->lower[m] + hw_model_threshold_offset (model, m + 1), policy->upper[m] + 1);
    }
  policy->metric = HW_METRIC_PRESENT;
}

gboolean
hw_control_idealise (const HwModel *model, HwModel *ideal)
{
  HwHpa *hpa = &ideal->policy.hpa;

  *ideal = *model;
  ideal->policy.poll = ideal->policy.cooldown = 0;
  ideal->pool.starts_each = ideal->pool.drains = FALSE;
  hpa->up_window = hpa->keda_poll = hpa->keda_cooldown = 0;
  hpa->has_behavior = TRUE;
  hpa->up_limits = hpa->down_limits = NULL;
  if (hw_model_has_target (model))
    ideal->pool.startup = 0;
  else if (hw_model_has_thresholds (model) && model->policy.metric == HW_METRIC_WAITING)
    count_all_present (ideal);
  return !hw_model_is_ideal (model) && hw_model_is_ideal (ideal)
         && hw_model_validate (ideal, NULL, NULL);
}

double
hw_control_delay (const HwModel *model)
{
  static const HwParameter delays[] = { HW_PARAMETER_POLL, HW_PARAMETER_COOLDOWN,
                                        HW_PARAMETER_UP_WINDOW, HW_PARAMETER_KEDA_POLL,
                                        HW_PARAMETER_KEDA_COOLDOWN };
  double sum = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (delays); i++)
    sum += hw_model_heeds (model, delays[i], 0) ? hw_model_get (model, delays[i], 0) : 0;
  return sum;
}
