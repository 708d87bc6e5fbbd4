/* The stationary distribution π comes from GTH on the queue's chain (hw-ctmc-steady.c), and every
 * average is a sum over π or over the flows π(i) · q(i, j).
 *
 * The sojourn and the wait are times to absorption of the tagged customer's chain, by
 * uniformisation: of the whole chain (hw-ctmc-uniformise.c), or of a lumped one
 * (hw-lumped-sojourn.c). A stay at a level can last too many steps for that, so its Laplace
 * transform is inverted. */

#include "solve/direct/hw-direct.h"

#include "base/hw-error.h"
#include "result/hw-laplace-distribution.h"
#include "solve/direct/hw-ctmc-gth.h"
#include "solve/direct/hw-ctmc-steady.h"
#include "solve/direct/hw-ctmc-uniformise.h"
#include "solve/direct/hw-lumped-sojourn.h"

/* Finds a sojourn or a wait, which need be right only up to the time @horizon. */
typedef HwDistribution *(*FollowFunc) (const HwCtmcSteady *steady, HwCtmcTime time, double horizon,
                                       HwJob *job, GError **error);

/* Adds what the moves out of a state of probability @p give to the averages, and to the rates at
 * which stays begin. */
static void
add_flows (const HwRules *rules, HwState from, HwWide p, HwAverages *averages, HwWide *entries)
{
  const double lambda = rules->model.workload.lambda;
  HwTaggedMove moves[HW_MAX_TAGGED_MOVES];
  const int n_moves = hw_rules_tagged_moves (rules, (HwTaggedState){ from }, moves);

  for (const HwTaggedMove *move = moves; move < moves + n_moves; move++)
    {
      const HwState to = move->to.queue;
      const double flow = hw_wide_value (p) * move->rate; /* for each arrival */

      if (move->kind == HW_MOVE_LOSS)
        averages->p_loss += flow;
      if (move->kind == HW_MOVE_ARRIVAL && hw_rules_is_in_service (rules, hw_rules_tag_last (to)))
        averages->p_no_wait += flow;
      if (move->kind == HW_MOVE_ABANDONMENT)
        averages->p_abandon += flow;
      if (move->kind == HW_MOVE_DEPARTURE)
        averages->departure_rate[from.active] += lambda * flow;
      if (to.requested > from.requested || to.servers > from.servers)
        averages->switch_rate += lambda * flow;
      if (to.active != from.active)
        entries[to.active] =
            hw_wide_add (entries[to.active], hw_wide_times (p, lambda * move->rate));
    }
}

static void
find_averages (HwSolution *solution, const HwCtmcSteady *self)
{
  const HwModel *model = &solution->model;
  HwAverages *averages = &solution->averages;
  HwWide shares[HW_MAX_LEVELS], entries[HW_MAX_LEVELS];
  double variance = 0;

  hw_wide_clear (shares, HW_MAX_LEVELS);
  hw_wide_clear (entries, HW_MAX_LEVELS);
  for (int i = 0; i < self->queue->n_states; i++)
    {
      const HwState state = hw_ctmc_state (self->queue, i);
      const double p = hw_wide_value (self->pi[i]);
      const int busy = hw_rules_count_busy (&self->rules, state);

      averages->p_empty += state.n == 0 ? p : 0;
      averages->mean_n += p * state.n;
      averages->mean_busy += p * busy;
      averages->mean_paid = averages->mean_servers += p * state.servers;
      averages->mean_queue += p * (state.n - busy);
      averages->time_starting += state.active < state.requested ? p : 0;
      averages->requested_share[state.requested] += p;
      shares[state.active] = hw_wide_add (shares[state.active], self->pi[i]);
      add_flows (&self->rules, state, self->pi[i], averages, entries);
    }
  for (int i = 0; i < self->queue->n_states; i++)
    variance +=
        hw_wide_value (self->pi[i]) * pow (hw_ctmc_state (self->queue, i).n - averages->mean_n, 2);
  solution->sd_n = sqrt (variance);

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      averages->time_share[m] = MIN (1, hw_wide_value (shares[m]));
      averages->mean_stay[m] =
          entries[m].mantissa > 0 ? hw_wide_ratio (shares[m], entries[m]) : NAN;
    }
  averages->p_loss = model->pool.capacity > 0 ? averages->p_loss : 0;
  averages->p_no_wait = MIN (averages->p_no_wait, 1 - averages->p_loss);

  /* Those who were sent back are in the queue, but their wait is over.  */
  averages->mean_waiting = hw_model_may_send_back (model) ? NAN : averages->mean_queue;
  averages->p_never_served =
      hw_model_may_send_back (model) && hw_model_has_patience (model) ? NAN : averages->p_abandon;
  solution->sojourn_moments = solution->waiting_moments = (HwMoments){ NAN, NAN };
}

static double
sum_states (const HwCtmcSteady *self, int level, int n, gboolean only_starting)
{
  double sum = 0;

  for (int i = hw_ctmc_first_at (self->queue, n), end = hw_ctmc_first_at (self->queue, n + 1);
       i < end; i++)
    if (hw_ctmc_state (self->queue, i).active == level
        && (!only_starting || hw_ctmc_state (self->queue, i).requested > level))
      sum += hw_wide_value (self->pi[i]);
  return sum;
}

static double
probability (gconstpointer steady, int level, int n)
{
  return sum_states (steady, level, n, FALSE);
}

static double
starting (gconstpointer steady, int level, int n)
{
  return sum_states (steady, level, n, TRUE);
}

static double
in_burst (gconstpointer steady, int n)
{
  const HwCtmcSteady *self = steady;
  double sum = 0;

  for (int i = hw_ctmc_first_at (self->queue, n), end = hw_ctmc_first_at (self->queue, n + 1);
       i < end; i++)
    sum += hw_wide_value (self->pi[i]) * hw_ctmc_state (self->queue, i).arrival_phase;
  return sum;
}

/* In units of λ, the flows of all arrivals add up to 1. */
static double
found (gconstpointer steady, int n)
{
  const HwCtmcSteady *self = steady;
  double sum = 0;

  for (int i = hw_ctmc_first_at (self->queue, n), end = hw_ctmc_first_at (self->queue, n + 1);
       i < end; i++)
    sum += hw_wide_value (self->pi[i])
           * (self->queue->states[i].arriving + self->queue->states[i].lost);
  return sum;
}

/* From the nearer end, where the sum keeps its digits. */
static int
number_quantile (gconstpointer steady, double share)
{
  const HwCtmcSteady *self = steady;
  const int last = self->queue->n_states - 1;
  double sum = 0;
  int index = 0;

  for (int i = 0; i <= last && (share > 0.5 ? sum <= 1 - share : sum < share); i++)
    {
      index = share > 0.5 ? last - i : i;
      sum += hw_wide_value (self->pi[index]);
    }
  return hw_ctmc_state (self->queue, index).n;
}

typedef struct
{
  HwLaplaceDistribution parent;
  HwCtmc *chain;
} Stay;

static void
transform_stay (const void *stay, const HwComplexBatch *s, double complex *values, double *least)
{
  for (int i = 0; i < HW_EULER_BATCH; i++)
    values[i] =
        hw_ctmc_transform (((const Stay *) stay)->chain, s->re[i] + I * s->im[i], &least[i]);
}

static void
clear_stay (HwDistribution *stay)
{
  hw_ctmc_free (((Stay *) stay)->chain);
}

static HwDistribution *
solve_stay (const HwCtmcSteady *self, int level, HwJob *job, GError **error)
{
  const double lambda = self->rules.model.workload.lambda;
  g_autoptr (HwCtmc) chain = hw_ctmc_new_absorbing (
      &self->rules, (HwCtmcTime){ HW_TIMING_STAY, level }, self->queue, self->pi, error);
  HwMoments moments;
  double density_at_zero = 0, fastest = 1;

  if (chain == NULL || !hw_ctmc_moments (chain, &moments, job, error))
    return NULL;
  for (int i = 0; i < chain->n_states; i++)
    {
      density_at_zero += hw_wide_value (chain->states[i].initial) * chain->states[i].exit;
      fastest = MAX (fastest, chain->states[i].exit);
    }
  for (guint e = 0; e < chain->rates->len; e++)
    fastest = MAX (fastest, hw_ctmc_rate (chain, e).rate);

  const HwDistribution head = { .evaluate = hw_laplace_distribution_evaluate,
                                .moments = { moments.mean / lambda, moments.sd / lambda },
                                .shortest = 1 / (lambda * (1 + fastest)),
                                .clear = clear_stay };
  Stay *stay = g_new (Stay, 1);

  *stay = (Stay){ { head, transform_stay, lambda, density_at_zero }, g_steal_pointer (&chain) };
  return &stay->parent.parent;
}

/* Its chain is a part of the queue's, so it is not too large. */
static HwDistribution *
new_stay (gconstpointer steady, int level)
{
  return solve_stay (steady, level, NULL, NULL);
}

/* The FollowFunc of the whole chain. */
static HwDistribution *
follow_customer (const HwCtmcSteady *self, HwCtmcTime time, double horizon, HwJob *job,
                 GError **error)
{
  g_autoptr (HwCtmc) chain =
      hw_ctmc_new_absorbing (&self->rules, time, self->queue, self->pi, error);

  return chain != NULL ? hw_ctmc_uniformise (chain, self->rules.model.workload.lambda,
                                             HW_TAIL_SHARE * time.request->tolerance, job, error)
                       : NULL;
}

static gboolean
find_share (FollowFunc follow, const HwCtmcSteady *self, HwPromise promise, double tolerance,
            double *share, HwJob *job, GError **error)
{
  const HwCtmcTime time = { promise.on == HW_ON_WAIT ? HW_TIMING_WAITING : HW_TIMING_SOJOURN,
                            .request = &(HwRequest){ .tolerance = tolerance } };
  g_autoptr (HwDistribution) delay = follow (self, time, promise.time, job, error);

  if (delay != NULL)
    *share = hw_distribution_share_of_all (delay, promise.time).value;
  return delay != NULL;
}

static gboolean
share_within (gconstpointer steady, HwPromise promise, double tolerance, double *share, HwJob *job,
              GError **error)
{
  return find_share (follow_customer, steady, promise, tolerance, share, job, error);
}

static gboolean
lumped_share_within (gconstpointer steady, HwPromise promise, double tolerance, double *share,
                     HwJob *job, GError **error)
{
  return find_share (hw_lumped_sojourn_solve, steady, promise, tolerance, share, job, error);
}

/* The sojourn, the wait and the stays, which are found side by side. */
typedef struct
{
  const HwCtmcSteady *steady;
  FollowFunc follow;
  const HwRequest *request;
  HwSolution *solution;
  HwDistribution *found[2];
} Times;

static gboolean
find_stays (HwSolution *solution, const HwCtmcSteady *self, HwJob *job, GError **error)
{
  for (int m = 0; m < solution->model.pool.n_levels; m++)
    {
      g_autoptr (HwDistribution) stay = NULL;

      if (!isnan (solution->averages.mean_stay[m])
          && (stay = solve_stay (self, m, job, error)) == NULL)
        return FALSE;
      solution->stay_moments[m] = stay != NULL ? stay->moments : (HwMoments){ NAN, NAN };
    }
  return TRUE;
}

/* The wait takes less than the sojourn, so the stays go with it. */
static gboolean
find_time (gsize index, gpointer data, HwJob *part, GError **error)
{
  Times *times = data;
  const HwCtmcTime time = { index == 0 ? HW_TIMING_SOJOURN : HW_TIMING_WAITING,
                            .request = times->request };

  if (index > 0 && !find_stays (times->solution, times->steady, part, error))
    return FALSE;
  times->found[index] = times->follow (times->steady, time, INFINITY, part, error);
  return times->found[index] != NULL;
}

static gboolean
find_times (HwSolution *solution, const HwCtmcSteady *self, FollowFunc follow,
            const HwRequest *request, HwJob *job, GError **error)
{
  Times times = { self, follow, request, solution };
  HwJob part = hw_job_part (job);
  const gboolean has_both = hw_job_for_each (&part, 2, find_time, &times, error);
  g_autoptr (HwDistribution) sojourn = times.found[0], waiting = times.found[1];

  if (has_both)
    hw_solution_take_times (solution, g_steal_pointer (&sojourn), g_steal_pointer (&waiting));
  return has_both;
}

#define METHODS(share)                                                                             \
  {                                                                                                \
    .probability = probability, .starting = starting, .in_burst = in_burst, .found = found,        \
    .number_quantile = number_quantile, .new_stay = new_stay, .share_within = (share),             \
    .free_state = (GDestroyNotify) hw_ctmc_steady_free                                             \
  }

static HwSolution *
solve (const HwModel *model, const HwRequest *request, const HwSolutionMethods *methods,
       FollowFunc follow, HwJob *job, GError **error)
{
  HwCtmcSteady *self = hw_ctmc_steady_new (model, request, job, error);

  if (self == NULL)
    return NULL;

  g_autoptr (HwSolution) solution = g_new (HwSolution, 1);
  g_autoptr (GError) failure = NULL;

  *solution = (HwSolution){ *model, .is_conditional = request->is_conditional, .methods = methods,
                            .state = self };
  find_averages (solution, self);
  if (request->detail > HW_DETAIL_AVERAGES
      && !find_times (solution, self, follow, request, job, &failure))
    solution->out_of_reach = g_strdup (failure->message);
  return hw_error_tolerate (&failure, error) ? g_steal_pointer (&solution) : NULL;
}

HwSolution *
hw_direct_solve (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  static const HwSolutionMethods methods = METHODS (share_within);

  return solve (model, request, &methods, follow_customer, job, error);
}

HwSolution *
hw_direct_solve_lumped (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  static const HwSolutionMethods methods = METHODS (lumped_share_within);

  return solve (model, request, &methods, hw_lumped_sojourn_solve, job, error);
}
