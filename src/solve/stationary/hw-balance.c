#include "solve/stationary/hw-balance.h"

#include <math.h>

#include "solve/stationary/hw-occupancy.h"

#define MAX_CUT 1e6

static HwWide *
new_zeros (int count)
{
  HwWide *vector = g_new0 (HwWide, count);

  hw_wide_clear (vector, count);
  return vector;
}

static HwMoments
stay_moments (const HwOccupancy *occupancy, int level, double lambda)
{
  const HwWide time = occupancy->level_times[level], stays = occupancy->stays[level];
  const double mean = hw_wide_ratio (time, hw_wide_times (stays, lambda));

  return (HwMoments){ mean, mean * occupancy->stay_cvs[level] };
}

static HwBalance *
solve_with_capacity (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  HwLattice *lattice = hw_lattice_new (model, error);
  HwOccupancy occupancy;

  if (lattice == NULL)
    return NULL;

  const gboolean is_solved =
      hw_occupancy_solve (lattice, request->detail > HW_DETAIL_AVERAGES, &occupancy, job, error);
  g_autoptr (HwBalance) self = g_new (HwBalance, 1);

  *self = (HwBalance){ lattice, occupancy.times, .most_cells = occupancy.most_cells };
  if (!is_solved)
    return NULL;

  const HwWide share = hw_wide_div (hw_wide (1), occupancy.total);

  for (int i = 0; i < lattice->n_states; i++)
    self->probabilities[i] = hw_wide_mul (occupancy.times[i], share);
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      self->stay_moments[m] = model->policy.is_fixed
                                  ? (HwMoments){ NAN, NAN }
                                  : stay_moments (&occupancy, m, model->workload.lambda);
      self->averages.mean_stay[m] = self->stay_moments[m].mean;
    }
  return g_steal_pointer (&self);
}

/* About how far N must go for the tail to fall by e^−@depth: at the top level, and in a start-up.
 */
static double
guess_tail (const HwModel *model, double depth)
{
  const HwRules rules = hw_rules (model);
  const int top = hw_model_highest (model);
  const double variability = (1 + model->workload.service_cv * model->workload.service_cv) / 2;
  const double decay = -log (hw_model_load (model, top)); /* with exponential work */

  /* At a light load, steady work shortens the tail less. */
  double length = depth * (variability / decay + MAX (0, 1 - variability) / (6 + decay));

  /* In means of its slowest phase: one turn towards the quantile of a gamma distribution. */
  const int phases = rules.startup.kind == HW_PHASES_PARALLEL ? 1 : MAX (1, rules.startup.count);
  const double in_startup =
      depth + (phases - 1) * log (1.5 * (depth + phases)) - log (tgamma (phases));

  for (int m = 0; m < top && hw_model_has_startup (model); m++)
    {
      const double mu = 1 / hw_model_load (model, m), rate = rules.startup.rates[1];
      const double ending = rate / (model->pool.startup * model->workload.lambda),
                   half = (1 + mu + ending) / 2;

      length = fmax (length, in_startup / log (half + sqrt (half * half - mu)));
    }
  /* A long tail is summed beyond the cut; see solve_unlimited(). */
  return length * (1 + log (MAX (1, length / 100)) / depth + (variability > 1 ? 0.06 : 0));
}

/* Of the states from @first on in which a @level is active. */
static HwWide
sum_active (const HwBalance *self, int level, int first)
{
  HwWide sum = HW_WIDE_ZERO;

  for (int i = first; i < self->lattice->n_states; i++)
    if (self->lattice->states[i].active == level)
      sum = hw_wide_pile_up (sum, self->probabilities[i], (HwWide){ 1, 0 });
  return hw_wide_settle (sum);
}

/* The greatest part of any active level's tail, from @start on, that is at the cut. */
static double
part_at_cut (const HwBalance *self, int start)
{
  const HwLattice *lattice = self->lattice;
  double most = 0;

  for (int m = hw_model_lowest (&lattice->rules.model);
       m <= hw_model_highest (&lattice->rules.model); m++)
    {
      const int cut = lattice->first_state[lattice->rules.model.pool.capacity];
      const HwWide last = sum_active (self, m, cut);

      if (last.digits > 0)
        most = MAX (most, hw_wide_ratio (last, sum_active (self, m, lattice->first_state[start])));
    }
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
      cut.pool.capacity = start + (int) length;

      g_autoptr (HwBalance) self = solve_with_capacity (&cut, request, job, error);

      /* Beyond the cut, the tail falls by e in about a thirtieth of its length. */
      const double left = self != NULL ? part_at_cut (self, start) * MAX (1, length / 30) : 0;

      if (left <= wanted)
        return g_steal_pointer (&self);
      length *= left < 0.1 ? CLAMP (1.1 * log (wanted) / log (left), 1.2, 8) : 8;
    }
  hw_lattice_too_large (error);
  return NULL;
}

/* Adds the states of @n, and those of all N that repeat it: they differ only in how many more wait.
 * Returns the next N. */
static int
add_alike (HwBalance *self, int n)
{
  const HwLattice *lattice = self->lattice;
  const int first = lattice->first_state[n], width = lattice->first_state[n + 1] - first;
  int count = 1;

  while (lattice->repeats[n + count])
    count++;
  for (int i = first; i < first + width; i++)
    {
      double sum = 0, waiting = 0;

      for (int more = 0; more < count; more++)
        {
          const double p = hw_wide_value (self->probabilities[i + more * width]);

          sum += p;
          waiting += p * more;
        }
      hw_lattice_add_state (lattice, i, sum, &self->averages);
      self->averages.mean_n += waiting;
      self->averages.mean_queue += waiting;
    }
  return n + count;
}

static void
sum_up (HwBalance *self, const HwModel *model)
{
  const HwLattice *lattice = self->lattice;
  HwAverages *averages = &self->averages;
  double variance = 0;

  for (int n = 0; n <= lattice->rules.model.pool.capacity;)
    n = add_alike (self, n);
  for (int i = 0; i < lattice->n_states; i++)
    variance += hw_wide_value (self->probabilities[i]) * (lattice->states[i].n - averages->mean_n)
                * (lattice->states[i].n - averages->mean_n);
  self->sd_n = sqrt (variance);
  self->is_cut = model->pool.capacity == 0;
  averages->p_empty = hw_wide_value (self->probabilities[0]);
  averages->p_loss = model->pool.capacity > 0 ? averages->p_loss : 0;
  averages->p_no_wait = MIN (averages->p_no_wait, 1 - averages->p_loss);
  averages->mean_waiting = hw_model_may_send_back (model) ? NAN : averages->mean_queue;
  for (int m = 0; m < model->pool.n_levels; m++)
    averages->time_share[m] =
        model->policy.is_fixed ? m == model->policy.fixed_level : MIN (1, averages->time_share[m]);
  if (model->policy.is_fixed)
    averages->requested_share[model->policy.fixed_level] = 1;
}

HwBalance *
hw_balance_new (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  HwBalance *self = model->pool.capacity > 0 ? solve_with_capacity (model, request, job, error)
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

  if (n < 0 || n > lattice->rules.model.pool.capacity)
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
