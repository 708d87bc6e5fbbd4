#include "solve/hw-general.h"

#include <math.h>

#include "base/hw-error.h"
#include "solve/sojourn/hw-tagged.h"
#include "solve/stationary/hw-spell.h"

#define ROUGH_TOLERANCE 1e-1
#define SHORTEST_STARTUP 1e-30 /* arrivals; the rates of a shorter one could overflow */

static double
probability (gconstpointer balance, int level, int n)
{
  return hw_balance_probability (balance, level, n, FALSE);
}

static double
starting (gconstpointer balance, int level, int n)
{
  return hw_balance_probability (balance, level, n, TRUE);
}

static int
number_quantile (gconstpointer balance, double share)
{
  return hw_balance_quantile (balance, share);
}

static HwDistribution *
new_stay (gconstpointer balance, int level)
{
  return hw_spell_new (balance, level);
}

static gboolean
solve_until (const HwBalance *balance, double time, double tolerance, HwPoint *point, HwJob *job,
             GError **error)
{
  g_autoptr (HwDistribution) sojourn = NULL;

  if (!hw_tagged_solve (balance, &(HwRequest){ .tolerance = tolerance }, time, &sojourn, NULL, job,
                        error))
    return FALSE;
  *point = hw_distribution_at (sojourn, time);
  return TRUE;
}

static gboolean
share_within (gconstpointer balance, double time, double tolerance, double *share, HwJob *job,
              GError **error)
{
  HwPoint point;

  if (!solve_until (balance, time, tolerance, &point, job, error))
    return FALSE;
  *share = point.cdf;
  return TRUE;
}

static gboolean
bound_share (gconstpointer state, double time, HwDetail effort, HwBounds *bounds, HwJob *job,
             GError **error)
{
  const HwBalance *balance = state;
  const double throughput =
      balance->lattice->rules.model.workload.lambda * (1 - balance->averages.p_loss);
  HwPoint point;

  /* Markov's inequality. */
  *bounds = (HwBounds){ MAX (0, 1 - balance->averages.mean_n / throughput / time), 1 };
  if (effort < HW_DETAIL_DISTRIBUTIONS)
    return TRUE;
  if (!solve_until (balance, time, ROUGH_TOLERANCE, &point, job, error))
    return FALSE;
  *bounds = (HwBounds){ point.cdf - point.cdf_error, point.cdf + point.cdf_error };
  return TRUE;
}

static gboolean
solve_times (HwSolution *solution, const HwRequest *request, HwJob *job, GError **error)
{
  const HwModel *model = &solution->model;
  const HwBalance *balance = solution->state;
  HwAverages *averages = &solution->averages;

  g_autoptr (GError) failure = NULL;

  if (hw_spell_check (balance, &failure))
    {
      memcpy (solution->stay_moments, balance->stay_moments, sizeof solution->stay_moments);
      hw_tagged_solve (balance, request, INFINITY, &solution->sojourn, &solution->waiting, job,
                       &failure);
    }
  if (failure != NULL)
    {
      solution->out_of_reach = g_strdup (failure->message);
      return hw_error_tolerate (&failure, error);
    }
  solution->sojourn_moments = solution->sojourn->moments;
  solution->waiting_moments = solution->waiting->moments;
  if (hw_model_may_send_back (model))
    averages->mean_waiting =
        solution->waiting_moments.mean * model->workload.lambda * (1 - averages->p_loss);
  if (request->is_conditional)
    averages->p_no_wait = solution->waiting->atom * (1 - averages->p_loss);
  return TRUE;
}

HwSolution *
hw_general_solve (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  static const HwSolutionMethods methods = { probability, number_quantile,
                                             new_stay,    share_within,
                                             bound_share, (GDestroyNotify) hw_balance_free,
                                             starting };

  if (hw_model_has_startup (model)
      && model->pool.startup * model->workload.lambda < SHORTEST_STARTUP)
    {
      hw_lattice_too_large (error);
      return NULL;
    }

  HwBalance *balance = hw_balance_new (model, request, job, error);

  if (balance == NULL)
    return NULL;

  g_autoptr (HwSolution) solution = g_new (HwSolution, 1);

  *solution = (HwSolution){ *model,
                            balance->averages,
                            balance->sd_n,
                            .is_conditional = request->is_conditional,
                            .methods = &methods,
                            .state = balance };
  return request->detail == HW_DETAIL_AVERAGES || solve_times (solution, request, job, error)
             ? g_steal_pointer (&solution)
             : NULL;
}
