/* It stays empty, at its lowest level. Shares of customers and their times mean nothing then, and
 * are NaN. */

#include "solve/hw-empty.h"

#include <glib/gi18n.h>
#include <math.h>

static double
probability (gconstpointer lowest, int level, int n)
{
  return n == 0 && level == GPOINTER_TO_INT (lowest);
}

static int
number_quantile (gconstpointer lowest, double share)
{
  return 0;
}

static HwDistribution *
new_stay (gconstpointer lowest, int level)
{
  return NULL;
}

static gboolean
share_within (gconstpointer lowest, HwPromise promise, double tolerance, double *share, HwJob *job,
              GError **error)
{
  *share = NAN;
  return TRUE;
}

static void
keep_state (gpointer lowest)
{
}

HwSolution *
hw_empty_solve (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  static const HwSolutionMethods methods = { probability, number_quantile, new_stay, share_within,
                                             NULL,        keep_state };
  const int lowest = hw_model_lowest (model);
  HwSolution *solution = g_new (HwSolution, 1);

  *solution = (HwSolution){ *model,
                            { .p_empty = 1, .p_no_wait = NAN },
                            0,
                            { NAN, NAN },
                            { NAN, NAN },
                            .out_of_reach = g_strdup (
                                _ ("With λ = 0 nobody comes, so in the long run the queue is "
                                   "empty. Over Time shows a backlog as it drains.")),
                            .methods = &methods,
                            .state = GINT_TO_POINTER (lowest) };
  solution->averages.time_share[lowest] = solution->averages.requested_share[lowest] = 1;
  solution->averages.mean_servers = solution->averages.mean_paid =
      hw_model_has_shifts (model) ? hw_schedule_lasting_servers (&model->policy.schedule)
                                  : model->pool.servers[lowest];
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      solution->averages.mean_stay[m] = NAN;
      solution->stay_moments[m] = (HwMoments){ NAN, NAN };
    }
  return solution;
}
