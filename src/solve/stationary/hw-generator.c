/* Lists the states of the chain and the moves between them: its generator, as a sparse matrix. The
 * states of one N are in order of their requested level, and then of hw_rules_phase_of(). */

#include "solve/stationary/hw-generator.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"

gboolean
hw_fail_too_large (GError **error)
{
  return hw_give_up (error, _ ("This model is too large to solve exactly."));
}

static double
count_states (const HwRules *rules)
{
  const HwModel *model = &rules->model;
  double count = 0;

  for (int level = hw_model_lowest (model); level <= hw_model_highest (model); level++)
    count += (hw_model_ceiling (model, level) + 1.0 - hw_model_floor (model, level))
             * hw_rules_count_phases (rules, level);
  return count;
}

static void
list_states (HwGenerator *self)
{
  const HwRules *rules = &self->rules;
  const HwModel *model = &rules->model;
  const int lowest = hw_model_lowest (model), highest = hw_model_highest (model);

  for (int n = 0; n <= self->last_n; n++)
    {
      for (int level = lowest; level <= highest; level++)
        if (n >= hw_model_floor (model, level) && n <= hw_model_ceiling (model, level))
          for (int phase = 0; phase < hw_rules_count_phases (rules, level); phase++)
            self->states[self->n_states++] = hw_rules_state_at (rules, n, level, phase);
      self->first_state[n + 1] = self->n_states;
    }
}

static int
index_of (const HwGenerator *self, HwState state)
{
  int index = self->first_state[state.n];

  for (int level = self->states[index].requested; level < state.requested; level++)
    index += hw_rules_count_phases (&self->rules, level);
  return index + hw_rules_phase_of (&self->rules, state);
}

static void
add_edges (HwGenerator *self, int index)
{
  HwMove moves[HW_MAX_MOVES];
  const int count = hw_rules_moves (&self->rules, self->states[index], moves);
  HwEdge *edges = self->edges + self->first_edge[index];

  for (int k = 0; k < count; k++)
    edges[k] = (HwEdge){ index_of (self, moves[k].to), moves[k].kind, moves[k].rate };
  self->first_edge[index + 1] = self->first_edge[index] + count;
}

/* The edges of the state that is @offset earlier, moved on by as much. */
static void
copy_edges (HwGenerator *self, int index, int offset)
{
  int next = self->first_edge[index];

  for (int e = self->first_edge[index - offset]; e < self->first_edge[index - offset + 1]; e++)
    {
      self->edges[next] = self->edges[e];
      self->edges[next++].to += offset;
    }
  self->first_edge[index + 1] = next;
}

/* Copying saves a third of the time for the averages, at a capacity of 10,000. */
static void
list_edges (HwGenerator *self)
{
  for (int n = 0; n <= self->last_n; n++)
    {
      const int first = self->first_state[n], end = self->first_state[n + 1];
      const gboolean repeats = hw_lattice_is_homogeneous (self, n);

      for (int i = first; i < end; i++)
        if (repeats)
          copy_edges (self, i, end - first);
        else
          add_edges (self, i);
    }
}

HwGenerator *
hw_generator_new (const HwModel *model, GError **error)
{
  const gboolean is_unlimited = model->pool.capacity == 0;
  const int last_n = is_unlimited ? hw_matrix_geometric_boundary (model) : model->pool.capacity;
  const HwRules whole = hw_rules (model);
  HwRules rules = whole;

  rules.model.pool.capacity = last_n;

  const double count = count_states (&rules);
  const gboolean fits = count <= HW_MAX_STATES;
  HwMatrixGeometric *tail = fits && is_unlimited ? hw_matrix_geometric_new (&whole) : NULL;

  if (!fits || (is_unlimited && tail == NULL))
    {
      hw_fail_too_large (error);
      return NULL;
    }

  HwGenerator *self = g_atomic_rc_box_new (HwGenerator);

  *self = (HwGenerator){ .rules = rules,
                         .last_n = last_n,
                         .states = g_new (HwState, (gsize) count),
                         .first_state = g_new0 (int, last_n + 2),
                         .first_edge = g_new0 (int, (gsize) count + 1),
                         .edges = g_new (HwEdge, (gsize) count * HW_MAX_MOVES),
                         .tail = tail };
  list_states (self);
  list_edges (self);
  return self;
}

HwGenerator *
hw_generator_ref (HwGenerator *self)
{
  return g_atomic_rc_box_acquire (self);
}

static void
clear (gpointer data)
{
  HwGenerator *self = data;

  g_free (self->states);
  g_free (self->first_state);
  g_free (self->first_edge);
  g_free (self->edges);
  g_clear_pointer (&self->tail, hw_matrix_geometric_free);
}

void
hw_generator_unref (HwGenerator *self)
{
  g_atomic_rc_box_release_full (self, clear);
}

/* A threshold shapes the states within one N of it, and so the moves within two. Neither @n nor
 * its neighbours may be among those. */
gboolean
hw_lattice_is_homogeneous (const HwGenerator *self, int n)
{
  const HwModel *model = &self->rules.model;

  if (n <= hw_model_most_servers (model) + 1 || n + 1 >= self->last_n)
    return FALSE;
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    if (ABS (n - model->policy.upper[m]) <= 3 || ABS (n - model->policy.lower[m]) <= 3)
      return FALSE;
  return TRUE;
}

void
hw_generator_add_state (const HwGenerator *self, int index, double p, HwAverages *averages)
{
  const HwModel *model = &self->rules.model;
  const HwState *state = &self->states[index];
  const int busy = MIN (state->n, model->pool.servers[state->active]);

  averages->mean_n += p * state->n;
  averages->mean_busy += p * busy;
  averages->mean_queue += p * (state->n - busy);
  averages->time_share[state->active] += p;
  averages->requested_share[state->requested] += p;
  averages->time_starting += state->active < state->requested ? p : 0;
  averages->p_loss += state->n == self->last_n && self->tail == NULL ? p : 0;
  for (int e = self->first_edge[index]; e < self->first_edge[index + 1]; e++)
    {
      const HwEdge *edge = &self->edges[e];
      const HwState *to = &self->states[edge->to];

      if (edge->kind == HW_MOVE_DEPARTURE)
        averages->departure_rate[state->active] += p * edge->rate * model->workload.lambda;
      if (edge->kind == HW_MOVE_ARRIVAL && to->n <= model->pool.servers[to->active])
        averages->p_no_wait += p * edge->rate;
      if (to->requested > state->requested)
        averages->switch_rate += p * edge->rate * model->workload.lambda;
    }
}

/* They differ from the state at the boundary only in how many more wait. */
void
hw_generator_add_tail (const HwGenerator *self, int phase, double p, double excess,
                       HwAverages *averages)
{
  hw_generator_add_state (self, self->first_state[self->last_n] + phase, p, averages);
  averages->mean_n += excess;
  averages->mean_queue += excess;
}
