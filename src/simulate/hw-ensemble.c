/* Each run (hw-ensemble-runs.h) leaves a snapshot at each instant, and a measure is their mean. */

#include "simulate/hw-ensemble.h"

#include <math.h>

#include "result/hw-solution.h"
#include "simulate/hw-accumulator.h"
#include "simulate/hw-ensemble-runs.h"
#include "simulate/hw-simulator.h"

/* One run at one instant. */
typedef struct
{
  double lost, abandoned;
  int n;
  int running, busy, paid;
  guint8 level, is_starting;
} Snapshot;

typedef struct
{
  HwEnsemble runs;
  double extra_events; /* allowed after the last instant, for a backlog to clear */
  Snapshot *snapshots; /* by instant, then run */
  double *clearings;   /* NULL if they are not wanted */
} Ensemble;

/* One run under way. */
typedef struct
{
  HwSimulator *simulator;
  HwAccumulator sums;
  int mark;                /* it has cleared once fewer are present, */
  gboolean counts_waiting; /* or wait */
  double cleared;          /* the time of that; NaN until then */
  double events_left;      /* after the last instant */
} Run;

static gboolean
is_clear (const Run *run, int n, HwServers servers)
{
  return n - (run->counts_waiting ? servers.busy : 0) < run->mark;
}

static gboolean
observe (gpointer data, const HwEvent *event)
{
  Run *run = data;

  hw_accumulator_add (&run->sums, event);
  if (is_clear (run, event->n, event->servers) && isnan (run->cleared))
    run->cleared = event->time;
  return TRUE;
}

static gboolean
observe_until_cleared (gpointer data, const HwEvent *event)
{
  Run *run = data;

  return observe (run, event) && isnan (run->cleared) && --run->events_left >= 0;
}

/* Up to and with the events at @time. */
static gboolean
run_through (Run *run, double time, HwJob *job, GError **error)
{
  return hw_simulator_run (run->simulator, nextafter (time, INFINITY),
                           &(HwObserver){ observe, run }, job, error);
}

static gboolean
watch_run (gpointer data, int index, HwSimulator *simulator, HwJob *job, GError **error)
{
  const Ensemble *self = data;
  const HwTransientRequest *request = self->runs.request;
  Run run = { simulator, .mark = hw_clearing_mark (self->runs.model),
              .counts_waiting = hw_clearing_counts_waiting (self->runs.model),
              .events_left = self->extra_events };
  gboolean is_early = TRUE;
  HwAccumulator early_sums = { 0 };

  run.sums.losses = hw_simulator_disturb (simulator, request->traffic);
  run.cleared =
      is_clear (&run, hw_simulator_state (simulator).n, hw_simulator_state (simulator).servers)
          ? 0
          : NAN;
  for (gsize i = 0; i < request->n_times; i++)
    {
      const double early = MIN (request->times[i], self->runs.settled);

      if (!run_through (&run, early, job, error))
        return FALSE;
      early_sums = is_early ? run.sums : early_sums;
      is_early = early == request->times[i];
      if (!is_early
          && !run_through (&run, hw_ensemble_shorten (&self->runs, request->times[i]), job, error))
        return FALSE;

      const HwSimulatorState state = hw_simulator_state (simulator);

      self->snapshots[i * (gsize) self->runs.n_runs + (gsize) index] =
          (Snapshot){ early_sums.losses + (run.sums.losses - early_sums.losses) / self->runs.scale,
                      early_sums.abandonments
                          + (run.sums.abandonments - early_sums.abandonments) / self->runs.scale,
                      state.n,
                      state.servers.ready + state.servers.draining,
                      state.servers.busy,
                      state.servers.asked + state.servers.draining,
                      (guint8) state.level,
                      (guint8) state.servers.is_starting };
    }
  if (self->clearings == NULL)
    return TRUE;
  if (isnan (run.cleared)
      && !hw_simulator_run (simulator, INFINITY, &(HwObserver){ observe_until_cleared, &run }, job,
                            error))
    return FALSE;
  self->clearings[index] = isnan (run.cleared) ? INFINITY : run.cleared;
  return TRUE;
}

/* Its interval is from the ranks within which it falls, were the runs independent. */
static HwReading
quantile_of (const double *sorted, int count, double share)
{
  const double rank = share * count, margin = 1.96 * sqrt (rank * (1 - share));
  const double value = sorted[(int) CLAMP (ceil (rank) - 1, 0, count - 1)];
  const int low = (int) floor (rank - margin) - 1, high = (int) ceil (rank + margin);
  const double error =
      low >= 0 && high < count ? MAX (value - sorted[low], sorted[high] - value) : NAN;

  return (HwReading){ isfinite (value) ? value : NAN, isfinite (error) ? error : NAN, 0, TRUE };
}

/* The mean of @values and their deviation, with intervals by the jackknife over the batches. */
static void
estimate (const double *values, int count, HwReading *mean, HwReading *sd)
{
  const int size = MAX (1, count / HW_N_REPLICAS);
  double sums[HW_N_REPLICAS] = { 0 }, squares[HW_N_REPLICAS] = { 0 }, sum = 0, square = 0,
         spreads[2] = { 0, 0 };

  for (int i = 0; i < count; i++)
    sum += values[i];
  *mean = (HwReading){ sum / count, .estimated = TRUE };
  for (int i = 0; i < count; i++)
    {
      const double off = values[i] - mean->value;

      sums[i / size] += off;
      squares[i / size] += off * off;
      square += off * off;
    }
  *sd = (HwReading){ sqrt (square / (count - 1)), .estimated = TRUE };
  for (int b = 0; b < HW_N_REPLICAS; b++)
    {
      const double rest = count - size, shift = -sums[b] / rest;

      spreads[0] += shift * shift;
      spreads[1] += pow (
          sqrt (MAX (0, square - squares[b] - rest * shift * shift) / (rest - 1)) - sd->value, 2);
    }
  mean->error = HW_STUDENT_T * sqrt (spreads[0] * (HW_N_REPLICAS - 1) / HW_N_REPLICAS);
  sd->error = HW_STUDENT_T * sqrt (spreads[1] * (HW_N_REPLICAS - 1) / HW_N_REPLICAS);
}

static double
value_of (const HwModel *model, Snapshot snapshot, HwInstantMeasure track)
{
  switch (track)
    {
    case HW_INSTANT_MEAN_N:
      return snapshot.n;
    case HW_INSTANT_P_EMPTY:
      return snapshot.n == 0;
    case HW_INSTANT_P_RAISED:
      return snapshot.level > 0;
    case HW_INSTANT_P_STARTING:
      return snapshot.is_starting;
    case HW_INSTANT_MEAN_SERVERS:
      return snapshot.running;
    case HW_INSTANT_MEAN_PAID:
      return snapshot.paid;
    case HW_INSTANT_MEAN_BUSY:
      return snapshot.busy;
    case HW_INSTANT_P_FULL:
      return model->pool.capacity > 0 && snapshot.n == model->pool.capacity;
    case HW_INSTANT_LOST:
      return snapshot.lost;
    case HW_INSTANT_ABANDONED:
      return snapshot.abandoned;
    default:
      return track == (HwInstantMeasure) (HW_INSTANT_LEVEL + snapshot.level);
    }
}

static void
set_track (HwInstant *instant, HwInstantMeasure track, HwReading reading)
{
  instant->values[track] = reading.value;
  instant->errors[track] = reading.error;
}

typedef struct
{
  const Ensemble *ensemble;
  HwTransient *course;
} Summary;

static gboolean
sum_up_instant (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Ensemble *self = ((const Summary *) data)->ensemble;
  const Snapshot *snapshots = self->snapshots + index * (gsize) self->runs.n_runs;
  HwInstant *instant = &((const Summary *) data)->course->instants[index];
  g_autofree double *values = g_new0 (double, self->runs.n_runs);
  HwReading mean, sd;

  /* The number comes last, and so stays for its quantiles. */
  for (int track = HW_N_INSTANT_MEASURES - 1; track >= HW_INSTANT_MEAN_N; track--)
    {
      if (track == HW_INSTANT_SD_N || track == HW_INSTANT_N_P05 || track == HW_INSTANT_N_P95
          || !hw_instant_measure_exists ((HwInstantMeasure) track, self->runs.model))
        continue;
      for (int i = 0; i < self->runs.n_runs; i++)
        values[i] = value_of (self->runs.model, snapshots[i], (HwInstantMeasure) track);
      estimate (values, self->runs.n_runs, &mean, &sd);
      set_track (instant, (HwInstantMeasure) track, mean);
    }
  qsort (values, (gsize) self->runs.n_runs, sizeof (double), hw_number_compare);
  set_track (instant, HW_INSTANT_SD_N, sd);
  set_track (instant, HW_INSTANT_N_P05, quantile_of (values, self->runs.n_runs, HW_BAND_SHARE));
  set_track (instant, HW_INSTANT_N_P95, quantile_of (values, self->runs.n_runs, 1 - HW_BAND_SHARE));

  if (self->runs.request->with_histograms)
    instant->histogram =
        hw_number_histogram_new ((int) values[0], (int) values[self->runs.n_runs - 1]);
  for (int i = 0; i < self->runs.n_runs && instant->histogram != NULL; i++)
    hw_number_histogram_add (instant->histogram,
                             snapshots[i].is_starting ? HW_NUMBER_HISTOGRAM_STARTING
                                                      : snapshots[i].level,
                             snapshots[i].n, 1.0 / self->runs.n_runs);
  return TRUE;
}

/* Its time is anywhere that the mean may be as high. */
static void
find_peak (HwTransient *course)
{
  gsize top = 0;

  for (gsize i = 1; i < course->n_instants; i++)
    if (course->instants[i].values[HW_INSTANT_MEAN_N]
        > course->instants[top].values[HW_INSTANT_MEAN_N])
      top = i;
  course->peak = hw_transient_read (course, top, HW_INSTANT_MEAN_N);
  course->peak_time = (HwReading){ course->instants[top].t, 0, 0, course->peak.estimated };
  for (gsize i = 0; i < course->n_instants && course->peak.estimated; i++)
    if (i + 1 == top || i == top + 1
        || course->instants[i].values[HW_INSTANT_MEAN_N] >= course->peak.value - course->peak.error)
      course->peak_time.error =
          fmax (course->peak_time.error, fabs (course->instants[i].t - course->instants[top].t));
}

static HwClearing
sum_up_clearings (double *times, int count, gboolean may_never)
{
  HwClearing clearing;

  estimate (times, count, &clearing.mean, &clearing.sd);
  if (!isfinite (clearing.mean.value))
    clearing.mean = clearing.sd = (HwReading){ may_never ? INFINITY : NAN };
  qsort (times, (gsize) count, sizeof (double), hw_number_compare);
  clearing.p50 = quantile_of (times, count, 0.5);
  clearing.p95 = quantile_of (times, count, 0.95);
  return clearing;
}

HwTransient *
hw_ensemble_solve (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                   GError **error)
{
  HwEnsemble runs;

  if (!hw_ensemble_plan (&runs, model, request, error))
    return NULL;

  const int n_runs = runs.n_runs;
  const gboolean may_never = hw_traffic_may_never_clear (request->traffic, model);
  g_autoptr (HwTransient) course = hw_transient_new (model, request);
  g_autofree Snapshot *snapshots = g_new (Snapshot, request->n_times * (gsize) n_runs);
  g_autofree double *clearings = course->has_clearing ? g_new (double, n_runs) : NULL;
  Ensemble ensemble = { runs, may_never ? 0 : 10 * runs.customers, snapshots, clearings };

  if (!hw_ensemble_run (&runs, watch_run, &ensemble, job, error))
    return NULL;
  hw_job_for_each (NULL, request->n_times, sum_up_instant, &(Summary){ &ensemble, course }, NULL);
  course->n_runs = n_runs;
  course->is_final = request->customers == 0;
  find_peak (course);
  if (clearings != NULL)
    course->clearing = sum_up_clearings (clearings, n_runs, may_never);
  return g_steal_pointer (&course);
}
