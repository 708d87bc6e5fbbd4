/* The initial distribution α of the tagged chain, from the stationary distribution π:
 *
 *   α(state after) = Σ π(state before) · P(an arrival leads there) / P(admitted)
 *
 * The position is the N after the arrival, and nobody is behind. See hw-initial.h.
 *
 * An unlimited queue comes truncated, unless its model is plain. With exponential work, it is in
 * one phase beyond the reach of any start-up, where π(n + 1) = ρ · π(n). If the truncation lies far
 * beyond that point, the chain ends there instead, with a geometric tail. */

#include "solve/sojourn/hw-initial.h"

/* The tail is used if it makes the chain so many times shorter. It rules out transform inversion
 * with a start-up, which up to about this length is the quicker way. */
#define LEAST_SHORTENING 4

HwTaggedChain *
hw_initial_chain_plain (const HwBirthDeath *stationary)
{
  const HwRules rules = hw_rules (&stationary->model);
  HwTaggedChain *chain = hw_tagged_chain_new (
      &rules, (HwTaggedOptions){ .is_unlimited = stationary->model.pool.capacity == 0 });

  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      const HwExtent positions = hw_tagged_chain_positions (chain, m);

      for (int j = positions.first; j <= positions.last; j++)
        *hw_tagged_chain_initial (chain, m, j) = hw_birth_death_entry (stationary, m, j);
    }
  return chain;
}

/* Sets α from the arrivals that find from @first up to before @end present, and scales it to 1. The
 * moves of a state begin with its arrivals. */
static void
admit (HwTaggedChain *chain, const HwTruncation *stationary, int first, int end)
{
  const HwGenerator *generator = stationary->generator;
  const HwWide *pi = stationary->probabilities;
  const int from = generator->first_state[first], to = generator->first_state[end];
  const double rho = chain->tail_ratio;
  const HwWide in_tail = hw_wide_times (pi[to - 1], rho / (1 - rho));
  const HwWide scale =
      hw_wide_div (hw_wide (1), hw_wide_add (hw_wide_sum (pi + from, to - from), in_tail));

  for (int i = from; i < to; i++)
    for (const HwEdge *edge = generator->edges + generator->first_edge[i];
         edge < generator->edges + generator->first_edge[i + 1] && edge->kind == HW_MOVE_ARRIVAL;
         edge++)
      {
        const HwState *after = &generator->states[edge->to];
        double *alpha = hw_tagged_chain_initial (chain, after->requested, after->n);

        alpha[hw_rules_phase_of (&generator->rules, *after)] +=
            hw_wide_value (hw_wide_mul (pi[i], scale)) * edge->rate;
      }
}

/* The least N from which π differs from a geometric tail by no more than the mass @error, or about
 * so. What is still starting up there joins the last phase, where each customer of it stays for
 * 1 / (1 − ρ) services. */
static int
find_geometric_from (const HwTruncation *stationary, double error)
{
  const HwGenerator *generator = stationary->generator;
  const HwModel *model = &generator->rules.model;
  const int top = hw_model_highest (model);
  double fastest = 0, starting = 0;

  for (int m = hw_model_lowest (model); m <= top; m++)
    fastest = MAX (fastest, hw_model_full_rate (model, m));

  const double allowed =
      error * (1 - hw_model_load (model, top)) / (1 + fastest / hw_model_full_rate (model, top));

  for (int i = generator->n_states - 1; i >= 0; i--)
    if (generator->states[i].active < top
        && (starting += hw_wide_value (stationary->probabilities[i])) > allowed)
      return generator->states[i].n + 1;
  return 0;
}

/* NULL if there is no scalar geometric tail, or it would gain little. */
static HwTaggedChain *
chain_with_tail (const HwTruncation *stationary, const HwRequest *request, double error)
{
  HwModel unlimited = stationary->generator->rules.model;
  const int cut = unlimited.pool.capacity;

  if (!stationary->is_cut || request->is_conditional || unlimited.workload.service_cv != 1)
    return NULL;
  unlimited.pool.capacity = 0;

  const HwRules rules = hw_rules (&unlimited);
  const int last = MAX (find_geometric_from (stationary, error) + 1,
                        hw_tagged_chain_least_tail_position (&unlimited));

  if (LEAST_SHORTENING * last > cut)
    return NULL;

  HwTaggedChain *chain =
      hw_tagged_chain_new (&rules, (HwTaggedOptions){ error, request->is_alone, TRUE, last });

  admit (chain, stationary, 0, last);
  chain->truncation_error = hw_model_has_startup (&unlimited) ? error : 0;
  return chain;
}

/* Those who would arrive at the cut or beyond are missing. And each arrival that is lost there
 * leaves one too few behind everybody present, which matters to those who are not lumped yet. */
static double
error_of_cut (const HwTaggedChain *chain, const HwTruncation *stationary)
{
  const HwGenerator *generator = stationary->generator;
  const int first = generator->first_state[generator->last_n];
  const HwWide at_cut =
      hw_wide_sum (stationary->probabilities + first, generator->n_states - first);

  return stationary->mass_at_cut + chain->lumped_behind * hw_wide_value (at_cut);
}

HwTaggedChain *
hw_initial_chain_general (const HwTruncation *stationary, const HwRequest *request, double error)
{
  HwTaggedChain *chain = chain_with_tail (stationary, request, error);

  if (chain != NULL)
    return chain;
  chain = hw_tagged_chain_new (&stationary->generator->rules,
                               (HwTaggedOptions){ error, request->is_alone, stationary->is_cut });
  if (request->is_conditional)
    admit (chain, stationary, request->found, request->found + 1);
  else
    admit (chain, stationary, 0, stationary->generator->last_n);

  /* For a given number found, the cut is placed where well under @error would reach it. */
  if (stationary->is_cut)
    chain->truncation_error = request->is_conditional ? error : error_of_cut (chain, stationary);
  return chain;
}
