/* The averages of every two-level policy, by the renewal–reward theorem (Ross, 1996):
 *
 *     average = E(reward in a cycle) / E(length of a cycle).
 *
 * The level falls at a departure, which ends any start-up and begins a new service. So each fall is
 * a regeneration point. A cycle is an ascent from l − 1 to u + 1 with the normal level requested,
 * and a descent back with the high one.
 *
 * Neither depends on the thresholds, except at its ends. GTH elimination from N = 0 upwards leaves,
 * for each state, the reward until a state that is not yet eliminated is reached, and the
 * probabilities of which that is. Joined together, these steps give every ascent. One elimination
 * from the top downwards gives every descent likewise. */

#include "solve/stationary/hw-renewal-reward.h"

#include "solve/stationary/hw-gth.h"

/* What accrues during a cycle. Time is in units of 1/λ. */
enum
{
  TIME_NORMAL, /* by the active level, as are the departures */
  TIME_HIGH,
  DEPARTURES_NORMAL,
  DEPARTURES_HIGH,
  BUSY,  /* ∫ busy servers dt */
  QUEUE, /* ∫ customers not in service dt */
  TIME_EMPTY,
  TIME_FULL,
  NO_WAIT,  /* arrivals who are served at once */
  STARTUPS, /* that were not abandoned */
  FURTHER,
  N_REWARDS,
};

typedef struct
{
  HwWide of[N_REWARDS];
} Rewards;

/* The ascents, or the descents. */
typedef struct
{
  HwGth *gth;
  Rewards *rewards; /* from entering each state until one is reached that was eliminated later */
  int n_phases;     /* the states with one N */
} Passages;

struct HwRenewal
{
  HwRules rules;
  int max_upper;
  Passages ascents, descents;
};

static void
clear_rewards (Rewards *rewards, int count)
{
  for (int i = 0; i < count; i++)
    hw_wide_clear (rewards[i].of, N_REWARDS);
}

/* @sum += @factor · @more */
static inline void
add_rewards (Rewards *sum, HwWide factor, const Rewards *more)
{
  for (int k = 0; k < N_REWARDS; k++)
    if (more->of[k].mantissa > 0)
      sum->of[k] = hw_wide_add (sum->of[k], hw_wide_mul (factor, more->of[k]));
}

/* What accrues in one unit of time in a state. */
static Rewards
reward_rates (const HwGenerator *generator, int index, const HwStateReward *further)
{
  const HwState *state = &generator->states[index];
  HwAverages own = { 0 };
  double startups = 0;

  hw_generator_add_state (generator, index, 1, &own);
  for (int e = generator->first_edge[index]; e < generator->first_edge[index + 1]; e++)
    if (generator->edges[e].kind == HW_MOVE_INNER
        && generator->states[generator->edges[e].to].active > state->active)
      startups += generator->edges[e].rate;

  return (Rewards){ {
      [TIME_NORMAL] = hw_wide (own.time_share[0]),
      [TIME_HIGH] = hw_wide (own.time_share[1]),
      [DEPARTURES_NORMAL] = hw_wide (own.departure_rate[0]),
      [DEPARTURES_HIGH] = hw_wide (own.departure_rate[1]),
      [BUSY] = hw_wide (own.mean_busy),
      [QUEUE] = hw_wide (own.mean_queue),
      [TIME_EMPTY] = hw_wide (state->n == 0),
      [TIME_FULL] = hw_wide (own.p_loss),
      [NO_WAIT] = hw_wide (own.p_no_wait),
      [STARTUPS] = hw_wide (startups),
      [FURTHER] = hw_wide (further != NULL ? further->rate (further->data, *state) : 0),
  } };
}

/* Adds the excursions into the tail to the reward @rates of the states at its boundary. For each
 * unit of time in phase i there, row i of R^j is the time in each phase with j more waiting. */
static void
add_excursions (const HwGenerator *generator, Rewards *rates)
{
  const int n_phases = hw_matrix_geometric_n_phases (generator->tail);
  g_autofree Rewards *own = g_memdup2 (rates, (gsize) n_phases * sizeof *rates);

  for (int i = 0; i < n_phases; i++)
    {
      g_autofree HwWide *times = hw_wide_new_zeros (n_phases);

      times[i] = hw_wide (1);
      hw_matrix_geometric_advance (generator->tail, times, 1);
      hw_matrix_geometric_sum (generator->tail, times); /* Σ R^j */
      for (int k = 0; k < n_phases; k++)
        add_rewards (&rates[i], times[k], &own[k]);

      hw_matrix_geometric_sum (generator->tail, times); /* Σ j · R^j */
      rates[i].of[QUEUE] = hw_wide_add (rates[i].of[QUEUE], hw_wide_sum (times, n_phases));
    }
}

static gboolean
passages_init (Passages *self, const HwModel *model, int subset, const HwStateReward *further,
               HwJob *job, GError **error)
{
  g_autoptr (HwGenerator) generator = hw_generator_new (model, error);
  const HwGth *gth = self->gth =
      generator != NULL ? hw_gth_new (generator, subset, job, error) : NULL;

  if (gth == NULL)
    return FALSE;

  self->n_phases = hw_rules_count_phases (&generator->rules, subset == HW_STATES_RAISED ? 1 : 0);
  self->rewards = g_new0 (Rewards, gth->n_states);
  for (int k = 0; k < gth->n_states; k++)
    self->rewards[k] = reward_rates (generator, gth->pivots[k].state, further);
  if (generator->tail != NULL)
    add_excursions (generator, self->rewards + gth->n_states - self->n_phases);

  /* As a state is eliminated, those that lead to it take over its reward. */
  for (int k = gth->n_states - 1; k >= 0; k--)
    {
      const HwGthEntry *incoming = hw_gth_incoming (gth, k);

      hw_wide_scale (self->rewards[k].of, N_REWARDS, gth->pivots[k].holding_time);
      for (const HwGthEntry *in = incoming; in < incoming + gth->pivots[k].n_incoming; in++)
        add_rewards (&self->rewards[k - in->distance], in->censored, &self->rewards[k]);
    }
  return TRUE;
}

static void
passages_clear (Passages *self)
{
  g_clear_pointer (&self->gth, hw_gth_free);
  g_free (self->rewards);
}

HwRenewal *
hw_renewal_new (const HwModel *model, int max_upper, const HwStateReward *further, HwJob *job,
                GError **error)
{
  g_autoptr (HwRenewal) self = g_new0 (HwRenewal, 1);
  HwModel descending = *model, ascending = *model;

  /* This descent passes every N from 1 on. */
  descending.policy.upper[0] =
      further != NULL && model->pool.capacity == 0 ? MAX (max_upper, further->last_n) : max_upper;
  descending.policy.lower[0] = 1;
  self->rules = hw_rules (&descending);
  self->rules.model.policy.upper[0] = max_upper;
  self->max_upper = max_upper;

  /* An ascent must be able to end at any u + 1, and needs nothing of what lies above. */
  ascending.policy.upper[0] = max_upper + 1;
  ascending.policy.lower[0] = ascending.pool.capacity = max_upper + 2;

  if (!passages_init (&self->descents, &descending, HW_STATES_RAISED, further, job, error)
      || !passages_init (&self->ascents, &ascending, HW_STATES_NORMAL, further, job, error))
    return NULL;
  return g_steal_pointer (&self);
}

void
hw_renewal_free (HwRenewal *self)
{
  passages_clear (&self->ascents);
  passages_clear (&self->descents);
  g_free (self);
}

/* Takes an ascent from @n on to @n + 1, and adds the reward of that to @sum. The first half of
 * @reached has the probability of each phase on first reaching @n, and gets that for @n + 1. The
 * second half is room to work in, and holds zeros. */
static void
extend_ascent (const Passages *ascents, int n, HwWide *reached, Rewards *sum)
{
  const HwGth *gth = ascents->gth;
  const int n_phases = ascents->n_phases;

  for (int phase = 0; phase < n_phases; phase++)
    {
      const int k = gth->n_states - 1 - (n * n_phases + phase); /* they are numbered backwards */
      const HwGthEntry *outgoing = hw_gth_outgoing (gth, k);
      const HwWide time = hw_wide_mul (reached[phase], gth->pivots[k].holding_time);

      add_rewards (sum, reached[phase], &ascents->rewards[k]);
      for (const HwGthEntry *out = outgoing; out < outgoing + gth->pivots[k].n_outgoing; out++)
        reached[phase + out->distance] =
            hw_wide_add_product (reached[phase + out->distance], time, out->censored);
    }
  memcpy (reached, reached + n_phases, (gsize) n_phases * sizeof *reached);
  hw_wide_clear (reached + n_phases, n_phases);
}

/* The second half of @remaining has the reward of the descent from each phase at @n − 1, and gets
 * that from each at @n. The first half is room to work in. */
static void
extend_descent (const Passages *descents, int n, Rewards *remaining)
{
  const HwGth *gth = descents->gth;
  const int n_phases = descents->n_phases;
  Rewards *at_n = remaining + n_phases;

  memcpy (remaining, at_n, (gsize) n_phases * sizeof *remaining);
  for (int phase = 0; phase < n_phases; phase++)
    {
      const int k = (n - 1) * n_phases + phase; /* they begin at N = 1 */
      const HwGthEntry *outgoing = hw_gth_outgoing (gth, k);

      at_n[phase] = descents->rewards[k];
      for (const HwGthEntry *out = outgoing; out < outgoing + gth->pivots[k].n_outgoing; out++)
        add_rewards (&at_n[phase], hw_wide_mul (gth->pivots[k].holding_time, out->censored),
                     &at_n[phase - out->distance]);
    }
}

/* The reward of the descent that follows an ascent, which has @reached each phase of the work with
 * some probability. @from has that of a descent from each phase. */
static Rewards
descend (const HwRenewal *self, const HwWide *reached, const Rewards *from)
{
  Rewards sum;

  clear_rewards (&sum, 1);
  for (int phase = 0; phase < self->ascents.n_phases; phase++)
    {
      /* A switch leads to the same phases at any u. */
      const HwMove crossing = { .to = { self->max_upper + 1, .work_phase = phase }, .rate = 1 };
      HwMove moves[2];
      const int n_moves = hw_rules_follow (&self->rules, crossing, moves);

      for (const HwMove *move = moves; move < moves + n_moves; move++)
        add_rewards (&sum, hw_wide_times (reached[phase], move->rate),
                     &from[hw_rules_phase_of (&self->rules, move->to)]);
    }
  return sum;
}

static HwAverages
average_over_cycle (const HwModel *model, int upper, const Rewards *ascent, const Rewards *descent)
{
  const gboolean has_startup = hw_model_has_startup (model);
  const HwWide time_normal = hw_wide_add (ascent->of[TIME_NORMAL], descent->of[TIME_NORMAL]);
  const HwWide frequency =
      hw_wide_div (hw_wide (1), hw_wide_add (time_normal, descent->of[TIME_HIGH]));
  const double cycles = hw_wide_value (frequency);
  double up[N_REWARDS], down[N_REWARDS]; /* per unit of time */

  for (int k = 0; k < N_REWARDS; k++)
    {
      up[k] = hw_wide_value (hw_wide_mul (ascent->of[k], frequency));
      down[k] = hw_wide_value (hw_wide_mul (descent->of[k], frequency));
    }

  /* The active level changes only in cycles whose start-up ends. λ turns to the model's time. */
  const HwWide stays =
      hw_wide_times (has_startup ? descent->of[STARTUPS] : hw_wide (1), model->workload.lambda);

  /* Without a start-up, whoever ends the ascent has the high level's servers. */
  const int also_served =
      has_startup ? 0 : (upper < model->pool.servers[1]) - (upper < model->pool.servers[0]);
  const double queue = up[QUEUE] + down[QUEUE], busy = up[BUSY] + down[BUSY];

  return (HwAverages){
    .p_empty = up[TIME_EMPTY],
    .p_loss = down[TIME_FULL],
    .mean_n = queue + busy,
    .switch_rate = model->workload.lambda * cycles,
    .time_share = { MIN (1, up[TIME_NORMAL] + down[TIME_NORMAL]), MIN (1, down[TIME_HIGH]) },
    .mean_stay = { hw_wide_ratio (time_normal, stays),
                   hw_wide_ratio (descent->of[TIME_HIGH], stays) },
    .mean_queue = queue,
    .mean_busy = busy,
    .mean_waiting = hw_model_may_send_back (model) ? NAN : queue,
    .p_no_wait = CLAMP (up[NO_WAIT] + down[NO_WAIT] + also_served * cycles, 0, 1 - down[TIME_FULL]),
    .time_starting = down[TIME_NORMAL],
    .requested_share = { up[TIME_NORMAL], down[TIME_NORMAL] + down[TIME_HIGH] },
    .departure_rate = { up[DEPARTURES_NORMAL] + down[DEPARTURES_NORMAL], down[DEPARTURES_HIGH] },
    .further_reward = up[FURTHER] + down[FURTHER],
  };
}

void
hw_renewal_for_each (const HwRenewal *self, int lower, HwPolicyFunc func, gpointer data)
{
  const double second = lower > 1 ? self->rules.work.second : 0;
  g_autofree HwWide *reached = hw_wide_new_zeros (2 * self->ascents.n_phases);
  g_autofree Rewards *remaining = g_new0 (Rewards, 2L * self->descents.n_phases);
  Rewards ascent;

  /* A cycle begins at l − 1, with new work unless that is 0. A descent ends there. */
  reached[0] = hw_wide (1 - second);
  reached[1] = hw_wide (second);
  clear_rewards (&ascent, 1);
  clear_rewards (remaining, 2 * self->descents.n_phases);

  for (int upper = lower - 1; upper <= self->max_upper; upper++)
    {
      extend_ascent (&self->ascents, upper, reached, &ascent);
      extend_descent (&self->descents, upper + 1, remaining);
      if (upper == 0)
        continue;

      const Rewards descent = descend (self, reached, remaining + self->descents.n_phases);
      const HwAverages averages = average_over_cycle (&self->rules.model, upper, &ascent, &descent);

      func (upper, lower, &averages, data);
    }
}
