/* The estimates of hw-sojourn-cost.h.
 *
 * The steps are τ times the longest sojourn. Those behind the customer are a Poisson count, so at
 * any one time only O(√b) values of b hold mass; and a level is left, or lumped, once about as many
 * have arrived as it has values of b. So for each phase of a level,
 *
 *   updates ≈ steps until then × values of b with mass × positions with mass
 */

#include "solve/sojourn/hw-sojourn-cost.h"

#include <math.h>

#include "result/hw-poisson-mixture.h"

#define ROW_COST 40 /* measured: starting a loop takes as long as so many updates */

/* A Poisson count has all its mass, down to 10⁻¹⁵, within eight deviations on either side. */
#define POISSON_WIDTH 16

double
hw_sojourn_longest (const HwTaggedChain *chain, int position, double depth)
{
  const HwRules *rules = &chain->rules;
  const HwModel *model = &rules->model;

  /* In mean services: the normal approximation to the work ahead, and one long service. */
  const double work = position + sqrt (2 * depth * position) * model->workload.service_cv
                      + hw_phases_reach (&rules->work, depth);
  double greatest_load = 0, slowest_service = 0, until_top = 0;

  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      greatest_load = MAX (greatest_load, hw_model_load (model, m));
      slowest_service = MAX (slowest_service, model->workload.lambda / hw_model_mu (model, m));
    }

  /* At worst all services are slow; but once u others have arrived, the top level is on its way. */
  if (chain->lowest < chain->highest)
    until_top =
        chain->arrive > 0 ? hw_poisson_reach (chain->levels[chain->highest - 1].ceiling) : INFINITY;
  if (hw_model_has_startup (model))
    until_top += model->pool.startup * model->workload.lambda
                 * (chain->highest - 1 + hw_phases_reach (&rules->startup, depth));

  const double in_queue =
      MIN (work * greatest_load, until_top + work * hw_model_load (model, chain->highest));

  /* With several servers, the customer's own service can outlast that. It needs no steps if it is
   * safe, unless a geometric tail keeps feeding it. */
  return chain->first_unsafe <= chain->most_servers || chain->tail_ratio > 0
             ? MAX (in_queue, depth * slowest_service)
             : in_queue;
}

HwSojournCost
hw_sojourn_cost (const HwTaggedChain *chain, int position, double depth, double horizon)
{
  const double time = hw_sojourn_longest (chain, position, depth);
  const double arrivals = hw_poisson_reach (time);
  const int n_unsafe = chain->most_servers + 1 - chain->first_unsafe; /* positions in service */
  HwSojournCost cost = { MIN (chain->rate * time, hw_poisson_reach (chain->rate * horizon)) };

  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      const HwLevelRates *level = &chain->levels[m];
      const int n_behind = hw_tagged_chain_count_behind (chain, m);
      const double behind = chain->arrive > 0 ? MIN (n_behind, arrivals) : 1;
      const double until_full = MIN (cost.steps, chain->rate * hw_poisson_reach (behind));
      const gboolean is_left = chain->arrive > 0 && (m < chain->highest || behind < n_behind);
      const double steps = is_left ? until_full : cost.steps;

      /* Both are halved, for their mean over the steps. */
      const double rows = MIN (behind, POISSON_WIDTH * sqrt (behind)) / 2;
      const double positions = MIN (level->ceiling, position) / 2.0;

      if (level->floor > position + arrivals)
        continue;

      /* The full chain, the lumped one, and a second loop for the positions that are overtaken. */
      cost.updates += level->n_phases
                      * ((until_full * rows + steps) * (positions + ROW_COST)
                         + n_unsafe * steps * 2 * (rows + ROW_COST));
      cost.states +=
          (double) level->n_phases * (n_behind + 2) * (level->ceiling + n_unsafe + 2 * HW_BLOCK);
      cost.prunable += rows + level->n_phases * (1 + n_unsafe);
    }
  return cost;
}
