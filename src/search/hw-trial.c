#include "search/hw-trial.h"

#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "model/hw-policy.h"
#include "result/hw-measure.h"

/* Differences below the solver's own accuracy do not count. */
#define COST_TIE 1e-13
#define SHARE_TIE 1e-10

static double
margin_of (HwReading reading, HwTry how)
{
  return reading.estimated && !(how & (HW_TRY_BRIEFLY | HW_TRY_AT_WORD)) && !isnan (reading.error)
             ? reading.error
             : 0;
}

void
hw_trial_judge (const HwSearch *search, HwTry how, HwTrial *trial)
{
  const double loss_margin = margin_of (trial->unserved, how),
               share_margin = margin_of (trial->share, how);
  const double excess =
      hw_search_limits_loss (search) ? trial->unserved.value - search->max_loss : -1;
  const double shortfall =
      search->promise.share > 0 ? search->promise.share - trial->share.value : -1;

  trial->breach = HW_BREACH_NONE;
  if (excess + loss_margin > 0)
    trial->breach = HW_BREACH_LOSS;
  else if (!(shortfall + share_margin <= 0))
    trial->breach = HW_BREACH_PROMISE;
  trial->is_close =
      trial->breach != HW_BREACH_NONE && excess <= loss_margin && shortfall <= share_margin;
}

gboolean
hw_try (const HwSearch *search, const HwModel *model, HwTry how, HwTrial *trial, HwJob *job,
        GError **error)
{
  const HwRequest request = { HW_DETAIL_AVERAGES, HW_TOLERANCE,
                              how & HW_TRY_BRIEFLY      ? HW_SHORT_RUN
                              : how & HW_TRY_MODERATELY ? HW_MODERATE_RUN
                                                        : HW_LONG_RUN };
  g_autoptr (HwSolution) solution =
      how & HW_TRY_SIMULATED ? hw_solve_by_simulation (model, request.customers, job, error)
                             : hw_solve_for (model, &request, job, error);
  g_autoptr (GError) failure = NULL;
  HwReading share = { NAN };

  if (solution == NULL)
    return FALSE;
  if (search->promise.share > 0
      && !(how & HW_TRY_VERDICT ? hw_promise_decide : hw_promise_share) (solution, search->promise,
                                                                         &share, job, &failure))
    {
      if (!g_error_matches (failure, HW_ERROR, HW_ERROR_TOO_LARGE) || hw_model_is_plain (model))
        {
          g_propagate_error (error, g_steal_pointer (&failure));
          return FALSE;
        }
      g_clear_pointer (&solution, hw_solution_free);
      if ((solution = hw_solve_by_simulation (model, request.customers, job, error)) == NULL)
        return FALSE;
      hw_promise_share (solution, search->promise, &share, NULL, NULL);
    }

  *trial = (HwTrial){ *model,
                      hw_cost_bill (&search->costs, model, &solution->averages),
                      hw_measure_read (HW_MEASURE_COST_TOTAL, solution, HW_TERMS_OF (search)),
                      hw_measure_read (HW_MEASURE_P_LOSS, solution, NULL),
                      hw_measure_read (HW_MEASURE_SOJOURN_MEAN, solution, NULL),
                      share,
                      .too_short = solution->too_short,
                      hw_measure_read (HW_MEASURE_P_ABANDON, solution, NULL),
                      hw_measure_read (HW_MEASURE_P_UNSERVED, solution, NULL) };
  hw_trial_judge (search, how, trial);
  return TRUE;
}

gboolean
hw_try_replay (const HwSearch *search, const HwReplayRequest *request, HwTrial *trial, HwJob *job,
               GError **error)
{
  g_autofree HwReplay *replay = hw_replay (request, FALSE, job, error);

  if (replay == NULL)
    return FALSE;

  const HwReading *values = replay->values;

  *trial = (HwTrial){ request->model,
                      .cost = values[HW_REPLAYED_COST],
                      hw_replay_share (replay, HW_REPLAYED_LOST),
                      values[HW_REPLAYED_SOJOURN],
                      search->promise.share > 0 ? values[HW_REPLAYED_IN_TIME] : (HwReading){ NAN },
                      .abandon = hw_replay_share (replay, HW_REPLAYED_ABANDONED),
                      replay->unserved };
  hw_trial_judge (search, HW_TRY_FULLY, trial);
  return TRUE;
}

const HwTrial *
hw_try_once (const HwSearch *search, const HwModel *model, HwTry how, HwEffort *effort, HwJob *job,
             GError **error)
{
  g_autofree char *key = hw_search_key (search, "trial", model, (int) how);
  const HwTrial *known = hw_memo_recall (hw_effort_memo (effort), key);
  HwTrial trial;

  if (known != NULL || !hw_try (search, model, how, &trial, job, error))
    return known;
  return hw_memo_keep (hw_effort_memo (effort), key, g_memdup2 (&trial, sizeof trial), g_free);
}

gboolean
hw_trial_is_better (const HwTrial *a, const HwTrial *b)
{
  if (a->breach != b->breach)
    return a->breach < b->breach;
  if (a->breach == HW_BREACH_LOSS)
    return a->unserved.value < b->unserved.value * (1 - SHARE_TIE);
  if (a->breach == HW_BREACH_PROMISE)
    return a->share.value > b->share.value + SHARE_TIE;
  return a->cost.value < b->cost.value * (1 - COST_TIE);
}

gboolean
hw_search_is_hopeless (const HwSearch *search, gboolean *hopeless, HwEffort *effort, HwJob *job,
                       GError **error)
{
  const HwSearch bare = { search->model, .promise = search->promise, .max_loss = HW_ANY_LOSS };
  const HwModel tightest = hw_policy_tightest (&search->model);
  HwModel ideal;

  *hopeless = FALSE;
  if (search->promise.share == 0 || !hw_promise_ideal (&tightest, &ideal))
    return TRUE;

  const HwTrial *trial = hw_try_once (&bare, &ideal, HW_TRY_VERDICT, effort, job, error);

  *hopeless = trial != NULL && !hw_trial_is_allowed (trial) && !trial->is_close;
  return trial != NULL;
}
