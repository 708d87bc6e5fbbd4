#include "model/hw-policy.h"

#include <math.h>

gsize
hw_policy_index (int upper, int lower)
{
  return (gsize) upper * (gsize) (upper + 1) / 2 + (gsize) lower - 2;
}

HwModel
hw_policy_at (const HwModel *model, int pair, gsize index)
{
  HwModel policy = *model;

  policy.policy.upper[pair] = (int) ((sqrt (8 * (double) index + 9) - 1) / 2);
  policy.policy.lower[pair] = (int) (index - hw_policy_index (policy.policy.upper[pair], 1)) + 1;
  return policy;
}

int
hw_policy_lowest_upper (const HwModel *model)
{
  return model->pool.servers[0] > 0;
}

HwModel
hw_policy_tightest (const HwModel *model)
{
  HwModel policy = *model;

  policy.policy.is_fixed = FALSE;
  policy.policy.fixed_level = 0;
  for (int m = 0; m < hw_model_top (model); m++)
    {
      policy.policy.upper[m] = hw_policy_lowest_upper (model) + m;
      policy.policy.lower[m] = m + 1;
    }
  return policy;
}

gboolean
hw_policy_adopt (HwModel *model, const HwModel *policy)
{
  model->policy.is_fixed = policy->policy.is_fixed;
  model->policy.fixed_level = policy->policy.fixed_level;
  if (!model->policy.is_fixed)
    {
      memcpy (model->policy.upper, policy->policy.upper, sizeof model->policy.upper);
      memcpy (model->policy.lower, policy->policy.lower, sizeof model->policy.lower);
    }
  return model->pool.n_levels == policy->pool.n_levels && !hw_model_counts_servers (model)
         && !hw_model_counts_servers (policy) && hw_model_validate (model, NULL, NULL);
}
