#include "lesson/hw-goal.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "engine/hw-solve.h"
#include "scenario/hw-describe.h"
#include "scenario/hw-field-text.h"

/* After the share, a word may say what the promise is about. It is cut off @share. */
static gboolean
parse_promise (char *share, const char *time, HwAim *aim, GError **error)
{
  char *word = strrchr (share, ' ');
  const int verb =
      word != NULL
          ? hw_name_find (word + 1, (const char *[]){ "leave", "start", "answered", NULL }, NULL)
          : -1;

  aim->names_delay = verb >= 0;
  aim->promise.on = verb > 0 ? HW_ON_WAIT : HW_ON_SOJOURN;
  if (aim->names_delay)
    *word = '\0';
  return hw_number_parse (share, hw_share_range, &aim->promise.share, error)
         && hw_number_parse (time, (HwRange){ verb > 0 ? 0 : HW_LEAST_PROMISED, HW_MAX_TIME, 0 },
                             &aim->promise.time, error);
}

static HwPromise
promise_of (const HwAim *aim, const HwScenario *scenario)
{
  return (HwPromise){ aim->promise.share, aim->promise.time,
                      aim->names_delay ? aim->promise.on : scenario->promise.on };
}

static gboolean
parse_aim (const char *text, HwAim *aim, GError **error)
{
  g_autoptr (GRegex) form = g_regex_new (
      "^(?:at an? )?(.+?)(?: (within|under|over) |\\s*([<>])\\s*)(.+)$", G_REGEX_CASELESS, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  if (!g_regex_match (form, text, 0, &match))
    return hw_text_refuse_form (text, "P within T, KEY under X, KEY over X",
                                "95% within 8, at a cost under 12", error);

  g_auto (GStrv) parts = g_match_info_fetch_all (match);

  if (hw_name_equal (parts[2], "within"))
    return parse_promise (parts[1], parts[4], aim, error);
  aim->is_least = hw_name_equal (parts[2], "over") || parts[3][0] == '>';
  return hw_measure_parse (hw_name_equal (parts[1], "cost") ? "cost_total" : parts[1],
                           &aim->measure, error)
         && hw_number_parse (parts[4], (HwRange){ 0, HW_MAX_TIME, HW_NUMBER_PERCENT }, &aim->limit,
                             error);
}

gboolean
hw_goal_parse (const char *text, HwGoal *goal, GError **error)
{
  g_auto (GStrv) aims = g_regex_split_simple (",? and |, |[;|]", text, 0, 0);

  *goal = (HwGoal){ 0 };
  for (char **aim = aims; *aim != NULL; aim++)
    {
      if (goal->count == HW_MAX_AIMS)
        return hw_refuse (error, _ ("a goal may have up to %d parts"), HW_MAX_AIMS);
      if (!parse_aim (g_strstrip (*aim), &goal->aims[goal->count++], error))
        return FALSE;
    }
  return TRUE;
}

static char *
describe_aim (const HwAim *aim, const HwScenario *scenario)
{
  if (aim->promise.share > 0)
    return hw_describe_promise (&(HwScenario){ .time_unit = scenario->time_unit,
                                               .model = scenario->model,
                                               .promise = promise_of (aim, scenario) });

  g_autofree char *name = hw_measure_name (aim->measure, &scenario->model);
  g_autofree char *limit = hw_reading_briefly ((HwReading){ aim->limit }, 10,
                                               hw_measure_unit (aim->measure), scenario->time_unit);

  return g_strdup_printf (aim->is_least ? _ ("%s over %s") : _ ("%s under %s"), name, limit);
}

static gboolean
check_aim (const HwAim *aim, const HwScenario *scenario, const HwSolution *solution, GString *lines,
           gboolean *is_met, HwJob *job, GError **error)
{
  const gboolean is_promise = aim->promise.share > 0;
  const double limit = is_promise ? aim->promise.share : aim->limit;
  const HwUnit unit = is_promise ? HW_UNIT_SHARE : hw_measure_unit (aim->measure);
  HwReading now = hw_measure_read (aim->measure, solution, HW_TERMS_OF (scenario));
  int digits = 3;

  if (is_promise && !hw_promise_share (solution, promise_of (aim, scenario), &now, job, error))
    return FALSE;

  const gboolean reaches = is_promise      ? hw_reading_low (now) >= limit
                           : aim->is_least ? hw_reading_low (now) > limit
                                           : hw_reading_high (now) < limit;

  /* As many digits as show on which side of the limit it lies. */
  while (digits < 9 && now.value > 0
         && (hw_number_round (now.value, digits) - limit) * (now.value - limit) <= 0)
    digits++;

  g_autofree char *wanted = describe_aim (aim, scenario),
                  *value = hw_reading_briefly (now, digits, unit, scenario->time_unit);

  g_string_append_printf (lines, "%s%s ", lines->len > 0 ? "\n" : "", reaches ? "✓" : "✗");
  g_string_append_printf (lines, _ ("%s (now %s)"), wanted, value);
  *is_met &= reaches;
  return TRUE;
}

char *
hw_goal_check (const HwGoal *goal, const HwScenario *scenario, gboolean *is_met, HwJob *job,
               GError **error)
{
  g_autoptr (HwSolution) solution =
      hw_solve (&scenario->model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, job, error);
  g_autoptr (GString) lines = g_string_new (NULL);

  *is_met = TRUE;
  for (int i = 0; i < goal->count; i++)
    if (solution == NULL
        || !check_aim (&goal->aims[i], scenario, solution, lines, is_met, job, error))
      return NULL;
  return g_string_free (g_steal_pointer (&lines), FALSE);
}
