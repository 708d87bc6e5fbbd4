/* Solves the twin of hw-plain-fixed.h, with u = l = 1. Since its levels are alike, N, the sojourn
 * and the wait are those of the fixed level; only what is said about levels must be put right.
 * Unlike the general engine, this reaches the sojourn at any load. */

#include "solve/hw-plain-fixed.h"

#include <math.h>

typedef struct
{
  HwSolution *twin;
  int level;
} Fixed;

static double
probability (gconstpointer state, int level, int n)
{
  const Fixed *self = state;

  return level == self->level ? hw_solution_total (self->twin, n) : 0;
}

static int
number_quantile (gconstpointer state, double share)
{
  return hw_solution_number_quantile (((const Fixed *) state)->twin, share);
}

static gboolean
share_within (gconstpointer state, HwPromise promise, double tolerance, double *share, HwJob *job,
              GError **error)
{
  return hw_solution_share_within (((const Fixed *) state)->twin, promise, tolerance, share, job,
                                   error);
}

static gboolean
bound_share (gconstpointer state, HwPromise promise, HwDetail effort, HwBounds *bounds, HwJob *job,
             GError **error)
{
  return hw_solution_bound_share (((const Fixed *) state)->twin, promise, effort, bounds, job,
                                  error);
}

static void
fixed_free (gpointer state)
{
  hw_solution_free (((Fixed *) state)->twin);
  g_free (state);
}

HwSolution *
hw_plain_fixed_solve (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  static const HwSolutionMethods methods = { probability,  number_quantile, NULL,
                                             share_within, bound_share,     fixed_free };
  const int level = model->policy.fixed_level;
  HwModel two_levels =
      hw_model_simple (hw_model_load (model, level), hw_model_load (model, level), 1, 1);

  two_levels.workload.lambda = model->workload.lambda;
  two_levels.pool.capacity = model->pool.capacity;

  HwSolution *twin = hw_plain_solve (&two_levels, request, job, error);

  if (twin == NULL)
    return NULL;

  HwSolution *solution = g_new (HwSolution, 1);

  *solution =
      (HwSolution){ *model,
                    { twin->averages.p_empty, twin->averages.p_loss, twin->averages.mean_n },
                    twin->sd_n,
                    twin->sojourn_moments,
                    twin->waiting_moments,
                    .sojourn = g_steal_pointer (&twin->sojourn),
                    .waiting = g_steal_pointer (&twin->waiting),
                    .out_of_reach = g_steal_pointer (&twin->out_of_reach),
                    .methods = &methods,
                    .state = g_memdup2 (&(Fixed){ twin, level }, sizeof (Fixed)) };
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      solution->averages.time_share[m] = m == level;
      solution->averages.mean_stay[m] = NAN;
      solution->stay_moments[m] = (HwMoments){ NAN, NAN };
    }
  hw_averages_complete (&solution->averages, model);
  return solution;
}
