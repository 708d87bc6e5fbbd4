#include "model/hw-quantiles.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-memo.h"
#include "base/hw-number.h"
#include "model/hw-phases.h"

static gboolean
measure (HwQuantiles *self, GError **error)
{
  double square = 0;

  if (self->count < 2 || self->points[0].share != 0 || self->points[self->count - 1].share != 1)
    return hw_refuse (error, _ ("the quantiles must run from the share 0 to the share 1"));
  for (const HwQuantile *to = self->points + 1; to < self->points + self->count; to++)
    {
      const double share = to->share - to[-1].share, low = to[-1].time, high = to->time;

      if (share < 0 || high < low)
        return hw_refuse (
            error, _ ("the quantile at %.10g is out of order: neither shares nor times may fall"),
            to->share);
      self->mean += share * (low + high) / 2;
      square += share * (low * low + low * high + high * high) / 3;
    }
  self->cv = self->mean > 0
                 ? hw_number_round (sqrt (fmax (0, square / (self->mean * self->mean) - 1)), 6)
                 : 0;
  return (self->cv >= HW_MIN_CV && self->cv <= HW_MAX_CV)
         || hw_refuse (error, _ ("the quantiles have a CV of %.3g, but it must be from %g to %g"),
                       self->cv, HW_MIN_CV, HW_MAX_CV);
}

const HwQuantiles *
hw_quantiles_intern (const HwQuantile *points, int count, GError **error)
{
  const gsize size = sizeof (HwQuantiles) + (gsize) count * sizeof (HwQuantile);
  g_autofree HwQuantiles *self = g_malloc0 (size);

  self->count = count;
  memcpy (self->points, points, (gsize) count * sizeof (HwQuantile));
  return measure (self, error) ? hw_intern (self, size) : NULL;
}

double
hw_quantiles_at (const HwQuantiles *self, double share)
{
  int low = 0, high = self->count - 1;

  while (high - low > 1)
    *(self->points[(low + high) / 2].share <= share ? &low : &high) = (low + high) / 2;

  const HwQuantile from = self->points[low], to = self->points[high];
  const double part = to.share > from.share ? (share - from.share) / (to.share - from.share) : 0;

  return (from.time + part * (to.time - from.time)) / self->mean;
}
