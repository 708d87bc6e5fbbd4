/* Fills an HwSolution from the parts of the plain engine, as far as the detail asks: the averages
 * of the birth–death process, which is kept; the moments of the stays, the sojourn and the wait;
 * and the distributions of the last two. The functions up to bound_share() are the
 * HwSolutionMethods. */

#include "solve/hw-plain.h"

#include <math.h>

#include "base/hw-error.h"
#include "solve/sojourn/hw-sojourn-bounds.h"
#include "solve/sojourn/hw-sojourn-moments.h"
#include "solve/sojourn/hw-sojourn.h"
#include "solve/stationary/hw-birth-death-first-passage.h"

/* For a bound on P(S ≤ t). Any tolerance gives a true bound; this one is cheap, and settles a
 * promise unless the share is within a point of it. */
#define ROUGH_TOLERANCE 1e-2

static double
probability (gconstpointer steady, int level, int n)
{
  return hw_birth_death_probability (steady, level, n);
}

static int
number_quantile (gconstpointer steady, double share)
{
  return hw_birth_death_quantile (steady, share);
}

static HwDistribution *
new_stay (gconstpointer steady, int level)
{
  return hw_birth_death_first_passage_new (steady, level);
}

/* The wait comes only with the whole of the sojourn. */
static gboolean
solve_until (const HwBirthDeath *steady, HwPromise promise, double tolerance, HwPoint *point,
             HwJob *job, GError **error)
{
  const gboolean on_wait = promise.on == HW_ON_WAIT;
  g_autoptr (HwDistribution) sojourn = NULL, waiting = NULL;

  if (!hw_sojourn_solve_plain (steady,
                               (HwPrecision){ tolerance, on_wait ? INFINITY : promise.time },
                               &sojourn, on_wait ? &waiting : NULL, job, error))
    return FALSE;
  *point = hw_distribution_at (on_wait ? waiting : sojourn, promise.time);
  point->cdf_error = (on_wait ? waiting : sojourn)->error_bound;
  return TRUE;
}

static gboolean
share_within (gconstpointer steady, HwPromise promise, double tolerance, double *share, HwJob *job,
              GError **error)
{
  HwPoint point;

  if (!solve_until (steady, promise, tolerance, &point, job, error))
    return FALSE;
  *share = point.cdf;
  return TRUE;
}

static gboolean
bound_share (gconstpointer steady, HwPromise promise, HwDetail effort, HwBounds *bounds, HwJob *job,
             GError **error)
{
  HwPoint point;

  if (effort < HW_DETAIL_DISTRIBUTIONS)
    {
      *bounds =
          (effort == HW_DETAIL_AVERAGES ? hw_sojourn_bounds_from_rates
                                        : hw_sojourn_bounds_from_moments) (steady, promise.time);

      /* The wait is shorter than the sojourn. */
      bounds->high = promise.on == HW_ON_WAIT ? 1 : bounds->high;
      return TRUE;
    }
  if (!solve_until (steady, promise, ROUGH_TOLERANCE, &point, job, error))
    return FALSE;
  *bounds = (HwBounds){ point.cdf - point.cdf_error, point.cdf + point.cdf_error };
  return TRUE;
}

HwSolution *
hw_plain_solve (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  static const HwSolutionMethods methods = { probability, number_quantile,
                                             new_stay,    share_within,
                                             bound_share, (GDestroyNotify) hw_birth_death_free };
  HwBirthDeath *steady = hw_birth_death_new (model);
  g_autoptr (HwSolution) solution = g_new (HwSolution, 1);
  g_autoptr (GError) failure = NULL;

  *solution =
      (HwSolution){ *model, steady->averages, steady->sd_n, .methods = &methods, .state = steady };
  if (request->detail == HW_DETAIL_AVERAGES)
    return g_steal_pointer (&solution);

  for (int m = 0; m < model->pool.n_levels; m++)
    solution->stay_moments[m] = hw_birth_death_first_passage_moments (steady, m);

  if (request->detail == HW_DETAIL_DISTRIBUTIONS
      && !hw_sojourn_solve_plain (steady, (HwPrecision){ request->tolerance, INFINITY },
                                  &solution->sojourn, &solution->waiting, job, &failure))
    {
      if (!g_error_matches (failure, HW_ERROR, HW_ERROR_TOO_LARGE))
        {
          g_propagate_error (error, g_steal_pointer (&failure));
          return NULL;
        }
      solution->out_of_reach = g_strdup (failure->message);
    }

  const HwSojournMoments delay =
      solution->sojourn != NULL
          ? (HwSojournMoments){ solution->sojourn->moments, solution->waiting->moments }
          : hw_sojourn_moments_plain (steady);

  solution->sojourn_moments = delay.sojourn;
  solution->waiting_moments = delay.waiting;
  return g_steal_pointer (&solution);
}
