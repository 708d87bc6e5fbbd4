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

  policy.upper[pair] = (int) ((sqrt (8 * (double) index + 9) - 1) / 2);
  policy.lower[pair] = (int) (index - hw_policy_index (policy.upper[pair], 1)) + 1;
  return policy;
}

HwModel
hw_policy_tightest (const HwModel *model)
{
  HwModel policy = *model;

  policy.is_fixed = FALSE;
  policy.fixed_level = 0;
  for (int m = 0; m < hw_model_top (model); m++)
    policy.upper[m] = policy.lower[m] = m + 1;
  return policy;
}

gboolean
hw_policy_adopt (HwModel *model, const HwModel *policy)
{
  model->is_fixed = policy->is_fixed;
  model->fixed_level = policy->fixed_level;
  if (!model->is_fixed)
    {
      memcpy (model->upper, policy->upper, sizeof model->upper);
      memcpy (model->lower, policy->lower, sizeof model->lower);
    }
  return model->n_levels == policy->n_levels && hw_model_validate (model, NULL, NULL);
}
