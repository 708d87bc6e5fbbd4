/* Each batch of runs (hw-ensemble-runs.h) counts those who are admitted, and those among them who
 * are in time, in fine bins of their time of arrival. A share is a ratio of those counts, with an
 * interval from how the batches differ. */

#include "simulate/hw-ensemble-promise.h"

#include "simulate/hw-batches.h"
#include "simulate/hw-ensemble-runs.h"

#define N_BINS 1600 /* up to the last instant */
#define REACH 4     /* bins to either side of an instant */

typedef struct
{
  double admitted[HW_N_REPLICAS], in_time[HW_N_REPLICAS];
} Bin;

typedef struct
{
  HwEnsemble runs;
  double width; /* of a bin, in the time of a run */
  Bin *bins;    /* N_BINS, and REACH more */
} Ensemble;

typedef struct
{
  const Ensemble *ensemble;
  int batch;
  guint64 first, end; /* the numbers of those who count */
  int n_pending;
} Run;

static Bin *
bin_at (const Ensemble *self, double time)
{
  return &self->bins[(int) CLAMP (time / self->width, 0, N_BINS + REACH - 1)];
}

static void
judge (const Run *run, guint64 number, double arrival, double delay)
{
  /* A constant service may take just the promised time, but for the rounding of the clock. */
  if (number >= run->first && number < run->end)
    bin_at (run->ensemble, arrival)->in_time[run->batch] +=
        delay <= run->ensemble->runs.request->promise.time * (1 + 1e-9);
}

static void
judge_exit (Run *run, const HwEvent *event)
{
  if (!hw_event_is_exit (event))
    return;
  judge (run, event->number, event->time - event->sojourn,
         hw_event_delay (event, run->ensemble->runs.request->promise.on));
  run->n_pending -= event->number >= run->first && event->number < run->end;
}

static gboolean
observe (gpointer data, const HwEvent *event)
{
  Run *run = data;

  if (event->kind == HW_EVENT_ARRIVAL)
    {
      bin_at (run->ensemble, event->time)->admitted[run->batch]++;
      run->n_pending++;
      run->end++;
    }
  judge_exit (run, event);
  return TRUE;
}

static gboolean
observe_pending (gpointer run, const HwEvent *event)
{
  judge_exit (run, event);
  return ((const Run *) run)->n_pending > 0;
}

static void
judge_wait (const HwCustomer *customer, gpointer run)
{
  judge (run, customer->number, customer->arrival, customer->began - customer->arrival);
}

/* It goes on until it is known of all who count whether they are in time. */
static gboolean
watch_run (gpointer data, int index, HwSimulator *simulator, HwJob *job, GError **error)
{
  const Ensemble *self = data;
  const HwPromise promise = self->runs.request->promise;
  const double end = (N_BINS + REACH) * self->width;

  hw_simulator_disturb (simulator, self->runs.request->traffic);

  const guint64 first = hw_simulator_state (simulator).admitted;
  Run run = { self, index / (self->runs.n_runs / HW_N_REPLICAS), first, first };

  if (!hw_simulator_run (simulator, end, &(HwObserver){ observe, &run }, job, error)
      || (run.n_pending > 0
          && !hw_simulator_run (simulator, end + promise.time,
                                &(HwObserver){ observe_pending, &run }, job, error)))
    return FALSE;
  if (promise.on == HW_ON_WAIT)
    hw_simulator_for_each_customer (simulator, judge_wait, &run);
  return TRUE;
}

/* Over the bins from @first to before @end. With @is_scaled, each counts for the real time that it
 * stands for. */
static HwReading
share_in (const Ensemble *self, int first, int end, gboolean is_scaled)
{
  Bin sum = { { 0 } };

  for (int i = MAX (0, first); i < end; i++)
    for (int b = 0; b < HW_N_REPLICAS; b++)
      {
        const double weight =
            is_scaled && (i + 0.5) * self->width > self->runs.settled ? 1 / self->runs.scale : 1;

        sum.admitted[b] += weight * self->bins[i].admitted[b];
        sum.in_time[b] += weight * self->bins[i].in_time[b];
      }

  const HwWeights equal = hw_weights (NULL);
  const HwReading share = hw_batch_ratio (&equal, sum.in_time, sum.admitted);

  return (HwReading){ isnan (share.value) ? NAN : MIN (1, share.value),
                      share.error > 0 ? share.error : NAN, 1, TRUE };
}

HwPromiseCourse *
hw_ensemble_solve_promise (const HwModel *model, const HwTransientRequest *request, HwJob *job,
                           GError **error)
{
  g_autofree Bin *bins = g_new0 (Bin, N_BINS + REACH);
  Ensemble self = { .bins = bins };

  if (!hw_ensemble_plan (&self.runs, model, request, error))
    return NULL;
  self.width = MAX (HW_TINY, hw_ensemble_shorten (&self.runs, request->times[request->n_times - 1])
                                 / N_BINS);
  if (!hw_ensemble_run (&self.runs, watch_run, &self, job, error))
    return NULL;

  HwPromiseCourse *course = hw_promise_course_new (request);

  course->n_runs = self.runs.n_runs;
  course->is_final = request->customers == 0;
  course->overall = share_in (&self, 0, N_BINS, TRUE);
  for (gsize i = 0; i < request->n_times; i++)
    {
      const int middle =
          (int) lround (hw_ensemble_shorten (&self.runs, request->times[i]) / self.width);

      course->instants[i].share = share_in (&self, middle - REACH, middle + REACH, FALSE);
    }
  return course;
}
