/* Filling a step's placeholders, such as {mean_n}, {before.mean_n} and {upper}, with numbers. */

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"
#include "engine/hw-solve.h"
#include "scenario/hw-field-text.h"
#include "search/hw-optimize.h"
#include "study/hw-lesson.h"

#define BEFORE "before."

/* Both NULL while a text is only checked. */
typedef struct
{
  const HwScenario *scenario;
  const HwSolution *solution;
} Moment;

static char *
look_up (const char *name, Moment moment, GError **error)
{
  const HwField *field = hw_field_find (hw_fields, name, NULL);
  HwMeasure measure;

  /* Measures win where names meet, as cost_holding and cost-holding do. */
  if (field != NULL && hw_field_is_number (field) && !hw_measure_parse (name, &measure, NULL))
    return hw_number_short (
        moment.scenario != NULL ? hw_field_get_number (field, moment.scenario) : 0, 4);
  if (!hw_measure_parse (name, &measure, error))
    return NULL;
  if (moment.scenario == NULL)
    return g_strdup ("");
  return hw_measure_text (measure, moment.solution, &moment.scenario->costs,
                          moment.scenario->time_unit);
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
  const Moment none = { NULL, NULL };
  g_autofree char *expanded = expand (text, none, none, error);

  return expanded != NULL;
}

HwWorkedStep *
hw_step_work (const HwStep *step, HwJob *job, GError **error)
{
  g_autoptr (HwWorkedStep) worked = g_new0 (HwWorkedStep, 1);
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

  g_autoptr (HwSolution) first =
      hw_solve (&step->before->model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, job, error);
  g_autoptr (HwSolution) second =
      first != NULL ? hw_solve (&after->model, HW_DETAIL_DISTRIBUTIONS, HW_TOLERANCE, job, error)
                    : NULL;
  const Moment before = { step->before, first };

  if (second == NULL)
    return NULL;

  worked->question = expand (step->question, before, before, NULL);
  worked->answer = expand (step->answer, before, (Moment){ after, second }, NULL);
  return g_steal_pointer (&worked);
}

void
hw_worked_step_free (HwWorkedStep *worked)
{
  g_free (worked->question);
  g_free (worked->answer);
  hw_scenario_free (worked->after);
  g_free (worked);
}
