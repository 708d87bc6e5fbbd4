/* The runs come in batches, which are independent. For a steady start, each batch has a long run of
 * its own, from which its runs branch off one after another.
 *
 * Once the queue has settled, one instant is as good as another. So the time beyond is shortened,
 * and the losses in it are scaled up to match. */

#include "simulate/hw-ensemble.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "model/hw-fluid.h"
#include "result/hw-solution.h"
#include "simulate/hw-accumulator.h"
#include "simulate/hw-simulator.h"

#define FINAL_CUSTOMERS (1 << 23)
#define FEWEST_RUNS (2 * HW_N_REPLICAS)
#define MOST_RUNS 10000
#define MOST_CUSTOMERS 2.5e6 /* in one run */
#define MOST_PRESENT 1e6
#define MOST_SNAPSHOTS 4e6

/* One run at one instant. */
typedef struct
{
  double lost;
  int n;
  guint8 level, is_starting;
} Snapshot;

typedef struct
{
  const HwModel *model;
  const HwTransientRequest *request;
  int n_runs;
  double extra_events; /* allowed after the last instant, for a backlog to clear */
  double spacing;      /* of the branches, in time */
  double settled;      /* the time from which a run is shortened, */
  double scale;        /* by this factor */
  Snapshot *snapshots; /* by instant, then run */
  double *clearings;   /* NULL if they are not wanted */
} Ensemble;

/* One run under way. */
typedef struct
{
  HwSimulator *simulator;
  HwAccumulator sums;
  int mark;           /* it has cleared once fewer are present */
  double cleared;     /* the time of that; NaN until then */
  double events_left; /* after the last instant */
} Run;

static gboolean
observe (gpointer data, const HwEvent *event)
{
  Run *run = data;

  hw_accumulator_add (&run->sums, event);
  if (event->n < run->mark && isnan (run->cleared))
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
watch_run (const Ensemble *self, int index, HwSimulator *simulator, HwJob *job, GError **error)
{
  const HwTransientRequest *request = self->request;
  Run run = { simulator, .mark = hw_clearing_mark (self->model),
              .events_left = self->extra_events };
  gboolean is_early = TRUE;
  double lost_early = 0;

  run.sums.losses = hw_simulator_disturb (simulator, request->traffic);
  run.cleared = hw_simulator_state (simulator).n < run.mark ? 0 : NAN;
  for (gsize i = 0; i < request->n_times; i++)
    {
      const double early = MIN (request->times[i], self->settled);

      if (!run_through (&run, early, job, error))
        return FALSE;
      lost_early = is_early ? run.sums.losses : lost_early;
      is_early = early == request->times[i];
      if (!is_early
          && !run_through (&run, early + self->scale * (request->times[i] - early), job, error))
        return FALSE;

      const HwSimulatorState state = hw_simulator_state (simulator);

      self->snapshots[i * (gsize) self->n_runs + (gsize) index] =
          (Snapshot){ lost_early + (run.sums.losses - lost_early) / self->scale, state.n,
                      (guint8) state.level, state.level < state.requested };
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

static gboolean
run_batch (gsize batch, gpointer data, HwJob *job, GError **error)
{
  const Ensemble *self = data;
  const int size = self->n_runs / HW_N_REPLICAS, warm_up = 10;
  g_autoptr (HwSimulator) trunk = hw_simulator_new (self->model, (guint32) (G_MAXINT - batch));
  g_autoptr (HwSimulator) branch = hw_simulator_new (self->model, 0);
  Run steady = { trunk };

  for (int i = 0; i < size; i++)
    {
      const int index = (int) batch * size + i;

      if (!self->request->traffic->backlog.is_set)
        {
          if (!run_through (&steady, (warm_up + i) * self->spacing, job, error))
            return FALSE;
          hw_simulator_wait_until (trunk, (warm_up + i) * self->spacing);
        }
      hw_simulator_branch (branch, trunk, (guint32) index);
      if (!watch_run (self, index, branch, job, error))
        return FALSE;
    }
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
      return model->pool.servers[snapshot.level];
    case HW_INSTANT_MEAN_BUSY:
      return MIN (snapshot.n, model->pool.servers[snapshot.level]);
    case HW_INSTANT_P_FULL:
      return model->pool.capacity > 0 && snapshot.n == model->pool.capacity;
    case HW_INSTANT_LOST:
      return snapshot.lost;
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
  const Snapshot *snapshots = self->snapshots + index * (gsize) self->n_runs;
  HwInstant *instant = &((const Summary *) data)->course->instants[index];
  g_autofree double *values = g_new0 (double, self->n_runs);
  HwReading mean, sd;

  /* The number comes last, and so stays for its quantiles. */
  for (int track = HW_INSTANT_LEVEL + self->model->pool.n_levels - 1; track >= HW_INSTANT_MEAN_N;
       track--)
    {
      if (track == HW_INSTANT_SD_N || track == HW_INSTANT_N_P05 || track == HW_INSTANT_N_P95)
        continue;
      for (int i = 0; i < self->n_runs; i++)
        values[i] = value_of (self->model, snapshots[i], (HwInstantMeasure) track);
      estimate (values, self->n_runs, &mean, &sd);
      set_track (instant, (HwInstantMeasure) track, mean);
    }
  qsort (values, (gsize) self->n_runs, sizeof (double), hw_number_compare);
  set_track (instant, HW_INSTANT_SD_N, sd);
  set_track (instant, HW_INSTANT_N_P05, quantile_of (values, self->n_runs, HW_BAND_SHARE));
  set_track (instant, HW_INSTANT_N_P95, quantile_of (values, self->n_runs, 1 - HW_BAND_SHARE));

  if (self->request->with_histograms)
    instant->histogram = hw_number_histogram_new ((int) values[0], (int) values[self->n_runs - 1]);
  for (int i = 0; i < self->n_runs && instant->histogram != NULL; i++)
    hw_number_histogram_add (instant->histogram,
                             snapshots[i].is_starting ? HW_NUMBER_HISTOGRAM_STARTING
                                                      : snapshots[i].level,
                             snapshots[i].n, 1.0 / self->n_runs);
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

static double
count_customers (const HwModel *model, const HwTraffic *traffic, double until)
{
  HwPiece piece = hw_traffic_piece_at (traffic, 0);
  double sum = 0;

  for (; piece.to < until && piece.cycle == 0; piece = hw_traffic_next_piece (traffic, piece))
    sum += piece.factor * (piece.to - piece.from);
  sum +=
      (piece.cycle > 0 ? hw_traffic_lasting_factor (traffic) : piece.factor) * (until - piece.from);
  return traffic->backlog.value + model->workload.lambda * sum;
}

HwTransient *
hw_ensemble_solve (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                   GError **error)
{
  const HwTraffic *traffic = request->traffic;
  const double last = request->times[request->n_times - 1];
  const double settled = MIN (last, hw_fluid_settled (model, traffic));
  const double until = MIN (last, 2 * settled);
  const double spacing = hw_fluid_horizon (model, &(HwTraffic){ 0 });
  const double draining =
      request->with_clearing && traffic->backlog.is_set ? hw_fluid_horizon (model, traffic) : 0;
  const double customers = count_customers (model, traffic, MAX (until, draining))
                           + (traffic->backlog.is_set ? 0 : 6 * spacing * model->workload.lambda);

  if (customers > MOST_CUSTOMERS || hw_fluid_follow (model, traffic, until).most > MOST_PRESENT)
    {
      hw_give_up (error, _ ("This would take runs of more than 2.5 million customers, or with a "
                            "million present, which is the limit. Follow it for a shorter time, or "
                            "with less of a backlog or an overload."));
      return NULL;
    }

  const double budget = request->customers > 0 ? (double) request->customers : FINAL_CUSTOMERS;
  const double wanted =
      MIN (budget / (customers + 200), MIN (MOST_RUNS, MOST_SNAPSHOTS / (double) request->n_times));
  const int n_runs = MAX (FEWEST_RUNS, (int) wanted / HW_N_REPLICAS * HW_N_REPLICAS);
  const gboolean may_never = hw_traffic_may_never_clear (traffic, model);
  g_autoptr (HwTransient) course = hw_transient_new (model, request);
  g_autofree Snapshot *snapshots = g_new (Snapshot, request->n_times * (gsize) n_runs);
  g_autofree double *clearings = course->has_clearing ? g_new (double, n_runs) : NULL;
  Ensemble ensemble = { model,
                        request,
                        n_runs,
                        may_never ? 0 : 10 * customers,
                        spacing,
                        settled,
                        until < last ? settled / (last - settled) : 1,
                        snapshots,
                        clearings };

  if (!hw_job_for_each (job, HW_N_REPLICAS, run_batch, &ensemble, error))
    return NULL;
  hw_job_for_each (NULL, request->n_times, sum_up_instant, &(Summary){ &ensemble, course }, NULL);
  course->n_runs = n_runs;
  course->is_final = request->customers == 0;
  find_peak (course);
  if (clearings != NULL)
    course->clearing = sum_up_clearings (clearings, n_runs, may_never);
  return g_steal_pointer (&course);
}
