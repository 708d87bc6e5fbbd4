#include "search/hw-promise.h"

#include <math.h>

#include "solve/hw-solution.h"
#include "solve/tuned/hw-bounds.h"

#define ROUGH_TOLERANCE 1e-2
#define ROUNDING 1e-12 /* a bound decides only if it is clear by more than this */

static gboolean
solve_share (const HwSteady *steady, const HwDelay *delay, HwPrecision precision, double *share,
             double *error_bound, HwJob *job, GError **error)
{
  g_autoptr (HwDistribution) sojourn = NULL;

  if (!hw_sojourn_solve (steady, delay, precision, &sojourn, NULL, job, error))
    return FALSE;

  *share = hw_distribution_at (sojourn, precision.horizon).cdf;
  *error_bound = sojourn->error_bound + ROUNDING;
  return TRUE;
}

gboolean
hw_promise_share (const HwModel *model, double time, double *share, HwJob *job, GError **error)
{
  g_autoptr (HwSteady) steady = hw_steady_new (model);
  const HwDelay delay = hw_delay_compute (steady);
  double error_bound;

  return solve_share (steady, &delay, (HwPrecision){ HW_TOLERANCE, time }, share, &error_bound, job,
                      error);
}

double
hw_promise_best_case (const HwModel *model, double time)
{
  g_autoptr (HwSteady) steady = hw_steady_new (model);

  return hw_bounds_from_rates (steady, time).high;
}

static gboolean
decides (HwBounds bounds, double share, gboolean *kept)
{
  *kept = bounds.low > share + ROUNDING;
  return *kept || bounds.high < share - ROUNDING;
}

gboolean
hw_promise_check (const HwModel *model, HwPromise promise, gboolean *kept, HwJob *job,
                  GError **error)
{
  *kept = TRUE;
  if (promise.share == 0)
    return TRUE;

  g_autoptr (HwSteady) steady = hw_steady_new (model);

  if (decides (hw_bounds_from_rates (steady, promise.time), promise.share, kept)
      || decides (hw_bounds_from_moments (steady, promise.time), promise.share, kept))
    return TRUE;

  const HwDelay delay = hw_delay_compute (steady);
  double share, error_bound;

  if (!solve_share (steady, &delay, (HwPrecision){ ROUGH_TOLERANCE, promise.time }, &share,
                    &error_bound, job, error))
    return FALSE;
  if (fabs (share - promise.share) <= error_bound
      && !solve_share (steady, &delay,
                       (HwPrecision){ hw_tolerance_for_quantile (promise.share), promise.time },
                       &share, &error_bound, job, error))
    return FALSE;

  *kept = share >= promise.share;
  return TRUE;
}
