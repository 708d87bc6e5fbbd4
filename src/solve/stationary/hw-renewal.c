#include "solve/stationary/hw-renewal.h"

#include "solve/stationary/hw-balance.h"
#include "solve/stationary/hw-elimination.h"

/* What accrues during a cycle. Time is in units of 1/λ. */
enum
{
  TIME_NORMAL, /* by the active level, as are the departures */
  TIME_HIGH,
  DEPARTURES_NORMAL,
  DEPARTURES_HIGH,
  BUSY,
  QUEUE,
  AT_WALL, /* time empty in a climb; time full in a descent */
  NO_WAIT,
  STARTUPS, /* that were not abandoned */
  N_REWARDS,
};

typedef struct
{
  HwWide of[N_REWARDS];
} Rewards;

typedef struct
{
  HwElimination *elimination;
  Rewards *rewards; /* from entering each state until one is reached that was taken out later */
  int width;        /* the states with one N */
} Passages;

struct HwRenewal
{
  HwRules rules;
  int max_upper;
  Passages climbs, descents;
};

static void
clear_rewards (Rewards *rewards, int count)
{
  for (int i = 0; i < count; i++)
    hw_wide_clear (rewards[i].of, N_REWARDS);
}

static inline void
add_rewards (Rewards *sum, HwWide factor, const Rewards *more)
{
  for (int k = 0; k < N_REWARDS; k++)
    if (more->of[k].digits > 0)
      sum->of[k] = hw_wide_add (sum->of[k], hw_wide_mul (factor, more->of[k]));
}

static Rewards
rates_in (const HwLattice *lattice, int index)
{
  const HwState *state = &lattice->states[index];
  HwAverages own = { 0 };
  double startups = 0;

  hw_lattice_add_state (lattice, index, 1, &own);
  for (int e = lattice->first_edge[index]; e < lattice->first_edge[index + 1]; e++)
    if (lattice->edges[e].kind == HW_MOVE_INNER
        && lattice->states[lattice->edges[e].to].active > state->active)
      startups += lattice->edges[e].rate;

  return (Rewards){
    { hw_wide (own.time_share[0]), hw_wide (own.time_share[1]), hw_wide (own.departure_rate[0]),
      hw_wide (own.departure_rate[1]), hw_wide (own.mean_busy), hw_wide (own.mean_queue),
      hw_wide (state->n == 0 ? 1 : own.p_loss), hw_wide (own.p_no_wait), hw_wide (startups) }
  };
}

static gboolean
passages_init (Passages *self, const HwLattice *lattice, int part, HwJob *job, GError **error)
{
  const HwElimination *plan = self->elimination = hw_elimination_new (lattice, part, job, error);

  if (plan == NULL)
    return FALSE;

  self->width = hw_rules_count_phases (&lattice->rules, part == HW_RAISED_STATES);
  self->rewards = g_new0 (Rewards, plan->count);
  for (int k = 0; k < plan->count; k++)
    self->rewards[k] = rates_in (lattice, plan->pivots[k].state);
  for (int k = plan->count - 1; k >= 0; k--)
    {
      const HwLink *ins = hw_elimination_links (plan, k) + plan->pivots[k].n_out;

      for (int i = 0; i < N_REWARDS; i++)
        self->rewards[k].of[i] = hw_wide_mul (self->rewards[k].of[i], plan->pivots[k].time);
      for (const HwLink *in = ins; in < ins + plan->pivots[k].n_in; in++)
        add_rewards (&self->rewards[k - in->back], in->total, &self->rewards[k]);
    }
  return TRUE;
}

HwRenewal *
hw_renewal_new (const HwModel *model, int max_upper, HwJob *job, GError **error)
{
  g_autoptr (HwRenewal) self = g_new0 (HwRenewal, 1);
  HwModel widest = *model, climbing = *model;

  /* Its descent passes every N, and its tail is the longest. */
  widest.policy.upper[0] = max_upper;
  widest.policy.lower[0] = 1;
  self->rules = hw_rules (&widest);
  self->max_upper = max_upper;

  /* A climb must be able to end at any u + 1. */
  climbing.policy.upper[0] = max_upper + 1;
  climbing.policy.lower[0] = climbing.pool.capacity = max_upper + 2;

  g_autoptr (HwBalance) balance =
      hw_balance_new (&widest, &(HwRequest){ .tolerance = HW_TOLERANCE }, job, error);
  g_autoptr (HwLattice) lattice = balance != NULL ? hw_lattice_new (&climbing, error) : NULL;

  return lattice != NULL && passages_init (&self->climbs, lattice, HW_NORMAL_STATES, job, error)
                 && passages_init (&self->descents, balance->lattice, HW_RAISED_STATES, job, error)
             ? g_steal_pointer (&self)
             : NULL;
}

void
hw_renewal_free (HwRenewal *self)
{
  g_clear_pointer (&self->climbs.elimination, hw_elimination_free);
  g_clear_pointer (&self->descents.elimination, hw_elimination_free);
  g_free (self->climbs.rewards);
  g_free (self->descents.rewards);
  g_free (self);
}

/* Takes a climb from @n to @n + 1. @chances has those of the work's phases at both, and is then
 * moved on by one N. */
static void
climb (const Passages *climbs, int n, HwWide *chances, Rewards *sum)
{
  const HwElimination *plan = climbs->elimination;
  const int width = climbs->width, first = plan->count - 1 - n * width;

  for (int phase = 0; phase < width; phase++)
    {
      const int k = first - phase;
      const HwLink *outs = hw_elimination_links (plan, k);
      const HwWide time = hw_wide_mul (chances[phase], plan->pivots[k].time);

      add_rewards (sum, chances[phase], &climbs->rewards[k]);
      for (const HwLink *out = outs; out < outs + plan->pivots[k].n_out; out++)
        chances[phase + out->back] =
            hw_wide_add (chances[phase + out->back], hw_wide_mul (time, out->total));
    }
  for (int phase = 0; phase < width; phase++)
    {
      chances[phase] = chances[width + phase];
      chances[width + phase] = HW_WIDE_ZERO;
    }
}

/* The second half of @ahead has the rest of the descent from each state at @n − 1, and gets that
 * from each at @n. */
static void
extend_descents (const Passages *descents, int n, Rewards *ahead)
{
  const HwElimination *plan = descents->elimination;
  const int width = descents->width, first = (n - 2) * width;

  memcpy (ahead, ahead + width, (gsize) width * sizeof *ahead);
  for (int k = first + width; k < first + 2 * width; k++)
    {
      const HwLink *outs = hw_elimination_links (plan, k);

      ahead[k - first] = descents->rewards[k];
      for (const HwLink *out = outs; out < outs + plan->pivots[k].n_out; out++)
        add_rewards (&ahead[k - first], hw_wide_mul (plan->pivots[k].time, out->total),
                     &ahead[k - out->back - first]);
    }
}

/* @chances are those of the work's phases at the end of the climb. */
static Rewards
descend (const HwRenewal *self, const HwWide *chances, const Rewards *from)
{
  Rewards sum;

  clear_rewards (&sum, 1);
  for (int phase = 0; phase < self->climbs.width; phase++)
    {
      const HwMove beyond = { .to = { self->max_upper + 1, .work_phase = phase }, .rate = 1 };
      HwMove moves[2];
      const int n_moves = hw_rules_follow (&self->rules, beyond, moves);

      for (const HwMove *move = moves; move < moves + n_moves; move++)
        add_rewards (&sum, hw_wide_times (chances[phase], move->rate),
                     &from[hw_rules_phase_of (&self->rules, move->to)]);
    }
  return sum;
}

static HwAverages
average (const HwModel *model, int upper, const Rewards *up, const Rewards *down)
{
  const gboolean has_startup = hw_model_has_startup (model);
  const HwWide raised = hw_wide_add (down->of[TIME_NORMAL], down->of[TIME_HIGH]);
  const HwWide frequency = hw_wide_div (hw_wide (1), hw_wide_add (up->of[TIME_NORMAL], raised));
  const HwWide stays =
      hw_wide_times (has_startup ? down->of[STARTUPS] : hw_wide (1), model->workload.lambda);
  const double cycles = hw_wide_value (frequency);
  double rising[N_REWARDS], falling[N_REWARDS];

  for (int k = 0; k < N_REWARDS; k++)
    {
      rising[k] = hw_wide_value (hw_wide_mul (up->of[k], frequency));
      falling[k] = hw_wide_value (hw_wide_mul (down->of[k], frequency));
    }

  /* Without a start-up, whoever ends the climb has the high level's servers. */
  const int also_served =
      has_startup ? 0 : (upper < model->pool.servers[1]) - (upper < model->pool.servers[0]);
  const double queue = rising[QUEUE] + falling[QUEUE], busy = rising[BUSY] + falling[BUSY];
  const double lost = model->pool.capacity > 0 ? falling[AT_WALL] : 0;

  return (HwAverages){
    .p_empty = rising[AT_WALL],
    .p_loss = lost,
    .mean_n = queue + busy,
    .switch_rate = model->workload.lambda * cycles,
    .time_share = { MIN (1, rising[TIME_NORMAL] + falling[TIME_NORMAL]),
                    MIN (1, falling[TIME_HIGH]) },
    .mean_stay = { hw_wide_ratio (hw_wide_add (up->of[TIME_NORMAL], down->of[TIME_NORMAL]), stays),
                   hw_wide_ratio (down->of[TIME_HIGH], stays) },
    .mean_queue = queue,
    .mean_busy = busy,
    .mean_waiting = hw_model_may_send_back (model) ? NAN : queue,
    .p_no_wait = CLAMP (rising[NO_WAIT] + falling[NO_WAIT] + also_served * cycles, 0, 1 - lost),
    .time_starting = falling[TIME_NORMAL],
    .requested_share = { rising[TIME_NORMAL], falling[TIME_NORMAL] + falling[TIME_HIGH] },
    .departure_rate = { rising[DEPARTURES_NORMAL] + falling[DEPARTURES_NORMAL],
                        falling[DEPARTURES_HIGH] },
  };
}

void
hw_renewal_for_each (const HwRenewal *self, int lower, HwPolicyFunc func, gpointer data)
{
  const double second = lower > 1 ? self->rules.work.second : 0;
  g_autofree HwWide *chances = g_new0 (HwWide, 2L * self->climbs.width);
  g_autofree Rewards *ahead = g_new0 (Rewards, 2L * self->descents.width);
  Rewards up;

  clear_rewards (&up, 1);
  clear_rewards (ahead, 2 * self->descents.width);
  for (int phase = 0; phase < 2 * self->climbs.width; phase++)
    chances[phase] = hw_wide (phase == 0 ? 1 - second : phase == 1 ? second : 0);

  for (int upper = lower - 1; upper <= self->max_upper; upper++)
    {
      climb (&self->climbs, upper, chances, &up);
      extend_descents (&self->descents, upper + 1, ahead);
      if (upper == 0)
        continue;

      const Rewards down = descend (self, chances, ahead + self->descents.width);
      const HwAverages averages = average (&self->rules.model, upper, &up, &down);

      func (upper, lower, &averages, data);
    }
}
