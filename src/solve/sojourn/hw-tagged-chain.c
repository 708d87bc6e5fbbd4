/* Builds the chain of hw-tagged-chain.h: finds how far each of its three reductions can go, and
 * uniformises the rates, P = I + Q/τ (Jensen, 1953). */

#include "solve/sojourn/hw-tagged-chain.h"

#include <math.h>

/* Rates that were given as loads are equal only up to a few roundings. */
#define SAME_RATE 1e-14

/* τ is at least this times the rate of one server. Any factor above 1 would do: a safe customer
 * must not be certain to leave in one step, or there would be no geometric tail to speak of. */
#define SAFE_RATE_MARGIN 1.25

/* If all servers are alike and exponential, only pre-emption can make a service longer. That takes
 * a position beyond the servers of a level to which the queue can change. One server gains nothing
 * from a safe position. */
static int
find_first_unsafe (const HwModel *model)
{
  const int lowest = hw_model_lowest (model), *servers = model->pool.servers;
  int first = hw_model_most_servers (model) + 1;

  if (model->workload.service_cv != 1 || hw_model_most_servers (model) == 1)
    return 1;
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    {
      if (fabs (hw_model_mu (model, m + 1) / hw_model_mu (model, lowest) - 1) > SAME_RATE)
        return 1;
      if (model->policy.lower[m] - 1 > servers[m])
        first = MIN (first, servers[m] + 1);
      if (servers[m + 1] < servers[m])
        first = MIN (first, servers[m + 1] + 1);
    }
  return first;
}

/* The top level falls only with fewer than l − 1 behind. From b = l − 2 + d, that takes d of them
 * to leave while the customer is still in service at an unsafe position j. With c servers, and even
 * without arrivals, its probability is at most
 *
 *   g(j, d) = ((c − j) · g(j, d − 1) + (j − 1) · g(j − 1, d)) / c,        g(j, 0) = 1
 *
 * Taking the greater of that and g(j − 1, d) covers any smaller number of servers too. The margin d
 * grows until g(c, d) is within the @tolerance, or b has reached the capacity. */
static void
choose_lumped_behind (HwTaggedChain *self, double tolerance)
{
  const int l = self->levels[self->highest].floor, c = self->most_servers;
  const int capacity = self->rules.model.pool.capacity;
  double g[HW_MAX_SERVERS + 1] = { 0 };

  for (int j = self->first_unsafe; j <= c; j++)
    g[j] = 1;
  for (self->lumped_behind = MAX (0, l - 1); l > 1; self->lumped_behind++)
    {
      const gboolean is_full = capacity > 0 && self->lumped_behind >= capacity;

      self->lumping_error = 0;
      for (int j = self->first_unsafe; j <= c && !is_full; j++)
        self->lumping_error = g[j] = MAX (g[j - 1], ((c - j) * g[j] + (j - 1) * g[j - 1]) / c);
      if (self->lumping_error <= tolerance)
        break;
    }
}

/* It lies beyond the thresholds. With several servers it is also a whole tile past them, as
 * hw-step-plan.h needs. */
int
hw_tagged_chain_least_tail_position (const HwModel *model)
{
  const int c = hw_model_most_servers (model);

  return MAX (hw_model_ceiling (model, hw_model_highest (model)), c > 1 ? c + HW_BLOCK : 0) + 1;
}

static void
choose_positions (HwTaggedChain *self, int tail_from)
{
  const HwModel *model = &self->rules.model;

  self->first_position = self->first_unsafe;
  for (int m = self->lowest; m <= self->highest; m++)
    self->first_position = MIN (self->first_position, self->levels[m].fewest_servers + 1);
  self->last_position = model->pool.capacity;
  if (model->pool.capacity > 0)
    return;
  self->tail_ratio = hw_model_load (model, self->highest);
  self->last_position = MAX (hw_tagged_chain_least_tail_position (model), tail_from);
}

/* Arrivals matter only if they can move the level. */
static void
uniformise (HwTaggedChain *self, gboolean is_alone)
{
  const HwModel *model = &self->rules.model;
  const HwLevelRates *const first = self->levels + self->lowest, *const last =
                                                                     self->levels + self->highest;
  const double arrivals = !is_alone && first < last;
  const double safe_rate =
      self->first_unsafe > 1 ? hw_model_mu (model, self->lowest) / model->workload.lambda : 0;

  self->rate = SAFE_RATE_MARGIN * safe_rate;
  for (const HwLevelRates *level = first; level <= last; level++)
    for (const HwPhaseRates *phase = level->phases; phase < level->phases + level->n_phases;
         phase++)
      self->rate = MAX (self->rate, arrivals + phase->inner + phase->departure);

  self->arrive = arrivals / self->rate;
  self->safe_departure = safe_rate / self->rate;
  for (const HwLevelRates *level = first; level <= last; level++)
    for (HwPhaseRates *phase = level->phases; phase < level->phases + level->n_phases; phase++)
      {
        phase->inner /= self->rate;
        phase->departure /= self->rate;
        for (int i = 0; i < phase->n_terms; i++)
          phase->terms[i].weight /= self->rate;
      }
}

HwTaggedChain *
hw_tagged_chain_new (const HwRules *rules, HwTaggedOptions options)
{
  const HwModel *model = &rules->model;
  HwTaggedChain *self = g_new (HwTaggedChain, 1);

  *self = (HwTaggedChain){ .rules = *rules,
                           .lowest = hw_model_lowest (model),
                           .highest = hw_model_highest (model),
                           .most_servers = hw_model_most_servers (model),
                           .first_unsafe = find_first_unsafe (model) };
  for (int m = self->lowest; m <= self->highest; m++)
    hw_level_rates_init (&self->levels[m], rules, m);
  choose_lumped_behind (self, options.lumping_error);
  choose_positions (self, options.tail_from);
  uniformise (self, options.is_alone);
  self->switching = hw_switching_bound (rules, &self->levels[self->highest], self->first_unsafe,
                                        options.is_unlimited && self->arrive > 0);
  for (int m = self->lowest; m <= self->highest; m++)
    self->initial[m] = g_new0 (double, (gsize) (hw_tagged_chain_positions (self, m).last + 1)
                                           * (gsize) self->levels[m].n_phases);
  return self;
}

void
hw_tagged_chain_free (HwTaggedChain *self)
{
  for (int m = self->lowest; m <= self->highest; m++)
    {
      g_free (self->levels[m].phases);
      g_free (self->initial[m]);
    }
  g_free (self);
}

/* The mass that starts at a @position, over that of its state. */
static double
multiplicity (const HwTaggedChain *self, int position)
{
  return position == self->last_position ? 1 / (1 - self->tail_ratio) : 1;
}

HwInitialSummary
hw_tagged_chain_summarise (const HwTaggedChain *self)
{
  HwInitialSummary sums = { 0 };

  for (int m = self->lowest; m <= self->highest; m++)
    {
      const HwExtent positions = hw_tagged_chain_positions (self, m);

      for (int j = positions.first; j <= positions.last; j++)
        {
          const double *initial = hw_tagged_chain_initial (self, m, j);
          double served = 0, delayed = 0;

          for (int p = 0; p < self->levels[m].n_phases; p++)
            if (j > self->levels[m].phases[p].servers)
              delayed += initial[p] * multiplicity (self, j);
            else
              served += initial[p];
          sums.served += served;
          sums.delayed += delayed;
          sums.mean_position += j * (served + delayed);
        }
    }
  return sums;
}

int
hw_tagged_chain_reach (const HwTaggedChain *self, double mass)
{
  double beyond = 0;

  for (int j = self->last_position; j > 1; j--)
    {
      for (int m = self->highest; m >= self->lowest; m--)
        for (int p = 0;
             p < self->levels[m].n_phases && j <= hw_tagged_chain_positions (self, m).last; p++)
          beyond += hw_tagged_chain_initial (self, m, j)[p] * multiplicity (self, j);
      if (beyond >= mass)
        return j;
    }
  return 1;
}
