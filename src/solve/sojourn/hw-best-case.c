/* Once the high level stays, those behind the tagged customer do not matter. So its chain is that
 * of the queue with l = 1 and without arrivals, in which it is the last. The backward equations are
 * solved by uniformisation. */

#include "solve/sojourn/hw-best-case.h"

#include <math.h>

#include "result/hw-poisson-mixture.h"
#include "solve/stationary/hw-generator.h"

#define MOST_STATES 50000
#define MOST_UPDATES 1e8 /* some tenths of a second */
#define ROUNDING 1e-8    /* exceeds that of so many steps */

struct HwBestCase
{
  HwGenerator *generator;
  double *chances; /* for the last customer in each of its states with the high level requested */
  int capacity;
};

/* Those with the high level requested come last among the states of an N. */
static int
first_raised (const HwGenerator *generator, int n)
{
  return generator->first_state[n + 1] - hw_rules_count_phases (&generator->rules, 1);
}

static double
find_uniform_rate (const HwGenerator *generator)
{
  double most = 0;

  for (int i = 0; i < generator->n_states; i++)
    {
      double rate = 0;

      for (int e = generator->first_edge[i]; e < generator->first_edge[i + 1]; e++)
        rate += generator->edges[e].kind != HW_MOVE_ARRIVAL ? generator->edges[e].rate : 0;
      most = MAX (most, rate);
    }
  return most;
}

/* The chance of being done within one step more than @before allows. */
static double
step_back (const HwGenerator *generator, int index, double rate, const double *before)
{
  const HwState state = generator->states[index];
  const double own =
      state.n <= generator->rules.model.pool.servers[state.active] ? 1.0 / state.n : 0;
  double gain = 0;

  for (int e = generator->first_edge[index]; e < generator->first_edge[index + 1]; e++)
    {
      const HwEdge edge = generator->edges[e];
      const double after =
          edge.kind == HW_MOVE_DEPARTURE ? own + (1 - own) * before[edge.to] : before[edge.to];

      gain += edge.kind != HW_MOVE_ARRIVAL ? edge.rate * (after - before[index]) : 0;
    }
  return before[index] + gain / rate;
}

static gboolean
uniformise (HwBestCase *self, HwPromise promise, HwJob *job, GError **error)
{
  const HwGenerator *generator = self->generator;
  const HwModel *model = &generator->rules.model;
  const double rate = find_uniform_rate (generator),
               mean = rate * model->workload.lambda * promise.time, last = hw_poisson_reach (mean);
  g_autofree double *done = g_new0 (double, generator->n_states);
  double log_weight = -mean;

  if (last * generator->n_states > MOST_UPDATES)
    return hw_fail_too_large (error);

  for (int k = 0; k <= (int) last; k++)
    {
      const double weight = exp (log_weight);

      /* A move leads to a lower N or to a later phase, so in this order one array is enough. */
      for (int n = generator->last_n; n > 0; n--)
        for (int i = first_raised (generator, n); i < generator->first_state[n + 1]; i++)
          {
            done[i] =
                promise.on == HW_ON_WAIT && n <= model->pool.servers[generator->states[i].active]
                    ? 1
                : k > 0 ? step_back (generator, i, rate, done)
                        : 0;
            self->chances[i] += weight * done[i];
          }
      log_weight += log (mean / (k + 1));
      if (!hw_job_report (job, k / (last + 1), error))
        return FALSE;
    }
  return TRUE;
}

HwBestCase *
hw_best_case_new (const HwModel *model, HwPromise promise, HwJob *job, GError **error)
{
  const int servers = model->pool.servers[1];
  const double services = servers * hw_model_mu (model, 1) * promise.time;
  HwModel staying = *model;

  if (servers < model->pool.servers[0] || hw_model_mu (model, 1) < hw_model_mu (model, 0))
    {
      hw_fail_too_large (error);
      return NULL;
    }
  staying.policy.upper[0] = staying.policy.lower[0] = 1;

  const HwRules rules = hw_rules (&staying);
  const double room = MIN (servers + hw_poisson_reach (services),
                           MOST_STATES / (double) hw_rules_count_phases (&rules, 1));

  if (model->pool.capacity == 0 || room < model->pool.capacity)
    staying.pool.capacity = (int) MAX (2, room);

  g_autoptr (HwBestCase) self = g_new0 (HwBestCase, 1);
  HwJob part = hw_job_part (job);

  self->capacity = model->pool.capacity;
  if ((self->generator = hw_generator_new (&staying, error)) == NULL)
    return NULL;
  self->chances = g_new0 (double, self->generator->n_states);
  return uniformise (self, promise, &part, error) ? g_steal_pointer (&self) : NULL;
}

void
hw_best_case_free (HwBestCase *self)
{
  g_clear_pointer (&self->generator, hw_generator_unref);
  g_free (self->chances);
  g_free (self);
}

static double
chance_in (const HwBestCase *self, HwState state, int startup_phase)
{
  const HwGenerator *generator = self->generator;
  const double *phases =
      self->chances + first_raised (generator, MIN (state.n + 1, generator->last_n));
  const double second = state.n == 0 ? generator->rules.work.second : 0;

  state.startup_phase = startup_phase;
  phases += hw_rules_phase_of (&generator->rules, state);
  return second > 0 ? (1 - second) * phases[0] + second * phases[1] : phases[0];
}

/* A start-up may be abandoned, and begun again in either of its first two phases. */
double
hw_best_case_chance (const HwBestCase *self, HwState found)
{
  double chance = chance_in (self, found, found.startup_phase);

  for (int phase = 0; phase < 2 && found.active == 0 && self->generator->rules.startup.second > 0;
       phase++)
    chance = MAX (chance, chance_in (self, found, phase));
  return self->capacity > 0 && found.n >= self->capacity ? 0 : chance + ROUNDING;
}

int
hw_best_case_last_n (const HwBestCase *self)
{
  return self->generator->last_n;
}
