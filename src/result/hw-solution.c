#include "result/hw-solution.h"

#include <math.h>

/* In arrivals. It leaves room below the greatest double for a far quantile, in any unit of time. */
#define LONGEST_STAY 1e280

void
hw_solution_free (HwSolution *solution)
{
  solution->methods->free_state (solution->state);
  hw_distribution_free (solution->sojourn);
  hw_distribution_free (solution->waiting);
  g_free (solution->out_of_reach);
  g_free (solution->replicas);
  g_clear_pointer (&solution->stationary, hw_solution_free);
  g_free (solution);
}

void
hw_solution_take_times (HwSolution *solution, HwDistribution *sojourn, HwDistribution *waiting)
{
  HwAverages *averages = &solution->averages;
  const double admitted = 1 - averages->p_loss;

  solution->sojourn = sojourn;
  solution->waiting = waiting;
  solution->sojourn_moments = sojourn->moments;
  solution->waiting_moments = waiting->moments;

  /* Little's law. The mean queue will not do, since it counts those who were sent back. */
  if (hw_model_may_send_back (&solution->model) && !hw_model_has_patience (&solution->model))
    averages->mean_waiting = waiting->moments.mean * solution->model.workload.lambda * admitted;
  averages->p_never_served = admitted * waiting->censored;
  if (solution->is_conditional)
    averages->p_no_wait = waiting->atom * (admitted - averages->p_never_served);
}

double
hw_solution_probability (const HwSolution *solution, int level, int n)
{
  solution = hw_solution_stationary (solution);
  return solution->methods->probability (solution->state, level, n);
}

double
hw_solution_total (const HwSolution *solution, int n)
{
  double total = 0;

  for (int m = 0; m < solution->model.pool.n_levels; m++)
    total += hw_solution_probability (solution, m, n);
  return total;
}

HwReading
hw_solution_read_total (const HwSolution *solution, int n)
{
  solution = hw_solution_stationary (solution);

  const gboolean estimated = hw_solution_is_estimate (solution);

  return (HwReading){ hw_solution_total (solution, n),
                      estimated ? solution->methods->total_error (solution->state, n) : HW_TINY, 1,
                      estimated };
}

double
hw_solution_starting (const HwSolution *solution, int level, int n)
{
  solution = hw_solution_stationary (solution);
  return solution->methods->starting != NULL
             ? solution->methods->starting (solution->state, level, n)
             : 0;
}

double
hw_solution_in_burst (const HwSolution *solution, int n)
{
  solution = hw_solution_stationary (solution);
  return hw_model_has_bursts (&solution->model) ? solution->methods->in_burst (solution->state, n)
                                                : 0;
}

double
hw_solution_found (const HwSolution *solution, int n)
{
  solution = hw_solution_stationary (solution);
  return hw_model_is_poisson (&solution->model) ? hw_solution_total (solution, n)
                                                : solution->methods->found (solution->state, n);
}

int
hw_solution_number_quantile (const HwSolution *solution, double share)
{
  solution = hw_solution_stationary (solution);
  return solution->methods->number_quantile (solution->state, share);
}

gboolean
hw_solution_has_exact_stays (const HwSolution *solution)
{
  return solution->stationary != NULL ? solution->stationary->stay_moments[0].sd > 0
                                      : !hw_solution_is_estimate (solution);
}

HwDistribution *
hw_solution_new_stay (const HwSolution *solution, int level)
{
  if (hw_solution_has_exact_stays (solution))
    solution = hw_solution_stationary (solution);
  return solution->model.policy.is_fixed ? NULL
                                         : solution->methods->new_stay (solution->state, level);
}

gboolean
hw_solution_can_draw_stay (const HwSolution *solution, int level)
{
  return solution->averages.mean_stay[level] * solution->model.workload.lambda < LONGEST_STAY;
}

HwReading
hw_solution_read_share (const HwSolution *solution, HwPromise promise)
{
  const HwDistribution *delay = hw_solution_delay (solution, promise.on);

  return delay != NULL ? hw_distribution_share_of_all (delay, promise.time)
                       : (HwReading){ NAN, 0, 1, hw_solution_is_estimate (solution) };
}

static double
share_without_wait (const HwSolution *solution)
{
  return MIN (1, solution->averages.p_no_wait / (1 - solution->averages.p_loss));
}

gboolean
hw_solution_share_within (const HwSolution *solution, HwPromise promise, double tolerance,
                          double *share, HwJob *job, GError **error)
{
  if (hw_solution_is_estimate (solution))
    *share = hw_solution_read_share (solution, promise).value;
  else if (promise.time == 0)
    *share = promise.on == HW_ON_WAIT ? share_without_wait (solution) : 0;
  else
    return solution->methods->share_within (solution->state, promise, tolerance, share, job, error);
  return TRUE;
}

/* Who gives up has not finished; and whoever is served at once is in time for any wait. */
gboolean
hw_solution_bound_share (const HwSolution *solution, HwPromise promise, HwDetail effort,
                         HwBounds *bounds, HwJob *job, GError **error)
{
  const HwAverages *averages = &solution->averages;
  const double missing = promise.on == HW_ON_WAIT ? averages->p_never_served : averages->p_abandon;

  *bounds = (HwBounds){ 0, 1 };
  if (hw_solution_is_estimate (solution))
    return TRUE;
  if (promise.time > 0 && solution->methods->bound_share != NULL
      && !solution->methods->bound_share (solution->state, promise, effort, bounds, job, error))
    return FALSE;
  if (promise.on == HW_ON_WAIT)
    bounds->low = MAX (bounds->low, share_without_wait (solution));
  bounds->high = fmin (bounds->high, 1 - missing / (1 - averages->p_loss));
  return TRUE;
}

/* An error of 10⁻⁷ of the nearer tail moves the quantile by about that share of a mean. */
double
hw_tolerance_for_quantile (double share)
{
  return CLAMP (1e-7 * MIN (share, 1 - share), 1e-24, HW_TOLERANCE);
}
