#include "study/hw-check.h"

#include <math.h>

#include "base/hw-error.h"

/* The steps of the traffic are followed for as long as Over Time shows them. */
static HwReplayRequest
request_for (const HwScenario *scenario, const HwLog *log, const HwModel *model)
{
  HwReplayRequest request = hw_scenario_replay (scenario, log != NULL ? &log->record : NULL, model);

  request.traffic = &scenario->traffic;
  request.until = hw_scenario_horizon (scenario);
  return request;
}

const HwTrial *
hw_check_policy (HwCache *cache, const HwScenario *scenario, HwCheckedOn on, const HwModel *model,
                 HwJob *job, GError **error)
{
  const HwLog *log = on == HW_CHECKED_ON_LOG ? hw_cache_log (cache, scenario, job, error) : NULL;

  if (on == HW_CHECKED_ON_LOG && log == NULL)
    return NULL;

  const HwSearch search = hw_scenario_search (scenario, FALSE);
  const HwReplayRequest request = request_for (scenario, log, model);
  HwMemo *memo = hw_effort_memo (hw_cache_effort (cache));
  g_autofree char *traffic = hw_traffic_fingerprint (request.traffic);
  /* A trial is kept no longer than its log, whose address can therefore stand for it. */
  g_autofree char *what = log != NULL
                              ? g_strdup_printf ("check %p %a", (gconstpointer) log, request.unit)
                              : g_strdup_printf ("check %s %a", traffic, request.until);
  g_autofree char *key = hw_search_key (&search, what, model, 0);
  const HwTrial *known = hw_memo_recall (memo, key);
  HwTrial trial = {
    *model, .cost = { NAN }, { NAN }, { NAN }, { NAN }, HW_BREACH_PROMISE, .abandon = { NAN },
    { NAN }
  };
  g_autoptr (GError) failure = NULL;

  if (known != NULL)
    return known;
  hw_try_replay (&search, &request, &trial, job, &failure);
  return hw_error_tolerate (&failure, error)
             ? hw_memo_keep (memo, key, g_memdup2 (&trial, sizeof trial), g_free)
             : NULL;
}

gboolean
hw_check_advice (HwCache *cache, const HwScenario *scenario, const HwAdvice *advice, HwCheck *check,
                 HwJob *job, GError **error)
{
  g_autoptr (GError) failure = NULL;
  const HwLog *log =
      hw_scenario_has_log (scenario) ? hw_cache_log (cache, scenario, job, &failure) : NULL;

  *check = (HwCheck){ HW_CHECKED_NOT };
  if (!hw_error_tolerate (&failure, error))
    return FALSE;
  if (log == NULL && scenario->traffic.n_steps == 0)
    return TRUE;

  const HwReplayRequest request = request_for (scenario, log, &scenario->model);
  const HwCheckedOn on = log != NULL ? HW_CHECKED_ON_LOG : HW_CHECKED_ON_STEPS;

  if (log == NULL && !hw_replay_can_draw (&request))
    return TRUE;

  const HwTrial *best = hw_check_policy (cache, scenario, on, &advice->best.model, job, error);
  const HwTrial *own =
      best != NULL ? hw_check_policy (cache, scenario, on, &scenario->model, job, error) : NULL;

  if (own != NULL)
    *check = (HwCheck){ on, *best, *own };
  return own != NULL;
}
