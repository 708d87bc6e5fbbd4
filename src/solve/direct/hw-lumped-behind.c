/* Let h(p, b) be the chance that N = p + b falls below the last l, while the tagged customer, at
 * position p with b behind, is still timed. Arrivals only lessen it, so they are left out. Then p
 * and b can only fall, and a first-step analysis gives
 *
 *   h(p, b) = (ahead · h(p − 1, b) + behind · h(p, b − 1)) / (ahead + own + behind),
 *
 * with the rates at which somebody ahead leaves, the tagged customer does, or somebody behind.
 * While start-ups may be under way, the worst of the active levels is taken at each step. */

#include "solve/direct/hw-lumped-behind.h"

/* Positions up to this one are no longer timed, at an active @level. */
static int
last_untimed (const HwModel *model, const HwBehind *question, int level)
{
  return question->timing == HW_TIMING_WAITING ? model->pool.servers[level]
                                               : question->safe_position;
}

/* One step of the recursion, from h(p − 1, b) and h(p, b − 1). */
static double
chance_at (const HwModel *model, int level, int position, int behind, const double *before)
{
  const int n = position + behind, busy = MIN (n, model->pool.servers[level]);
  const HwLeavers served = hw_leavers (HW_MOVE_DEPARTURE, n, busy, position),
                  waiting = hw_leavers (HW_MOVE_ABANDONMENT, n, busy, position);
  const double mu = hw_model_mu (model, level),
               theta = hw_model_has_patience (model) ? 1 / model->workload.patience : 0;
  const double all = mu * busy + theta * (n - busy);

  return all > 0 ? ((mu * served.ahead + theta * waiting.ahead) * before[0]
                    + (mu * served.behind + theta * waiting.behind) * before[1])
                       / all
                 : 0;
}

/* Turns h(p, @behind − 1) into h(p, @behind) for all p, and returns the greatest. */
static double
add_one_behind (const HwModel *model, const HwBehind *question, int behind, double *chances)
{
  const int top = hw_model_top (model), first = hw_model_has_startup (model) ? 0 : top;
  double most = 0;

  for (int position = 1; position <= question->most_position; position++)
    {
      double worst = 0;

      /* After a fall, the lower level decides whether a wait has ended. */
      if (position + behind < hw_model_floor (model, top))
        worst = position > question->safe_position
                && (question->timing != HW_TIMING_WAITING
                    || position > hw_model_fewest_servers (model));
      else
        for (int m = first; m <= top; m++)
          if (position > last_untimed (model, question, m))
            worst = MAX (worst, chance_at (model, m, position, behind, chances + position - 1));
      chances[position] = worst;
      most = MAX (most, position + behind >= hw_model_floor (model, top) ? worst : 0);
    }
  return most;
}

int
hw_lumped_count_behind (const HwRules *rules, const HwBehind *question)
{
  const HwModel *model = &rules->model;

  if (model->policy.is_fixed)
    return 0;

  /* The race between a service and giving up is no such step if the service has phases. */
  if (rules->work.count > 1 && hw_model_has_patience (model))
    return question->most_behind;

  const int untimed = question->timing == HW_TIMING_WAITING ? hw_model_fewest_servers (model)
                                                            : question->safe_position;
  g_autofree double *chances = g_new0 (double, question->most_position + 1);
  int behind = 0;

  while (behind < question->most_behind
         && (add_one_behind (model, question, behind, chances) > question->tolerance
             || untimed + behind < hw_model_last_upper (model)))
    behind++;
  return behind;
}
