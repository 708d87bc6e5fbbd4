#include "search/hw-shortlist.h"

#include <math.h>

#include "engine/hw-estimate.h"
#include "model/hw-policy.h"
#include "search/hw-front.h"
#include "search/hw-local-search.h"
#include "search/hw-margin.h"

#define LENGTH 24
#define BRIEF_STRIDE (HW_FIRST_STRIDE / 2)
#define MOST_CORRECTIONS 4

/* The share of an interval by which each correction stays further within the limits. */
#define CAUTION 0.05

static void
add_thresholds (GArray *list, const HwModel *model, const HwModel *from)
{
  HwModel policy = *model;

  memcpy (policy.policy.upper, from->policy.upper, sizeof policy.policy.upper);
  memcpy (policy.policy.lower, from->policy.lower, sizeof policy.policy.lower);
  g_array_append_val (list, policy);
}

/* Where each policy is solved by itself, sixteen values in a doubling of u will do. */
static gboolean
is_on_grid (gsize index, gpointer set)
{
  const HwPolicy policy = hw_policy_set_at (set, index).policy;

  return ((policy.upper[0] | (policy.lower[0] - 1))
          & (((1 << hw_octave_of (policy.upper[0])) - 1) / 16))
         == 0;
}

/* The real queue may be quicker or slower than @near, so the list spans the whole trade-off between
 * cost and delay, evenly in the logarithm of the delay. */
static HwSurveyState
list_front (const HwSearch *near, const HwModel *model, GArray *list, HwEffort *effort, HwJob *job,
            GError **error)
{
  const HwMeasure measures[] = { hw_model_has_patience (&near->model) ? HW_MEASURE_MEAN_N
                                                                      : HW_MEASURE_SOJOURN_MEAN,
                                 HW_MEASURE_COST_TOTAL };
  HwSurvey *axes[2];
  HwSurveyState state = HW_SURVEY_COMPLETE;

  for (int i = 0; i < 2; i++)
    {
      axes[i] =
          hw_survey_open (near, (HwQuestion){ 0, HW_ASK_MEASURE, measures[i] }, effort, job, error);

      const HwSurveyState own =
          axes[i] != NULL ? hw_survey_advance (
              axes[i], &(HwSieve){ is_on_grid, NULL, axes[i]->set }, effort, job, error)
                          : HW_SURVEY_FAILED;

      if (own == HW_SURVEY_FAILED)
        return own;
      state = MIN (state, own);
    }

  g_autoptr (GArray) front = hw_pareto_front (axes[0], axes[1]);
  const double *delays = axes[0]->values;
  double next = 0;

  for (guint i = 0; i < front->len && state == HW_SURVEY_COMPLETE; i++)
    {
      const gsize index = g_array_index (front, gsize, i);
      const HwModel policy = hw_policy_set_at (axes[0]->set, index);

      if (delays[index] < next && i + 1 < front->len)
        continue;
      add_thresholds (list, model, &policy);
      next = delays[index]
             * pow (delays[g_array_index (front, gsize, front->len - 1)]
                        / delays[g_array_index (front, gsize, 0)],
                    1.0 / LENGTH);
    }
  return state;
}

static HwSurveyState
make_list (const HwSearch *search, const HwModel *model, GArray *list, HwEffort *effort, HwJob *job,
           GError **error)
{
  HwSearch near = *search;
  gboolean exact;

  near.model = hw_model_soften (model);
  if (!hw_survey_is_exact (&near, &exact, effort, job, error))
    return HW_SURVEY_FAILED;
  if (!exact)
    near.model = hw_model_make_plain (model);
  if (model->pool.n_levels == 2 && !search->single_threshold)
    return list_front (&near, model, list, effort, job, error);

  const HwModel tightest = hw_policy_tightest (&near.model);
  g_autoptr (GArray) start = hw_local_start (&near, &tightest);
  HwTrial found;
  const HwSurveyState state =
      hw_local_search (&near, start, HW_FIRST_STRIDE, HW_TRY_BRIEFLY, &found, effort, job, error);

  if (state == HW_SURVEY_COMPLETE)
    add_thresholds (list, model, &found.model);
  return state;
}

static double
error_of (HwReading reading)
{
  return reading.error > 0 ? reading.error : 0;
}

/* The limits for runs of moderate length that err as @rough does, where a long run gives @sure. */
static HwSearch
correct_limits (const HwSearch *search, const HwTrial *rough, const HwTrial *sure, int round)
{
  const double intervals = 1 + CAUTION * round;
  HwSearch corrected = *search;

  if (search->promise.share > 0)
    corrected.promise.share = CLAMP (search->promise.share + rough->share.value - sure->share.value
                                         + intervals * error_of (sure->share),
                                     DBL_MIN, 1);
  if (hw_search_limits_loss (search))
    corrected.max_loss = CLAMP (search->max_loss + rough->unserved.value - sure->unserved.value
                                    - intervals * error_of (sure->unserved),
                                0, 1);
  return corrected;
}

/* Runs with the same random numbers err alike. So a long run of one policy corrects the shorter
 * runs of its neighbours, and those do the walking. */
static HwSurveyState
settle (const HwSearch *search, int stride, HwTrial *best, HwEffort *effort, HwJob *job,
        GError **error)
{
  const HwTry roughly = HW_TRY_SIMULATED | HW_TRY_MODERATELY | HW_TRY_AT_WORD;
  HwTrial rough = *best;

  for (int round = 0; round < MOST_CORRECTIONS; round++, stride = 1)
    {
      g_autoptr (GArray) start = hw_local_start (search, &rough.model);
      const HwTrial *sure =
          hw_try_once (search, &rough.model, HW_TRY_SIMULATED, effort, job, error);

      if (sure == NULL
          || hw_local_search (search, start, 0, roughly, &rough, effort, job, error)
                 == HW_SURVEY_FAILED)
        return HW_SURVEY_FAILED;
      if (round == 0 || hw_trial_is_better (sure, best))
        *best = *sure;
      if (round + 1 == MOST_CORRECTIONS || (round > 1 && hw_trial_is_allowed (sure)))
        break;

      const HwSearch corrected = correct_limits (search, &rough, sure, round);
      const HwSurveyState state =
          hw_local_search (&corrected, start, stride, roughly, &rough, effort, job, error);

      if (state != HW_SURVEY_COMPLETE)
        return state;
    }
  return HW_SURVEY_COMPLETE;
}

HwSurveyState
hw_shortlist_search (const HwSearch *search, const HwModel *model, HwTrial *best, HwEffort *effort,
                     HwJob *job, GError **error)
{
  const HwModel tightest = hw_policy_tightest (model);
  g_autoptr (GArray) list = hw_local_start (search, &tightest),
                     own = hw_local_start (search, model);
  const HwTry briefly = HW_TRY_SIMULATED | HW_TRY_BRIEFLY;
  const gboolean has_limits = hw_search_has_limits (search);

  g_array_append_vals (list, own->data, own->len);

  const HwSurveyState listed = make_list (search, model, list, effort, job, error);

  if (listed == HW_SURVEY_FAILED)
    return listed;

  HwSurveyState state =
      hw_local_search (search, list, listed == HW_SURVEY_COMPLETE && !has_limits ? BRIEF_STRIDE : 0,
                       briefly, best, effort, job, error);

  if (state == HW_SURVEY_FAILED)
    return state;

  /* The stages to come are forecast from the first, in units of a short run. */
  const int stride = 1 + best->model.policy.upper[0] / 32;

  double to_come = hw_margin_count_customers (search) / HW_SHORT_RUN;

  if (listed == HW_SURVEY_POSTPONED)
    to_come += LENGTH + hw_local_search_count (search, model, BRIEF_STRIDE);
  if (MIN (listed, state) == HW_SURVEY_POSTPONED)
    {
      to_come += hw_local_search_count (search, model, MAX (2, stride)) * HW_LONG_RUN / HW_SHORT_RUN
                 / (has_limits ? 3 : 1);
      state = HW_SURVEY_POSTPONED;
    }
  else if (has_limits)
    state = settle (search, BRIEF_STRIDE, best, effort, job, error);

  /* Long runs do the walking where there is no limit, or it has not been kept. */
  if (state == HW_SURVEY_COMPLETE && (!has_limits || !hw_trial_is_allowed (best)))
    {
      g_autoptr (GArray) winner = hw_local_start (search, &best->model);

      state = hw_local_search (search, winner, stride, HW_TRY_SIMULATED, best, effort, job, error);
    }
  if (state == HW_SURVEY_POSTPONED)
    hw_effort_postpone (effort, search, to_come * hw_local_search_pace (search, briefly, effort));
  return state;
}
