#include "solve/hw-solution.h"

#include <math.h>

#include "base/hw-error.h"
#include "solve/tuned/hw-stay.h"

HwSolution *
hw_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job, GError **error)
{
  g_autoptr (HwSolution) solution = g_new0 (HwSolution, 1);
  g_autoptr (GError) failure = NULL;

  solution->model = *model;
  solution->steady = hw_steady_new (model);
  solution->averages = solution->steady->averages;

  if (detail >= HW_DETAIL_MOMENTS)
    {
      solution->delay = hw_delay_compute (solution->steady);
      for (int m = 0; m < model->n_levels; m++)
        solution->stay[m] = hw_stay_moments (solution->steady, m);
    }

  if (detail >= HW_DETAIL_DISTRIBUTIONS
      && !hw_sojourn_solve (solution->steady, &solution->delay,
                            (HwPrecision){ tolerance, INFINITY }, &solution->sojourn,
                            &solution->waiting, job, &failure))
    {
      if (!g_error_matches (failure, HW_ERROR, HW_ERROR_TOO_LARGE))
        {
          g_propagate_error (error, g_steal_pointer (&failure));
          return NULL;
        }
      solution->out_of_reach = g_strdup (failure->message);
    }
  return g_steal_pointer (&solution);
}

void
hw_solution_free (HwSolution *solution)
{
  hw_steady_free (solution->steady);
  hw_distribution_free (solution->sojourn);
  hw_distribution_free (solution->waiting);
  g_free (solution->out_of_reach);
  g_free (solution);
}

double
hw_tolerance_for_quantile (double share)
{
  return CLAMP (1e-7 * MIN (share, 1 - share), 1e-24, HW_TOLERANCE);
}
