/* The driver. It takes the first exact engine of hw-engine.c that supports the model. If there is
 * none, or the model is too large for it, the model is simulated. A later exact engine is not
 * tried, since it would be slower still. */

#include "engine/hw-solve.h"

#include "base/hw-error.h"
#include "engine/hw-estimate.h"

/* From this u on, the density soon outgrows what a frame can spare: the transforms cost about u²,
 * and take 9 ms at u = 1000. */
#define SLOW_UPPER 250

static const HwRequest averages_request = { HW_DETAIL_AVERAGES, HW_TOLERANCE };

static HwSolution *
solve_exactly (const HwEngine *engines, const HwModel *model, const HwRequest *request, HwJob *job,
               GError **error)
{
  const HwEngine *engine = hw_engine_choose (engines, HW_ENGINE_EXACT, model, request, error);

  return engine != NULL ? hw_engine_solve (engine, model, request, job, error) : NULL;
}

/* What a simulation is checked against. In a plain model the moments cost little more. */
static HwSolution *
solve_reference (const HwModel *model, HwJob *job, GError **error)
{
  const HwDetail detail = hw_model_is_plain (model) ? HW_DETAIL_MOMENTS : HW_DETAIL_AVERAGES;

  return solve_exactly (hw_engines, model, &(HwRequest){ detail, HW_TOLERANCE }, job, error);
}

static HwSolution *
simulate (const HwEngine *engines, const HwModel *model, const HwRequest *request,
          HwExactFunc reference, HwJob *job, GError **error)
{
  const HwEngine *engine = hw_engine_choose (engines, HW_ENGINE_SIMULATED, model, request, error);

  return engine != NULL ? hw_estimate (engine, model, request, reference, job, error) : NULL;
}

/* A plain model is never simulated. Where its distributions are out of reach it still has moments,
 * unless the request is conditional. */
static HwSolution *
solve_plain (const HwEngine *engines, const HwModel *model, const HwRequest *request, HwJob *job,
             GError **error)
{
  g_autoptr (HwSolution) exact = solve_exactly (engines, model, request, job, error);

  if (exact != NULL && exact->out_of_reach != NULL && request->is_conditional)
    {
      hw_give_up (error, exact->out_of_reach);
      return NULL;
    }
  return g_steal_pointer (&exact);
}

HwSolution *
hw_solve_with (const HwEngine *engines, const HwModel *model, const HwRequest *request, HwJob *job,
               GError **error)
{
  if (!hw_model_check_steady (model, error))
    return NULL;
  if (hw_model_is_plain (model) || !hw_model_has_arrivals (model))
    return solve_plain (engines, model, request, job, error);

  g_autoptr (GError) failure = NULL;
  g_autoptr (HwSolution) exact = solve_exactly (engines, model, request, job, &failure);

  if (exact != NULL && exact->out_of_reach == NULL)
    return g_steal_pointer (&exact);
  if (!hw_error_tolerate (&failure, error))
    return NULL;

  /* The stationary distribution may be within reach where the sojourn is not. */
  g_clear_error (&failure);
  if (exact == NULL && request->detail > HW_DETAIL_AVERAGES)
    exact = solve_exactly (engines, model, &averages_request, job, &failure);
  if (!hw_error_tolerate (&failure, error))
    return NULL;

  HwSolution *estimate = simulate (engines, model, request, solve_reference, job, error);

  if (estimate != NULL)
    estimate->stationary = g_steal_pointer (&exact);
  return estimate;
}

HwSolution *
hw_solve_for (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  return hw_solve_with (hw_engines, model, request, job, error);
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
  if (!hw_model_has_arrivals (model))
    return hw_solve_averages (model);
  return simulate (hw_engines, model, &(HwRequest){ .customers = customers },
                   customers >= HW_BULK_CUSTOMERS ? solve_reference : NULL, job, error);
}

/* Bursts that outrun the servers leave a long line, whatever the thresholds. Unless the servers are
 * identical, all who stand behind the tagged customer must then be counted. */
static gboolean
bursts_pile_up (const HwModel *model)
{
  return hw_model_has_bursts (model) && !hw_model_may_lose (model) && !model->pool.identical_servers
         && hw_model_burst_rate (model, TRUE) * hw_model_load (model, hw_model_top (model)) > 1;
}

gboolean
hw_solve_has_slow_density (const HwModel *model)
{
  return hw_engine_choose (hw_engines, HW_ENGINE_EXACT, model, &averages_request, NULL) != NULL
         && !model->policy.is_fixed
         && (hw_model_has_target (model) || hw_model_last_upper (model) >= SLOW_UPPER
             || bursts_pile_up (model));
}

gboolean
hw_solve_probe (const HwModel *model, HwJob *job, GError **error)
{
  g_autoptr (HwSolution) solution =
      solve_exactly (hw_engines, model, &averages_request, job, error);

  return solution != NULL;
}

HwTransient *
hw_solve_transient_with (const HwEngine *engines, const HwModel *model,
                         const HwTransientRequest *request, HwJob *job, GError **error)
{
  g_autoptr (GError) failure = NULL;
  const HwEngine *engine = hw_engine_choose_transient (engines, HW_ENGINE_EXACT, model, &failure);

  /* The exact method starts from the steady state, and tests for convergence against it. */
  HwTransient *result = engine != NULL && hw_solve_probe (model, job, &failure)
                            ? engine->solve_transient (model, request, job, &failure)
                            : NULL;

  if (result != NULL)
    return result;
  if (!g_error_matches (failure, HW_ERROR, HW_ERROR_TOO_LARGE) || hw_model_is_plain (model))
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return NULL;
    }
  engine = hw_engine_choose_transient (engines, HW_ENGINE_SIMULATED, model, error);
  return engine != NULL ? engine->solve_transient (model, request, job, error) : NULL;
}

HwTransient *
hw_solve_transient (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                    GError **error)
{
  return hw_solve_transient_with (hw_engines, model, request, job, error);
}

HwPromiseCourse *
hw_solve_promise_course (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                         GError **error)
{
  g_autoptr (GError) failure = NULL;
  const HwEngine *engine = hw_engine_choose_promise (hw_engines, HW_ENGINE_EXACT, model, &failure);
  HwPromiseCourse *result =
      engine != NULL ? engine->solve_promise (model, request, job, &failure) : NULL;

  if (result != NULL || !hw_error_tolerate (&failure, error))
    return result;
  engine = hw_engine_choose_promise (hw_engines, HW_ENGINE_SIMULATED, model, error);
  return engine != NULL ? engine->solve_promise (model, request, job, error) : NULL;
}
