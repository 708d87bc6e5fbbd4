/* Fills an HwSolution from the parts of the general engine. The averages come from the stationary
 * distribution, which is kept. All times need it state by state, and truncate it as far out as
 * their tolerance asks: the stays are first passages, and the sojourn and the wait those of a
 * tagged customer. The functions up to bound_share() are the HwSolutionMethods. */

#include "solve/hw-general.h"

#include <math.h>

#include "base/hw-error.h"
#include "solve/sojourn/hw-sojourn.h"
#include "solve/stationary/hw-first-passage.h"

/* For a bound on P(S ≤ t). Any tolerance gives a true bound; this one is cheap, and the error that
 * it leaves is mostly far smaller, which settles most of a search's promises. */
#define ROUGH_TOLERANCE 1e-1

#define SHORTEST_STARTUP 1e-30 /* arrivals; the rates of a shorter one could overflow */

typedef struct
{
  HwStationary *stationary;
  double tolerance; /* that it was asked for with */
} State;

static void
state_free (gpointer state)
{
  hw_stationary_free (((State *) state)->stationary);
  g_free (state);
}

static const HwStationary *
stationary_of (gconstpointer state)
{
  return ((const State *) state)->stationary;
}

static double
probability (gconstpointer state, int level, int n)
{
  return hw_stationary_probability (stationary_of (state), level, n, FALSE);
}

static double
starting (gconstpointer state, int level, int n)
{
  return hw_stationary_probability (stationary_of (state), level, n, TRUE);
}

static int
number_quantile (gconstpointer state, double share)
{
  return hw_stationary_quantile (stationary_of (state), share);
}

static HwDistribution *
new_stay (gconstpointer state, int level)
{
  const HwRequest request = { .tolerance = ((const State *) state)->tolerance };
  g_autoptr (HwTruncation) truncation =
      hw_stationary_truncate (stationary_of (state), &request, NULL, NULL);

  return truncation != NULL ? hw_first_passage_new (truncation, level) : NULL;
}

static gboolean
solve_until (gconstpointer state, HwPromise promise, double tolerance, HwPoint *point, HwJob *job,
             GError **error)
{
  const HwRequest request = { .tolerance = tolerance };
  g_autoptr (HwTruncation) truncation =
      hw_stationary_truncate (stationary_of (state), &request, job, error);
  g_autoptr (HwDistribution) sojourn = NULL, waiting = NULL;
  const gboolean on_wait = promise.on == HW_ON_WAIT;

  if (truncation == NULL
      || !hw_sojourn_solve_general (truncation, &request, promise.time, &sojourn,
                                    on_wait ? &waiting : NULL, job, error))
    return FALSE;
  *point = hw_distribution_at (on_wait ? waiting : sojourn, promise.time);
  return TRUE;
}

static gboolean
share_within (gconstpointer state, HwPromise promise, double tolerance, double *share, HwJob *job,
              GError **error)
{
  HwPoint point;

  if (!solve_until (state, promise, tolerance, &point, job, error))
    return FALSE;
  *share = point.cdf;
  return TRUE;
}

static gboolean
bound_share (gconstpointer state, HwPromise promise, HwDetail effort, HwBounds *bounds, HwJob *job,
             GError **error)
{
  const HwStationary *stationary = stationary_of (state);
  const double throughput = stationary->model.workload.lambda * (1 - stationary->averages.p_loss);
  const double delayed =
      promise.on == HW_ON_WAIT ? stationary->averages.mean_queue : stationary->averages.mean_n;
  HwPoint point;

  /* Markov's inequality. */
  *bounds = (HwBounds){ MAX (0, 1 - delayed / throughput / promise.time), 1 };
  if (effort < HW_DETAIL_DISTRIBUTIONS)
    return TRUE;
  if (!solve_until (state, promise, ROUGH_TOLERANCE, &point, job, error))
    return FALSE;
  *bounds = (HwBounds){ point.cdf - point.cdf_error, point.cdf + point.cdf_error };
  return TRUE;
}

static gboolean
solve_times (HwSolution *solution, const HwRequest *request, HwJob *job, GError **error)
{

  HwMoments stays[HW_MAX_LEVELS] = { { 0 } };
  g_autoptr (GError) failure = NULL;
  g_autoptr (HwTruncation) truncation =
      hw_stationary_truncate (stationary_of (solution->state), request, job, &failure);

  if (truncation != NULL && hw_first_passage_moments (truncation, stays, job, &failure))
    {
      memcpy (solution->stay_moments, stays, sizeof solution->stay_moments);
      hw_sojourn_solve_general (truncation, request, INFINITY, &solution->sojourn,
                                &solution->waiting, job, &failure);
    }
  if (solution->sojourn == NULL)
    {
      g_assert (failure != NULL);
      solution->out_of_reach = g_strdup (failure->message);
      return hw_error_tolerate (&failure, error);
    }
  hw_solution_take_times (solution, solution->sojourn, solution->waiting);
  return TRUE;
}

HwSolution *
hw_general_solve (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  static const HwSolutionMethods methods = { probability, number_quantile, new_stay, share_within,
                                             bound_share, state_free,      starting };

  if (hw_model_has_startup (model)
      && model->pool.startup * model->workload.lambda < SHORTEST_STARTUP)
    {
      hw_fail_too_large (error);
      return NULL;
    }

  HwStationary *stationary = hw_stationary_new (model, job, error);

  if (stationary == NULL)
    return NULL;

  g_autoptr (HwSolution) solution = g_new (HwSolution, 1);
  State *state = g_new (State, 1);

  *state = (State){ stationary, request->tolerance };
  *solution = (HwSolution){ *model,
                            stationary->averages,
                            stationary->sd_n,
                            .is_conditional = request->is_conditional,
                            .methods = &methods,
                            .state = state };
  return request->detail == HW_DETAIL_AVERAGES || solve_times (solution, request, job, error)
             ? g_steal_pointer (&solution)
             : NULL;
}
