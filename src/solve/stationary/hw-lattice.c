#include "solve/stationary/hw-lattice.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"

#define MAX_STATES 500000

gboolean
hw_lattice_too_large (GError **error)
{
  return hw_give_up (error, _ ("This model is too large to solve exactly."));
}

static gboolean
has_level (const HwModel *model, int n, int requested)
{
  return n >= hw_model_floor (model, requested) && n <= hw_model_ceiling (model, requested);
}

static double
count_states (const HwRules *rules)
{
  const HwModel *model = &rules->model;
  double count = 0;

  for (int r = hw_model_lowest (model); r <= hw_model_highest (model); r++)
    count += (hw_model_ceiling (model, r) + 1.0 - hw_model_floor (model, r))
             * hw_rules_count_phases (rules, r);
  return count;
}

static gboolean
repeats (const HwModel *model, int n)
{
  if (n <= hw_model_most_servers (model) + 1 || n >= model->pool.capacity)
    return FALSE;
  for (int m = 0; m < hw_model_n_pairs (model); m++)
    if (ABS (n - model->policy.upper[m]) <= 2 || ABS (n - model->policy.lower[m]) <= 2)
      return FALSE;
  return TRUE;
}

static void
list_states (HwLattice *lattice)
{
  const HwRules *rules = &lattice->rules;
  const HwModel *model = &rules->model;
  HwState *state = lattice->states;

  for (int n = 0; n <= model->pool.capacity; n++)
    {
      lattice->repeats[n] = repeats (model, n);
      if (lattice->repeats[n])
        for (int i = lattice->first_state[n - 1]; i < lattice->first_state[n]; i++)
          {
            *state = lattice->states[i];
            state++->n = n;
          }
      else
        for (int r = hw_model_lowest (model); r <= hw_model_highest (model); r++)
          for (int phase = 0; has_level (model, n, r) && phase < hw_rules_count_phases (rules, r);
               phase++)
            *state++ = hw_rules_state_at (rules, n, r, phase);
      lattice->first_state[n + 1] = lattice->n_states = (int) (state - lattice->states);
    }
}

static int
index_of (const HwLattice *lattice, HwState state)
{
  int index = lattice->first_state[state.n];

  for (int r = lattice->states[index].requested; r < state.requested; r++)
    index += hw_rules_count_phases (&lattice->rules, r);
  return index + hw_rules_phase_of (&lattice->rules, state);
}

/* Those of the states from @first to the @end, which are as many after those that they repeat. */
static void
copy_edges (HwLattice *lattice, int first, int end)
{
  const int width = end - first, next = lattice->first_edge[first];
  const int count = next - lattice->first_edge[first - width];
  HwEdge *restrict copies = lattice->edges + next;
  const HwEdge *restrict edges = copies - count;

  for (int e = 0; e < count; e++)
    copies[e] = (HwEdge){ edges[e].to + width, edges[e].kind, edges[e].rate };
  for (int i = first + 1; i <= end; i++)
    lattice->first_edge[i] = lattice->first_edge[i - width] + count;
}

static void
add_edges (HwLattice *lattice, int index)
{
  HwMove moves[HW_MAX_MOVES];
  const int count = hw_rules_moves (&lattice->rules, lattice->states[index], moves);
  HwEdge *edges = lattice->edges + lattice->first_edge[index];

  for (int k = 0; k < count; k++)
    edges[k] = (HwEdge){ index_of (lattice, moves[k].to), moves[k].kind, moves[k].rate };
  lattice->first_edge[index + 1] = lattice->first_edge[index] + count;
}

static void
list_edges (HwLattice *lattice)
{
  for (int n = 0; n <= lattice->rules.model.pool.capacity; n++)
    if (lattice->repeats[n])
      copy_edges (lattice, lattice->first_state[n], lattice->first_state[n + 1]);
    else
      for (int i = lattice->first_state[n]; i < lattice->first_state[n + 1]; i++)
        add_edges (lattice, i);
}

HwLattice *
hw_lattice_new (const HwModel *model, GError **error)
{
  const HwRules rules = hw_rules (model);
  const double count = count_states (&rules);

  if (count > MAX_STATES)
    {
      hw_lattice_too_large (error);
      return NULL;
    }

  HwLattice *lattice = g_new (HwLattice, 1);

  *lattice = (HwLattice){ rules,
                          0,
                          g_new (HwState, (gsize) count),
                          g_new0 (int, model->pool.capacity + 2),
                          g_new0 (int, (gsize) count + 1),
                          g_new (HwEdge, (gsize) count * HW_MAX_MOVES),
                          g_new0 (gboolean, model->pool.capacity + 2) };
  list_states (lattice);
  list_edges (lattice);
  return lattice;
}

void
hw_lattice_free (HwLattice *lattice)
{
  g_free (lattice->states);
  g_free (lattice->first_state);
  g_free (lattice->first_edge);
  g_free (lattice->edges);
  g_free (lattice->repeats);
  g_free (lattice);
}

void
hw_lattice_add_state (const HwLattice *lattice, int index, double p, HwAverages *averages)
{
  const HwModel *model = &lattice->rules.model;
  const HwState *state = &lattice->states[index];
  const int busy = MIN (state->n, model->pool.servers[state->active]);

  averages->mean_n += p * state->n;
  averages->mean_busy += p * busy;
  averages->mean_queue += p * (state->n - busy);
  averages->time_share[state->active] += p;
  averages->requested_share[state->requested] += p;
  averages->time_starting += state->active < state->requested ? p : 0;
  averages->p_loss += state->n == model->pool.capacity ? p : 0;
  for (int e = lattice->first_edge[index]; e < lattice->first_edge[index + 1]; e++)
    {
      const HwEdge *edge = &lattice->edges[e];
      const HwState *to = &lattice->states[edge->to];

      if (edge->kind == HW_MOVE_DEPARTURE)
        averages->departure_rate[state->active] += p * edge->rate * model->workload.lambda;
      if (edge->kind == HW_MOVE_ARRIVAL && to->n <= model->pool.servers[to->active])
        averages->p_no_wait += p * edge->rate;
      if (to->requested > state->requested)
        averages->switch_rate += p * edge->rate * model->workload.lambda;
    }
}
