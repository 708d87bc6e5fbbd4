#include "search/hw-promise.h"

#include "engine/hw-solve.h"

#define ROUNDING 1e-12 /* a bound decides only if it is clear by more than this */

gboolean
hw_promise_share (const HwModel *model, double time, double *share, HwJob *job, GError **error)
{
  g_autoptr (HwSolution) solution = hw_solve_averages (model);

  return hw_solution_share_within (solution, time, HW_TOLERANCE, share, job, error);
}

double
hw_promise_best_case (const HwModel *model, double time)
{
  g_autoptr (HwSolution) solution = hw_solve_averages (model);
  HwBounds bounds = { 0, 1 };

  hw_solution_bound_share (solution, time, HW_DETAIL_AVERAGES, &bounds, NULL, NULL);
  return bounds.high;
}

gboolean
hw_promise_check (const HwModel *model, HwPromise promise, gboolean *kept, HwJob *job,
                  GError **error)
{
  *kept = TRUE;
  if (promise.share == 0)
    return TRUE;

  g_autoptr (HwSolution) solution = hw_solve_averages (model);
  HwBounds bounds;
  double share;

  for (HwDetail effort = HW_DETAIL_AVERAGES; effort <= HW_DETAIL_DISTRIBUTIONS; effort++)
    {
      if (!hw_solution_bound_share (solution, promise.time, effort, &bounds, job, error))
        return FALSE;

      *kept = bounds.low > promise.share + ROUNDING;
      if (*kept || bounds.high < promise.share - ROUNDING)
        return TRUE;
    }

  if (!hw_solution_share_within (solution, promise.time, hw_tolerance_for_quantile (promise.share),
                                 &share, job, error))
    return FALSE;
  *kept = share >= promise.share;
  return TRUE;
}
