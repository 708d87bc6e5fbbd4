#include "engine/hw-estimate.h"

#include "base/hw-error.h"
#include "model/hw-control.h"
#include "model/hw-model-edit.h"
#include "model/hw-rules.h"
#include "simulate/hw-estimator.h"
#include "solve/direct/hw-ctmc-value.h"

/* About a third of a second on two cores; and so many times that if it proves too short. */
#define FINAL_CUSTOMERS 5400000
#define LENGTHENING 6

/* An event costs more with many servers, so from here on a run has a quarter of the customers. */
#define MANY_SERVERS 50

/* The CVs of a nearest model. The least takes ⌈1/CV²⌉ = 9 phases. Above the most, the queue's tail,
 * which grows as 1 + CV², is over five times as long as with exponential work. */
#define LEAST_CV 0.35
#define MOST_CV 3
#define FEW_PHASES_CV 0.71

/* Marginal costs are found for so many customers beyond the thresholds and the servers. */
#define LEAST_ROOM 300
#define MOST_ROOM 4000

/* Of a plain model that stands in for one that is stable only through giving up. */
#define MOST_LOAD 0.95

HwModel
hw_model_soften (const HwModel *model)
{
  HwModel near;

  if (!hw_control_idealise (model, &near))
    near = *model;

  near.workload.service_cv =
      hw_model_most_servers (model) > 1 || (hw_model_features (model) & HW_FEATURE_PARALLEL_PHASES)
          ? 1
          : CLAMP (model->workload.service_cv, LEAST_CV, MOST_CV);
  near.workload.arrival_cv = CLAMP (model->workload.arrival_cv, LEAST_CV, MOST_CV);
  near.workload.patience_cv = 1;
  near.workload.service_quantiles = NULL;
  near.pool.startup_cv = CLAMP (model->pool.startup_cv, LEAST_CV, MOST_CV);
  return near;
}

/* Only what a plain model has is copied, so every other parameter is neutral, whatever it is. */
HwModel
hw_model_make_plain (const HwModel *model)
{
  HwModel plain = hw_model_simple (1, 1, 1, 1);

  plain.workload.lambda = model->workload.lambda;
  plain.pool.n_levels = model->pool.n_levels;
  plain.pool.capacity = model->pool.capacity;
  plain.policy.is_fixed = model->policy.is_fixed;
  plain.policy.fixed_level = model->policy.fixed_level;
  memcpy (plain.policy.upper, model->policy.upper, sizeof plain.policy.upper);
  memcpy (plain.policy.lower, model->policy.lower, sizeof plain.policy.lower);
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      plain.pool.servers[m] = 1;
      hw_model_set_load (&plain, m,
                         CLAMP (hw_model_load (model, m), HW_MAX_RHO / HW_STIFF_RATIO,
                                hw_model_must_keep_up (&plain, m) && hw_model_has_patience (model)
                                    ? MOST_LOAD
                                    : HW_MAX_RHO));
    }
  if (!plain.policy.is_fixed && plain.policy.upper[0] == 0)
    hw_model_move (&plain, HW_PARAMETER_UPPER, 0, 1);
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
run_and_judge (const HwEngine *simulator, const HwModel *model, const HwRequest *request,
               HwExactFunc solve_exactly, HwJob *job, GError **error)
{
  g_autoptr (HwSolution) estimate = hw_engine_solve (simulator, model, request, job, error);

  if (estimate == NULL || estimate->too_short || solve_exactly == NULL
      || model->policy.cooldown > 0 /* no exact model is near that */
      || !hw_crossings_are_few (hw_observations_crossings (estimate), model))
    return g_steal_pointer (&estimate);

  g_autoptr (HwSolution) nearest = solve_nearest (model, solve_exactly, job, error);

  if (nearest == NULL)
    return NULL;
  estimate->too_short =
      hw_find_unseen_level (hw_observations_crossings (estimate), nearest, TRUE) >= 0;
  return g_steal_pointer (&estimate);
}

/* Those of a model with few phases; or NULL if there is none like it. Fails only if cancelled. */
static gboolean
find_marginal_costs (const HwModel *model, guint64 customers, HwMarginalCosts **costs, HwJob *job,
                     GError **error)
{
  HwModel near = hw_model_soften (model);
  HwJob part = hw_job_part (job);
  g_autoptr (GError) failure = NULL;

  near.workload.service_cv = near.workload.arrival_cv = 1;
  near.pool.startup_cv = MAX (near.pool.startup_cv, FEW_PHASES_CV);

  const double surge =
      model->workload.lambda
      * (model->pool.startup
         + (hw_model_has_bursts (model) ? model->workload.burst_factor * hw_model_burst_time (model)
                                        : 0));
  const int room = MAX (hw_model_last_upper (&near), hw_model_most_servers (&near))
                   + (int) MIN (MOST_ROOM, LEAST_ROOM + 10 * surge);

  near.pool.capacity = near.pool.capacity > 0 ? MIN (near.pool.capacity, room) : room;
  if (!hw_model_counts_servers (model) && hw_features_cover (HW_RULES_FEATURES, &near))
    *costs = hw_ctmc_marginal_costs (
        &near, (double) customers / HW_N_REPLICAS / model->workload.lambda, &part, &failure);
  return hw_error_tolerate (&failure, error);
}

HwSolution *
hw_estimate (const HwEngine *simulator, const HwModel *model, const HwRequest *request,
             HwExactFunc solve_exactly, HwJob *job, GError **error)
{
  HwRequest run = *request;

  if (request->customers > 0)
    return run_and_judge (simulator, model, request, solve_exactly, job, error);

  run.customers =
      hw_model_usual_servers (model) < MANY_SERVERS ? FINAL_CUSTOMERS : FINAL_CUSTOMERS / 4;

  g_autofree HwMarginalCosts *costs = NULL;

  if (!find_marginal_costs (model, run.customers, &costs, job, error))
    return NULL;
  run.uses_controls = TRUE;
  run.marginal_costs = costs;

  HwSolution *solution = run_and_judge (simulator, model, &run, solve_exactly, job, error);

  if (solution != NULL && solution->too_short)
    {
      hw_solution_free (solution);
      run.customers *= LENGTHENING;
      solution = run_and_judge (simulator, model, &run, solve_exactly, job, error);
    }
  if (solution != NULL)
    solution->is_final = TRUE;
  return solution;
}
