#include "scenario/hw-advice-text.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"

#define CLEARLY 1.01 /* times as dear */

/* Adds a sentence to a list of them. */
G_GNUC_PRINTF (2, 3)
static void
say (GPtrArray *text, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_ptr_array_add (text, g_strdup_vprintf (format, arguments));
  va_end (arguments);
}

static char *
join (const GPtrArray *text, guint from, guint to, const char *between)
{
  GString *joined = g_string_new (NULL);

  for (guint i = from; i < MIN (to, text->len); i++)
    g_string_append_printf (joined, "%s%s", i > from ? between : "", (const char *) text->pdata[i]);
  return g_string_free (joined, FALSE);
}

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
  if (advice->is_better_beyond)
    return g_strdup (_ ("Keep your policy: the search found none as good"));
  if (!hw_trial_is_allowed (best))
    return g_strdup (best->breach == HW_BREACH_LOSS ? _ ("The limit on losses cannot be kept")
                                                    : _ ("The promise cannot be kept"));
  if (!best->model.policy.is_fixed)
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
say_nearest (GPtrArray *text, const HwScenario *scenario, const HwTrial *trial)
{
  const gboolean is_lossy = trial->breach == HW_BREACH_LOSS;
  g_autofree char *policy = hw_describe_policy (&trial->model);
  g_autofree char *share = is_lossy
                               ? hw_describe_achieved (trial->unserved, scenario->max_loss, 3)
                               : hw_describe_achieved (trial->share, scenario->promise.share, 4);

  if (!trial->model.policy.is_fixed)
    say (text,
         is_lossy ? _ ("The nearest thresholds, %s, lose %s.")
                  : _ ("The nearest thresholds, %s, have %s in time."),
         policy, share);
  else
    say (text,
         is_lossy ? _ ("“%s” comes nearest, and loses %s.")
                  : _ ("“%s” comes nearest, with %s in time."),
         policy, share);
}

static void
say_failure (GPtrArray *text, const HwScenario *scenario, const HwAdvice *advice)
{
  const HwTrial *best = &advice->best;
  g_autofree char *terms = describe_terms (scenario);

  if (!hw_trial_is_allowed (best))
    {
      g_autofree char *promise = hw_describe_promise (scenario),
                      *limit = hw_describe_loss_limit (scenario);

      if (limit == NULL || advice->thresholds.hopeless)
        say (text, _ ("No policy was found that keeps the promise “%s”."), promise);
      else
        say (text, _ ("No policy was found with which %s."), terms);
      if (advice->thresholds.hopeless)
        say (text, "%s", _ ("Not even the fastest level is enough."));
      say_nearest (text, scenario, best);
    }
  else if (advice->has_thresholds && !hw_trial_is_allowed (&advice->thresholds.best))
    {
      g_autofree char *policy = hw_describe_policy (&best->model), *cost = cost_of (scenario, best);

      say (text, _ ("Only a fixed level was found with which %s: “%s”, at a cost of %s."), terms,
           policy, cost);

      say_nearest (text, scenario, &advice->thresholds.best);
    }
}

char *
hw_advice_failure (const HwScenario *scenario, const HwAdvice *advice)
{
  g_autoptr (GPtrArray) text = g_ptr_array_new_with_free_func (g_free);

  say_failure (text, scenario, advice);
  return join (text, 0, text->len, " ");
}

static void
say_why (GPtrArray *text, const HwScenario *scenario, const HwAdvice *advice)
{
  const HwOptimum *thresholds = &advice->thresholds;
  const HwSearch search = hw_scenario_search (scenario, FALSE);
  g_autofree char *terms = describe_terms (scenario), *cost = cost_of (scenario, &advice->best);

  if (!advice->has_thresholds)
    {
      g_autoptr (GError) obstacle = NULL;
      HwModel unused;

      hw_search_controlled (&search, &unused, &obstacle);
      say (text, _ ("It is the cheapest fixed level, at %s."), cost);
      say (text, "%s.", obstacle->message);
    }
  else if (advice->best.model.policy.is_fixed)
    {
      g_autofree char *policy = hw_describe_policy (&thresholds->best.model);
      g_autofree char *rival = cost_of (scenario, &thresholds->best);

      say (text, _ ("It costs %s, and the best thresholds, %s, cost %s."), cost, policy, rival);
    }
  else if (thresholds->local && terms != NULL)
    say (text, _ ("With these, %s."), terms);
  else if (terms != NULL)
    say (text, _ ("The cheapest policy up to u = %d with which %s."),
         hw_search_highest_upper (&search), terms);
  else if (!thresholds->local)
    say (text, _ ("The cheapest policy up to u = %d, fixed levels included."),
         hw_search_highest_upper (&search));
}

static void
say_reasons (GPtrArray *text, const HwScenario *scenario, const HwAdvice *advice)
{
  const HwTrial *best = &advice->best;
  const guint before = text->len;

  say_failure (text, scenario, advice);
  if (text->len == before)
    say_why (text, scenario, advice);
  if (scenario->promise.share > 0 && scenario->model.pool.capacity > 0
      && isfinite (best->share.value))
    g_ptr_array_add (
        text, hw_describe_losses (best->loss.value, best->share.value, best->share.estimated));
}

/* The thresholds are then so high, or so low, that they are that fixed level. */
static gboolean
is_tie (const HwAdvice *advice)
{
  return advice->best.model.policy.is_fixed
         && fabs (advice->thresholds.best.cost.value - advice->best.cost.value)
                <= 1e-6 * advice->best.cost.value;
}

gboolean
hw_advice_could_widen (const HwAdvice *advice)
{
  return advice->is_better_beyond
         || (advice->thresholds.on_edge && !advice->thresholds.provisional && !is_tie (advice));
}

/* What would change the advice. */
static void
say_doubts (GPtrArray *text, const HwScenario *scenario, const HwAdvice *advice)
{
  char *examples = hw_scenario_has_log (scenario) ? hw_describe_example_costs (scenario) : NULL;

  if (examples != NULL)
    g_ptr_array_add (text, examples);
  if (advice->thresholds.provisional)
    return;

  if (advice->is_better_beyond)
    {
      g_autofree char *cost = cost_of (scenario, &advice->beyond);

      say (text, _ ("Your thresholds cost %s, but lie beyond the search, which ends at u = %d."),
           cost, scenario->max_upper);
    }
  if (advice->thresholds.best.too_short || advice->best.too_short)
    say (text, "%s",
         _ ("The runs were too short for this queue: even the intervals may be wrong."));
}

static void
say_method (GPtrArray *text, const HwScenario *scenario, const HwAdvice *advice,
            const HwCheck *check)
{
  const HwOptimum *optimum = &advice->thresholds;

  if (check->on == HW_CHECKED_ON_STEPS)
    /* xgettext:no-c-format */
    g_ptr_array_add (text, g_strdup (_ ("The changing traffic is that of Over Time, and is "
                                        "simulated; ± gives 95% intervals.")));
  else if (check->on == HW_CHECKED_NOT
           && (hw_scenario_has_log (scenario) || scenario->traffic.n_steps > 0))
    say (text, "%s",
         _ ("This holds for steady traffic, and could not be checked on the scenario’s own."));
  if (optimum->provisional)
    return;

  if (hw_advice_could_widen (advice) && !advice->is_better_beyond)
    say (text,
         _ ("The best thresholds lie on the edge of the search, at u = %d. A wider search may find "
            "better ones."),
         scenario->max_upper);
  if (optimum->simulated)
    say (text, "%s",
         optimum->local
             ? _ ("The nearest exact model gave a shortlist, and simulations with the same random "
                  "numbers chose from it, so a slightly better policy may exist.")
             : _ ("Some policies were too large to solve, and were simulated."));
  else if (optimum->local)
    say (text, "%s",
         _ ("There are too many policies to try them all, so this search is local, and a better "
            "one may exist."));
}

/* Two digits, rounded down, since it is a limit. */
static char *
describe_change (double change)
{
  const double unit = pow (10, floor (log10 (MAX (change, 1e-9))) - 1);

  return hw_number_percent (floor (change / unit + 1e-9) * unit, 2);
}

/* Of an estimate, only the end of the interval that is sure is told. */
static void
say_rise (GPtrArray *text, const HwMargin *margin)
{
  const double sure = hw_reading_low (margin->rise);

  if (!isfinite (margin->rise.value))
    {
      say (text, "%s", _ ("More traffic cannot make it unstable, but more are then lost."));
      return;
    }

  g_autofree char *change = describe_change (sure);
  g_autofree char *rise =
      margin->rise.estimated ? g_strdup_printf (_ ("at least %s"), change) : g_strdup (change);

  if (margin->breach != HW_BREACH_NONE && sure < 1e-4)
    say (text, "%s",
         margin->rise.estimated
             ? _ ("The simulation found no sure margin for more traffic.")
             : _ ("It has no margin for more traffic; ask for a little more than you need, to gain "
                  "some."));
  else
    say (text,
         margin->breach == HW_BREACH_PROMISE
             ? _ ("Traffic can rise by %s before it breaks the promise.")
         : margin->breach == HW_BREACH_LOSS
             ? _ ("Traffic can rise by %s before it loses too many.")
             : _ ("Traffic can rise by %s before the queue is unstable."),
         rise);
}

static void
say_fall (GPtrArray *text, HwReading fall)
{
  if (!isfinite (fall.value))
    return;

  g_autofree char *change = fall.estimated
                                ? hw_number_percent (ceil (100 * hw_reading_high (fall)) / 100, 2)
                                : describe_change (fall.value);

  say (text,
       _ ("It also fails if traffic falls by more than %s, as the higher level is then called "
          "later."),
       change);
}

static gboolean
own_is_cheaper (const HwCheck *check)
{
  return hw_trial_is_allowed (&check->own)
         && CLEARLY * hw_reading_high (check->own.cost) < hw_reading_low (check->best.cost);
}

gboolean
hw_check_refutes (const HwCheck *check)
{
  return check->on != HW_CHECKED_NOT
         && (!hw_trial_is_allowed (&check->best) || own_is_cheaper (check));
}

/* What the advised policy does on the traffic that the scenario really has. */
static char *
checked_headline (const HwScenario *scenario, const HwCheck *check)
{
  const HwTrial *trial = &check->best;
  const char *where =
      check->on == HW_CHECKED_ON_LOG ? _ ("On the log") : _ ("In the changing traffic");
  g_autofree char *plain = hw_describe_policy (&trial->model);
  /* Translators: quotation marks. */
  g_autofree char *policy = g_strdup_printf (_ ("“%s”"), plain);
  g_autofree char *share = hw_describe_achieved (trial->share, scenario->promise.share, 3);
  g_autofree char *loss = hw_describe_achieved (trial->unserved, scenario->max_loss, 3);
  g_autofree char *sojourn =
      hw_reading_briefly (trial->sojourn, 3, HW_UNIT_TIME, scenario->time_unit);

  /* Translators: these begin with "On the log", and a policy such as “Always 8 servers”. */
  if (isnan (trial->cost.value))
    return g_strdup_printf (_ ("%s, %s cannot keep up"), where, policy);
  if (trial->breach == HW_BREACH_LOSS)
    return g_strdup_printf (_ ("%s, %s loses %s"), where, policy, loss);
  if (scenario->promise.share == 0)
    return g_strdup_printf (_ ("%s, %s has a mean sojourn of %s"), where, policy, sojourn);
  return g_strdup_printf (hw_trial_is_allowed (trial) ? _ ("%s, %s keeps the promise: %s in time")
                          : trial->is_close ? _ ("%s, %s is too close to call: %s in time")
                                            : _ ("%s, %s breaks the promise: %s in time"),
                          where, policy, share);
}

static void
say_check (GPtrArray *text, const HwScenario *scenario, const HwAdvice *advice,
           const HwCheck *check)
{
  g_autofree char *steady = cost_of (scenario, &advice->best);
  g_autofree char *cost = cost_of (scenario, &check->best), *own = cost_of (scenario, &check->own);

  if (!hw_trial_is_allowed (&check->best))
    say (text,
         advice->thresholds.provisional
             ? _ ("It is the best so far only in steady traffic, where it costs %s.")
             : _ ("It is the best only in steady traffic, where it costs %s."),
         steady);
  else if (own_is_cheaper (check))
    say (text, _ ("It costs %s there, and your own policy only %s."), cost, own);
  else
    say (text,
         advice->thresholds.provisional
             ? _ ("It costs %s there, and is the best so far in steady traffic.")
             : _ ("It costs %s there, and is the best in steady traffic."),
         cost);
}

HwVerdict
hw_verdict (const HwScenario *scenario, const HwAdvice *advice, const HwCheck *check)
{
  const gboolean is_checked = check->on != HW_CHECKED_NOT && hw_trial_is_allowed (&advice->best);
  g_autoptr (GPtrArray) text = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) warnings = g_ptr_array_new_with_free_func (g_free);
  char *headline =
      is_checked ? checked_headline (scenario, check) : hw_advice_headline (scenario, advice);

  if (is_checked)
    {
      say_check (text, scenario, advice, check);
      say (warnings, "%s.", headline);
    }
  say_doubts (text, scenario, advice);

  /* The rest is of steady traffic, which must not pass for the scenario's own. */
  guint n_first = text->len;

  if (is_checked && !advice->thresholds.provisional)
    say (text, "%s", _ ("In steady traffic:"));
  if (!advice->thresholds.provisional)
    say_reasons (text, scenario, advice);
  if (advice->has_margin)
    say_rise (text, &advice->margin);
  n_first = MIN (2, is_checked || advice->is_better_beyond ? n_first : text->len);
  if (advice->has_margin)
    say_fall (text, advice->margin.fall);
  say_method (text, scenario, advice, check);

  say_doubts (warnings, scenario, advice);
  say_method (warnings, scenario, advice, check);
  return (HwVerdict){ headline, join (text, 0, n_first, " "), join (text, n_first, text->len, "\n"),
                      join (warnings, 0, warnings->len, " ") };
}

void
hw_verdict_clear (HwVerdict *verdict)
{
  g_free (verdict->headline);
  g_free (verdict->summary);
  g_free (verdict->details);
  g_free (verdict->warnings);
}
