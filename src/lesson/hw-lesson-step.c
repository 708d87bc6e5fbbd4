/* Filling a step's expressions, such as {mean_n} and {before.upper + 1}, with numbers. */

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "lesson/hw-lesson.h"
#include "lesson/hw-working.h"
#include "scenario/hw-field-text.h"
#include "search/hw-optimize.h"
#include "study/hw-cache.h"

#define DIGITS 3 /* with four, 5.855 could be read as thousands */
#define PARAMETER_DIGITS 4
#define WHOLE_DIGITS 7 /* a number that needs no more is not rounded */

typedef struct
{
  const HwScenario *scenario;
  const HwSolution *solution;
  const HwTransient *course; /* nullable */
} Moment;

/* What names mean. The moments are all NULL while a text is only checked. */
typedef struct
{
  Moment before, after;
  gboolean is_answered; /* a name without "before." or "after." is of the latter */
  HwStage *stage;       /* that collects the measures; nullable */
} Scope;

typedef struct
{
  HwReading reading;
  HwUnit unit;
  gboolean is_parameter;
} Value;

static Value
read_course (int key, const HwTransient *course)
{
  if (course == NULL || (key > 0 && !course->has_clearing))
    return (Value){ { NAN } };
  return (Value){ key == 0   ? course->peak
                  : key == 1 ? course->clearing.mean
                             : course->clearing.p95,
                  key == 0 ? HW_UNIT_NONE : HW_UNIT_TIME };
}

static gboolean
skip_prefix (const char **name, const char *prefix)
{
  const gboolean is_there = g_ascii_strncasecmp (*name, prefix, strlen (prefix)) == 0;

  *name += is_there ? strlen (prefix) : 0;
  return is_there;
}

static gboolean
read_name (const char *name, const Scope *scope, Value *value, GError **error)
{
  static const char *const course_keys[] = { "peak", "clear_mean", "clear_p95", NULL };
  const Moment moment =
      !skip_prefix (&name, "before.") && (skip_prefix (&name, "after.") || scope->is_answered)
          ? scope->after
          : scope->before;
  const HwField *field = hw_field_find (hw_fields, name, NULL);
  const int course_key = hw_name_find (name, course_keys, NULL);
  HwMeasure measure;

  /* Measures win where names meet, as cost_holding and cost-holding do. */
  if (course_key >= 0)
    *value = read_course (course_key, moment.course);
  else if (field != NULL && hw_field_is_number (field) && !hw_measure_parse (name, &measure, NULL))
    *value =
        (Value){ { moment.scenario != NULL ? hw_field_get_number (field, moment.scenario) : 0 },
                 .is_parameter = TRUE };
  else if (!hw_measure_parse (name, &measure, error))
    return FALSE;
  else
    {
      *value = (Value){ .unit = hw_measure_unit (measure) };
      if (moment.scenario != NULL)
        value->reading = hw_measure_read (measure, moment.solution, HW_TERMS_OF (moment.scenario));
      if (scope->stage != NULL)
        hw_stage_add_headline (scope->stage, measure);
    }
  return TRUE;
}

static gboolean
look_up (const char *name, gconstpointer scope, HwReading *reading, GError **error)
{
  Value value = { { 0 } };
  const gboolean is_known = read_name (name, scope, &value, error);

  *reading = value.reading;
  return is_known;
}

/* A name by itself keeps its unit, and may be missing. */
static gboolean
evaluate (const char *text, const Scope *scope, Value *value, GError **error)
{
  if (read_name (text, scope, value, NULL))
    return TRUE;

  g_autoptr (HwExpression) expression = hw_expression_parse (text, look_up, scope, error);
  g_autofree char *shown = hw_text_excerpt (text);

  if (expression == NULL)
    return FALSE;
  *value = (Value){ hw_expression_value (expression) };
  return scope->before.scenario == NULL || isfinite (value->reading.value)
         || hw_refuse (error, _ ("“%s” has no value here"), shown);
}

static char *
spell (Value value, const char *time_unit)
{
  const double number = value.reading.value;

  if (value.unit == HW_UNIT_NONE && !value.reading.estimated && value.reading.error == 0
      && isfinite (number)
      && fabs (hw_number_round (number, WHOLE_DIGITS) - number) <= 1e-13 * fabs (number))
    return hw_number_short (number, WHOLE_DIGITS);
  if (value.is_parameter)
    return hw_number_short (number, PARAMETER_DIGITS);
  return isnan (number) ? g_strdup ("–")
                        : hw_reading_briefly (value.reading, DIGITS, value.unit, time_unit);
}

static char *
expand (const char *text, const Scope *scope, GError **error)
{
  g_autoptr (GString) result = g_string_new (NULL);

  for (const char *at = text; *at != '\0'; at++)
    {
      if (*at != '{' || at[1] == '{')
        {
          g_string_append_c (result, *at);
          at += (*at == '{' || *at == '}') && at[1] == *at;
          continue;
        }

      const char *close = strchr (at, '}');
      g_autofree char *inner =
          close != NULL ? g_strstrip (g_strndup (at + 1, (gsize) (close - at - 1))) : NULL;
      Value value;

      if (close == NULL)
        hw_refuse (error, _ ("a “{” is not closed; write “{{” for a brace"));
      if (close == NULL || !evaluate (inner, scope, &value, error))
        return NULL;

      g_autofree char *number =
          spell (value, scope->before.scenario != NULL ? scope->before.scenario->time_unit : "");

      g_string_append (result, number);
      at = close;
    }
  return g_string_free (g_steal_pointer (&result), FALSE);
}

gboolean
hw_step_check_text (const char *text, HwStage *stage, GError **error)
{
  g_autofree char *expanded = expand (text, &(Scope){ .stage = stage }, error);

  return expanded != NULL
         || (strchr (text, '$') != NULL && error != NULL
             && hw_error_append (error, _ ("; in a formula, write “{{” and “}}” for braces")));
}

static GStrv
expand_all (const HwStep *step, GStrv texts, const Scope *scope, GError **error)
{
  g_auto (GStrv) expanded = g_new0 (char *, g_strv_length (texts) + 1);

  for (int i = 0; texts[i] != NULL; i++)
    if ((expanded[i] = step->keeps_braces && !hw_step_check_text (texts[i], NULL, NULL)
                           ? g_strdup (texts[i])
                           : expand (texts[i], scope, error))
        == NULL)
      return NULL;
  return g_steal_pointer (&expanded);
}

/* The interval of an estimate is added to the tolerance. */
static gboolean
find_right (const HwStep *step, const Scope *scope, HwWorkedStep *worked, GError **error)
{
  Value value;

  worked->is_marked = step->expect != NULL || step->correct >= 0;
  worked->right = (HwRightAnswer){ step->correct, .unit = "" };
  for (GStrv choice = worked->choices; *choice != NULL; choice++)
    if (g_ascii_isdigit (**choice))
      worked->right.unit = HW_ONLY_LETTERS;
  if (step->expect == NULL)
    return TRUE;
  if (!evaluate (step->expect, scope, &value, error))
    return FALSE;

  const HwReading right = value.reading;

  worked->right =
      (HwRightAnswer){ -1, right.value,
                       step->tolerance * (step->is_relative ? fabs (right.value) : 1)
                           + (right.estimated ? right.error : 0),
                       value.unit == HW_UNIT_TIME ? g_intern_string (worked->after->time_unit)
                       : g_regex_match_simple ("^100 *\\*|\\* *100$", step->expect, 0, 0) ? "%"
                                                                                          : "" };
  return isfinite (worked->right.value + worked->right.tolerance)
         || hw_refuse (error, _ ("“%s” has no value here"), step->expect);
}

static gboolean
fill_in (const HwStep *step, Moment before, Moment after, HwWorkedStep *worked, GError **error)
{
  const Scope asked = { before, after }, answered = { before, after, TRUE };

  if ((worked->question = expand (step->question, &asked, error)) != NULL
      && (worked->choices = expand_all (step, step->choices, &asked, error)) != NULL
      && (worked->reasons = expand_all (step, step->reasons, &answered, error)) != NULL
      && (worked->answer = expand (step->answer, &answered, error)) != NULL
      && find_right (step, &answered, worked, error))
    return TRUE;
  g_prefix_error (error, "%s: ", step->origin);
  return FALSE;
}

/* It borrows from @cache. */
static gboolean
study (const HwScenario *scenario, HwCache *cache, Moment *moment, HwJob *job, GError **error)
{
  g_autoptr (GError) failure = NULL;

  *moment = (Moment){ scenario, hw_cache_solution (cache, &scenario->model, job, error) };
  if (moment->solution != NULL && hw_traffic_disturbs (&scenario->traffic))
    moment->course =
        hw_cache_transient (cache, scenario, &scenario->model, (HwSpan){ 0 }, job, &failure);
  return moment->solution != NULL && hw_error_tolerate (&failure, error);
}

char *
hw_step_word_goal (const HwStep *step, const HwScenario *scenario, HwJob *job, GError **error)
{
  gboolean is_met;

  return step->goal.count > 0 ? hw_goal_check (&step->goal, scenario, &is_met, job, error)
                              : g_strdup ("");
}

HwWorkedStep *
hw_step_work (const HwStep *step, HwJob *job, GError **error)
{
  g_autoptr (HwWorkedStep) worked = g_atomic_rc_box_new0 (HwWorkedStep);
  HwScenario *after = worked->after = hw_scenario_copy (step->after);

  if (step->optimize)
    {
      const HwSearch search = hw_scenario_search (after, FALSE);
      g_autoptr (HwEffort) effort = hw_effort_new ();
      HwOptimum optimum;

      if (!hw_optimize (&search, &optimum, effort, job, error))
        return NULL;
      after->model = optimum.best.model;
    }
  if (!hw_model_equal (&step->before->model, &after->model))
    hw_scenario_add_pin (after, &step->before->model, _ ("Before"));

  g_autoptr (HwCache) cache = hw_cache_new ();
  Moment before, now;

  if (!study (step->before, cache, &before, job, error) || !study (after, cache, &now, job, error)
      || (worked->goal = hw_step_word_goal (step, step->before, job, error)) == NULL)
    return NULL;

  if (!fill_in (step, before, now, worked, error))
    return NULL;
  worked->working = hw_working_list (after, now.solution, step->stage.working.value);
  return g_steal_pointer (&worked);
}

HwWorkedStep *
hw_worked_step_ref (HwWorkedStep *worked)
{
  return g_atomic_rc_box_acquire (worked);
}

static void
worked_step_clear (gpointer data)
{
  HwWorkedStep *worked = data;

  g_free (worked->question);
  g_strfreev (worked->choices);
  g_strfreev (worked->reasons);
  g_clear_pointer (&worked->working, g_ptr_array_unref);
  g_free (worked->goal);
  g_free (worked->answer);
  hw_scenario_free (worked->after);
}

void
hw_worked_step_unref (HwWorkedStep *worked)
{
  g_atomic_rc_box_release_full (worked, worked_step_clear);
}
