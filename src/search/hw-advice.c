#include "search/hw-advice.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "model/hw-policy.h"

/* Thresholds must save more than this share to be worth having. */
#define WORTHWHILE 1e-9

static gboolean
try_fixed_levels (const HwSearch *search, HwAdvice *advice, HwEffort *effort, HwJob *job,
                  GError **error)
{
  /* Their thresholds do nothing, and must not make another key. */
  const HwModel tightest = hw_policy_tightest (&search->model);

  for (int m = 0; m < tightest.pool.n_levels; m++)
    {
      const HwModel fixed = hw_model_fixed_at (&tightest, m);

      if (!hw_model_validate (&fixed, NULL, NULL))
        continue;

      const HwTrial *trial = hw_try_once (search, &fixed, HW_TRY_FULLY, effort, job, error);

      if (trial == NULL)
        return FALSE;
      advice->fixed[advice->n_fixed] = *trial;
      advice->fixed[advice->n_fixed++].model = hw_model_fixed_at (&search->model, m);
    }
  return TRUE;
}

/* A search that is under way, or is local, may not have come across the user's own thresholds. */
static gboolean
consider_own (const HwSearch *search, HwAdvice *advice, HwEffort *effort, HwJob *job,
              GError **error)
{
  HwOptimum *optimum = &advice->thresholds;
  const HwModel *model = &search->model;
  const gboolean is_within = hw_model_last_upper (model) <= hw_search_highest_upper (search);
  g_autoptr (GError) failure = NULL;

  if (model->policy.is_fixed || optimum->hopeless
      || (is_within && !optimum->provisional && !optimum->local))
    return TRUE;

  const HwTrial *own = hw_try_once (search, model, HW_TRY_FULLY, effort, job, &failure);

  if (own != NULL && hw_trial_is_allowed (own) && hw_trial_is_better (own, &optimum->best))
    {
      if (is_within || optimum->provisional)
        optimum->best = *own;
      else
        advice->beyond = *own;
      advice->is_better_beyond = !is_within && !optimum->provisional;
    }
  return hw_error_tolerate (&failure, error);
}

static HwTrial
choose (const HwAdvice *advice)
{
  const HwTrial *best = &advice->fixed[0];
  HwTrial handicapped = advice->thresholds.best;

  for (int i = 1; i < advice->n_fixed; i++)
    if (hw_trial_is_better (&advice->fixed[i], best))
      best = &advice->fixed[i];
  handicapped.cost.value *= 1 + WORTHWHILE;
  return advice->has_thresholds && hw_trial_is_better (&handicapped, best) ? advice->thresholds.best
                                                                           : *best;
}

static gboolean
find_margin (const HwSearch *search, HwAdvice *advice, HwEffort *effort, HwJob *job, GError **error)
{
  const HwSearch terms = { search->model, .promise = search->promise,
                           .max_loss = search->max_loss };
  const HwModel *model = &advice->best.model;
  const HwModel tightest = hw_policy_tightest (model),
                fixed = hw_model_fixed_at (&tightest, model->policy.fixed_level);
  g_autofree char *key =
      hw_search_key (&terms, "margin", model->policy.is_fixed ? &fixed : model, 0);
  const HwMargin *known = hw_memo_recall (hw_effort_memo (effort), key);

  if (known != NULL)
    advice->margin = *known;
  else if (hw_margin_find (&terms, &advice->best, &advice->margin, job, error))
    hw_memo_keep (hw_effort_memo (effort), key, g_memdup2 (&advice->margin, sizeof (HwMargin)),
                  g_free);
  else
    return FALSE;
  return TRUE;
}

gboolean
hw_advise (const HwSearch *search, HwAdvice *advice, HwEffort *effort, HwJob *job, GError **error)
{
  HwModel controlled;

  *advice = (HwAdvice){ hw_search_controlled (search, &controlled, NULL) };
  if (!hw_model_has_arrivals (&search->model))
    return hw_refuse (error, _ ("With λ = 0 nobody comes, so there is no policy to choose."));
  if (!hw_search_check_control (search, error))
    return FALSE;
  if (!try_fixed_levels (search, advice, effort, job, error)
      || (advice->has_thresholds
          && (!hw_optimize (search, &advice->thresholds, effort, job, error)
              || !consider_own (search, advice, effort, job, error))))
    return FALSE;

  advice->best = choose (advice);
  advice->is_better_beyond =
      advice->is_better_beyond && hw_trial_is_better (&advice->beyond, &advice->best);
  advice->has_margin = hw_trial_is_allowed (&advice->best) && !advice->thresholds.provisional;
  return !advice->has_margin || find_margin (search, advice, effort, job, error);
}

typedef struct
{
  const HwSearch *search;
  HwAdvice *advice;
  HwEffort *effort;
} Consultation;

static gboolean
advise_once (gpointer data, HwJob *job, GError **error)
{
  const Consultation *consultation = data;

  return hw_advise (consultation->search, consultation->advice, consultation->effort, job, error);
}

gboolean
hw_advise_fully (const HwSearch *search, HwAdvice *advice, HwJob *job, GError **error)
{
  g_autoptr (HwEffort) effort = hw_effort_new ();

  return hw_effort_finish (effort, advise_once, &(Consultation){ search, advice, effort }, job,
                           error);
}
