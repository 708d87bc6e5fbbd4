/* One long run is cut into batches of equally many arrivals, after one more for the warm-up. Each
 * replica of the solution leaves one batch out, so that any measure has an interval by the
 * jackknife. */

#include "simulate/hw-estimator.h"

#include <glib/gi18n.h>
#include <math.h>

#include "simulate/hw-accumulator.h"
#include "simulate/hw-sample.h"
#include "simulate/hw-tally.h"

#define N_BINS 16384 /* of N; they double in width when it passes them */
#define FEWEST_STARTUPS 30
#define MOST_ALONE 1e6 /* events in a batch, for following customers as if nobody came later */
#define NOTABLE 0.005  /* of the time */

/* The time spent at some N. */
typedef struct
{
  double batches[HW_N_REPLICAS];
  double levels[HW_MAX_LEVELS], starting[HW_MAX_LEVELS];
  double in_burst;
  double found; /* the arrivals there */
} Bin;

typedef struct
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
  HwCrossings crossings;
} Record;

static Record *
record_new (const HwModel *model, const HwRequest *request)
{
  Record *self = g_new (Record, 1);

  *self = (Record){ *model, *request, .bins = g_new0 (Bin, N_BINS),
                    .sojourns = hw_time_sample_new (model->workload.lambda),
                    .waits = hw_time_sample_new (model->workload.lambda) };
  for (int m = 0; m < model->pool.n_levels; m++)
    self->stays[m] = hw_time_sample_new (model->workload.lambda);
  return self;
}

static void
record_free (Record *self)
{
  for (int m = 0; m < self->model.pool.n_levels; m++)
    hw_time_sample_unref (self->stays[m]);
  hw_time_sample_unref (self->sojourns);
  hw_time_sample_unref (self->waits);
  g_free (self->bins);
  g_free (self);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Record, record_free)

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
widen_bins (Record *self)
{
  for (int i = 0; i < N_BINS; i++)
    {
      const Bin bin = self->bins[i];

      self->bins[i] = (Bin){ 0 };
      merge_bins (&self->bins[i / 2], &bin);
    }
  self->shift++;
  self->n_bins = N_BINS / 2;
}

static inline Bin *
bin_for (Record *self, int n)
{
  while (G_UNLIKELY (n >> self->shift >= N_BINS))
    widen_bins (self);
  self->n_bins = MAX (self->n_bins, (n >> self->shift) + 1);
  return &self->bins[n >> self->shift];
}

static void
record_exit (Record *self, int batch, const HwEvent *event)
{
  hw_time_sample_add (self->sojourns, batch, hw_event_delay (event, HW_ON_SOJOURN));
  hw_time_sample_add (self->waits, batch, hw_event_delay (event, HW_ON_WAIT));
}

static void
record_event (Record *self, int batch, const HwEvent *event)
{
  const int level = event->level_before;
  const double time = event->elapsed, starting = event->servers_before.is_starting ? time : 0;
  Bin *bin = bin_for (self, event->n_before);

  hw_accumulator_add (&self->batches[batch], event);
  bin->batches[batch] += time;
  bin->levels[level] += time;
  bin->starting[level] += starting;
  bin->in_burst += event->in_burst_before ? time : 0;
  bin->found += hw_event_is_arrival (event);

  if (event->level != level)
    hw_time_sample_add (self->stays[level], batch, self->stay);
  if (hw_event_is_exit (event) && !self->request.is_alone
      && (!self->request.is_conditional || event->found == self->request.found))
    record_exit (self, batch, event);
}

/* Of the customer who has just come, if that is one who is asked about. */
static void
record_alone (Record *self, int batch, const HwEvent *event, const HwSimulator *simulator)
{
  if (event->kind != HW_EVENT_ARRIVAL || event->n_before != self->request.found
      || self->n_alone[batch] * (event->n_before + 100.0) > MOST_ALONE)
    return;

  const HwEvent departure = hw_simulator_leave_alone (simulator);

  self->n_alone[batch]++;
  record_exit (self, batch, &departure);
}

static HwAccumulator
sums_without (const Record *self, int omitted)
{
  HwAccumulator sums = { 0 };

  for (int b = 0; b < HW_N_REPLICAS; b++)
    if (b != omitted)
      hw_accumulator_merge (&sums, &self->batches[b]);
  return sums;
}

static HwSolution
summarise (const Record *self, int omitted)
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
find_bin (const Record *self, int n)
{
  static const Bin empty;

  return n >= 0 && n >> self->shift < self->n_bins ? &self->bins[n >> self->shift] : &empty;
}

static double
probability (gconstpointer state, int level, int n)
{
  const Record *self = state;

  return ldexp (find_bin (self, n)->levels[level] / self->all.time, -self->shift);
}

static double
starting (gconstpointer state, int level, int n)
{
  const Record *self = state;

  return ldexp (find_bin (self, n)->starting[level] / self->all.time, -self->shift);
}

static double
in_burst (gconstpointer state, int n)
{
  const Record *self = state;

  return ldexp (find_bin (self, n)->in_burst / self->all.time, -self->shift);
}

static double
found (gconstpointer state, int n)
{
  const Record *self = state;

  return ldexp (find_bin (self, n)->found / self->all.arrivals, -self->shift);
}

static HwReading
read_bin (const Record *self, int n)
{
  double times[HW_N_REPLICAS];

  for (int b = 0; b < HW_N_REPLICAS; b++)
    times[b] = self->batches[b].time;
  return hw_batch_ratio (find_bin (self, n)->batches, times);
}

static double
total_error (gconstpointer state, int n)
{
  return ldexp (read_bin (state, n).error, -((const Record *) state)->shift);
}

static int
number_quantile (gconstpointer state, double share)
{
  const Record *self = state;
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
  return hw_time_sample_distribution (((const Record *) state)->stays[level]);
}

/* Takes @record. */
static HwSolution *
conclude (Record *record)
{
  static const HwSolutionMethods methods = {
    probability, number_quantile, new_stay, .free_state = (GDestroyNotify) record_free,
    starting,    total_error,     in_burst, found
  };
  HwSolution *solution = g_new (HwSolution, 1);

  record->all = sums_without (record, -1);
  hw_time_sample_close (record->sojourns);
  hw_time_sample_close (record->waits);
  for (int m = 0; m < record->model.pool.n_levels; m++)
    hw_time_sample_close (record->stays[m]);

  *solution = summarise (record, -1);
  solution->methods = &methods;
  solution->state = record;
  solution->replicas = g_new (HwSolution, HW_N_REPLICAS);
  for (int b = 0; b < HW_N_REPLICAS; b++)
    solution->replicas[b] = summarise (record, b);
  solution->sojourn = hw_time_sample_distribution (record->sojourns);
  solution->waiting = hw_time_sample_distribution (record->waits);
  if (solution->sojourn == NULL)
    solution->out_of_reach = g_strdup (_ ("The simulation has seen too few such customers."));
  return solution;
}

typedef struct
{
  HwSimulator *simulator;
  HwTally *tally; /* only to judge whether the run is too short */
  Record *record;
  int batch; /* −1 during the warm-up */
  guint64 batch_size, arrivals;
} Run;

static gboolean
observe (gpointer data, const HwEvent *event)
{
  Run *run = data;
  Record *record = run->record;

  hw_tally_add (run->tally, event);
  record->stay += event->elapsed;
  if (run->batch >= 0)
    record_event (record, run->batch, event);
  if (run->batch >= 0 && record->request.is_alone)
    record_alone (record, run->batch, event, run->simulator);
  if (event->level != event->level_before)
    record->stay = 0;

  run->arrivals += hw_event_is_arrival (event);
  if (run->arrivals == run->batch_size)
    {
      run->batch++;
      run->arrivals = 0;
    }
  return run->batch < HW_N_REPLICAS;
}

static double
progress (gconstpointer data)
{
  const Run *run = data;

  return (run->batch + 1 + (double) run->arrivals / (double) run->batch_size) / (HW_N_REPLICAS + 1);
}

HwSolution *
hw_estimator_run (const HwModel *model, const HwRequest *request, guint32 seed, HwJob *job,
                  GError **error)
{
  g_autoptr (HwSimulator) simulator = hw_simulator_new (model, seed);
  g_autoptr (HwTally) tally = hw_tally_new (model);
  g_autoptr (Record) record = record_new (model, request);
  Run run = { simulator, tally, record, -1, request->customers / (HW_N_REPLICAS + 1) };

  if (run.batch_size > 0
      && !hw_simulator_run (simulator, INFINITY, &(HwObserver){ observe, &run, progress }, job,
                            error))
    return NULL;
  record->crossings = hw_tally_crossings (tally);

  HwSolution *solution = conclude (g_steal_pointer (&record));
  const HwAccumulator sums = ((const Record *) solution->state)->all;

  solution->too_short =
      hw_tally_is_too_short (tally) || hw_tally_find_unseen_level (tally, solution) >= 0
      || hw_simulator_state (simulator).overflowed
      || (sums.time_starting > NOTABLE * sums.time && sums.switches < FEWEST_STARTUPS);
  return solution;
}

const HwCrossings *
hw_estimator_crossings (const HwSolution *estimate)
{
  return &((const Record *) estimate->state)->crossings;
}
