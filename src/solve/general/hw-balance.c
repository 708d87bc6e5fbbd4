#include "solve/general/hw-balance.h"

#include <math.h>

#include "solve/general/hw-elimination.h"

#define MAX_CUT 1e6

static HwWide *
new_zeros (int count)
{
  HwWide *vector = g_new0 (HwWide, count);

  for (int i = 0; i < count; i++)
    vector[i] = HW_WIDE_ZERO;
  return vector;
}

/* Each state's probability is in proportion to its time in one busy period. */
static HwBalance *
solve_with_capacity (const HwModel *model, HwJob *job, GError **error)
{
  g_autoptr (HwLattice) lattice = hw_lattice_new (model, error);
  g_autoptr (HwElimination) busy =
      lattice != NULL ? hw_elimination_new (lattice, HW_BUSY_STATES, job, error) : NULL;

  if (busy == NULL)
    return NULL;

  HwBalance *self = g_new0 (HwBalance, 1);
  HwWide *times = self->probabilities = new_zeros (lattice->n_states);
  HwWide total = HW_WIDE_ZERO;

  times[0] = hw_wide (1);
  for (int e = 0; e < lattice->first_edge[1]; e++)
    times[lattice->edges[e].to] = hw_wide (lattice->edges[e].rate);
  hw_elimination_occupy (busy, times + lattice->first_state[1]);
  for (int i = 0; i < lattice->n_states; i++)
    total = hw_wide_add (total, times[i]);
  for (int i = 0; i < lattice->n_states; i++)
    times[i] = hw_wide_div (times[i], total);
  self->lattice = g_steal_pointer (&lattice);
  return self;
}

/* About how far N must go for the tail to fall by e^−@depth: at the top level, and in a start-up.
 */
static double
guess_tail (const HwModel *model, double depth)
{
  const HwRules rules = hw_rules (model);
  const int top = hw_model_highest (model);
  const double variability = (1 + model->service_cv * model->service_cv) / 2;
  double length = depth * MAX (0.75, variability) / -log (model->rho[top]);

  for (int m = 0; m < top && hw_model_has_startup (model); m++)
    {
      const double mu = 1 / model->rho[m], rate = rules.startup.rates[1];
      const double ending = rate / (model->startup * model->lambda), half = (1 + mu + ending) / 2;

      length = fmax (length, hw_phases_reach (&rules.startup, depth) * rate
                                 / log (half + sqrt (half * half - mu)));
    }
  return length;
}

/* The greatest part of any active level's tail, from @start on, that is at the cut. */
static double
part_at_cut (const HwBalance *self, int start)
{
  const HwLattice *lattice = self->lattice;
  g_autofree HwWide *tail = new_zeros (HW_MAX_LEVELS), *last = new_zeros (HW_MAX_LEVELS);
  double most = 0;

  for (int i = lattice->first_state[start]; i < lattice->n_states; i++)
    {
      const int m = lattice->states[i].active;

      tail[m] = hw_wide_add (tail[m], self->probabilities[i]);
      if (lattice->states[i].n == lattice->rules.model.capacity)
        last[m] = hw_wide_add (last[m], self->probabilities[i]);
    }
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    if (tail[m].digits > 0)
      most = MAX (most, hw_wide_ratio (last[m], tail[m]));
  return most;
}

static HwBalance *
solve_unlimited (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  const int top = hw_model_highest (model);
  const int start = MAX (MAX (hw_model_ceiling (model, top), hw_model_most_servers (model)),
                         request->is_conditional ? request->found + 1 : 0);
  const double wanted = CLAMP (1e-4 * request->tolerance, 1e-28, 1e-15);
  double length = 4 + guess_tail (model, 2 - log (wanted));
  HwModel cut = *model;

  while (length < MAX_CUT)
    {
      cut.capacity = start + (int) length;

      g_autoptr (HwBalance) self = solve_with_capacity (&cut, job, error);

      /* Beyond the cut, the tail falls by e in about a thirtieth of its length. */
      const double left = self != NULL ? part_at_cut (self, start) * MAX (1, length / 30) : 0;

      if (left <= wanted)
        return g_steal_pointer (&self);
      length *= left < 0.1 ? CLAMP (1.1 * log (wanted) / log (left), 1.2, 8) : 8;
    }
  hw_lattice_too_large (error);
  return NULL;
}

static void
count_stays (HwBalance *self)
{
  const HwLattice *lattice = self->lattice;
  const HwModel *model = &lattice->rules.model;
  HwWide times[HW_MAX_LEVELS];

  for (int m = 0; m < HW_MAX_LEVELS; m++)
    times[m] = self->stays[m] = HW_WIDE_ZERO;
  for (int i = 0; i < lattice->n_states; i++)
    {
      const int from = lattice->states[i].active;

      times[from] = hw_wide_add (times[from], self->probabilities[i]);
      for (int e = lattice->first_edge[i]; e < lattice->first_edge[i + 1]; e++)
        {
          const int to = lattice->states[lattice->edges[e].to].active;

          if (to != from)
            self->stays[to] = hw_wide_add (
                self->stays[to], hw_wide_times (self->probabilities[i], lattice->edges[e].rate));
        }
    }
  for (int m = 0; m < model->n_levels; m++)
    self->averages.mean_stay[m] =
        model->is_fixed ? NAN
                        : hw_wide_ratio (times[m], hw_wide_times (self->stays[m], model->lambda));
}

static void
sum_up (HwBalance *self, const HwModel *model)
{
  const HwLattice *lattice = self->lattice;
  HwAverages *averages = &self->averages;
  double variance = 0;

  for (int i = 0; i < lattice->n_states; i++)
    hw_lattice_add_state (lattice, i, hw_wide_value (self->probabilities[i]), averages);
  for (int i = 0; i < lattice->n_states; i++)
    variance += hw_wide_value (self->probabilities[i]) * (lattice->states[i].n - averages->mean_n)
                * (lattice->states[i].n - averages->mean_n);
  self->sd_n = sqrt (variance);
  self->is_cut = model->capacity == 0;
  averages->p_empty = hw_wide_value (self->probabilities[0]);
  averages->p_loss = model->capacity > 0 ? averages->p_loss : 0;
  averages->p_no_wait = MIN (averages->p_no_wait, 1 - averages->p_loss);
  averages->mean_waiting = hw_model_may_send_back (model) ? NAN : averages->mean_queue;
  for (int m = 0; m < model->n_levels; m++)
    averages->time_share[m] =
        model->is_fixed ? m == model->fixed_level : MIN (1, averages->time_share[m]);
  count_stays (self);
  if (model->is_fixed)
    averages->requested_share[model->fixed_level] = 1;
}

HwBalance *
hw_balance_new (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  HwBalance *self = model->capacity > 0 ? solve_with_capacity (model, job, error)
                                        : solve_unlimited (model, request, job, error);

  if (self != NULL)
    sum_up (self, model);
  return self;
}

void
hw_balance_free (HwBalance *self)
{
  hw_lattice_free (self->lattice);
  g_free (self->probabilities);
  g_free (self);
}

double
hw_balance_probability (const HwBalance *self, int level, int n, gboolean only_starting)
{
  const HwLattice *lattice = self->lattice;
  double sum = 0;

  if (n < 0 || n > lattice->rules.model.capacity)
    return 0;
  for (int i = lattice->first_state[n]; i < lattice->first_state[n + 1]; i++)
    if (lattice->states[i].active == level
        && (!only_starting || lattice->states[i].requested > level))
      sum += hw_wide_value (self->probabilities[i]);
  return sum;
}

/* From the nearer end, where the sum keeps its digits. */
int
hw_balance_quantile (const HwBalance *self, double share)
{
  const int last = self->lattice->n_states - 1;
  double sum = 0;
  int index = 0;

  for (int i = 0; i <= last && (share > 0.5 ? sum <= 1 - share : sum < share); i++)
    {
      index = share > 0.5 ? last - i : i;
      sum += hw_wide_value (self->probabilities[index]);
    }
  return self->lattice->states[index].n;
}

HwWide *
hw_balance_inflow (const HwBalance *self, int level)
{
  const HwLattice *lattice = self->lattice;
  HwWide *inflow = new_zeros (lattice->n_states);

  for (int i = 0; i < lattice->n_states; i++)
    for (int e = lattice->first_edge[i];
         lattice->states[i].active != level && e < lattice->first_edge[i + 1]; e++)
      {
        const HwEdge *edge = &lattice->edges[e];

        if (lattice->states[edge->to].active == level)
          inflow[edge->to] =
              hw_wide_add (inflow[edge->to], hw_wide_times (self->probabilities[i], edge->rate));
      }
  return inflow;
}
