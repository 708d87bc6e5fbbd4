/* Normalises a solution of the balance equations, and sums averages, probabilities and quantiles
 * from it. Beyond the boundary b, π(b + j) = π(b) · R^j (Neuts, 1981), so over j ≥ 1
 *
 *     Σ π(b + j)                 = π(b) · R · (I − R)⁻¹,
 *     Σ π(b + j) · j             = π(b) · R · (I − R)⁻²,
 *     Σ π(b + j) · j (j + 1) / 2 = π(b) · R · (I − R)⁻³. */

#include "solve/stationary/hw-stationary.h"

#include "solve/stationary/hw-global-balance.h"

/* The part of the tail that was last read. Plots and tables go up through N, so each of their
 * values takes one step from there. */
struct HwTailCursor
{
  GMutex lock;
  int n;
  HwWide *probabilities; /* of the phases at @n */
};

/* The three sums above, by phase. There are no phases if there is no tail. */
typedef struct
{
  int n_phases;
  HwWide *mass, *excess, *triangular;
} TailSums;

static void
tail_sums_clear (TailSums *sums)
{
  g_free (sums->mass);
  g_free (sums->excess);
  g_free (sums->triangular);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (TailSums, tail_sums_clear)

static int
first_at_boundary (const HwStationary *self)
{
  return self->generator->first_state[self->generator->last_n];
}

HwWide *
hw_stationary_copy_boundary (const HwStationary *self)
{
  const int first = first_at_boundary (self);

  return hw_wide_copy (self->probabilities + first, self->generator->n_states - first);
}

/* The first of those sums. */
static HwWide *
new_tail_masses (const HwStationary *self)
{
  HwWide *masses = hw_stationary_copy_boundary (self);

  hw_matrix_geometric_advance (self->generator->tail, masses, 1);
  hw_matrix_geometric_sum (self->generator->tail, masses);
  return masses;
}

static TailSums
sum_tail (const HwStationary *self)
{
  const HwMatrixGeometric *tail = self->generator->tail;

  if (tail == NULL)
    return (TailSums){ 0 };

  TailSums sums = { hw_matrix_geometric_n_phases (tail), new_tail_masses (self) };

  sums.excess = hw_wide_copy (sums.mass, sums.n_phases);
  hw_matrix_geometric_sum (tail, sums.excess);
  sums.triangular = hw_wide_copy (sums.excess, sums.n_phases);
  hw_matrix_geometric_sum (tail, sums.triangular);
  return sums;
}

/* Also sets the mean stay at each level, by Little's law: its share of the time, over the rate at
 * which it is entered. Both may be far below the range of a double. */
static void
normalise (HwStationary *self, TailSums *tail, const HwWide *entry_rates)
{
  const HwGenerator *generator = self->generator;
  const HwState *phases = generator->states + first_at_boundary (self);
  const HwModel *model = &self->model;
  HwWide times[HW_MAX_LEVELS];

  hw_wide_clear (times, HW_MAX_LEVELS);
  for (int i = 0; i < generator->n_states; i++)
    times[generator->states[i].active] =
        hw_wide_add (times[generator->states[i].active], self->probabilities[i]);
  for (int i = 0; i < tail->n_phases; i++)
    times[phases[i].active] = hw_wide_add (times[phases[i].active], tail->mass[i]);
  for (int m = 0; m < model->pool.n_levels; m++)
    self->averages.mean_stay[m] =
        model->policy.is_fixed
            ? NAN
            : hw_wide_ratio (times[m], hw_wide_times (entry_rates[m], model->workload.lambda));

  const HwWide factor = hw_wide_div (hw_wide (1), hw_wide_sum (times, HW_MAX_LEVELS));

  hw_wide_scale (self->probabilities, generator->n_states, factor);
  hw_wide_scale (tail->mass, tail->n_phases, factor);
  hw_wide_scale (tail->excess, tail->n_phases, factor);
  hw_wide_scale (tail->triangular, tail->n_phases, factor);
  self->tail_mass = hw_wide_value (hw_wide_sum (tail->mass, tail->n_phases));
}

static void
find_averages (HwStationary *self, const TailSums *tail)
{
  const HwModel *model = &self->model;
  HwAverages *averages = &self->averages;

  for (int i = 0; i < self->generator->n_states; i++)
    hw_generator_add_state (self->generator, i, hw_wide_value (self->probabilities[i]), averages);
  for (int i = 0; i < tail->n_phases; i++)
    hw_generator_add_tail (self->generator, i, hw_wide_value (tail->mass[i]),
                           hw_wide_value (tail->excess[i]), averages);
  averages->p_empty = hw_wide_value (self->probabilities[0]);
  averages->mean_waiting = hw_model_may_send_back (model) ? NAN : averages->mean_queue;

  /* Rounding must not take a share past its limit, nor leave a fixed level short of it. */
  averages->p_no_wait = MIN (averages->p_no_wait, 1 - averages->p_loss);
  for (int m = 0; m < model->pool.n_levels; m++)
    averages->time_share[m] = MIN (1, averages->time_share[m]);
  if (model->policy.is_fixed)
    averages->time_share[model->policy.fixed_level] =
        averages->requested_share[model->policy.fixed_level] = 1;
}

static double
find_variance (const HwStationary *self, const TailSums *tail)
{
  const HwGenerator *generator = self->generator;
  const double mean = self->averages.mean_n, offset = generator->last_n - mean;
  const double excess = hw_wide_value (hw_wide_sum (tail->excess, tail->n_phases));
  const double triangular = hw_wide_value (hw_wide_sum (tail->triangular, tail->n_phases));

  /* In the tail, (N − mean)² = offset² + 2 · offset · j + j². */
  double variance =
      offset * offset * self->tail_mass + 2 * offset * excess + (2 * triangular - excess);

  for (int i = 0; i < generator->n_states; i++)
    variance += hw_wide_value (self->probabilities[i]) * (generator->states[i].n - mean)
                * (generator->states[i].n - mean);
  return variance;
}

HwStationary *
hw_stationary_new (const HwModel *model, HwJob *job, GError **error)
{
  g_autoptr (HwGenerator) generator = hw_generator_new (model, error);
  HwWide entry_rates[HW_MAX_LEVELS];
  HwWide *weights =
      generator != NULL ? hw_global_balance_solve (generator, entry_rates, job, error) : NULL;

  if (weights == NULL)
    return NULL;

  HwStationary *self = g_new (HwStationary, 1);

  *self = (HwStationary){ *model, g_steal_pointer (&generator), weights,
                          .cursor = g_new0 (HwTailCursor, 1) };
  g_mutex_init (&self->cursor->lock);

  g_auto (TailSums) tail = sum_tail (self);

  normalise (self, &tail, entry_rates);
  find_averages (self, &tail);
  self->sd_n = sqrt (find_variance (self, &tail));
  return self;
}

void
hw_stationary_free (HwStationary *self)
{
  g_mutex_clear (&self->cursor->lock);
  g_free (self->cursor->probabilities);
  g_free (self->cursor);
  hw_generator_unref (self->generator);
  g_free (self->probabilities);
  g_free (self);
}

/* Of the @probabilities of the states at @n, in their order. */
static double
sum_level (const HwGenerator *generator, int n, const HwWide *probabilities, int level,
           gboolean only_starting)
{
  const HwState *states = generator->states + generator->first_state[n];
  double sum = 0;

  for (int i = 0; i < generator->first_state[n + 1] - generator->first_state[n]; i++)
    if (states[i].active == level && (!only_starting || states[i].requested > level))
      sum += hw_wide_value (probabilities[i]);
  return sum;
}

double
hw_stationary_probability (const HwStationary *self, int level, int n, gboolean only_starting)
{
  const HwGenerator *generator = self->generator;
  HwTailCursor *cursor = self->cursor;

  if (n < 0 || (n > generator->last_n && generator->tail == NULL))
    return 0;
  if (n <= generator->last_n)
    return sum_level (generator, n, self->probabilities + generator->first_state[n], level,
                      only_starting);

  g_mutex_lock (&cursor->lock);
  if (cursor->probabilities == NULL || cursor->n > n)
    {
      g_free (cursor->probabilities);
      cursor->probabilities = hw_stationary_copy_boundary (self);
      cursor->n = generator->last_n;
    }
  hw_matrix_geometric_advance (generator->tail, cursor->probabilities, n - cursor->n);
  cursor->n = n;

  const double sum =
      sum_level (generator, generator->last_n, cursor->probabilities, level, only_starting);

  g_mutex_unlock (&cursor->lock);
  return sum;
}

/* The least n with P(N > n) ≤ @beyond, which is less than the mass of the tail. The stride doubles
 * until it goes too far, and is then halved. */
static int
search_tail (const HwStationary *self, double beyond)
{
  const HwMatrixGeometric *tail = self->generator->tail;
  const int n_phases = hw_matrix_geometric_n_phases (tail);
  g_autofree HwWide *masses = new_tail_masses (self); /* above n, by phase */
  int n = self->generator->last_n;
  gboolean is_bracketed = FALSE;

  for (int stride = 1; stride > 0; stride = is_bracketed ? stride / 2 : 2 * stride)
    {
      g_autofree HwWide *further = hw_wide_copy (masses, n_phases);

      hw_matrix_geometric_advance (tail, further, stride);
      if (hw_wide_value (hw_wide_sum (further, n_phases)) > beyond)
        {
          memcpy (masses, further, (gsize) n_phases * sizeof *masses);
          n += stride;
        }
      else
        is_bracketed = TRUE;
    }
  return n + 1;
}

/* It sums from the nearer end, where the sum keeps its digits. */
int
hw_stationary_quantile (const HwStationary *self, double share)
{
  const HwGenerator *generator = self->generator;
  int i;

  if (self->tail_mass > 1 - share)
    return search_tail (self, 1 - share);

  if (share > 0.5)
    {
      double above = self->tail_mass;

      for (i = generator->n_states - 1; i > 0; i--)
        if ((above += hw_wide_value (self->probabilities[i])) > 1 - share)
          break;
    }
  else
    {
      double below = 0;

      for (i = 0; i < generator->n_states - 1; i++)
        if ((below += hw_wide_value (self->probabilities[i])) >= share)
          break;
    }
  return generator->states[i].n;
}
