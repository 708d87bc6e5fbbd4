#include "engine/hw-estimate.h"

#include "base/hw-error.h"
#include "simulate/hw-estimator.h"

#define SEED 1
#define FINAL_CUSTOMERS (1 << 23) /* or four times as many, if those are too few */
#define MANY_SERVERS 50
#define LEAST_CV 0.35 /* nine phases */
#define MOST_CV 3

HwModel
hw_model_soften (const HwModel *model)
{
  HwModel near = *model;

  near.workload.service_cv =
      hw_model_most_servers (model) > 1 ? 1 : CLAMP (model->workload.service_cv, LEAST_CV, MOST_CV);
  near.pool.startup_cv = CLAMP (model->pool.startup_cv, LEAST_CV, MOST_CV);
  return near;
}

HwModel
hw_model_make_plain (const HwModel *model)
{
  HwModel plain = *model;

  plain.workload.service_cv = 1;
  plain.pool.startup = 0;
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      hw_model_set_load (&plain, m, hw_model_load (model, m));
      plain.pool.servers[m] = 1;
    }
  return plain;
}

/* Ever cruder models, until one is solved. Fails only if cancelled. */
static HwSolution *
solve_nearest (const HwModel *model, HwExactFunc solve_exactly, HwJob *job, GError **error)
{
  HwModel nearest[] = { hw_model_soften (model), hw_model_soften (model),
                        hw_model_make_plain (model) };
  HwJob part = hw_job_part (job);

  nearest[1].pool.startup_cv = 1;
  for (gsize i = 0; i + 1 < G_N_ELEMENTS (nearest); i++)
    {
      g_autoptr (GError) failure = NULL;
      HwSolution *solution = solve_exactly (&nearest[i], &part, &failure);

      if (solution != NULL || !hw_error_tolerate (&failure, error))
        return solution;
    }
  return solve_exactly (&nearest[G_N_ELEMENTS (nearest) - 1], &part, error);
}

static HwSolution *
run_and_judge (const HwModel *model, const HwRequest *request, HwExactFunc solve_exactly,
               HwJob *job, GError **error)
{
  g_autoptr (HwSolution) estimate = hw_estimator_run (model, request, SEED, job, error);

  if (estimate == NULL || estimate->too_short || solve_exactly == NULL
      || !hw_crossings_are_few (hw_estimator_crossings (estimate), model))
    return g_steal_pointer (&estimate);

  g_autoptr (HwSolution) nearest = solve_nearest (model, solve_exactly, job, error);

  if (nearest == NULL)
    return NULL;
  estimate->too_short =
      hw_find_unseen_level (hw_estimator_crossings (estimate), nearest, TRUE) >= 0;
  return g_steal_pointer (&estimate);
}

HwSolution *
hw_estimate (const HwModel *model, const HwRequest *request, HwExactFunc solve_exactly, HwJob *job,
             GError **error)
{
  HwRequest run = *request;

  if (request->customers > 0)
    return run_and_judge (model, request, solve_exactly, job, error);

  /* An event costs in proportion to the servers. */
  run.customers =
      hw_model_most_servers (model) < MANY_SERVERS ? FINAL_CUSTOMERS : FINAL_CUSTOMERS / 4;

  HwSolution *solution = run_and_judge (model, &run, solve_exactly, job, error);

  if (solution != NULL && solution->too_short)
    {
      hw_solution_free (solution);
      run.customers *= 4;
      solution = run_and_judge (model, &run, solve_exactly, job, error);
    }
  if (solution != NULL)
    solution->is_final = TRUE;
  return solution;
}
