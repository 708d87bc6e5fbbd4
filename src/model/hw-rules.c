#include "model/hw-rules.h"

HwRules
hw_rules (const HwModel *model)
{
  const HwPhases none = { HW_PHASES_NONE };

  return (HwRules){ *model, hw_phases (model->workload.service_cv),
                    hw_model_has_startup (model) ? hw_phases (model->pool.startup_cv) : none,
                    hw_phases (hw_model_has_arrivals (model) ? model->workload.arrival_cv : 1),
                    hw_model_has_target (model) };
}

HwState
hw_rules_empty_state (const HwRules *rules)
{
  const int level = hw_model_lowest (&rules->model);

  return (HwState){ .requested = level,
                    .active = level,
                    .servers = rules->has_target ? rules->model.pool.servers[0] : 0 };
}

HwState
hw_rules_lowest_state (const HwRules *rules)
{
  HwState state = hw_rules_empty_state (rules);

  if (hw_model_may_strand (&rules->model) && !hw_model_has_patience (&rules->model))
    state.n = rules->model.policy.lower[0] - 1;
  return state;
}

int
hw_rules_count_busy (const HwRules *rules, HwState state)
{
  return MIN (state.n, rules->has_target ? state.servers : rules->model.pool.servers[state.active]);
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

/* Each of the @count @moves, once for each phase in which a gap can begin. */
static int
begin_gap (const HwRules *rules, HwMove *moves, int count)
{
  const double second = rules->gap.second;

  for (int i = 0; i < count && second > 0; i++)
    {
      moves[count + i] = moves[i];
      moves[count + i].to.arrival_phase = 1;
      moves[count + i].rate *= second;
      moves[i].rate *= 1 - second;
    }
  return second > 0 ? 2 * count : count;
}

/* @state is that after the arrival. */
static int
admit (const HwRules *rules, HwState state, double rate, HwMove *moves)
{
  moves[0] = (HwMove){ HW_MOVE_ARRIVAL, state, rate };
  return state.n == 1 ? begin (rules, BEGIN_WORK, moves[0], moves) : 1;
}

static int
arrive_after_gap (const HwRules *rules, HwState state, HwMove *moves)
{
  const double rate = hw_phases_rate (&rules->gap, state.arrival_phase);

  if (hw_phases_ends_at (&rules->gap, state.arrival_phase))
    {
      state.n++;
      state.arrival_phase = 0;
      return begin_gap (rules, moves, admit (rules, state, rate, moves));
    }
  state.arrival_phase++;
  moves[0] = (HwMove){ HW_MOVE_GAP, state, rate };
  return 1;
}

static int
arrive_in_bursts (const HwRules *rules, HwState state, HwMove *moves)
{
  const HwModel *model = &rules->model;
  const gboolean in_burst = state.arrival_phase;

  moves[0] = (HwMove){ HW_MOVE_INNER, state,
                       1 / (hw_model_phase_time (model, in_burst) * hw_model_pace (model)) };
  moves[0].to.arrival_phase = !in_burst;
  state.n++;
  return 1 + admit (rules, state, hw_model_burst_rate (model, in_burst), moves + 1);
}

static int
abandon (const HwRules *rules, HwState state, HwMove *moves)
{
  const double rate = (state.n - hw_rules_count_busy (rules, state))
                      / (rules->model.workload.patience * hw_model_pace (&rules->model));

  state.n--;
  moves[0] = (HwMove){ HW_MOVE_ABANDONMENT, state, rate };
  return 1;
}

static int
serve (const HwRules *rules, HwState state, HwMove *moves)
{
  const double rate = hw_phases_rate (&rules->work, state.work_phase)
                      * hw_rules_count_busy (rules, state)
                      * hw_model_mu (&rules->model, state.active) / hw_model_pace (&rules->model);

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
                      / (rules->model.pool.startup * hw_model_pace (&rules->model));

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
  int count = (hw_model_has_bursts (&rules->model) ? arrive_in_bursts
                                                   : arrive_after_gap) (rules, from, moves);

  if (hw_rules_count_busy (rules, from) > 0)
    count += serve (rules, from, moves + count);
  if (hw_model_has_patience (&rules->model) && from.n > hw_rules_count_busy (rules, from))
    count += abandon (rules, from, moves + count);
  if (from.active < from.requested)
    count += start_up (rules, from, moves + count);
  return count;
}

static void
follow_target (const HwRules *rules, HwState *state)
{
  const HwPolicy *policy = &rules->model.policy;
  const int count =
      state->n - (policy->metric == HW_METRIC_WAITING ? hw_rules_count_busy (rules, *state) : 0);

  state->servers = hw_hpa_follow (&policy->hpa, count, state->servers);
  state->active = state->requested = state->servers > policy->hpa.min_servers;
}

int
hw_rules_follow (const HwRules *rules, HwMove move, HwMove *moves)
{
  const HwModel *model = &rules->model;
  HwState *state = &move.to;

  if (rules->has_target)
    follow_target (rules, state);
  /* A fall to the active level or below ends any start-up; a rise from it begins one. */
  else if (state->n < hw_model_floor (model, state->requested)
           && --state->requested <= state->active)
    {
      state->active = state->requested;
      state->startup_phase = 0;
    }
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

static int
list_moves (const HwRules *rules, HwState from, gboolean with_losses, HwMove *moves)
{
  const int capacity = rules->model.pool.capacity;
  HwMove free_moves[HW_MAX_MOVES];
  const int n_free = hw_rules_free_moves (rules, from, free_moves);
  int count = 0;

  for (HwMove *move = free_moves; move < free_moves + n_free; move++)
    if (capacity == 0 || move->to.n <= capacity)
      count += hw_rules_follow (rules, *move, moves + count);
    else if (with_losses)
      {
        move->kind = HW_MOVE_LOSS;
        move->to.n = capacity;
        moves[count++] = *move;
      }
  return count;
}

int
hw_rules_moves (const HwRules *rules, HwState from, HwMove *moves)
{
  return list_moves (rules, from, FALSE, moves);
}

int
hw_rules_backlog (const HwRules *rules, int backlog, HwMove *moves)
{
  const HwModel *model = &rules->model;
  HwState state = hw_rules_empty_state (rules);
  HwRules at_start = *rules;

  backlog = model->pool.capacity > 0 ? MIN (backlog, model->pool.capacity) : backlog;
  state.n = MIN (1, backlog);

  int count = admit (rules, state, 1, moves);

  /* It passes one upper threshold after another. Only the first begins a start-up. */
  for (int m = 0; m < hw_model_n_pairs (model) && backlog > model->policy.upper[m]; m++)
    for (int i = 0, before = count; i < before; i++)
      {
        HwMove ways[2];

        moves[i].to.n = model->policy.upper[m] + 1;
        if (hw_rules_follow (rules, moves[i], ways) == 2)
          moves[count++] = ways[1];
        moves[i] = ways[0];
      }
  for (int i = 0; i < count; i++)
    moves[i].to.n = backlog;
  if (hw_model_has_bursts (model))
    at_start.gap.second = model->workload.burst_share;
  return begin_gap (&at_start, moves, count);
}

HwTaggedState
hw_rules_tag_last (HwState state)
{
  return (HwTaggedState){ state, state.n };
}

gboolean
hw_rules_is_in_service (const HwRules *rules, HwTaggedState state)
{
  return state.position > 0 && state.position <= hw_rules_count_busy (rules, state.queue);
}

/* Splits a @move by which one customer leaves. */
static int
split_by_leaver (HwMove move, HwLeavers leavers, int position, HwTaggedMove *moves)
{
  const int counts[] = { leavers.ahead, leavers.own, leavers.behind };
  const int positions[] = { position - 1, 0, position };
  const int all = leavers.ahead + leavers.own + leavers.behind;
  int count = 0;

  for (int i = 0; i < 3; i++)
    if (counts[i] > 0)
      moves[count++] =
          (HwTaggedMove){ move.kind, { move.to, positions[i] }, move.rate * counts[i] / all };
  return count;
}

int
hw_rules_tagged_moves (const HwRules *rules, HwTaggedState from, HwTaggedMove *moves)
{
  HwMove queue_moves[HW_MAX_MOVES];
  const int n_moves = list_moves (rules, from.queue, TRUE, queue_moves);
  const int busy = hw_rules_count_busy (rules, from.queue);
  int count = 0;

  for (const HwMove *move = queue_moves; move < queue_moves + n_moves; move++)
    if (move->kind == HW_MOVE_DEPARTURE || move->kind == HW_MOVE_ABANDONMENT)
      count += split_by_leaver (*move, hw_leavers (move->kind, from.queue.n, busy, from.position),
                                from.position, moves + count);
    else
      moves[count++] = (HwTaggedMove){ move->kind, { move->to, from.position }, move->rate };
  return count;
}

HwState
hw_rules_state_at (const HwRules *rules, int n, int requested, int phase)
{
  const int stage = phase / rules->work.count, count = rules->startup.count;

  return (HwState){ n, requested, count > 0 ? stage / count : requested,
                    count > 0 ? stage % count : 0, phase % rules->work.count };
}
