/* The stationary distribution π comes from GTH on the queue's chain (hw-ctmc-gth.c), and every
 * average is a sum over π or over the flows π(i) · q(i, j). An unlimited queue is truncated.
 *
 * The sojourn and the wait are times to absorption of the tagged customer's chain, by
 * uniformisation (hw-ctmc-uniformise.c). A stay at a level can last too many steps for that, so its
 * Laplace transform is inverted. */

#include "solve/direct/hw-direct.h"

#include "base/hw-error.h"
#include "result/hw-laplace-distribution.h"
#include "solve/direct/hw-ctmc-gth.h"
#include "solve/direct/hw-ctmc-uniformise.h"

/* What may be left out of a tail, as a share of the tolerance. Moments weigh it by the square of
 * its distance, which can be a hundred means. */
#define TAIL_SHARE 1e-4

/* The first room above the thresholds that is tried, and its growth. Neither affects the result;
 * the tries that fail cost about twice the last one. */
#define FIRST_MARGIN 16
#define MARGIN_GROWTH 1.5

typedef struct
{
  HwRules rules; /* with the truncation as a capacity */
  HwCtmc *queue;
  HwWide *pi;
} Steady;

static void
steady_free (Steady *self)
{
  g_clear_pointer (&self->queue, hw_ctmc_free);
  g_free (self->pi);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Steady, steady_free)

static HwState
state_at (const Steady *self, int index)
{
  return self->queue->states[index].state.queue;
}

static Steady *
solve_finite (const HwModel *model, HwJob *job, GError **error)
{
  g_autoptr (Steady) self = g_new0 (Steady, 1);

  self->rules = hw_rules (model);
  self->queue = hw_ctmc_new_queue (&self->rules, error);
  self->pi = self->queue != NULL ? hw_ctmc_stationary (self->queue, job, error) : NULL;
  return self->pi != NULL ? g_steal_pointer (&self) : NULL;
}

/* The greatest P(N = capacity | N ≥ @start, active level). It is by level, since a stay at a level
 * needs its own tail, however rare that level is. */
static double
share_at_capacity (const Steady *self, int start)
{
  double most = 0;

  for (int m = 0; m < self->rules.model.pool.n_levels; m++)
    {
      HwWide tail = HW_WIDE_ZERO, last = HW_WIDE_ZERO;

      for (int i = 0; i < self->queue->n_states; i++)
        if (state_at (self, i).active == m && state_at (self, i).n >= start)
          {
            tail = hw_wide_add (tail, self->pi[i]);
            if (state_at (self, i).n == self->rules.model.pool.capacity)
              last = hw_wide_add (last, self->pi[i]);
          }
      most = MAX (most, last.mantissa > 0 ? hw_wide_ratio (last, tail) : 0);
    }
  return most;
}

/* A geometric tail that has fallen so far within the margin holds, beyond it, less than the margin
 * times its last term. */
static Steady *
solve_truncated (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  const int start = MAX (hw_model_ceiling (model, hw_model_highest (model)),
                         request->is_conditional ? request->found + 1 : 0);
  HwModel finite = *model;

  for (int margin = FIRST_MARGIN;; margin = (int) (margin * MARGIN_GROWTH))
    {
      finite.pool.capacity = start + margin;

      g_autoptr (Steady) self = solve_finite (&finite, job, error);

      if (self == NULL
          || margin * share_at_capacity (self, start) <= TAIL_SHARE * request->tolerance)
        return g_steal_pointer (&self);
    }
}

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
      if (move->kind == HW_MOVE_DEPARTURE)
        averages->departure_rate[from.active] += lambda * flow;
      if (to.requested > from.requested)
        averages->switch_rate += lambda * flow;
      if (to.active != from.active)
        entries[to.active] =
            hw_wide_add (entries[to.active], hw_wide_times (p, lambda * move->rate));
    }
}

static void
find_averages (HwSolution *solution, const Steady *self)
{
  const HwModel *model = &solution->model;
  HwAverages *averages = &solution->averages;
  HwWide shares[HW_MAX_LEVELS], entries[HW_MAX_LEVELS];
  double variance = 0;

  hw_wide_clear (shares, HW_MAX_LEVELS);
  hw_wide_clear (entries, HW_MAX_LEVELS);
  for (int i = 0; i < self->queue->n_states; i++)
    {
      const HwState state = state_at (self, i);
      const double p = hw_wide_value (self->pi[i]);
      const int busy = hw_rules_count_busy (&self->rules, state);

      averages->p_empty += state.n == 0 ? p : 0;
      averages->mean_n += p * state.n;
      averages->mean_busy += p * busy;
      averages->mean_queue += p * (state.n - busy);
      averages->time_starting += state.active < state.requested ? p : 0;
      averages->requested_share[state.requested] += p;
      shares[state.active] = hw_wide_add (shares[state.active], self->pi[i]);
      add_flows (&self->rules, state, self->pi[i], averages, entries);
    }
  for (int i = 0; i < self->queue->n_states; i++)
    variance += hw_wide_value (self->pi[i]) * pow (state_at (self, i).n - averages->mean_n, 2);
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
}

static double
sum_states (const Steady *self, int level, int n, gboolean only_starting)
{
  double sum = 0;

  for (int i = 0; i < self->queue->n_states && state_at (self, i).n <= n; i++)
    if (state_at (self, i).n == n && state_at (self, i).active == level
        && (!only_starting || state_at (self, i).requested > level))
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

/* From the nearer end, where the sum keeps its digits. */
static int
number_quantile (gconstpointer steady, double share)
{
  const Steady *self = steady;
  const int last = self->queue->n_states - 1;
  double sum = 0;
  int index = 0;

  for (int i = 0; i <= last && (share > 0.5 ? sum <= 1 - share : sum < share); i++)
    {
      index = share > 0.5 ? last - i : i;
      sum += hw_wide_value (self->pi[index]);
    }
  return state_at (self, index).n;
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
solve_stay (const Steady *self, int level, HwJob *job, GError **error)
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

/* The sojourn or the wait, of the share @completed of admitted customers who see its end. */
static HwDistribution *
follow_customer (const Steady *self, HwTiming timing, const HwRequest *request, double *completed,
                 HwJob *job, GError **error)
{
  g_autoptr (HwCtmc) chain = hw_ctmc_new_absorbing (
      &self->rules, (HwCtmcTime){ timing, .request = request }, self->queue, self->pi, error);

  return chain != NULL ? hw_ctmc_uniformise (chain, self->rules.model.workload.lambda,
                                             TAIL_SHARE * request->tolerance, completed, job, error)
                       : NULL;
}

static gboolean
share_within (gconstpointer steady, double time, double tolerance, double *share, HwJob *job,
              GError **error)
{
  double completed;
  g_autoptr (HwDistribution) sojourn = follow_customer (
      steady, HW_TIMING_SOJOURN, &(HwRequest){ .tolerance = tolerance }, &completed, job, error);

  if (sojourn == NULL)
    return FALSE;
  *share = completed * hw_distribution_at (sojourn, time).cdf;
  return TRUE;
}

/* No bound holds for every set of moves, so the caller must ask for the share itself. */
static gboolean
bound_share (gconstpointer steady, double time, HwDetail effort, HwBounds *bounds, HwJob *job,
             GError **error)
{
  *bounds = (HwBounds){ 0, 1 };
  return TRUE;
}

static gboolean
find_times (HwSolution *solution, const Steady *self, const HwRequest *request, HwJob *job,
            GError **error)
{
  const HwModel *model = &solution->model;
  const HwAverages *averages = &solution->averages;
  double completed;

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      g_autoptr (HwDistribution) stay = NULL;

      if (!isnan (averages->mean_stay[m]) && (stay = solve_stay (self, m, job, error)) == NULL)
        return FALSE;
      solution->stay_moments[m] = stay != NULL ? stay->moments : (HwMoments){ NAN, NAN };
    }

  g_autoptr (HwDistribution) sojourn =
      follow_customer (self, HW_TIMING_SOJOURN, request, &completed, job, error);

  if (sojourn == NULL)
    return FALSE;
  HwDistribution *waiting =
      follow_customer (self, HW_TIMING_WAITING, request, &completed, job, error);

  if (waiting != NULL)
    hw_solution_take_times (solution, g_steal_pointer (&sojourn), waiting);
  return waiting != NULL;
}

HwSolution *
hw_direct_solve (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  static const HwSolutionMethods methods = { .probability = probability,
                                             .starting = starting,
                                             .number_quantile = number_quantile,
                                             .new_stay = new_stay,
                                             .share_within = share_within,
                                             .bound_share = bound_share,
                                             .free_state = (GDestroyNotify) steady_free };
  Steady *self = model->pool.capacity > 0 ? solve_finite (model, job, error)
                                          : solve_truncated (model, request, job, error);

  if (self == NULL)
    return NULL;

  g_autoptr (HwSolution) solution = g_new (HwSolution, 1);
  g_autoptr (GError) failure = NULL;

  *solution = (HwSolution){ *model, .is_conditional = request->is_conditional, .methods = &methods,
                            .state = self };
  find_averages (solution, self);
  if (request->detail > HW_DETAIL_AVERAGES && !find_times (solution, self, request, job, &failure))
    solution->out_of_reach = g_strdup (failure->message);
  return hw_error_tolerate (&failure, error) ? g_steal_pointer (&solution) : NULL;
}
