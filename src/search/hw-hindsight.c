#include "search/hw-hindsight.h"

#include <math.h>

#include "base/hw-error.h"
#include "model/hw-policy.h"
#include "search/hw-local-search.h"
#include "search/hw-policy-set.h"

#define TIE 1e-12
#define FEWEST_TIMED 4
#define MOVES_PER_STRIDE 2 /* a guess, for the time that is left */

typedef struct
{
  HwModel model;
  double shortfall; /* from the promise and the limit on losses */
  double cost;      /* infinite if it is out of reach */
  double most_n;
} Candidate;

typedef struct
{
  const HwSearch *search;
  HwReplayRequest request;
  GArray *round; /* of Candidate */
  Candidate best;

  /* For the forecast. */
  HwJob *job;
  gint64 began;
  int n_done;     /* atomic */
  double n_later; /* replays that are expected after this round */
  int n_before;   /* that were done before it */
} Hunt;

/* An estimate must keep a limit with its whole interval. */
static gboolean
try_candidate (gsize index, gpointer data, HwJob *part, GError **error)
{
  const Hunt *hunt = data;
  Candidate *candidate = &g_array_index (hunt->round, Candidate, index);
  HwReplayRequest request = hunt->request;
  g_autoptr (GError) failure = NULL;

  request.model = candidate->model;

  g_autofree HwReplay *replay = hw_replay (&request, FALSE, part, &failure);

  if (!hw_error_tolerate (&failure, error))
    return FALSE;
  if (replay == NULL)
    return TRUE;

  const HwReading in_time = replay->values[HW_REPLAYED_IN_TIME], lost = replay->unserved,
                  most = replay->values[HW_REPLAYED_MOST_N];

  candidate->shortfall =
      MAX (0, hunt->search->promise.share - MAX (0, in_time.value - in_time.error))
      + MAX (0, MIN (1, lost.value + lost.error) - hunt->search->max_loss);
  candidate->cost = replay->values[HW_REPLAYED_COST].value;
  candidate->most_n = most.estimated ? INFINITY : most.value;
  return TRUE;
}

static void
propose (Hunt *hunt, HwModel model)
{
  g_array_append_vals (hunt->round, &(Candidate){ model, INFINITY, INFINITY, INFINITY }, 1);
}

static gboolean
is_better (const Candidate *a, const Candidate *b)
{
  return a->shortfall < b->shortfall
         || (a->shortfall == b->shortfall && a->cost < b->cost * (1 - TIE));
}

/* The first few replays say too little of the pace. */
static gboolean
try_and_forecast (gsize index, gpointer data, HwJob *part, GError **error)
{
  Hunt *hunt = data;

  if (!try_candidate (index, hunt, part, error))
    return FALSE;

  const int done = g_atomic_int_add (&hunt->n_done, 1) + 1;
  const double left = hunt->n_before + hunt->round->len - done + hunt->n_later;

  if (hunt->job != NULL && done >= FEWEST_TIMED && isfinite (left))
    hw_job_forecast (hunt->job, hw_forecast_revise (hw_job_seconds_left (hunt->job),
                                                    hw_seconds_since (hunt->began) * left / done));
  return hw_job_report (
      hunt->job, MAX (done / (done + left), hunt->job != NULL ? hw_job_progress (hunt->job) : 0),
      error);
}

/* The earlier one wins a tie. */
static gboolean
judge_round (Hunt *hunt, double n_later, GError **error)
{
  HwJob part = hw_job_part (hunt->job);

  hunt->n_later = n_later;
  hunt->n_before = hunt->n_done;
  if (!hw_job_for_each (&part, hunt->round->len, try_and_forecast, hunt, error))
    return FALSE;
  for (guint i = 0; i < hunt->round->len; i++)
    {
      const Candidate *other = &g_array_index (hunt->round, Candidate, i);

      if (is_better (other, &hunt->best))
        hunt->best = *other;
    }
  g_array_set_size (hunt->round, 0);
  return TRUE;
}

/* Returns whether that is all of them. Beyond @most_upper, a first u is never reached. */
static gboolean
propose_set (Hunt *hunt, const HwModel *model, double most_upper, double count)
{
  HwPolicySet *set =
      hw_policy_set_new (hunt->search, model, model->pool.n_levels == 2 ? 0 : HW_ALL_PAIRS);

  if (set == NULL)
    return FALSE;

  g_autoptr (GArray) turns = hw_policy_set_order (set);
  guint next = 0;

  for (; next < turns->len && hunt->round->len < count; next++)
    {
      const HwModel policy = hw_policy_set_at (set, g_array_index (turns, HwTurn, next).index);

      if (policy.policy.upper[0] < most_upper)
        propose (hunt, policy);
    }
  hw_policy_set_free (set);
  return next == turns->len;
}

/* Moves the u of a pair, its l, or both. */
static void
propose_neighbours (Hunt *hunt, int stride)
{
  const int top = hw_model_top (&hunt->best.model);

  for (int pair = 0; pair < top; pair++)
    for (int move = 0; move < 9; move++)
      {
        HwModel model = hunt->best.model;

        model.policy.upper[pair] += stride * (move / 3 - 1);
        model.policy.lower[pair] = CLAMP (model.policy.lower[pair] + stride * (move % 3 - 1), 1,
                                          MAX (1, model.policy.upper[pair] + 1));
        if (!hw_model_equal (&model, &hunt->best.model)
            && model.policy.upper[0] >= hw_policy_lowest_upper (&model)
            && model.policy.upper[top - 1] <= hw_search_highest_upper (hunt->search)
            && hw_model_validate (&model, NULL, NULL))
          propose (hunt, model);
      }
}

/* About how many replays a descent from @stride takes. */
static double
count_descent (const Hunt *hunt, int stride)
{
  return stride < 1 ? 0
                    : 8.0 * hw_model_top (&hunt->search->model) * MOVES_PER_STRIDE
                          * g_bit_storage ((gulong) stride);
}

static gboolean
descend (Hunt *hunt, GError **error)
{
  for (int stride = HW_FIRST_STRIDE; stride >= 1;)
    {
      const HwModel before = hunt->best.model;

      propose_neighbours (hunt, stride);
      if (!judge_round (hunt, count_descent (hunt, stride) - hunt->round->len, error))
        return FALSE;
      stride /= hw_model_equal (&before, &hunt->best.model) ? 2 : 1;
    }
  return TRUE;
}

/* A log ends, so even a level that could not keep up for ever can be replayed. But it is no policy
 * that the sliders can hold, so it only tells how long the queue can get. */
static gboolean
try_fixed_levels (Hunt *hunt, double *most_n, GError **error)
{
  const HwModel *model = &hunt->search->model;
  HwJob part = hw_job_part (hunt->job);

  propose (hunt, hw_model_fixed_at (model, 0));
  if (model->pool.servers[0] > 0 && !try_candidate (0, hunt, &part, error))
    return FALSE;
  *most_n = g_array_index (hunt->round, Candidate, 0).most_n;
  g_array_set_size (hunt->round, 0);

  for (int m = 0; m < model->pool.n_levels; m++)
    {
      const HwModel fixed = hw_model_fixed_at (model, m);

      if (hw_model_validate (&fixed, NULL, NULL))
        propose (hunt, fixed);
      else if (m == 0)
        (*most_n)++;
    }
  return judge_round (hunt, INFINITY, error);
}

gboolean
hw_hindsight_search (const HwSearch *search, const HwRecord *record, double unit, double customers,
                     HwHindsight *found, HwJob *job, GError **error)
{
  g_autoptr (GArray) round = g_array_new (FALSE, FALSE, sizeof (Candidate));
  const Candidate none = { search->model, INFINITY, INFINITY };
  Hunt hunt = {
    search, { record, unit, search->model, search->costs, search->promise }, round, none, job
  };
  HwModel controlled;
  double most_n;

  *found = (HwHindsight){ search->model };
  if (!hw_search_check_control (search, error) || !try_fixed_levels (&hunt, &most_n, error))
    return FALSE;

  if (hw_search_controlled (search, &controlled, NULL))
    {
      const Candidate fixed = hunt.best;
      g_autoptr (GArray) start = hw_local_start (search, &controlled);

      hunt.best = none;
      hunt.request.model = controlled;
      found->is_local =
          !propose_set (&hunt, &controlled, most_n,
                        customers / (double) record->count / hw_replay_count_runs (&hunt.request));
      if (hw_policy_lowest_upper (&controlled) == 0)
        propose (&hunt, hw_policy_tightest (&controlled));
      if (found->is_local)
        propose (&hunt, g_array_index (start, HwModel, 0));
      hunt.began = g_get_monotonic_time ();
      hunt.n_done = 0;
      if (!judge_round (&hunt, found->is_local ? count_descent (&hunt, HW_FIRST_STRIDE) : 0, error)
          || (found->is_local && isfinite (hunt.best.cost) && !descend (&hunt, error)))
        return FALSE;
      if (!is_better (&hunt.best, &fixed))
        hunt.best = fixed;
    }

  hw_job_forecast (job, 0);
  found->best = hunt.best.model;
  found->is_allowed = hunt.best.shortfall == 0;
  found->is_on_edge =
      !found->best.policy.is_fixed
      && found->best.policy.upper[hw_model_top (&found->best) - 1] == search->max_upper;
  return TRUE;
}
