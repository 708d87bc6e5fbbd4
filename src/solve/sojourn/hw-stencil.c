#include "solve/sojourn/hw-stencil.h"

#include <math.h>

static HwSpill
follow (const HwRules *rules, HwState spilled)
{
  HwMove moves[2];
  HwSpill spill = { hw_rules_follow (rules, (HwMove){ .to = spilled, .rate = 1 }, moves) };

  for (int i = 0; i < spill.count; i++)
    {
      spill.planes[i] = hw_rules_phase_of (rules, moves[i].to);
      spill.shares[i] = moves[i].rate;
    }
  return spill;
}

void
hw_group_init (HwGroup *group, const HwRules *rules, int level)
{
  const HwModel *model = &rules->model;
  const int n_planes = hw_rules_count_phases (rules, level);

  *group = (HwGroup){ hw_model_floor (model, level),
                      hw_model_ceiling (model, level),
                      hw_model_ceiling (model, level) + 1,
                      -1,
                      HW_MAX_SERVERS,
                      1,
                      n_planes,
                      g_new0 (HwPlane, n_planes) };
  for (int p = 0; p < n_planes; p++)
    {
      const HwState crowded = hw_rules_state_at (rules, HW_MAX_SERVERS + 2, level, p);
      HwPlane *plane = &group->planes[p];
      HwMove moves[HW_MAX_MOVES];
      const int n_moves = hw_rules_free_moves (rules, crowded, moves);

      plane->servers = model->pool.servers[crowded.active];
      plane->working =
          hw_phases_rate (&rules->work, crowded.work_phase) / hw_model_load (model, crowded.active);
      group->fewest_servers = MIN (group->fewest_servers, plane->servers);
      group->most_servers = MAX (group->most_servers, plane->servers);

      plane->spills[HW_END_CEILING] =
          follow (rules, hw_rules_state_at (rules, group->ceiling + 1, level, p));
      for (const HwMove *move = moves; move < moves + n_moves; move++)
        if (move->kind != HW_MOVE_ARRIVAL)
          {
            HwPlane *to = &group->planes[hw_rules_phase_of (rules, move->to)];
            const gboolean departs = move->kind == HW_MOVE_DEPARTURE;

            g_assert (to->n_terms < HW_MAX_TERMS);
            to->terms[to->n_terms++] = (HwTerm){ p, departs, move->rate };
            to->follows_departure |= departs;
            *(departs ? &plane->departure : &plane->inner) += move->rate;
          }
    }
  for (int p = 0; p < n_planes && level > hw_model_lowest (model); p++)
    if (group->planes[p].follows_departure)
      group->planes[p].spills[HW_END_FLOOR] =
          follow (rules, hw_rules_state_at (rules, group->floor - 1, level, p));
}

/* If all servers are alike and exponential, only being sent back can make a service longer. That
 * takes a position beyond the servers of a level to which the queue can change. */
int
hw_stencil_first_unsafe (const HwModel *model)
{
  const int lowest = hw_model_lowest (model);
  int first = hw_model_most_servers (model) + 1;

  if (model->workload.service_cv != 1)
    return 1;
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    {
      if (fabs (hw_model_mu (model, m + 1) / hw_model_mu (model, lowest) - 1) > 1e-14)
        return 1;
      if (model->policy.lower[m] - 1 > model->pool.servers[m])
        first = MIN (first, model->pool.servers[m] + 1);
      if (model->pool.servers[m + 1] < model->pool.servers[m])
        first = MIN (first, model->pool.servers[m + 1] + 1);
    }
  return first;
}

/* The level falls only with fewer than l − 1 behind. From the final row, that takes d of them to
 * leave while the customer is still at an unsafe position. Even without arrivals, this has at most
 * the probability g(j, d), whichever number of servers is running. */
static void
choose_final_row (HwStencil *self, double tolerance)
{
  HwGroup *top = &self->groups[self->highest];
  const int c = self->most_servers;
  double g[HW_MAX_SERVERS + 1] = { 0 };

  for (int j = self->first_unsafe; j <= c; j++)
    g[j] = 1;
  for (top->final_row = MAX (0, top->floor - 1); top->floor > 1; top->final_row++)
    {
      self->risk = 0;
      for (int j = self->first_unsafe; j <= c && top->final_row < top->ceiling; j++)
        {
          g[j] = MAX (g[j - 1], ((c - j) * g[j] + (j - 1) * g[j - 1]) / c);
          self->risk = g[j];
        }
      if (self->risk <= tolerance)
        break;
    }
  top->n_rows = top->final_row + 1;
}

static void
uniformise (HwStencil *self, gboolean is_alone)
{
  const double arrivals = !is_alone && self->groups[self->lowest].final_row != 0;

  for (const HwGroup *group = self->groups + self->lowest; group <= self->groups + self->highest;
       group++)
    for (const HwPlane *plane = group->planes; plane < group->planes + group->n_planes; plane++)
      self->rate = MAX (self->rate, arrivals + plane->inner + plane->departure);

  self->arrive = arrivals / self->rate;
  for (const HwGroup *group = self->groups + self->lowest; group <= self->groups + self->highest;
       group++)
    for (HwPlane *plane = group->planes; plane < group->planes + group->n_planes; plane++)
      {
        plane->inner /= self->rate;
        plane->departure /= self->rate;
        for (int i = 0; i < plane->n_terms; i++)
          plane->terms[i].weight /= self->rate;
      }
}

HwStencil *
hw_stencil_new (const HwRules *rules, HwStencilRequest request)
{
  const HwModel *model = &rules->model;
  HwStencil *self = g_new0 (HwStencil, 1);

  self->lowest = hw_model_lowest (model);
  self->highest = hw_model_highest (model);
  self->most_servers = hw_model_most_servers (model);
  self->fewest_phases =
      rules->work.kind == HW_PHASES_PARALLEL ? 1 : rules->work.count - (rules->work.second > 0);
  self->origin = self->first_unsafe = request.first_unsafe;
  for (int m = self->lowest; m <= self->highest; m++)
    {
      hw_group_init (&self->groups[m], rules, m);
      self->origin = MIN (self->origin, self->groups[m].fewest_servers + 1);
    }
  choose_final_row (self, request.risk);
  self->last_position = self->groups[self->highest].ceiling + (model->pool.capacity == 0);
  self->ratio = model->pool.capacity == 0 ? hw_model_load (model, self->highest) : 0;

  /* A safe customer must not be certain to leave in one step, or nothing would be left to decay. */
  const double mu =
      self->first_unsafe > 1 ? hw_model_mu (model, self->lowest) / model->workload.lambda : 0;

  self->rate = 1.25 * mu;
  uniformise (self, request.is_alone);
  self->safe_departure = mu / self->rate;
  return self;
}

void
hw_stencil_free (HwStencil *self)
{
  for (int m = self->lowest; m <= self->highest; m++)
    g_free (self->groups[m].planes);
  g_free (self);
}
