#include "search/hw-shortlist.h"

#include <math.h>

#include "model/hw-policy.h"
#include "search/hw-front.h"
#include "search/hw-local-search.h"

#define LEAST_CV 0.35 /* nine phases */
#define MOST_CV 3
#define LENGTH 24
#define LONG_RUNS_SECONDS 3 /* a guess, until the first of them */

static HwModel
soften (const HwModel *model)
{
  HwModel near = *model;

  near.service_cv =
      hw_model_most_servers (model) > 1 ? 1 : CLAMP (model->service_cv, LEAST_CV, MOST_CV);
  near.startup_cv = CLAMP (model->startup_cv, LEAST_CV, MOST_CV);
  return near;
}

/* One server with the same load at each level, which is always solved. */
static HwModel
make_plain (const HwModel *model)
{
  HwModel plain = *model;

  plain.service_cv = 1;
  plain.startup = 0;
  for (int m = 0; m < model->n_levels; m++)
    {
      hw_model_set_load (&plain, m, model->rho[m]);
      plain.servers[m] = 1;
    }
  return plain;
}

static void
add_thresholds (GArray *list, const HwModel *model, const HwModel *from)
{
  HwModel policy = *model;

  memcpy (policy.upper, from->upper, sizeof policy.upper);
  memcpy (policy.lower, from->lower, sizeof policy.lower);
  g_array_append_val (list, policy);
}

/* The real queue may be quicker or slower than @near, so the list spans the whole trade-off between
 * cost and delay, evenly in the logarithm of the delay. */
static HwSurveyState
list_front (const HwSearch *near, const HwModel *model, GArray *list, HwEffort *effort, HwJob *job,
            GError **error)
{
  const HwMeasure measures[] = { HW_MEASURE_SOJOURN_MEAN, HW_MEASURE_COST_TOTAL };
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

  near.model = soften (model);
  if (!hw_survey_is_exact (&near, &exact, effort, job, error))
    return HW_SURVEY_FAILED;
  if (!exact)
    near.model = make_plain (model);
  if (model->n_levels == 2 && !search->single_threshold)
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
  g_autoptr (GArray) list = hw_local_start (search, &tightest);
  const HwSurveyState listed = make_list (search, model, list, effort, job, error);

  if (listed == HW_SURVEY_FAILED)
    return listed;

  const HwSurveyState walked =
      hw_local_search (search, list, listed == HW_SURVEY_COMPLETE ? HW_FIRST_STRIDE / 2 : 0,
                       HW_TRY_SIMULATED | HW_TRY_BRIEFLY, best, effort, job, error);

  if (walked == HW_SURVEY_FAILED)
    return walked;
  if (MIN (listed, walked) == HW_SURVEY_POSTPONED)
    {
      hw_effort_postpone (effort, list, LONG_RUNS_SECONDS);
      return HW_SURVEY_POSTPONED;
    }

  g_autoptr (GArray) winner = hw_local_start (search, &best->model);

  return hw_local_search (search, winner, 1 + best->model.upper[0] / 24, HW_TRY_SIMULATED, best,
                          effort, job, error);
}
