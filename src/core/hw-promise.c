#include "core/hw-promise.h"

#include <math.h>

#include "core/hw-series.h"
#include "core/hw-solution.h"

#define ROUGH_TOLERANCE 1e-2
#define ROUNDING 1e-12 /* a bound decides only if it is clear by more than this */

/* P(S ≤ @time) if every service ran at the rate of the load @rho, while customers entered as they
 * really do. With the fastest rate this bounds the truth from above, with the slowest from below.
 */
static double
share_at_constant_rate (const HwSteady *steady, double rho, double time)
{
  const HwModel *model = &steady->model;
  const int last = hw_steady_last_position (steady);
  const double services = model->lambda / rho * time;
  const double tail_rho = model->capacity > 0 ? 0 : model->rho[hw_model_top (model)];
  double entered = 0, share = 0, entry = 0, weight = 0;

  if (services > 1e5)
    return NAN;

  /* Σ P(k services fit) · P(position ≤ k) */
  const int first = (int) MAX (0, services - 8.5 * sqrt (services));
  const int reach = (int) hw_poisson_reach (services);
  double total = 0;

  for (int k = 0; k <= reach; k++)
    {
      entry = k > last ? entry * tail_rho : 0;
      for (int m = 0; k > 0 && k <= last && m < model->n_levels; m++)
        entry += hw_steady_entry (steady, m, k);
      entered += entry;

      if (k < first)
        continue;
      weight = k == first ? 1 : weight * services / k;
      total += weight;
      share += weight * entered;
    }
  return share / total;
}

static double
extreme_load (const HwModel *model, double (*choose) (double, double))
{
  double rho = model->rho[0];

  for (int m = 1; m < model->n_levels; m++)
    rho = choose (rho, model->rho[m]);
  return rho;
}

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

  return fmin (1, share_at_constant_rate (steady, extreme_load (model, fmin), time));
}

gboolean
hw_promise_check (const HwModel *model, HwPromise promise, gboolean *kept, HwJob *job,
                  GError **error)
{
  *kept = TRUE;
  if (promise.share == 0)
    return TRUE;

  g_autoptr (HwSteady) steady = hw_steady_new (model);

  if (share_at_constant_rate (steady, extreme_load (model, fmin), promise.time)
      < promise.share - ROUNDING)
    {
      *kept = FALSE;
      return TRUE;
    }
  if (share_at_constant_rate (steady, extreme_load (model, fmax), promise.time)
      > promise.share + ROUNDING)
    return TRUE;

  /* Cantelli: at most 1 / (1 + z²) of the mass lies z deviations or more to one side of the mean.
   */
  const HwDelay delay = hw_delay_compute (steady);
  const double z = (promise.time - delay.sojourn.mean) / delay.sojourn.sd;

  *kept = z > 0;
  if (1 / (1 + z * z) < (z > 0 ? 1 - promise.share : promise.share) - ROUNDING)
    return TRUE;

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
