#include "search/hw-shortlist.h"

#include <math.h>

#include "engine/hw-estimate.h"
#include "model/hw-policy.h"
#include "search/hw-front.h"
#include "search/hw-local-search.h"
#include "search/hw-margin.h"

#define LENGTH 24
#define BRIEF_STRIDE (HW_FIRST_STRIDE / 2)

static void
add_thresholds (GArray *list, const HwModel *model, const HwModel *from)
{
  HwModel policy = *model;

  memcpy (policy.policy.upper, from->policy.upper, sizeof policy.policy.upper);
  memcpy (policy.policy.lower, from->policy.lower, sizeof policy.policy.lower);
  g_array_append_val (list, policy);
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

      const HwSurveyState own = axes[i] != NULL
                                    ? hw_survey_advance (axes[i], NULL, effort, job, error)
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

HwSurveyState
hw_shortlist_search (const HwSearch *search, const HwModel *model, HwTrial *best, HwEffort *effort,
                     HwJob *job, GError **error)
{
  const HwModel tightest = hw_policy_tightest (model);
  g_autoptr (GArray) list = hw_local_start (search, &tightest),
                     own = hw_local_start (search, model);
  const HwTry briefly = HW_TRY_SIMULATED | HW_TRY_BRIEFLY;

  g_array_append_vals (list, own->data, own->len);

  const HwSurveyState listed = make_list (search, model, list, effort, job, error);

  if (listed == HW_SURVEY_FAILED)
    return listed;

  HwSurveyState state =
      hw_local_search (search, list, listed == HW_SURVEY_COMPLETE ? BRIEF_STRIDE : 0, briefly, best,
                       effort, job, error);

  if (state == HW_SURVEY_FAILED)
    return state;

  /* The stages to come are forecast from the first, in units of a short run. */
  const int stride = 1 + best->model.policy.upper[0] / 24;
  double to_come = hw_margin_count_customers (search) / HW_SHORT_RUN;

  if (listed == HW_SURVEY_POSTPONED)
    to_come += LENGTH + hw_local_search_count (search, model, BRIEF_STRIDE);
  if (MIN (listed, state) == HW_SURVEY_POSTPONED)
    {
      to_come +=
          hw_local_search_count (search, model, MAX (2, stride)) * HW_LONG_RUN / HW_SHORT_RUN;
      state = HW_SURVEY_POSTPONED;
    }
  else
    {
      g_autoptr (GArray) winner = hw_local_start (search, &best->model);

      state = hw_local_search (search, winner, stride, HW_TRY_SIMULATED, best, effort, job, error);
    }
  if (state == HW_SURVEY_POSTPONED)
    hw_effort_postpone (effort, search, to_come * hw_local_search_pace (search, briefly, effort));
  return state;
}
