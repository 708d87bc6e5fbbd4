#include "model/hw-rules.h"

gboolean
hw_rules_apply_to (const HwModel *model)
{
  return model->workload.service_cv > 0
         && (model->pool.startup_cv > 0 || !hw_model_has_startup (model))
         && (model->workload.service_cv == 1 || hw_model_most_servers (model) == 1);
}

HwRules
hw_rules (const HwModel *model)
{
  const HwPhases none = { HW_PHASES_NONE };

  return (HwRules){ *model, hw_phases (model->workload.service_cv),
                    hw_model_has_startup (model) ? hw_phases (model->pool.startup_cv) : none };
}

typedef enum
{
  BEGIN_WORK,
  BEGIN_STARTUP,
} Beginning;

/* @move, once for each phase in which the new time can begin. */
static int
begin (const HwRules *rules, Beginning what, HwMove move, HwMove *moves)
{
  const gboolean happens = what == BEGIN_WORK ? move.to.n > 0 : move.to.active < move.to.requested;
  const double second = happens ? (what == BEGIN_WORK ? rules->work : rules->startup).second : 0;
  const int count = second > 0 ? 2 : 1;

  for (int phase = 0; phase < count; phase++)
    {
      moves[phase] = move;
      moves[phase].rate *= phase == 0 ? 1 - second : second;
      *(what == BEGIN_WORK ? &moves[phase].to.work_phase : &moves[phase].to.startup_phase) = phase;
    }
  return count;
}

static int
arrive (const HwRules *rules, HwState state, HwMove *moves)
{
  state.n++;
  moves[0] = (HwMove){ HW_MOVE_ARRIVAL, state, 1 };
  return state.n == 1 ? begin (rules, BEGIN_WORK, moves[0], moves) : 1;
}

static int
serve (const HwRules *rules, HwState state, HwMove *moves)
{
  const int servers = rules->model.pool.servers[state.active];
  const double rate = hw_phases_rate (&rules->work, state.work_phase) * MIN (state.n, servers)
                      / servers / hw_model_load (&rules->model, state.active);

  if (hw_phases_ends_at (&rules->work, state.work_phase))
    {
      state.n--;
      return begin (rules, BEGIN_WORK, (HwMove){ HW_MOVE_DEPARTURE, state, rate }, moves);
    }
  state.work_phase++;
  moves[0] = (HwMove){ HW_MOVE_INNER, state, rate };
  return 1;
}

static int
start_up (const HwRules *rules, HwState state, HwMove *moves)
{
  const double rate = hw_phases_rate (&rules->startup, state.startup_phase)
                      / (rules->model.pool.startup * rules->model.workload.lambda);

  if (hw_phases_ends_at (&rules->startup, state.startup_phase))
    {
      state.active++;
      return begin (rules, BEGIN_STARTUP, (HwMove){ HW_MOVE_INNER, state, rate }, moves);
    }
  state.startup_phase++;
  moves[0] = (HwMove){ HW_MOVE_INNER, state, rate };
  return 1;
}

int
hw_rules_free_moves (const HwRules *rules, HwState from, HwMove *moves)
{
  int count = arrive (rules, from, moves);

  if (from.n > 0)
    count += serve (rules, from, moves + count);
  if (from.active < from.requested)
    count += start_up (rules, from, moves + count);
  return count;
}

int
hw_rules_follow (const HwRules *rules, HwMove move, HwMove *moves)
{
  const HwModel *model = &rules->model;
  HwState *state = &move.to;

  if (state->n < hw_model_floor (model, state->requested) && --state->requested <= state->active)
    *state = (HwState){ state->n, state->requested, state->requested, 0, state->work_phase };
  else if (state->requested < hw_model_highest (model)
           && state->n > model->policy.upper[state->requested])
    {
      state->requested++;
      if (!hw_model_has_startup (model))
        state->active++;
      else if (state->active == state->requested - 1)
        return begin (rules, BEGIN_STARTUP, move, moves);
    }
  moves[0] = move;
  return 1;
}

int
hw_rules_moves (const HwRules *rules, HwState from, HwMove *moves)
{
  HwMove free_moves[HW_MAX_MOVES];
  const int n_free = hw_rules_free_moves (rules, from, free_moves);
  int count = 0;

  for (int i = 0; i < n_free; i++)
    if (rules->model.pool.capacity == 0 || free_moves[i].to.n <= rules->model.pool.capacity)
      count += hw_rules_follow (rules, free_moves[i], moves + count);
  return count;
}

HwState
hw_rules_state_at (const HwRules *rules, int n, int requested, int phase)
{
  const int stage = phase / rules->work.count, count = rules->startup.count;

  return (HwState){ n, requested, count > 0 ? stage / count : requested,
                    count > 0 ? stage % count : 0, phase % rules->work.count };
}
