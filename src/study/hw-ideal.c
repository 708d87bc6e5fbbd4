#include "study/hw-ideal.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "model/hw-control.h"
#include "scenario/hw-describe.h"

#define TOLERANCE 1e-7 /* of the share */

gboolean
hw_ideal_is_possible (const HwModel *model)
{
  HwModel ideal;

  return hw_model_has_arrivals (model) && hw_control_idealise (model, &ideal)
         && hw_engine_choose (hw_engines, HW_ENGINE_EXACT, &ideal,
                              &(HwRequest){ HW_DETAIL_AVERAGES, HW_TOLERANCE }, NULL)
                != NULL;
}

static void
ideal_free (gpointer ideal)
{
  g_clear_pointer ((HwSolution **) &((HwIdeal *) ideal)->solution, hw_solution_free);
  g_free (ideal);
}

/* What is out of reach is left out. */
static HwIdeal *
solve (const HwModel *model, HwPromise promise, HwJob *job, GError **error)
{
  g_autoptr (GError) failure = NULL;
  g_autoptr (HwSolution) solution =
      hw_solve_probe (model, job, &failure)
          ? hw_solve (model, HW_DETAIL_AVERAGES, HW_TOLERANCE, job, &failure)
          : NULL;
  double share = NAN;

  if (solution != NULL && promise.share > 0
      && !hw_solution_share_within (solution, promise, TOLERANCE, &share, job, &failure))
    share = NAN;
  if (!hw_error_tolerate (&failure, error))
    return NULL;
  return g_memdup2 (&(HwIdeal){ g_steal_pointer (&solution), share }, sizeof (HwIdeal));
}

gboolean
hw_ideal_find (HwCache *cache, const HwScenario *scenario, HwIdeal *ideal, HwJob *job,
               GError **error)
{
  HwMemo *memo = hw_effort_memo (hw_cache_effort (cache));
  HwModel model;

  *ideal = (HwIdeal){ NULL, NAN };
  if (!hw_ideal_is_possible (&scenario->model))
    return TRUE;
  hw_control_idealise (&scenario->model, &model);

  g_autofree char *key =
      hw_search_key (&(HwSearch){ .promise = scenario->promise }, "ideal", &model, 0);
  const HwIdeal *known = hw_memo_recall (memo, key);

  if (known == NULL)
    known = hw_memo_keep (memo, key, solve (&model, scenario->promise, job, error), ideal_free);
  if (known != NULL)
    *ideal = *known;
  return known != NULL;
}

static void
append_measure (GString *text, HwMeasure measure, const HwIdeal *ideal, const HwScenario *scenario)
{
  g_autofree char *name = hw_measure_name_for (measure, &ideal->solution->model),
                  *value = hw_measure_text (measure, ideal->solution, HW_TERMS_OF (scenario),
                                            scenario->time_unit);

  g_string_append_printf (text, "  ·  %s %s", name, value);
}

char *
hw_ideal_describe (const HwIdeal *ideal, const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;
  GString *text = g_string_new (hw_model_has_target (model) && hw_model_has_startup (model)
                                    ? _ ("Exact, if the controller and its servers acted at once")
                                    : _ ("Exact, if the controller acted at once"));

  if (ideal->solution == NULL)
    return g_string_free (g_string_append (text, "  ·  …"), FALSE);
  if (!isnan (ideal->share))
    {
      g_autofree char *share = hw_describe_achieved_briefly (
          (HwReading){ ideal->share, TOLERANCE, 1 }, scenario->promise.share);

      g_string_append_printf (g_string_append (text, "  ·  "), _ ("%s in time"), share);
    }
  append_measure (text,
                  hw_model_has_patience (model) ? HW_MEASURE_P_ABANDON : HW_MEASURE_SOJOURN_MEAN,
                  ideal, scenario);
  append_measure (
      text, hw_model_may_send_back (model) ? HW_MEASURE_MEAN_SERVERS_PAID : HW_MEASURE_TIME_RAISED,
      ideal, scenario);
  return g_string_free (text, FALSE);
}
