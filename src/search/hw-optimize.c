#include "search/hw-optimize.h"

#include <math.h>

#include "engine/hw-solve.h"
#include "search/hw-local-search.h"
#include "search/hw-policy-map.h"

/* Costs this close count as equal, and the lower thresholds win. */
#define TIE 1e-13
/* No policy is tried for a gain below the solver's own accuracy. */
#define SHARE_TIE 1e-10

typedef struct
{
  gsize index;
  double key; /* candidates are tried by rising key */
} Candidate;

typedef struct
{
  const HwSearch *search;
  GArray *candidates;
  GMutex lock;
  gsize best; /* a position in the candidates, or G_MAXSIZE */
  double best_share;
} Hunt;

static Candidate *
candidate_at (const Hunt *hunt, gsize position)
{
  return &g_array_index (hunt->candidates, Candidate, position);
}

static HwModel
policy_at (const Hunt *hunt, gsize position)
{
  return hw_policy_at (&hunt->search->model, candidate_at (hunt, position)->index);
}

static int
compare_candidates (gconstpointer a, gconstpointer b)
{
  const Candidate *first = a, *second = b;

  return (first->key > second->key) - (first->key < second->key);
}

static gboolean
try_for_promise (gsize position, gpointer data, HwJob *job, GError **error)
{
  Hunt *hunt = data;
  const HwModel policy = policy_at (hunt, position);
  gboolean kept;

  if (!hw_promise_check (&policy, hunt->search->promise, &kept, job, error))
    return FALSE;

  g_mutex_lock (&hunt->lock);
  if (kept)
    hunt->best = MIN (hunt->best, position);
  g_mutex_unlock (&hunt->lock);
  return !kept;
}

static gboolean
bound_share (gsize position, gpointer data, HwJob *job, GError **error)
{
  const Hunt *hunt = data;
  const HwModel policy = policy_at (hunt, position);

  candidate_at (hunt, position)->key = -hw_promise_best_case (&policy, hunt->search->promise.time);
  return TRUE;
}

static gboolean
try_for_share (gsize position, gpointer data, HwJob *job, GError **error)
{
  Hunt *hunt = data;
  const HwModel policy = policy_at (hunt, position);
  double share;

  g_mutex_lock (&hunt->lock);
  const gboolean hopeless = -candidate_at (hunt, position)->key < hunt->best_share + SHARE_TIE;
  g_mutex_unlock (&hunt->lock);

  if (hopeless || !hw_promise_share (&policy, hunt->search->promise.time, &share, job, error))
    return FALSE;

  g_mutex_lock (&hunt->lock);
  if (share > hunt->best_share || (share == hunt->best_share && position < hunt->best))
    {
      hunt->best_share = share;
      hunt->best = position;
    }
  g_mutex_unlock (&hunt->lock);
  return TRUE;
}

static gsize
cheapest (const Hunt *hunt)
{
  gsize best = 0;

  for (gsize i = 1; i < hunt->candidates->len; i++)
    if (candidate_at (hunt, i)->key < candidate_at (hunt, best)->key * (1 - TIE))
      best = i;
  return best;
}

/* Sojourn time is not known to be monotone in u or l, so policies are checked in order of cost.
 * If all fail, branch and bound finds the one that serves the greatest share in time. */
static gboolean
hunt_with_promise (Hunt *hunt, gboolean *kept, HwJob *job, GError **error)
{
  const gsize count = hunt->candidates->len;

  g_array_sort (hunt->candidates, compare_candidates);
  if (!hw_job_for_each (job, count, try_for_promise, hunt, error))
    return FALSE;

  *kept = hunt->best != G_MAXSIZE;
  if (*kept)
    return TRUE;

  if (!hw_job_for_each (job, count, bound_share, hunt, error))
    return FALSE;
  g_array_sort (hunt->candidates, compare_candidates);
  return hw_job_for_each (job, count, try_for_share, hunt, error);
}

static gboolean
search_all (const HwSearch *search, HwOptimum *optimum, HwJob *job, GError **error)
{
  g_autofree HwPolicyMap *costs = hw_policy_map_measure (
      &search->model, &search->costs, HW_MEASURE_COST_TOTAL, search->max_upper, job, error);

  if (costs == NULL)
    return FALSE;

  g_autoptr (GArray) candidates =
      g_array_sized_new (FALSE, FALSE, sizeof (Candidate), (guint) costs->n_policies);
  Hunt hunt = { .search = search, .candidates = candidates, .best = G_MAXSIZE, .best_share = -1 };
  gsize count = 0;
  gboolean done = TRUE;

  g_array_set_size (candidates, (guint) costs->n_policies);
  for (int upper = 1; upper <= costs->max_upper; upper++)
    for (gsize index = hw_policy_index (upper, search->single_threshold ? upper + 1 : 1),
               end = hw_policy_index (upper + 1, 1);
         index < end; index++)
      *candidate_at (&hunt, count++) = (Candidate){ index, costs->values[index] };
  g_array_set_size (candidates, (guint) count);

  g_mutex_init (&hunt.lock);
  if (search->promise.share > 0)
    done = hunt_with_promise (&hunt, &optimum->keeps_promise, job, error);
  else
    hunt.best = cheapest (&hunt);
  g_mutex_clear (&hunt.lock);

  if (done)
    optimum->model = policy_at (&hunt, hunt.best);
  return done;
}

gboolean
hw_optimize (const HwSearch *search, HwOptimum *optimum, HwJob *job, GError **error)
{
  const HwPromise promise = search->promise;

  *optimum = (HwOptimum){ .keeps_promise = TRUE, .local = search->model.n_levels > 2 };
  if (!hw_solve_can_search (&search->model, error))
    return FALSE;
  if (optimum->local ? !hw_local_search (search, &optimum->model, job, error)
                     : !search_all (search, optimum, job, error))
    return FALSE;

  const HwModel *best = &optimum->model;
  const int upper = best->upper[hw_model_top (best) - 1];

  optimum->on_edge =
      upper >= search->max_upper && upper < HW_MAX_UPPER && upper + 1 != best->capacity;
  if (promise.share == 0)
    return TRUE;
  if (!hw_promise_share (best, promise.time, &optimum->share, job, error))
    return FALSE;
  if (optimum->local)
    optimum->keeps_promise = optimum->share >= promise.share;
  return TRUE;
}
