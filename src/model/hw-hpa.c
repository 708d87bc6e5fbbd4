#include "model/hw-hpa.h"

#include <math.h>

#include "base/hw-memo.h"

const HwRateLimits *
hw_rate_limits_intern (const HwRateLimits *limits)
{
  return hw_intern (limits, sizeof *limits);
}

HwRateLimits
hw_rate_limits_usual (gboolean upwards, double seconds)
{
  const double period = HW_HPA_LIMIT_PERIOD / seconds;

  if (upwards)
    return (HwRateLimits){ HW_SELECT_MAX, 2, { { 4, FALSE, period }, { 100, TRUE, period } } };
  return (HwRateLimits){ HW_SELECT_MAX, 1, { { 100, TRUE, period } } };
}

/* Kubernetes counts in whole thousandths, to which it rounds up. */
int
hw_hpa_recommend (const HwHpa *self, int count, int servers)
{
  const double metric = 1000.0 * count, target = ceil (1000 * self->target * (1 - 1e-14));
  const double ratio = metric / (target * servers);
  const double wanted = ratio >= 1 - self->down_tolerance && ratio <= 1 + self->up_tolerance
                            ? servers
                            : ceil (metric / target);

  return (int) CLAMP (wanted, hw_hpa_floor (self), self->max_servers);
}

int
hw_hpa_follow (const HwHpa *self, int count, int servers)
{
  if (self->min_servers == 0 && count <= self->activation)
    return 0;
  return hw_hpa_recommend (self, count, MAX (servers, hw_hpa_floor (self)));
}
