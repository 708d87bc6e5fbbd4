#include "search/hw-promise.h"

#include <math.h>

#define ROUNDING 1e-12 /* a bound decides only if it is clear by more than this */

gboolean
hw_promise_share (const HwSolution *solution, HwPromise promise, HwReading *share, HwJob *job,
                  GError **error)
{
  const double tolerance = hw_tolerance_for_quantile (promise.share);

  *share = (HwReading){ NAN, tolerance, 1, hw_solution_is_estimate (solution) };
  if (!share->estimated)
    return hw_solution_share_within (solution, promise, tolerance, &share->value, job, error);
  *share = hw_solution_read_share (solution, promise);
  return TRUE;
}

gboolean
hw_promise_decide (const HwSolution *solution, HwPromise promise, HwReading *share, HwJob *job,
                   GError **error)
{
  for (HwDetail effort = HW_DETAIL_AVERAGES;
       effort <= HW_DETAIL_DISTRIBUTIONS && !hw_solution_is_estimate (solution); effort++)
    {
      HwBounds bounds;

      if (!hw_solution_bound_share (solution, promise, effort, &bounds, job, error))
        return FALSE;
      if (bounds.low > promise.share + ROUNDING || bounds.high < promise.share - ROUNDING)
        {
          *share = (HwReading){ bounds.low > promise.share ? bounds.low : bounds.high, 0, 1 };
          return TRUE;
        }
    }
  return hw_promise_share (solution, promise, share, job, error);
}

/* With the most servers and the fastest, each customer leaves no later. With a capacity, slowness
 * also turns away some who would have been ahead; but if work is exponential and arrivals are
 * Poisson, those admitted still find more present. With patience, slowness shortens the line ahead,
 * and nothing is known. */
gboolean
hw_promise_ideal (const HwModel *model, HwModel *ideal)
{
  const int top = hw_model_top (model);
  double mu = 0;

  *ideal = hw_model_fixed_at (model, top);
  for (int m = 0; m <= top; m++)
    {
      mu = MAX (mu, model->pool.servers[m] > 0 ? hw_model_mu (model, m) : 0);
      ideal->pool.servers[top] = MAX (ideal->pool.servers[top], model->pool.servers[m]);
    }
  if (mu > hw_model_mu (model, top) || ideal->pool.servers[top] > model->pool.servers[top])
    hw_model_set_rate (ideal, top, mu);
  return !hw_model_has_patience (model)
         && (model->pool.capacity == 0
             || (model->workload.service_cv == 1 && hw_model_is_poisson (model)))
         && hw_model_validate (ideal, NULL, NULL);
}
