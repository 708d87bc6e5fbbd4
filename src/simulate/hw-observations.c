#include "simulate/hw-observations.h"

#include <glib/gi18n.h>
#include <math.h>

#include "simulate/hw-sample.h"

#define N_BINS 16384 /* of N; they double in width when it passes them */

#define MOST_ALONE 1e6 /* events in a batch, for following customers as if nobody came later */

/* The time spent at some N. */
typedef struct
{
  double batches[HW_N_REPLICAS];
  double levels[HW_MAX_LEVELS], starting[HW_MAX_LEVELS];
  double in_burst;
  double found; /* the arrivals there */
} Bin;

struct HwObservations
{
  HwModel model;
  HwRequest request;
  HwAccumulator batches[HW_N_REPLICAS], all;
  Bin *bins;
  int shift; /* a bin holds 2^shift values of N */
  int n_bins;
  HwTimeSample *sojourns, *waits, *stays[HW_MAX_LEVELS];
  double stay; /* so far, at the active level */
  int n_alone[HW_N_REPLICAS];
  HwWeights weights;
  double n_found;
  HwCrossings crossings;
};

HwObservations *
hw_observations_new (const HwModel *model, const HwRequest *request)
{
  HwObservations *self = g_new (HwObservations, 1);

  *self = (HwObservations){ *model, *request, .bins = g_new0 (Bin, N_BINS),
                            .sojourns = hw_time_sample_new (model->workload.lambda),
                            .waits = hw_time_sample_new (model->workload.lambda) };
  for (int m = 0; m < model->pool.n_levels; m++)
    self->stays[m] = hw_time_sample_new (model->workload.lambda);
  return self;
}

void
hw_observations_free (HwObservations *self)
{
  for (int m = 0; m < self->model.pool.n_levels; m++)
    hw_time_sample_unref (self->stays[m]);
  hw_time_sample_unref (self->sojourns);
  hw_time_sample_unref (self->waits);
  g_free (self->bins);
  g_free (self);
}

static void
merge_bins (Bin *sum, const Bin *other)
{
  for (int b = 0; b < HW_N_REPLICAS; b++)
    sum->batches[b] += other->batches[b];
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      sum->levels[m] += other->levels[m];
      sum->starting[m] += other->starting[m];
    }
  sum->in_burst += other->in_burst;
  sum->found += other->found;
}

G_NO_INLINE static void
widen_bins (HwObservations *self)
{
  for (int i = 0; i < N_BINS; i++)
    {
      const Bin bin = self->bins[i];

      self->bins[i] = (Bin){ 0 };
      merge_bins (&self->bins[i / 2], &bin);
    }
  self->shift++;
  self->n_bins = (self->n_bins + 1) / 2;
}

static inline Bin *
bin_for (HwObservations *self, int n)
{
  while (G_UNLIKELY (n >> self->shift >= N_BINS))
    widen_bins (self);
  self->n_bins = MAX (self->n_bins, (n >> self->shift) + 1);
  return &self->bins[n >> self->shift];
}

static void
record_exit (HwObservations *self, int batch, const HwEvent *event)
{
  hw_time_sample_add (self->sojourns, batch, hw_event_delay (event, HW_ON_SOJOURN));
  hw_time_sample_add (self->waits, batch, hw_event_delay (event, HW_ON_WAIT));
}

/* Of the customer who has just come, if that is one who is asked about. */
static void
record_alone (HwObservations *self, int batch, const HwEvent *event, const HwSimulator *simulator)
{
  if (event->kind != HW_EVENT_ARRIVAL || event->n_before != self->request.found
      || self->n_alone[batch] * (event->n_before + 100.0) > MOST_ALONE)
    return;

  const HwEvent departure = hw_simulator_leave_alone (simulator);

  self->n_alone[batch]++;
  record_exit (self, batch, &departure);
}

void
hw_observations_add (HwObservations *self, int batch, const HwEvent *event,
                     const HwSimulator *simulator)
{
  const int level = event->level_before;
  const double time = event->elapsed, stay = self->stay + time;

  self->stay = event->level == level ? stay : 0;
  if (batch < 0)
    return;

  Bin *bin = bin_for (self, event->n_before);

  bin->batches[batch] += time;
  bin->levels[level] += time;
  if (event->servers_before.is_starting)
    bin->starting[level] += time;
  if (event->in_burst_before)
    bin->in_burst += time;
  bin->found += hw_event_is_arrival (event);

  if (event->level != level)
    hw_time_sample_add (self->stays[level], batch, stay);
  if (self->request.is_alone)
    record_alone (self, batch, event, simulator);
  else if (hw_event_is_exit (event)
           && (!self->request.is_conditional || event->found == self->request.found))
    record_exit (self, batch, event);
}

void
hw_observations_merge (HwObservations *self, const HwObservations *other)
{
  while (self->shift < other->shift)
    widen_bins (self);
  for (int i = 0; i < other->n_bins; i++)
    merge_bins (bin_for (self, i << other->shift), &other->bins[i]);
  hw_time_sample_merge (self->sojourns, other->sojourns);
  hw_time_sample_merge (self->waits, other->waits);
  for (int m = 0; m < self->model.pool.n_levels; m++)
    hw_time_sample_merge (self->stays[m], other->stays[m]);
}

static HwAccumulator
sums_without (const HwObservations *self, int omitted)
{
  HwAccumulator sums = { 0 };

  for (int b = 0; b < HW_N_REPLICAS; b++)
    hw_accumulator_merge_weighted (&sums, &self->batches[b],
                                   hw_weights_without (&self->weights, omitted)[b]);
  return sums;
}

static HwSolution
summarise (const HwObservations *self, int omitted)
{
  const HwModel *model = &self->model;
  const HwAccumulator sums = sums_without (self, omitted);
  /* Without a capacity, a loss is only the simulator's overflow. */
  const double p_loss = (model->pool.capacity > 0 ? sums.losses : 0) / sums.arrivals;
  const double mean_n = sums.area_n / sums.time, admitted = 1 - p_loss;
  const double p_abandon = sums.abandonments / sums.arrivals,
               p_never_served = admitted * hw_time_sample_censored (self->waits, omitted);
  HwSolution solution = {
    *model,
    { sums.time_empty / sums.time, p_loss, mean_n, sums.switches / sums.time,
      .mean_queue = MAX (0, sums.area_n - sums.area_busy) / sums.time,
      .mean_busy = sums.area_busy / sums.time, .mean_waiting = NAN, .p_abandon = p_abandon,
      .p_never_served = p_never_served,
      .p_no_wait = (admitted - p_never_served) * hw_time_sample_atom (self->waits, omitted),
      .time_starting = sums.time_starting / sums.time },
    sqrt (MAX (0, sums.area_n_squared / sums.time - mean_n * mean_n)),
    hw_time_sample_moments (self->sojourns, omitted),
    hw_time_sample_moments (self->waits, omitted),
    .is_conditional = self->request.is_conditional,
    .customers = self->request.customers,
  };

  hw_accumulator_average_servers (&sums, &solution.averages);
  for (int m = 0; m < model->pool.n_levels; m++)
    {
      solution.stay_moments[m] = hw_time_sample_moments (self->stays[m], omitted);
      solution.averages.mean_stay[m] = solution.stay_moments[m].mean;
      solution.averages.time_share[m] = sums.time_active[m] / sums.time;
      solution.averages.requested_share[m] = sums.time_requested[m] / sums.time;
      solution.averages.departure_rate[m] =
          model->workload.lambda * (admitted - p_abandon) * sums.departures_at[m] / sums.departures;
    }
  return solution;
}

static const Bin *
find_bin (const HwObservations *self, int n)
{
  static const Bin empty;

  return n >= 0 && n >> self->shift < self->n_bins ? &self->bins[n >> self->shift] : &empty;
}

static double
probability (gconstpointer state, int level, int n)
{
  const HwObservations *self = state;

  return ldexp (find_bin (self, n)->levels[level] / self->all.time, -self->shift);
}

static double
starting (gconstpointer state, int level, int n)
{
  const HwObservations *self = state;

  return ldexp (find_bin (self, n)->starting[level] / self->all.time, -self->shift);
}

static double
in_burst (gconstpointer state, int n)
{
  const HwObservations *self = state;

  return ldexp (find_bin (self, n)->in_burst / self->all.time, -self->shift);
}

static double
found (gconstpointer state, int n)
{
  const HwObservations *self = state;

  return ldexp (find_bin (self, n)->found / self->n_found, -self->shift);
}

static HwReading
read_bin (const HwObservations *self, int n)
{
  double times[HW_N_REPLICAS];

  for (int b = 0; b < HW_N_REPLICAS; b++)
    times[b] = self->batches[b].time;
  return hw_batch_ratio (&self->weights, find_bin (self, n)->batches, times);
}

static double
total_error (gconstpointer state, int n)
{
  return ldexp (read_bin (state, n).error, -((const HwObservations *) state)->shift);
}

static int
number_quantile (gconstpointer state, double share)
{
  const HwObservations *self = state;
  double sum = 0;
  int bin = 0;

  for (; bin < self->n_bins - 1; bin++)
    {
      for (int m = 0; m < self->model.pool.n_levels; m++)
        sum += self->bins[bin].levels[m];
      if (sum >= share * self->all.time)
        break;
    }
  return bin << self->shift;
}

static HwDistribution *
new_stay (gconstpointer state, int level)
{
  return hw_time_sample_distribution (((const HwObservations *) state)->stays[level]);
}

/* The parts of a bin follow its whole. */
static void
weigh_bins (HwObservations *self)
{
  for (Bin *bin = self->bins; bin < self->bins + self->n_bins; bin++)
    {
      double time = 0;

      for (int b = 0; b < HW_N_REPLICAS; b++)
        time += bin->batches[b];

      const double factor =
          time > 0 ? hw_weighted_sum (&self->weights, bin->batches, -1) / time : 1;

      for (int m = 0; m < HW_MAX_LEVELS; m++)
        {
          bin->levels[m] *= factor;
          bin->starting[m] *= factor;
        }
      bin->in_burst *= factor;
      bin->found *= factor;
      self->n_found += bin->found;
    }
}

HwSolution *
hw_observations_conclude (HwObservations *self, const HwAccumulator *batches,
                          const HwWeights *weights, HwCrossings crossings)
{
  static const HwSolutionMethods methods = {
    probability, number_quantile, new_stay, .free_state = (GDestroyNotify) hw_observations_free,
    starting,    total_error,     in_burst, found
  };
  HwSolution *solution = g_new (HwSolution, 1);

  memcpy (self->batches, batches, sizeof self->batches);
  self->weights = *weights;
  self->crossings = crossings;
  self->all = sums_without (self, -1);
  weigh_bins (self);
  hw_time_sample_close (self->sojourns, weights);
  hw_time_sample_close (self->waits, weights);
  for (int m = 0; m < self->model.pool.n_levels; m++)
    hw_time_sample_close (self->stays[m], weights);

  *solution = summarise (self, -1);
  solution->methods = &methods;
  solution->state = self;
  solution->replicas = g_new (HwSolution, HW_N_REPLICAS);
  for (int b = 0; b < HW_N_REPLICAS; b++)
    solution->replicas[b] = summarise (self, b);
  solution->sojourn = hw_time_sample_distribution (self->sojourns);
  solution->waiting = hw_time_sample_distribution (self->waits);
  if (solution->sojourn == NULL)
    solution->out_of_reach = g_strdup (_ ("The simulation has seen too few such customers."));
  return solution;
}

const HwCrossings *
hw_observations_crossings (const HwSolution *estimate)
{
  return &((const HwObservations *) estimate->state)->crossings;
}
