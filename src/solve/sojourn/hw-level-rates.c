/* The rates of hw-level-rates.h, read from the model's list of moves at an N that keeps every
 * server busy. */

#include "solve/sojourn/hw-level-rates.h"

/* Where the thresholds send a state that lies one N outside its level. */
static HwCrossing
cross_threshold (const HwRules *rules, HwState outside)
{
  HwMove moves[2];
  HwCrossing crossing = { hw_rules_follow (rules, (HwMove){ .to = outside, .rate = 1 }, moves) };

  for (int i = 0; i < crossing.count; i++)
    {
      crossing.phases[i] = hw_rules_phase_of (rules, moves[i].to);
      crossing.shares[i] = moves[i].rate;
    }
  return crossing;
}

/* Adds each move out of phase @p to its rates of leaving, and to the terms of the phase that it
 * leads to. */
static void
add_phase (HwLevelRates *self, const HwRules *rules, int level, int p)
{
  const HwModel *model = &rules->model;
  const HwState busy = hw_rules_state_at (rules, HW_MAX_SERVERS + 2, level, p);
  HwPhaseRates *phase = &self->phases[p];
  HwMove moves[HW_MAX_MOVES];
  const int n_moves = hw_rules_free_moves (rules, busy, moves);

  phase->servers = model->pool.servers[busy.active];
  phase->working =
      hw_phases_rate (&rules->work, busy.work_phase) / hw_model_load (model, busy.active);
  phase->crossings[HW_END_CEILING] =
      cross_threshold (rules, hw_rules_state_at (rules, self->ceiling + 1, level, p));
  self->fewest_servers = MIN (self->fewest_servers, phase->servers);
  self->most_servers = MAX (self->most_servers, phase->servers);

  for (const HwMove *move = moves; move < moves + n_moves; move++)
    if (move->kind != HW_MOVE_ARRIVAL)
      {
        HwPhaseRates *to = &self->phases[hw_rules_phase_of (rules, move->to)];
        const gboolean departs = move->kind == HW_MOVE_DEPARTURE;

        g_assert (to->n_terms < HW_MAX_TERMS);
        to->terms[to->n_terms++] = (HwTerm){ p, departs, move->rate };
        to->follows_departure |= departs;
        *(departs ? &phase->departure : &phase->inner) += move->rate;
      }
}

void
hw_level_rates_init (HwLevelRates *self, const HwRules *rules, int level)
{
  const HwModel *model = &rules->model;
  const int count = hw_rules_count_phases (rules, level);

  *self = (HwLevelRates){ .floor = hw_model_floor (model, level),
                          .ceiling = hw_model_ceiling (model, level),
                          .fewest_servers = HW_MAX_SERVERS,
                          .most_servers = 1,
                          .n_phases = count,
                          .phases = g_new0 (HwPhaseRates, count) };
  for (int p = 0; p < count; p++)
    add_phase (self, rules, level, p);
  for (int p = 0; p < count && level > hw_model_lowest (model); p++)
    if (self->phases[p].follows_departure)
      self->phases[p].crossings[HW_END_FLOOR] =
          cross_threshold (rules, hw_rules_state_at (rules, self->floor - 1, level, p));
}
