#include "scenario/hw-advice-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-text.h"
#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"

static char *
cost_of (const HwScenario *scenario, const HwTrial *trial)
{
  return hw_reading_with_unit (trial->cost, HW_UNIT_RATE, scenario->time_unit);
}

/* NULL if nothing is asked but the least cost. */
static char *
describe_terms (const HwScenario *scenario)
{
  g_autofree char *promise = scenario->promise.share > 0 ? hw_describe_promise (scenario) : NULL;
  g_autofree char *limit = hw_describe_loss_limit (scenario);

  if (promise != NULL && limit != NULL)
    /* Translators: "95% leave within 10", and "at most 1% are turned away". */
    return g_strdup_printf (_ ("%s and %s"), promise, limit);
  return g_strdup (promise != NULL ? promise : limit);
}

const char *
hw_trial_warning (const HwTrial *trial)
{
  if (hw_trial_is_allowed (trial))
    return NULL;
  if (trial->is_close)
    return _ ("Too close to call");
  return trial->breach == HW_BREACH_LOSS ? _ ("Loses too many") : _ ("Breaks the promise");
}

char *
hw_advice_headline (const HwScenario *scenario, const HwAdvice *advice)
{
  const HwTrial *best = &advice->best, *thresholds = &advice->thresholds.best;
  g_autofree char *policy = hw_describe_policy (&best->model), *cost = cost_of (scenario, best);

  if (advice->thresholds.provisional)
    return hw_trial_is_allowed (best)
               ? g_strdup_printf (_ ("Best so far: %s, at a cost of %s"), policy, cost)
               : g_strdup (_ ("Searching…"));
  if (!hw_trial_is_allowed (best))
    return g_strdup (best->breach == HW_BREACH_LOSS ? _ ("The limit on losses cannot be kept")
                                                    : _ ("The promise cannot be kept"));
  if (!best->model.is_fixed)
    return g_strdup_printf (advice->thresholds.local ? _ ("Best found: %s, at a cost of %s")
                                                     : _ ("Best: %s, at a cost of %s"),
                            policy, cost);

  g_autofree char *stay = hw_describe_staying (&best->model);

  if (!advice->has_thresholds)
    return g_steal_pointer (&stay);
  if (hw_trial_is_allowed (thresholds))
    /* Translators: in these three, %s is such as "Stay at 8 servers". */
    return g_strdup_printf (_ ("%s: switching does not pay"), stay);
  return g_strdup_printf (thresholds->breach == HW_BREACH_LOSS
                              ? _ ("%s: all thresholds lose too many")
                              : _ ("%s: no thresholds keep the promise"),
                          stay);
}

static void
say_nearest (GString *text, const HwScenario *scenario, const HwTrial *trial)
{
  const gboolean is_lossy = trial->breach == HW_BREACH_LOSS;
  g_autofree char *policy = hw_describe_policy (&trial->model);
  g_autofree char *share = is_lossy
                               ? hw_describe_achieved (trial->loss, scenario->max_loss, 3)
                               : hw_describe_achieved (trial->share, scenario->promise.share, 4);

  if (!trial->model.is_fixed)
    hw_text_say (text,
                 is_lossy ? _ ("The nearest thresholds, %s, turn %s away.")
                          : _ ("The nearest thresholds, %s, have %s in time."),
                 policy, share);
  else
    hw_text_say (text,
                 is_lossy ? _ ("“%s” comes nearest, and turns %s away.")
                          : _ ("“%s” comes nearest, with %s in time."),
                 policy, share);
}

char *
hw_advice_failure (const HwScenario *scenario, const HwAdvice *advice)
{
  const HwTrial *best = &advice->best;
  g_autofree char *terms = describe_terms (scenario);
  GString *text = g_string_new (NULL);

  if (!hw_trial_is_allowed (best))
    {
      g_autofree char *promise = hw_describe_promise (scenario),
                      *limit = hw_describe_loss_limit (scenario);

      if (limit == NULL || advice->thresholds.hopeless)
        hw_text_say (text, _ ("No policy was found that keeps the promise “%s”."), promise);
      else
        hw_text_say (text, _ ("No policy was found with which %s."), terms);
      if (advice->thresholds.hopeless)
        hw_text_say (text, "%s", _ ("Not even the fastest level is enough."));
      say_nearest (text, scenario, best);
    }
  else if (advice->has_thresholds && !hw_trial_is_allowed (&advice->thresholds.best))
    {
      g_autofree char *policy = hw_describe_policy (&best->model), *cost = cost_of (scenario, best);

      hw_text_say (text, _ ("Only a fixed level was found with which %s: “%s”, at a cost of %s."),
                   terms, policy, cost);

      say_nearest (text, scenario, &advice->thresholds.best);
    }
  return g_string_free (text, FALSE);
}

static void
say_why (GString *text, const HwScenario *scenario, const HwAdvice *advice)
{
  const HwOptimum *thresholds = &advice->thresholds;
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  g_autofree char *terms = describe_terms (scenario), *cost = cost_of (scenario, &advice->best);

  if (!advice->has_thresholds)
    {
      g_autoptr (GError) obstacle = NULL;
      HwModel unused;

      hw_search_controlled (&search, &unused, &obstacle);
      hw_text_say (text, _ ("It is the cheapest fixed level, at %s."), cost);
      hw_text_say (text, "%s.", obstacle->message);
    }
  else if (advice->best.model.is_fixed)
    {
      g_autofree char *policy = hw_describe_policy (&thresholds->best.model);
      g_autofree char *rival = cost_of (scenario, &thresholds->best);

      hw_text_say (text, _ ("It costs %s, and the best thresholds, %s, cost %s."), cost, policy,
                   rival);
    }
  else if (thresholds->local && terms != NULL)
    hw_text_say (text, _ ("With these, %s."), terms);
  else if (terms != NULL)
    hw_text_say (text, _ ("The cheapest policy up to u = %d with which %s."),
                 hw_search_highest_upper (&search), terms);
  else if (!thresholds->local)
    hw_text_say (text, _ ("The cheapest policy up to u = %d, fixed levels included."),
                 hw_search_highest_upper (&search));
}

char *
hw_advice_reasons (const HwScenario *scenario, const HwAdvice *advice)
{
  const HwTrial *best = &advice->best;

  if (advice->thresholds.provisional)
    return g_strdup ("");

  GString *text = g_string_new (NULL);
  g_autofree char *failure = hw_advice_failure (scenario, advice);

  if (failure[0] != '\0')
    hw_text_say (text, "%s", failure);
  else
    say_why (text, scenario, advice);
  if (scenario->promise.share > 0 && scenario->model.capacity > 0 && isfinite (best->share.value))
    {
      g_autofree char *losses =
          hw_describe_losses (best->loss.value, best->share.value, best->share.estimated);

      hw_text_say (text, "%s", losses);
    }
  return g_string_free (text, FALSE);
}

/* The thresholds are then so high, or so low, that they are that fixed level. */
static gboolean
is_tie (const HwAdvice *advice)
{
  return advice->best.model.is_fixed
         && fabs (advice->thresholds.best.cost.value - advice->best.cost.value)
                <= 1e-6 * advice->best.cost.value;
}

char *
hw_advice_caveats (const HwScenario *scenario, const HwAdvice *advice)
{
  const HwOptimum *optimum = &advice->thresholds;
  GString *text = g_string_new (NULL);

  if (optimum->provisional)
    return g_string_free (text, FALSE);
  if (scenario->log.file[0] != '\0')
    hw_text_say (
        text, "%s",
        scenario->traffic.n_steps > 0
            ? _ ("This holds for steady traffic, which the log does not have. Replay the log "
                 "before you rely on it.")
            : _ ("This holds for steady Poisson traffic. Replay the log before you rely on it."));
  if (hw_advice_could_widen (advice))
    hw_text_say (
        text,
        _ ("The best thresholds lie on the edge of the search, at u = %d. A wider search may find "
           "better ones."),
        scenario->max_upper);
  if (optimum->simulated)
    hw_text_say (
        text, "%s",
        optimum->local
            ? _ ("The nearest exact model gave a shortlist, and simulations with the same random "
                 "numbers chose from it, so a slightly better policy may exist.")
            : _ ("Some policies were too large to solve, and were simulated."));
  else if (optimum->local)
    hw_text_say (
        text, "%s",
        _ ("There are too many policies to try them all, so this search is local, and a better "
           "one may exist."));
  if (optimum->best.too_short || advice->best.too_short)
    hw_text_say (text, "%s",
                 _ ("The runs were too short for this queue: even the intervals may be wrong."));
  return g_string_free (text, FALSE);
}

gboolean
hw_advice_could_widen (const HwAdvice *advice)
{
  return advice->thresholds.on_edge && !advice->thresholds.provisional && !is_tie (advice);
}

/* Two digits, rounded down, since it is a limit. */
static char *
describe_change (HwReading change)
{
  const double unit = pow (10, floor (log10 (MAX (change.value, 1e-9))) - 1);

  if (change.estimated)
    return hw_reading_percent (change, 2);
  return hw_number_percent (floor (change.value / unit + 1e-9) * unit, 2);
}

char *
hw_advice_safety (const HwAdvice *advice)
{
  const HwMargin *margin = &advice->margin;
  GString *text = g_string_new (NULL);

  if (!advice->has_margin)
    return g_string_free (text, FALSE);

  g_autofree char *rise = isfinite (margin->rise.value) ? describe_change (margin->rise) : NULL;
  g_autofree char *fall = isfinite (margin->fall.value) ? describe_change (margin->fall) : NULL;

  if (rise == NULL)
    hw_text_say (text, "%s",
                 _ ("More traffic cannot make it unstable, but more are then turned away."));
  else if (margin->breach != HW_BREACH_NONE && margin->rise.value < 1e-4)
    hw_text_say (
        text, "%s",
        _ ("It has no margin for more traffic; ask for a little more than you need, to gain "
           "some."));
  else
    hw_text_say (text,
                 margin->breach == HW_BREACH_PROMISE
                     ? _ ("Traffic can rise by %s before it breaks the promise.")
                 : margin->breach == HW_BREACH_LOSS
                     ? _ ("Traffic can rise by %s before it loses too many.")
                     : _ ("Traffic can rise by %s before the queue is unstable."),
                 rise);
  if (fall != NULL)
    hw_text_say (
        text,
        _ ("It also fails if traffic falls by more than %s, as the higher level is then called "
           "later."),
        fall);
  return g_string_free (text, FALSE);
}
