/* Makes π(0), and reads the measures of an instant off π(t): each is an expectation Σ π(i) · f(i),
 * or a quantile of the marginal distribution of N. hw-interval.c takes π forward in time. */

#include "solve/transient/hw-state-vector.h"

#include <math.h>

/* The probability that a histogram of N leaves out at either end, which no plot could show. */
#define HISTOGRAM_LEFT_OUT 1e-6

HwTransientChain *
hw_transient_chain_new (const HwModel *model)
{
  HwTransientChain *self = g_new (HwTransientChain, 1);

  *self = (HwTransientChain){ hw_rules (model), hw_model_lowest (model), hw_model_highest (model) };
  for (int m = self->lowest; m <= self->highest; m++)
    {
      hw_level_rates_init (&self->levels[m], &self->rules, m);
      if (hw_model_is_open (model, m))
        self->levels[m].ceiling = HW_UNLIMITED;
    }
  return self;
}

void
hw_transient_chain_free (HwTransientChain *self)
{
  for (int m = self->lowest; m <= self->highest; m++)
    g_free (self->levels[m].phases);
  g_free (self);
}

static gsize
count_cells (const HwStateVector *self, int level)
{
  return (gsize) hw_level_vector_length (&self->levels[level])
         * self->chain->levels[level].n_phases;
}

/* The cells follow the head, in one allocation. */
HwStateVector *
hw_state_vector_new (const HwTransientChain *chain, const HwExtent *numbers)
{
  HwStateVector head = { chain };
  gsize size = 0;

  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      head.levels[m].numbers = hw_extent_is_empty (numbers[m]) ? HW_NO_EXTENT : numbers[m];
      size += count_cells (&head, m);
    }

  HwStateVector *self = g_rc_box_alloc0 (sizeof head + size * sizeof (double));
  double *cells = (double *) (self + 1);

  *self = head;
  for (int m = chain->lowest; m <= chain->highest; m++)
    {
      self->levels[m].cells = cells;
      cells += count_cells (self, m);
    }
  return self;
}

HwStateVector *
hw_state_vector_ref (HwStateVector *self)
{
  return g_rc_box_acquire (self);
}

void
hw_state_vector_unref (HwStateVector *self)
{
  g_rc_box_release (self);
}

/* Adds one row to the expectations, and returns its probability. In place of the mean and the
 * deviation of N, it adds to E(N − @centre) and E((N − @centre)²). */
static double
add_expectations (HwStateVector *self, int level, int phase, double centre)
{
  const HwRules *rules = &self->chain->rules;
  const HwPhaseRates *rates = &self->chain->levels[level].phases[phase];
  const HwExtent numbers = self->levels[level].numbers;
  const int active = hw_rules_state_at (rules, 0, level, phase).active;
  const int capacity = rules->model.pool.capacity;
  const double *row = hw_state_vector_row (self, level, phase);
  double *values = self->values, mass = 0, first = 0, second = 0, busy = 0;

  for (int n = numbers.first; n <= numbers.last; n++)
    {
      const double p = row[n - numbers.first];

      mass += p;
      first += p * (n - centre);
      second += p * (n - centre) * (n - centre);
      busy += p * MIN (n, rates->servers);
    }

  self->mass += mass;
  self->departure_rate += rates->departure * busy / rates->servers;
  values[HW_INSTANT_MEAN_N] += first;
  values[HW_INSTANT_SD_N] += second;
  values[HW_INSTANT_P_EMPTY] += numbers.first == 0 ? row[0] : 0;
  values[HW_INSTANT_P_RAISED] += active > 0 ? mass : 0;
  values[HW_INSTANT_P_STARTING] += active < level ? mass : 0;
  values[HW_INSTANT_MEAN_SERVERS] += rates->servers * mass;
  values[HW_INSTANT_MEAN_BUSY] += busy;
  values[HW_INSTANT_P_FULL] +=
      capacity > 0 && numbers.last == capacity ? row[capacity - numbers.first] : 0;
  values[HW_INSTANT_LEVEL + active] += mass;
  return mass;
}

void
hw_state_vector_normalise (HwStateVector *self)
{
  const HwTransientChain *chain = self->chain;
  double *values = self->values;

  self->numbers = HW_NO_EXTENT;
  for (int m = chain->lowest; m <= chain->highest; m++)
    self->numbers = hw_extent_join (self->numbers, self->levels[m].numbers);

  /* A window far from 0 takes its moments about its midpoint, or the variance would cancel. */
  const double centre =
      self->numbers.first == 0 ? 0 : (self->numbers.first + self->numbers.last) / 2.0;

  for (int m = chain->lowest; m <= chain->highest; m++)
    for (int p = 0; p < chain->levels[m].n_phases && count_cells (self, m) > 0; p++)
      if (add_expectations (self, m, p, centre) < HW_NEGLIGIBLE_STATE
          && p == self->levels[m].first_phase)
        self->levels[m].first_phase++;
  if (self->mass == 0)
    return;

  const double scale = 1 / self->mass;

  for (int m = chain->lowest; m <= chain->highest; m++)
    for (gsize i = 0, count = count_cells (self, m); i < count; i++)
      self->levels[m].cells[i] *= scale;
  for (int i = 0; i < HW_N_INSTANT_MEASURES; i++)
    values[i] /= self->mass;
  self->departure_rate /= self->mass;
  values[HW_INSTANT_SD_N] = sqrt (
      MAX (0, values[HW_INSTANT_SD_N] - values[HW_INSTANT_MEAN_N] * values[HW_INSTANT_MEAN_N]));
  values[HW_INSTANT_MEAN_N] += centre;
}

static double *
cell_of (const HwStateVector *self, HwState state)
{
  return hw_state_vector_row (self, state.requested, hw_rules_phase_of (&self->chain->rules, state))
         + (state.n - self->levels[state.requested].numbers.first);
}

/* Spreads the @probability of @state over the phases in which a service can begin. */
static void
begin_work (HwStateVector *self, HwState state, double probability)
{
  const double p_second = self->chain->rules.work.second;

  for (state.work_phase = 0; state.work_phase <= (p_second > 0); state.work_phase++)
    *cell_of (self, state) += probability * (state.work_phase == 0 ? 1 - p_second : p_second);
}

HwStateVector *
hw_state_vector_new_backlog (const HwTransientChain *chain, int backlog)
{
  HwMove ways[2] = { { .to = hw_rules_empty_state (&chain->rules), .rate = 1 } };
  HwExtent numbers[HW_MAX_LEVELS];
  int level = chain->lowest, count = 1;

  /* The backlog passes one upper threshold after another. Only the first begins a start-up, in its
   * first phase or its second: hence two ways. Their rates add up to 1, and are probabilities. */
  for (; backlog > chain->levels[level].ceiling; level++)
    for (int i = 0, before = count; i < before; i++)
      {
        ways[i].to.n = chain->levels[level].ceiling + 1;
        count += hw_rules_follow (&chain->rules, ways[i], ways + i) - 1;
      }
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    numbers[m] = m == level ? (HwExtent){ backlog, backlog } : HW_NO_EXTENT;

  HwStateVector *self = hw_state_vector_new (chain, numbers);

  for (int i = 0; i < count; i++)
    {
      ways[i].to.n = backlog;
      begin_work (self, ways[i].to, ways[i].rate);
    }
  hw_state_vector_normalise (self);
  return self;
}

HwStateVector *
hw_state_vector_new_stationary (const HwTransientChain *chain, const HwTruncation *stationary)
{
  const HwState *states = stationary->generator->states;
  const int n_states = stationary->generator->n_states;
  HwExtent numbers[HW_MAX_LEVELS];

  for (int m = chain->lowest; m <= chain->highest; m++)
    numbers[m] = (HwExtent){ chain->levels[m].floor,
                             MIN (chain->levels[m].ceiling, states[n_states - 1].n) };

  HwStateVector *self = hw_state_vector_new (chain, numbers);

  /* Of the states with N = 0, only the first can be reached. */
  begin_work (self, states[0], hw_wide_value (stationary->probabilities[0]));
  for (int i = stationary->generator->first_state[1]; i < n_states; i++)
    *cell_of (self, states[i]) = hw_wide_value (stationary->probabilities[i]);
  hw_state_vector_normalise (self);
  return self;
}

static inline double
probability_at (const HwStateVector *self, int level, int phase, int n)
{
  const HwExtent numbers = self->levels[level].numbers;

  return n >= numbers.first && n <= numbers.last
             ? hw_state_vector_row (self, level, phase)[n - numbers.first]
             : 0;
}

double
hw_state_vector_distance (const HwStateVector *a, const HwStateVector *b)
{
  double sum = 0;

  for (int m = a->chain->lowest; m <= a->chain->highest; m++)
    {
      const HwExtent numbers = hw_extent_join (a->levels[m].numbers, b->levels[m].numbers);

      for (int p = 0; p < a->chain->levels[m].n_phases; p++)
        for (int n = numbers.first; n <= numbers.last; n++)
          sum += fabs (probability_at (a, m, p, n) - probability_at (b, m, p, n));
    }
  return sum;
}

/* The quantiles for @share and 1 − @share, of a @marginal that runs over @numbers. */
static HwExtent
find_quantiles (const double *marginal, HwExtent numbers, double share)
{
  HwExtent inner = numbers;
  double below = 0, above = 0;

  while (inner.first < numbers.last && (below += marginal[inner.first - numbers.first]) < share)
    inner.first++;
  while (inner.last > numbers.first && (above += marginal[inner.last - numbers.first]) < share)
    inner.last--;
  return inner;
}

static HwNumberHistogram *
make_histogram (const HwStateVector *self, HwExtent wanted)
{
  const HwTransientChain *chain = self->chain;
  HwNumberHistogram *histogram = hw_number_histogram_new (wanted.first, wanted.last);

  for (int m = chain->lowest; m <= chain->highest; m++)
    for (int p = self->levels[m].first_phase; p < chain->levels[m].n_phases; p++)
      {
        const HwExtent numbers = hw_extent_within (self->levels[m].numbers, wanted);
        const int kind = hw_rules_state_at (&chain->rules, 0, m, p).active < m
                             ? HW_NUMBER_HISTOGRAM_STARTING
                             : m;

        for (int n = numbers.first; n <= numbers.last; n++)
          hw_number_histogram_add (histogram, kind, n, probability_at (self, m, p, n));
      }
  return histogram;
}

void
hw_state_vector_observe (const HwStateVector *self, HwInstant *instant, gboolean with_histogram)
{
  const HwTransientChain *chain = self->chain;
  g_autofree double *marginal = g_new0 (double, self->numbers.last + 1 - self->numbers.first);

  for (int m = chain->lowest; m <= chain->highest; m++)
    for (int p = self->levels[m].first_phase; p < chain->levels[m].n_phases; p++)
      for (int n = self->levels[m].numbers.first; n <= self->levels[m].numbers.last; n++)
        marginal[n - self->numbers.first] += probability_at (self, m, p, n);

  const HwExtent band = find_quantiles (marginal, self->numbers, HW_BAND_SHARE);

  memcpy (instant->values, self->values, sizeof self->values);
  instant->values[HW_INSTANT_N_P05] = band.first;
  instant->values[HW_INSTANT_N_P95] = band.last;
  if (with_histogram)
    instant->histogram =
        make_histogram (self, find_quantiles (marginal, self->numbers, HISTOGRAM_LEFT_OUT));
}
