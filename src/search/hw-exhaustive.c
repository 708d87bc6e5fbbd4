/* Sojourn time is not known to be monotone in u or l, so every policy that is cheaper than the best
 * so far is held against the promise. A coarse pass makes that best a good one early. */

#include "search/hw-exhaustive.h"

#include <math.h>

#include "model/hw-policy.h"

#define NONE G_MAXSIZE
#define TIE 1e-13       /* costs this close count as equal, and the lower thresholds win */
#define SHARE_TIE 1e-10 /* no policy is tried for a gain below the solver's own accuracy */

typedef struct
{
  const HwSearch *search;
  HwEffort *effort;
  HwJob *job;
  GError **error;
  HwSurveyState state;

  HwSurvey *costs, *losses, *verdicts, *shares; /* each only once it is needed */
  guint8 *is_candidate;
  gsize best;
} Hunt;

/* Opens @survey, and works on it. Returns FALSE if that fails. */
static gboolean
consult (Hunt *hunt, HwSurvey **survey, HwAsk ask, HwMeasure measure, const HwSieve *sieve)
{
  const HwQuestion question = { hunt->search->model.pool.n_levels > 2 ? HW_ALL_PAIRS : 0, ask,
                                measure };

  *survey = hw_survey_open (hunt->search, question, hunt->effort, hunt->job, hunt->error);

  const HwSurveyState state =
      *survey != NULL ? hw_survey_advance (*survey, sieve, hunt->effort, hunt->job, hunt->error)
                      : HW_SURVEY_FAILED;

  hunt->state = MIN (hunt->state, state);
  return state != HW_SURVEY_FAILED;
}

static gsize
least_of (const Hunt *hunt, const HwSurvey *survey)
{
  gsize best = NONE;

  for (gsize i = 0; i < survey->set->count; i++)
    if (hunt->is_candidate[i] && survey->known[i]
        && (best == NONE || survey->values[i] < survey->values[best] * (1 - TIE)))
      best = i;
  return best;
}

static void
list_candidates (Hunt *hunt)
{
  const HwPolicySet *set = hunt->costs->set;
  const gboolean only_diagonal = hunt->search->single_threshold && set->pair != HW_ALL_PAIRS;

  hunt->is_candidate =
      only_diagonal ? g_new0 (guint8, set->count) : g_memdup2 (hunt->costs->known, set->count);
  for (int upper = 1; only_diagonal && upper <= set->max_upper; upper++)
    hunt->is_candidate[hw_policy_index (upper, upper + 1)] =
        hunt->costs->known[hw_policy_index (upper, upper + 1)];
}

/* Returns FALSE if that would leave none. */
static gboolean
strike_lossy (Hunt *hunt)
{
  const double *losses = hunt->losses->values, most = hunt->search->max_loss;

  hunt->best = least_of (hunt, hunt->losses);
  if (hunt->best == NONE || losses[hunt->best] > most)
    return FALSE;
  for (gsize i = 0; i < hunt->losses->set->count; i++)
    hunt->is_candidate[i] &= losses[i] <= most;
  return TRUE;
}

/* Rounded to about TIE. Unlike a tolerance, this is an order, so the result does not depend on
 * which thread was first. */
static guint64
rank_of_cost (double cost)
{
  guint64 bits;

  memcpy (&bits, &cost, sizeof bits);
  return (bits + 0x100) >> 9;
}

static gboolean
is_the_best (gsize index, gpointer data)
{
  return index == ((const Hunt *) data)->best;
}

static gboolean
is_cheaper (gsize index, gpointer data)
{
  const Hunt *hunt = data;

  if (!hunt->is_candidate[index] || hunt->best == NONE)
    return hunt->is_candidate[index];

  const guint64 own = rank_of_cost (hunt->costs->values[index]),
                best = rank_of_cost (hunt->costs->values[hunt->best]);

  return own < best || (own == best && index < hunt->best);
}

static gboolean
keeps_promise (const Hunt *hunt, gsize index)
{
  const HwReading share = hw_survey_read (hunt->verdicts, index);

  return share.value - (share.error > 0 ? share.error : 0) >= hunt->search->promise.share;
}

static void
take_if_kept (gsize index, gpointer data)
{
  Hunt *hunt = data;

  if (is_cheaper (index, hunt) && keeps_promise (hunt, index))
    hunt->best = index;
}

/* The verdict of a policy that breaks the promise bounds its share from above. */
static gboolean
may_be_nearer (gsize index, gpointer data)
{
  const Hunt *hunt = data;

  return hunt->is_candidate[index]
         && (hunt->best == NONE
             || hunt->verdicts->values[index] >= hunt->shares->values[hunt->best] + SHARE_TIE);
}

static void
take_if_nearer (gsize index, gpointer data)
{
  Hunt *hunt = data;

  if (hunt->best == NONE || hunt->shares->values[index] > hunt->shares->values[hunt->best])
    hunt->best = index;
}

static gboolean
hunt_with_promise (Hunt *hunt)
{
  /* Often the cheapest of all will do. */
  if (!consult (hunt, &hunt->verdicts, HW_ASK_VERDICT, 0,
                &(HwSieve){ is_the_best, take_if_kept, hunt }))
    return FALSE;
  if (keeps_promise (hunt, hunt->best))
    return TRUE;

  hunt->best = NONE;
  if (!consult (hunt, &hunt->verdicts, HW_ASK_VERDICT, 0,
                &(HwSieve){ is_cheaper, take_if_kept, hunt }))
    return FALSE;
  return hunt->best != NONE || hunt->state != HW_SURVEY_COMPLETE
         || consult (hunt, &hunt->shares, HW_ASK_SHARE, 0,
                     &(HwSieve){ may_be_nearer, take_if_nearer, hunt });
}

static gboolean
run (Hunt *hunt)
{
  if (!consult (hunt, &hunt->costs, HW_ASK_MEASURE, HW_MEASURE_COST_TOTAL, NULL))
    return FALSE;
  list_candidates (hunt);
  if (hw_search_limits_loss (hunt->search))
    {
      if (!consult (hunt, &hunt->losses, HW_ASK_MEASURE, HW_MEASURE_P_UNSERVED, NULL))
        return FALSE;
      if (!strike_lossy (hunt))
        return TRUE;
    }
  hunt->best = least_of (hunt, hunt->costs);
  return hunt->best == NONE || hunt->search->promise.share == 0 || hunt_with_promise (hunt);
}

HwSurveyState
hw_exhaustive_search (const HwSearch *search, HwModel *best, gboolean *has_estimates,
                      HwEffort *effort, HwJob *job, GError **error)
{
  Hunt hunt = { search, effort, job, error, HW_SURVEY_COMPLETE, .best = NONE };

  if (run (&hunt))
    {
      *best = hw_policy_set_at (hunt.costs->set, hunt.best != NONE ? hunt.best : 0);
      *has_estimates = hw_survey_has_estimates (hunt.costs)
                       || (hunt.verdicts != NULL && hw_survey_has_estimates (hunt.verdicts));
    }
  g_free (hunt.is_candidate);
  return hunt.state;
}
