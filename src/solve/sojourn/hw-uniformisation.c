/* The loop of uniformisation, x(k + 1) = x(k) · P: it records what leaves in each step, and decides
 * when the rest is a geometric tail. hw-tiles.c takes the steps.
 *
 * The wait ends when service first begins. Where a customer can be pre-empted, the chain does not
 * tell that from a later beginning. So a second copy of the positions near the head, in which any
 * service absorbs, follows those who have never been served. */

#include "solve/sojourn/hw-uniformisation.h"

#include <float.h>
#include <math.h>

#include "solve/sojourn/hw-tiles.h"

/* Rounding alone keeps a lumped chain about this share of its mass from a geometric shape: one
 * rounding for each of up to HW_MAX_UPPER positions. */
#define SHAPE_ROUNDING 1e-12

typedef struct
{
  const HwTaggedChain *chain;
  HwTiles *tiles;
  HwTiles *unserved;       /* the second copy, or NULL */
  double present, waiting; /* the mass that has not left, and that has never been in service */
  double safe;             /* that which is in service at a safe position */
} Run;

static double
initially_safe (const HwTaggedChain *chain)
{
  double mass = 0;

  for (int m = chain->lowest; m <= chain->highest; m++)
    for (int j = MIN (chain->first_unsafe, hw_tagged_chain_positions (chain, m).last); j >= 1; j--)
      for (int p = 0; p < chain->levels[m].n_phases; p++)
        if (hw_tagged_chain_is_safe (chain, &chain->levels[m].phases[p], j))
          mass += hw_tagged_chain_initial (chain, m, j)[p];
  return mass;
}

static gboolean
is_all_safe (const HwTaggedChain *chain)
{
  return chain->first_unsafe > chain->most_servers;
}

static gboolean
can_preempt (const HwTaggedChain *chain)
{
  for (int m = chain->lowest; m <= chain->highest; m++)
    if (chain->levels[m].fewest_servers < chain->most_servers)
      return !is_all_safe (chain);
  return FALSE;
}

/* A shallow copy in which all service is safe, and so absorbs. Before a customer is in service,
 * nobody behind can leave, so l − 1 of those are enough to keep the top level. */
static HwTaggedChain
stop_at_service (const HwTaggedChain *chain)
{
  HwTaggedChain copy = *chain;

  copy.first_unsafe = chain->most_servers + 1;
  copy.lumped_behind = MAX (0, chain->levels[chain->highest].floor - 1);
  return copy;
}

static void
take_round (Run *self, HwSteps *sojourn, HwSteps *waiting)
{
  const gboolean service_absorbs = self->unserved != NULL || is_all_safe (self->chain);
  HwOutflow flows[HW_ROUND];
  double departed[HW_ROUND], began[HW_ROUND];

  hw_tiles_advance (self->tiles, flows);
  for (int i = 0; i < HW_ROUND; i++)
    {
      const double safe_departed = self->safe * self->chain->safe_departure;

      self->safe += flows[i].became_safe - safe_departed;
      self->present -= departed[i] = flows[i].departed + safe_departed;
    }
  if (self->unserved != NULL)
    hw_tiles_advance (self->unserved, flows);
  for (int i = 0; i < HW_ROUND; i++)
    self->waiting -= began[i] = service_absorbs ? flows[i].became_safe : flows[i].reached;
  g_array_append_vals (sojourn->leaving, departed, HW_ROUND);
  g_array_append_vals (waiting->leaving, began, HW_ROUND);
}

static gboolean
is_empty (const HwTiles *tiles)
{
  const HwLumpedChain *lumped = hw_tiles_only_lumped (tiles);

  return lumped != NULL && hw_extent_is_empty (lumped->store.rows);
}

/* If only safe customers are left, they leave geometrically. */
static gboolean
end_if_empty (const Run *self, HwSteps *sojourn)
{
  if (!is_empty (self->tiles) || (self->unserved != NULL && !is_empty (self->unserved)))
    return FALSE;
  sojourn->rest = self->safe;
  sojourn->decay = self->chain->safe_departure;
  return TRUE;
}

/* Ends with the quasi-stationary distribution of the top level, which is that of M/M/c, if the
 * chain has reached it. Let one server finish in a step with probability μ. A waiting mass W that
 * is geometric in the position stays so, and loses the share δ = cμ(1 − ρ) in each step. The mass
 * in service gains δW and loses the share μ, so if δ < μ it tends to δW / (μ − δ). If not, W dies
 * out first, and end_if_empty() applies. */
static gboolean
end_if_geometric (const Run *self, double tail_error, HwSteps *sojourn, HwSteps *waiting)
{
  const HwTaggedChain *chain = self->chain;
  const HwLumpedChain *lumped = hw_tiles_only_lumped (self->tiles);
  const HwLevelRates *level = &chain->levels[chain->highest];
  const HwPhaseRates *top = &level->phases[level->n_phases - 1];
  const double mu = top->departure / top->servers, decay = top->departure * (1 - chain->tail_ratio);

  if (lumped == NULL || chain->tail_ratio == 0 || decay >= mu)
    return FALSE;

  const HwGeometricFit fit = hw_lumped_chain_fit (lumped, MAX (tail_error, SHAPE_ROUNDING));
  const double in_service = decay * fit.waiting / (mu - decay);
  const double preempted = self->unserved != NULL ? MAX (0, fit.waiting - self->waiting) : 0;
  const double distance =
      fit.distance + fabs (fit.in_service + self->safe - in_service) + preempted;

  if (distance > MAX (tail_error, SHAPE_ROUNDING * (fit.waiting + in_service)))
    return FALSE;
  sojourn->rest = fit.waiting + in_service;
  waiting->rest = fit.waiting;
  sojourn->decay = waiting->decay = decay;
  sojourn->error_bound = distance;
  return TRUE;
}

/* The probabilities of one step add up to 1 only within a rounding, the same in every step, so that
 * error grows in proportion to the steps. An initial probability is a product of one ratio for each
 * customer present, and a few more roundings. */
static HwSteps
empty_steps (const HwTaggedChain *chain, double mean_position)
{
  return (HwSteps){ .leaving = g_array_new (FALSE, FALSE, sizeof (double)),
                    .rate = chain->rate,
                    .rounding = DBL_EPSILON * (4 + mean_position),
                    .step_rounding = DBL_EPSILON };
}

gboolean
hw_tagged_uniformise (const HwTaggedChain *chain, const HwUniformisationOptions *options,
                      HwSteps *sojourn, HwSteps *waiting, HwJob *job, GError **error)
{
  const HwInitialSummary initial = hw_tagged_chain_summarise (chain);
  const HwTaggedChain until_served = stop_at_service (chain);
  g_autoptr (HwTiles) tiles = hw_tiles_new (chain, options->negligible);
  g_autoptr (HwTiles) unserved =
      can_preempt (chain) && !options->skips_wait ? hw_tiles_branch (tiles, &until_served) : NULL;
  Run self = { chain,           tiles,
               unserved,        initial.served + initial.delayed,
               initial.delayed, initially_safe (chain) };

  *sojourn = empty_steps (chain, initial.mean_position);
  *waiting = empty_steps (chain, initial.mean_position);
  while (!end_if_empty (&self, sojourn)
         && !end_if_geometric (&self, options->tail_error, sojourn, waiting))
    {
      if (sojourn->leaving->len > options->last_step)
        {
          sojourn->rest = MAX (0, self.present);
          waiting->rest = MAX (0, self.waiting);
          break;
        }
      if (!hw_job_report (job, MIN (1, sojourn->leaving->len / options->expected_steps), error))
        return FALSE;
      take_round (&self, sojourn, waiting);
    }
  sojourn->error_bound += hw_tiles_error (tiles);
  waiting->error_bound = sojourn->error_bound + (unserved != NULL ? hw_tiles_error (unserved) : 0);
  sojourn->error_bound += chain->lumping_error;
  return TRUE;
}
