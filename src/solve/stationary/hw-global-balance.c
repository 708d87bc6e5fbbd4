/* Solves x · Q = 0 one active level at a time, from the lowest up.
 *
 * Let T be the generator within level m, and a the flow into its states from below, which the
 * levels before it have given. The level is entered from above in one way only: by a departure that
 * leaves l − 1, with no start-up running and new work begun. With e for that distribution,
 *
 *     x = (a + f · e) · (−T)⁻¹.
 *
 * The flow f from above follows from the balance across the cut between m and m + 1, as much down
 * as up (Kelly, 1979). Of f, the share that goes on downwards makes up for all else that rises:
 *
 *     f = (flow up from a · (−T)⁻¹ + flow that passes over the level) / P(down | e).
 *
 * A level is passed over only in a censored chain, where several start-ups may end within one
 * excursion into the tail. At the lowest level a = 0, and f = 1 sets the scale. */

#include "solve/stationary/hw-global-balance.h"

#include "solve/stationary/hw-gth.h"

typedef struct
{
  const HwGenerator *generator;
  int level;
  const HwGth *gth; /* of its states */
} Level;

typedef struct
{
  HwWide into[HW_MAX_LEVELS]; /* by active level */
  HwWide *by_state;           /* nullable; only for flows upwards */
} Flows;

static Flows
no_flows (HwWide *by_state)
{
  Flows flows = { .by_state = by_state };

  hw_wide_clear (flows.into, HW_MAX_LEVELS);
  return flows;
}

static HwWide
flow_above (const Flows *flows, int level)
{
  return hw_wide_sum (flows->into + level + 1, HW_MAX_LEVELS - level - 1);
}

static void
add_flow (const Level *self, int to, HwWide flow, Flows *flows)
{
  const int active = self->generator->states[to].active;

  if (active != self->level)
    flows->into[active] = hw_wide_add (flows->into[active], flow);
  if (active > self->level && flows->by_state != NULL)
    flows->by_state[to] = hw_wide_add (flows->by_state[to], flow);
}

/* Adds what leaves the level, given the @times in its states. */
static void
add_outflows (const Level *self, const HwWide *times, Flows *flows)
{
  const HwGenerator *generator = self->generator;
  const int boundary = generator->first_state[generator->last_n];

  for (int k = 0; k < self->gth->n_states; k++)
    {
      const int from = self->gth->pivots[k].state;

      if (self->gth->pivots[k].direct_exit > 0)
        for (int e = generator->first_edge[from]; e < generator->first_edge[from + 1]; e++)
          add_flow (self, generator->edges[e].to,
                    hw_wide_times (times[k], generator->edges[e].rate), flows);
      if (generator->tail != NULL && from >= boundary)
        for (int to = boundary; to < generator->n_states; to++)
          add_flow (self, to,
                    hw_wide_mul (times[k], hw_matrix_geometric_g (generator->tail, from - boundary,
                                                                  to - boundary)),
                    flows);
    }
}

/* e · (−T)⁻¹ */
static HwWide *
solve_from_above (const Level *self)
{
  const HwRules *rules = &self->generator->rules;
  const int n = rules->model.policy.lower[self->level] - 1;
  const double second = n > 0 ? rules->work.second : 0;
  HwWide *times = hw_wide_new_zeros (self->gth->n_states);

  for (int k = 0; k < self->gth->n_states; k++)
    {
      const HwState *state = &self->generator->states[self->gth->pivots[k].state];

      if (state->n == n && state->requested == self->level && state->work_phase < 2)
        times[k] = hw_wide (state->work_phase == 0 ? 1 - second : second);
    }
  hw_gth_solve (self->gth, times);
  return times;
}

/* (a + f · e) · (−T)⁻¹, given what the levels below send @upwards. */
static HwWide *
solve_raised_level (const Level *self, const Flows *upwards)
{
  HwWide *times = hw_gth_gather (self->gth, upwards->by_state);

  hw_gth_solve (self->gth, times);
  if (self->level == hw_model_top (&self->generator->rules.model))
    return times;

  g_autofree HwWide *from_above = solve_from_above (self);
  Flows rising = no_flows (NULL), falling = no_flows (NULL);

  add_outflows (self, times, &rising);
  add_outflows (self, from_above, &falling);

  const HwWide up =
      hw_wide_add (flow_above (&rising, self->level), flow_above (upwards, self->level));
  const HwWide f = hw_wide_div (up, falling.into[self->level - 1]);

  for (int k = 0; k < self->gth->n_states; k++)
    times[k] = hw_wide_add_product (times[k], f, from_above[k]);
  return times;
}

static gboolean
solve_levels (const HwGenerator *generator, HwWide *x, HwWide *entry_rates, HwJob *job,
              GError **error)
{
  g_autofree HwWide *inflow = hw_wide_new_zeros (generator->n_states);
  Flows upwards = no_flows (inflow);
  HwWide from_below = HW_WIDE_ZERO;

  for (int m = 0; m <= hw_model_top (&generator->rules.model); m++)
    {
      g_autoptr (HwGth) gth = hw_gth_new (generator, m, job, error);

      if (gth == NULL)
        return FALSE;

      const Level level = { generator, m, gth };
      g_autofree HwWide *times =
          m == 0 ? solve_from_above (&level) : solve_raised_level (&level, &upwards);

      for (int k = 0; k < gth->n_states; k++)
        x[gth->pivots[k].state] = times[k];
      add_outflows (&level, times, &upwards);

      const HwWide across = flow_above (&upwards, m);

      entry_rates[m] = hw_wide_add (from_below, across);
      from_below = across;
    }
  return TRUE;
}

/* The chain begins afresh whenever it is empty. So x is 1 for the empty state, and for the others
 * the time that a busy period spends in them. */
static gboolean
solve_fixed_level (const HwGenerator *generator, HwWide *x, HwJob *job, GError **error)
{
  g_autoptr (HwGth) busy = hw_gth_new (generator, HW_STATES_BUSY, job, error);

  if (busy == NULL)
    return FALSE;
  x[0] = hw_wide (1);
  for (int e = 0; e < generator->first_edge[1]; e++)
    x[generator->edges[e].to] = hw_wide (generator->edges[e].rate);
  hw_gth_solve (busy, x + generator->first_state[1]);
  return TRUE;
}

HwWide *
hw_global_balance_solve (const HwGenerator *generator, HwWide *entry_rates, HwJob *job,
                         GError **error)
{
  g_autofree HwWide *x = hw_wide_new_zeros (generator->n_states);
  const gboolean is_solved = generator->rules.model.policy.is_fixed
                                 ? solve_fixed_level (generator, x, job, error)
                                 : solve_levels (generator, x, entry_rates, job, error);

  return is_solved ? g_steal_pointer (&x) : NULL;
}
