#include "model/hw-policy.h"

#include <math.h>

gsize
hw_policy_index (int upper, int lower)
{
  return (gsize) upper * (gsize) (upper + 1) / 2 + (gsize) lower - 2;
}

HwModel
hw_policy_at (const HwModel *model, gsize index)
{
  HwModel policy = *model;

  policy.upper[0] = (int) ((sqrt (8 * (double) index + 9) - 1) / 2);
  policy.lower[0] = (int) (index - hw_policy_index (policy.upper[0], 1)) + 1;
  return policy;
}
