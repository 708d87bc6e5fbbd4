#include "search/hw-optimize.h"

#include "model/hw-policy.h"
#include "search/hw-exhaustive.h"
#include "search/hw-local-search.h"
#include "search/hw-shortlist.h"

/* From the user's thresholds, and from the tightest. */
static HwSurveyState
search_locally (const HwSearch *search, const HwModel *model, HwTrial *best, HwEffort *effort,
                HwJob *job, GError **error)
{
  const HwModel starts[] = { *model, hw_policy_tightest (model) };
  HwSurveyState state = HW_SURVEY_COMPLETE;

  for (gsize i = 0; i < G_N_ELEMENTS (starts); i++)
    {
      g_autoptr (GArray) start = hw_local_start (search, &starts[i]);
      HwTrial found;
      const HwSurveyState own = hw_local_search (search, start, HW_FIRST_STRIDE, HW_TRY_FULLY,
                                                 &found, effort, job, error);

      if (own == HW_SURVEY_FAILED)
        return own;
      if (i == 0 || hw_trial_is_better (&found, best))
        *best = found;
      state = MIN (state, own);
    }
  return state;
}

static gboolean
can_try_all (const HwSearch *search, const HwModel *model)
{
  HwPolicySet *set = hw_policy_set_new (search, model, model->pool.n_levels > 2 ? HW_ALL_PAIRS : 0);
  const gboolean possible = set != NULL && set->count > 0
                            && (model->pool.n_levels == 2 || hw_policy_lowest_upper (model) > 0);

  g_clear_pointer (&set, hw_policy_set_free);
  return possible;
}

static HwSurveyState
find_best (const HwSearch *search, const HwModel *model, HwOptimum *optimum, HwEffort *effort,
           HwJob *job, GError **error)
{
  HwModel best = hw_policy_tightest (model);
  HwSurveyState state = HW_SURVEY_COMPLETE;
  gboolean exact;

  if (!hw_search_is_hopeless (search, &optimum->hopeless, effort, job, error)
      || !hw_survey_is_exact (search, &exact, effort, job, error))
    return HW_SURVEY_FAILED;

  if (!optimum->hopeless)
    {
      optimum->simulated = !exact;
      optimum->local = !exact || !can_try_all (search, model);
      if (optimum->local)
        return (exact ? search_locally : hw_shortlist_search) (search, model, &optimum->best,
                                                               effort, job, error);
      state = hw_exhaustive_search (search, &best, &optimum->simulated, effort, job, error);
    }

  const HwTrial *trial = state != HW_SURVEY_FAILED
                             ? hw_try_once (search, &best, HW_TRY_FULLY, effort, job, error)
                             : NULL;

  if (trial == NULL)
    return HW_SURVEY_FAILED;
  optimum->best = *trial;

  /* No survey has u = 0. */
  const HwModel tightest = hw_policy_tightest (model);

  if (tightest.policy.upper[0] == 0
      && (trial = hw_try_once (search, &tightest, HW_TRY_FULLY, effort, job, error)) == NULL)
    return HW_SURVEY_FAILED;
  if (hw_trial_is_better (trial, &optimum->best))
    optimum->best = *trial;
  return state;
}

gboolean
hw_optimize (const HwSearch *search, HwOptimum *optimum, HwEffort *effort, HwJob *job,
             GError **error)
{
  HwModel model;

  *optimum = (HwOptimum){ 0 };
  if (!hw_search_controlled (search, &model, error))
    return FALSE;

  const HwSurveyState state = find_best (search, &model, optimum, effort, job, error);

  if (state == HW_SURVEY_FAILED)
    return FALSE;

  /* What the memo has may be from the same queue, held in another way. */
  optimum->best.model.pool = model.pool;

  const int upper = optimum->best.model.policy.upper[hw_model_top (&model) - 1];

  optimum->provisional = state == HW_SURVEY_POSTPONED;
  optimum->on_edge = !optimum->hopeless && upper >= search->max_upper && upper < HW_MAX_UPPER
                     && upper + 1 != model.pool.capacity;
  return TRUE;
}
