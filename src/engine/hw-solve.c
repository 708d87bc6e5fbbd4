#include "engine/hw-solve.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "engine/hw-estimate.h"
#include "engine/hw-fixed.h"
#include "model/hw-rules.h"
#include "simulate/hw-ensemble.h"
#include "solve/hw-general.h"
#include "solve/hw-tuned.h"
#include "solve/transient/hw-transient.h"

#define SLOW_UPPER 250 /* from this u on, the density soon outgrows what a frame can spare */

/* Fails with HW_ERROR_TOO_LARGE if no exact engine will do. */
static HwSolution *
solve_exactly (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  if (hw_model_is_plain (model) && !request->is_conditional && model->pool.capacity != 1)
    return (model->policy.is_fixed ? hw_fixed_solve : hw_tuned_solve) (
        model, request->detail, request->tolerance, job, error);
  if (hw_rules_apply_to (model))
    return hw_general_solve (model, request, job, error);
  hw_give_up (error, _ ("This model can only be simulated."));
  return NULL;
}

static HwSolution *
solve_stationary (const HwModel *model, HwJob *job, GError **error)
{
  const HwDetail detail = hw_model_is_plain (model) ? HW_DETAIL_MOMENTS : HW_DETAIL_AVERAGES;

  return solve_exactly (model, &(HwRequest){ detail, HW_TOLERANCE }, job, error);
}

HwSolution *
hw_solve_for (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  g_autoptr (GError) failure = NULL;
  g_autoptr (HwSolution) exact = solve_exactly (model, request, job, &failure);

  if (exact != NULL && exact->out_of_reach != NULL && hw_model_is_plain (model)
      && exact->is_conditional)
    {
      hw_give_up (error, exact->out_of_reach);
      return NULL;
    }
  if (exact != NULL && (exact->out_of_reach == NULL || hw_model_is_plain (model)))
    return g_steal_pointer (&exact);
  if (exact == NULL
      && (!g_error_matches (failure, HW_ERROR, HW_ERROR_TOO_LARGE) || hw_model_is_plain (model)))
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return NULL;
    }

  /* Distributions need more of the tail than averages do. */
  g_clear_error (&failure);
  if (exact == NULL && request->detail > HW_DETAIL_AVERAGES)
    exact = solve_stationary (model, job, &failure);
  if (!hw_error_tolerate (&failure, error))
    return NULL;

  HwSolution *estimate = hw_estimate (model, request, solve_stationary, job, error);

  if (estimate != NULL)
    estimate->stationary = g_steal_pointer (&exact);
  return estimate;
}

HwSolution *
hw_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job, GError **error)
{
  return hw_solve_for (model, &(HwRequest){ detail, tolerance }, job, error);
}

HwSolution *
hw_solve_averages (const HwModel *model)
{
  return hw_solve_for (model, &(HwRequest){ HW_DETAIL_AVERAGES, HW_TOLERANCE, HW_QUICK_CUSTOMERS },
                       NULL, NULL);
}

HwSolution *
hw_solve_by_simulation (const HwModel *model, guint64 customers, HwJob *job, GError **error)
{
  return hw_estimate (model, &(HwRequest){ .customers = customers },
                      customers >= HW_BULK_CUSTOMERS ? solve_stationary : NULL, job, error);
}

gboolean
hw_solve_has_slow_density (const HwModel *model)
{
  return hw_rules_apply_to (model) && !model->policy.is_fixed
         && model->policy.upper[hw_model_top (model) - 1] >= SLOW_UPPER;
}

gboolean
hw_solve_probe (const HwModel *model, HwJob *job, GError **error)
{
  g_autoptr (HwSolution) solution =
      solve_exactly (model, &(HwRequest){ HW_DETAIL_AVERAGES, HW_TOLERANCE }, job, error);

  return solution != NULL;
}

HwCourse *
hw_solve_course (const HwModel *model, const HwCourseRequest *request, HwJob *job, GError **error)
{
  g_autoptr (GError) failure = NULL;
  HwCourse *course = hw_solve_probe (model, job, &failure)
                         ? hw_transient_solve (model, request, job, &failure)
                         : NULL;

  if (course != NULL)
    return course;
  if (g_error_matches (failure, HW_ERROR, HW_ERROR_TOO_LARGE) && !hw_model_is_plain (model))
    return hw_ensemble_solve (model, request, job, error);
  g_propagate_error (error, g_steal_pointer (&failure));
  return NULL;
}
