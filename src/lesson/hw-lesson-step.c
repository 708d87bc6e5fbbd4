/* Filling a step's placeholders, such as {mean_n}, {before.mean_n} and {upper}, with numbers. */

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "lesson/hw-lesson.h"
#include "scenario/hw-field-text.h"
#include "search/hw-optimize.h"
#include "study/hw-cache.h"

#define BEFORE "before."
#define DIGITS 3 /* with four, 5.855 could be read as thousands */

/* All NULL while a text is only checked. */
typedef struct
{
  const HwScenario *scenario;
  const HwSolution *solution;
  const HwTransient *course; /* nullable */
} Moment;

static const char *const course_keys[] = { "peak", "clear_mean", "clear_p95", NULL };

static char *
read_course (int key, Moment moment)
{
  const HwTransient *course = moment.course;

  if (course == NULL || (key > 0 && !course->has_clearing))
    return g_strdup ("–");
  return hw_reading_briefly (key == 0   ? course->peak
                             : key == 1 ? course->clearing.mean
                                        : course->clearing.p95,
                             DIGITS, key == 0 ? HW_UNIT_NONE : HW_UNIT_TIME,
                             moment.scenario->time_unit);
}

static char *
look_up (const char *name, Moment moment, GError **error)
{
  const HwField *field = hw_field_find (hw_fields, name, NULL);
  HwMeasure measure;

  if (hw_name_find (name, course_keys, NULL) >= 0)
    return read_course (hw_name_find (name, course_keys, NULL), moment);

  /* Measures win where names meet, as cost_holding and cost-holding do. */
  if (field != NULL && hw_field_is_number (field) && !hw_measure_parse (name, &measure, NULL))
    return hw_number_short (
        moment.scenario != NULL ? hw_field_get_number (field, moment.scenario) : 0, 4);
  if (!hw_measure_parse (name, &measure, error))
    return NULL;
  if (moment.scenario == NULL)
    return g_strdup ("");
  return hw_reading_briefly (
      hw_measure_read (measure, moment.solution, HW_TERMS_OF (moment.scenario)), DIGITS,
      hw_measure_unit (measure), moment.scenario->time_unit);
}

static char *
expand (const char *text, Moment before, Moment now, GError **error)
{
  g_autoptr (GString) result = g_string_new (NULL);

  for (const char *open; (open = strchr (text, '{')) != NULL;)
    {
      const char *close = strchr (open, '}');

      if (close == NULL)
        {
          hw_refuse (error, _ ("a “{” is not closed"));
          return NULL;
        }

      g_autofree char *name = g_strstrip (g_strndup (open + 1, (gsize) (close - open - 1)));
      g_autofree char *value = g_ascii_strncasecmp (name, BEFORE, strlen (BEFORE)) == 0
                                   ? look_up (name + strlen (BEFORE), before, error)
                                   : look_up (name, now, error);

      if (value == NULL)
        return NULL;
      g_string_append_len (result, text, open - text);
      g_string_append (result, value);
      text = close + 1;
    }
  return g_strconcat (result->str, text, NULL);
}

gboolean
hw_step_check_text (const char *text, GError **error)
{
  const Moment none = { NULL };
  g_autofree char *expanded = expand (text, none, none, error);

  return expanded != NULL;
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

  worked->question = expand (step->question, before, before, NULL);
  worked->answer = expand (step->answer, before, now, NULL);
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
  g_free (worked->goal);
  g_free (worked->answer);
  hw_scenario_free (worked->after);
}

void
hw_worked_step_unref (HwWorkedStep *worked)
{
  g_atomic_rc_box_release_full (worked, worked_step_clear);
}
