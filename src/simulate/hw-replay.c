#include "simulate/hw-replay.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "model/hw-fluid.h"
#include "result/hw-solution.h"
#include "simulate/hw-percentiles.h"
#include "simulate/hw-trace.h"

#define LONG_RECORD 50000
#define FEW_RUNS 5
#define FEW_RUNS_T 2.776 /* 97.5% of Student's t */

/* Customers who are drawn: in one pass through the traffic, and at least in a run. */
#define MOST_DRAWN 5e6
#define LEAST_DRAWN 1
#define FAIR_SAMPLE 4000

#define MOST_KEPT (1 << 20)                            /* delays of each kind, in 16 MB */
#define GOLDEN G_GUINT64_CONSTANT (0x9E3779B97F4A7C15) /* 2⁶⁴ over the golden ratio */

/* One run. */
typedef struct
{
  const HwReplayRequest *request;
  int index, n_runs;

  double *const *delays; /* nullable */
  gsize n_delays[2], room;
  guint64 sampled; /* the share of the customers whose delays are kept, of 2⁶⁴ */

  const HwRecordSource *source; /* while a record is played */
  double most_exits;            /* at which it stops */
  double closed;                /* the time that has been left out since the latest arrival */

  HwAccumulator sums;
  double end; /* the time of its last event */
  double stranded;
  double values[HW_N_REPLAYED];
} Run;

gboolean
hw_replay_draws_work (const HwReplayRequest *request)
{
  return (request->record == NULL || !hw_record_has_all_work (request->record))
         && request->model.workload.service_cv > 0;
}

double
hw_replay_expect_arrivals (const HwReplayRequest *request)
{
  const HwTraffic *traffic = request->traffic;
  const double cycle = traffic->period > 0 ? MIN (traffic->period, request->until) : request->until;
  double amount = 0;

  for (HwPiece piece = hw_traffic_piece_at (traffic, 0);;
       piece = hw_traffic_next_piece (traffic, piece))
    {
      amount += piece.factor * (MIN (piece.to, cycle) - MAX (0, piece.from));
      if (piece.to >= cycle)
        return request->model.workload.lambda * amount * request->until / cycle
               + traffic->backlog.value;
    }
}

gboolean
hw_replay_can_draw (const HwReplayRequest *request)
{
  return hw_replay_expect_arrivals (request) >= LEAST_DRAWN
         && hw_replay_expect_arrivals (request) <= MOST_DRAWN;
}

int
hw_replay_count_runs (const HwReplayRequest *request)
{
  if (request->seed != 0)
    return 1;
  if (request->record == NULL)
    return hw_replay_expect_arrivals (request) > LONG_RECORD ? FEW_RUNS : HW_N_REPLICAS;
  if (!hw_replay_draws_work (request) && request->record->customers != NULL
      && !(hw_model_has_patience (&request->model) && request->model.workload.patience_cv > 0)
      && !(hw_model_has_startup (&request->model) && request->model.pool.startup_cv > 0))
    return 1;
  return request->record->count > LONG_RECORD ? FEW_RUNS : HW_N_REPLICAS;
}

static guint32
seed_of (const HwReplayRequest *request, int run)
{
  return request->seed != 0 ? request->seed : (guint32) run + 1;
}

G_ALWAYS_INLINE static inline void
note_exit (Run *run, const HwEvent *event)
{
  double *values = run->values;

  values[HW_REPLAYED_IN_TIME] += hw_replay_is_in_time (event, run->request->promise);
  /* A NaN is never the greater. */
  values[HW_REPLAYED_LONGEST] =
      MAX (hw_event_delay (event, HW_ON_SOJOURN), values[HW_REPLAYED_LONGEST]);
  values[HW_REPLAYED_LONGEST_WAIT] = MAX (event->waiting, values[HW_REPLAYED_LONGEST_WAIT]);

  /* Multiples of the golden ratio spread evenly, and fall in step with no pattern of a log. */
  if (run->delays == NULL || event->number * GOLDEN > run->sampled)
    return;
  if (event->kind == HW_EVENT_DEPARTURE && run->n_delays[HW_ON_SOJOURN] < run->room)
    run->delays[HW_ON_SOJOURN][run->n_delays[HW_ON_SOJOURN]++] = event->sojourn;
  if (!isnan (event->waiting) && run->n_delays[HW_ON_WAIT] < run->room)
    run->delays[HW_ON_WAIT][run->n_delays[HW_ON_WAIT]++] = event->waiting;
}

static double
count_exits (const Run *run)
{
  return run->sums.departures + run->sums.abandonments;
}

static gboolean
is_hopeless (const Run *run)
{
  return run->request->most_late > 0
         && count_exits (run) - run->values[HW_REPLAYED_IN_TIME] > run->request->most_late;
}

/* Without a capacity, a loss is the simulator's overflow, and stops the run. */
G_ALWAYS_INLINE static inline gboolean
add_event (Run *run, const HwEvent *event)
{
  double *values = run->values;

  if (event->time < run->request->warm_up)
    return TRUE;
  run->end = event->time;
  if (run->request->observer.observe != NULL)
    run->request->observer.observe (run->request->observer.data, event);
  if (!hw_event_is_exit (event))
    {
      values[HW_REPLAYED_MOST_N] = MAX (values[HW_REPLAYED_MOST_N], event->n);
      hw_accumulator_add (&run->sums, event);
      return event->kind != HW_EVENT_LOSS || run->request->model.pool.capacity > 0;
    }
  note_exit (run, event);
  hw_accumulator_add (&run->sums, event);
  return count_exits (run) < run->most_exits && !is_hopeless (run);
}

static gboolean
observe (gpointer run, const HwEvent *event)
{
  return add_event (run, event);
}

/* Closed time does not count, once the queue has drained. */
G_NO_INLINE static gboolean
observe_idle (Run *run, const HwEvent *event)
{
  const gboolean is_arrival = hw_event_is_arrival (event);
  const double closed = hw_record_source_closed_time (run->source, is_arrival) - run->closed;
  HwEvent opening = *event;

  opening.elapsed = CLAMP (event->elapsed - closed, 0, event->elapsed);
  run->closed = is_arrival ? 0 : run->closed + event->elapsed - opening.elapsed;
  return observe (run, &opening);
}

/* The controller goes on for as long as anybody is left, or is still to come. */
static gboolean
observe_record (gpointer data, const HwEvent *event)
{
  Run *run = data;
  const gboolean goes_on = event->n > 0 || isfinite (run->source->parent.next_arrival);

  return (event->n_before > 0 ? add_event (run, event) : observe_idle (run, event)) && goes_on;
}

static double
progress_in_record (gconstpointer data)
{
  const Run *run = data;

  return (run->index + run->sums.arrivals / (double) run->request->record->count) / run->n_runs;
}

/* As hw_simulator_run(), but an overflow is an error. */
static gboolean
run_until (HwSimulator *simulator, double until, const HwObserver *observer, HwJob *job,
           GError **error)
{
  if (!hw_simulator_run (simulator, until, observer, job, error))
    return FALSE;
  return !hw_simulator_state (simulator).overflowed
         || hw_give_up (
             error,
             _ ("Over two million customers would be present, which is the limit of a replay."));
}

/* Every policy meets the same work in the run with the same @seed. */
static gboolean
play_record (Run *run, guint32 seed, HwJob *job, GError **error)
{
  const HwReplayRequest *request = run->request;
  g_auto (HwRecordSource) source = { 0 };

  hw_record_source_init (&source, request->record, request->unit, &request->model, seed);

  g_autoptr (HwSimulator) simulator =
      hw_simulator_new_full (&request->model, seed, &source.parent, NULL);

  run->source = &source;
  run->most_exits = INFINITY;

  const gboolean has_ended = run_until (
      simulator, INFINITY, &(HwObserver){ observe_record, run, progress_in_record }, job, error);

  run->source = NULL;
  run->stranded = hw_simulator_state (simulator).n;
  return has_ended
         && (!is_hopeless (run) || hw_give_up (error, _ ("Too many customers are late.")));
}

/* The traffic is gone through as often as makes a fair sample. Each time, events count until as
 * many have left as came before its end. */
static gboolean
play_drawn (Run *run, guint32 seed, HwJob *job, GError **error)
{
  const HwReplayRequest *request = run->request;
  const HwObserver observer = { observe, run };
  const double expected = hw_replay_expect_arrivals (request);
  const double relaxation = hw_fluid_horizon (&request->model, &(HwTraffic){ 0 });
  g_autoptr (HwSimulator) start = hw_simulator_new_undisturbed (&request->model, seed);
  g_autoptr (HwSimulator) simulator = hw_simulator_new (&request->model, 1);

  for (guint32 round = 0; round * expected < FAIR_SAMPLE; round++)
    {
      if (hw_traffic_begins_steady (request->traffic, &request->model))
        hw_simulator_warm_up (start, (round == 0 ? 10 : 1) * relaxation);
      hw_simulator_branch (simulator, start, (guint32) run->index << 24 | round);
      run->sums.losses += hw_simulator_disturb (simulator, request->traffic);
      run->sums.arrivals += request->traffic->backlog.value;
      run->most_exits = INFINITY;
      if (!run_until (simulator, request->until, &observer, job, error))
        return FALSE;

      const int n = hw_simulator_state (simulator).n;

      run->most_exits = count_exits (run) + n;
      if (n > 0 && !run_until (simulator, INFINITY, &observer, job, error))
        return FALSE;
      run->stranded += run->most_exits - count_exits (run);
    }
  return TRUE;
}

static double *
percentiles_of (Run *run, HwPromiseOn on)
{
  return run->values + (on == HW_ON_WAIT ? HW_REPLAYED_WAIT_P50 : HW_REPLAYED_P50);
}

/* Fills in the values that follow from the sums. */
static void
conclude (Run *run)
{
  const HwAccumulator *sums = &run->sums;
  double *values = run->values;
  HwModel model = run->request->model;
  HwAverages averages = { .p_loss = sums->losses / sums->arrivals,
                          .p_abandon = sums->abandonments / sums->arrivals,
                          .mean_n = sums->area_n / sums->time,
                          .switch_rate = sums->switches / sums->time };

  values[HW_REPLAYED_LOST] = sums->losses;
  values[HW_REPLAYED_ABANDONED] = sums->abandonments;
  values[HW_REPLAYED_STRANDED] = run->stranded;
  values[HW_REPLAYED_SWITCHES] = sums->switches;
  values[HW_REPLAYED_DURATION] = sums->time;
  values[HW_REPLAYED_MEAN_N] = averages.mean_n;
  values[HW_REPLAYED_WAITING] = sums->waiting / sums->reached;
  values[HW_REPLAYED_SOJOURN] = sums->sojourn / sums->departures;
  values[HW_REPLAYED_IN_TIME] /= count_exits (run) + run->stranded;
  hw_accumulator_average_servers (sums, &averages);
  values[HW_REPLAYED_SERVERS_PAID] = averages.mean_paid;
  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      averages.requested_share[m] = sums->time_requested[m] / sums->time;
      values[HW_REPLAYED_LEVEL + m] = sums->time_active[m] / sums->time;
      values[HW_REPLAYED_RAISED] += m > 0 ? values[HW_REPLAYED_LEVEL + m] : 0;
    }
  for (HwPromiseOn on = HW_ON_SOJOURN; on <= HW_ON_WAIT; on++)
    hw_percentiles_find (run->delays != NULL ? run->delays[on] : NULL, run->n_delays[on],
                         percentiles_of (run, on));
  model.workload.lambda = sums->arrivals / sums->time;

  const HwBill bill = hw_cost_bill (&run->request->costs, &model, &averages);

  values[HW_REPLAYED_RUNNING] = bill.running;
  values[HW_REPLAYED_SWITCHING] = bill.switching;
  values[HW_REPLAYED_HOLDING] = bill.holding;
  values[HW_REPLAYED_LOSS] = bill.loss;
  values[HW_REPLAYED_COST] = bill.total;
}

static gboolean
observe_last_run (const HwReplayRequest *request, HwObserver observer, HwJob *job, GError **error)
{
  HwReplayRequest observed = *request;
  Run run = { &observed, 0, 1 };

  observed.observer = observer;
  return play_record (&run, seed_of (request, hw_replay_count_runs (request) - 1), job, error);
}

static gboolean
add_to_brackets (gpointer data, const HwEvent *event)
{
  HwBrackets **brackets = data;

  for (HwPromiseOn on = HW_ON_SOJOURN; on <= HW_ON_WAIT && hw_event_is_exit (event); on++)
    hw_brackets_add (brackets[on], hw_event_delay (event, on));
  return TRUE;
}

/* Those of a sample will do for an estimate, but a single run is exact, and is played again. */
static gboolean
make_percentiles_exact (Run *run, HwJob *job, GError **error)
{
  HwJob part = hw_job_part (job);

  for (int attempt = 0;; attempt++)
    {
      g_autoptr (HwBrackets)
          sojourns =
              hw_brackets_new (run->delays[HW_ON_SOJOURN], run->n_delays[HW_ON_SOJOURN], attempt),
          waits = hw_brackets_new (run->delays[HW_ON_WAIT], run->n_delays[HW_ON_WAIT], attempt);
      HwBrackets *both[] = { [HW_ON_SOJOURN] = sojourns, [HW_ON_WAIT] = waits };

      if (!observe_last_run (run->request, (HwObserver){ add_to_brackets, both }, &part, error))
        return FALSE;
      if (hw_brackets_read (sojourns, percentiles_of (run, HW_ON_SOJOURN))
          && hw_brackets_read (waits, percentiles_of (run, HW_ON_WAIT)))
        return TRUE;
    }
}

static HwReading
summarise (const Run *runs, int n_runs, HwReplayed what)
{
  const double ceiling =
      what == HW_REPLAYED_IN_TIME || what == HW_REPLAYED_RAISED || what >= HW_REPLAYED_LEVEL;
  double mean = 0, squares = 0;

  for (int i = 0; i < n_runs; i++)
    mean += (runs[i].values[what] - mean) / (i + 1);
  if (n_runs == 1)
    return (HwReading){ mean, 0, ceiling };

  for (int i = 0; i < n_runs; i++)
    squares += pow (runs[i].values[what] - mean, 2);
  return (HwReading){ mean,
                      (n_runs == FEW_RUNS ? FEW_RUNS_T : HW_STUDENT_T)
                          * sqrt (squares / (n_runs - 1) / n_runs),
                      ceiling, squares > 1e-24 * mean * mean };
}

static HwReading
share_of_arrivals (const HwReplay *replay, HwReading count)
{
  return (HwReading){ count.value / replay->arrivals, count.error / replay->arrivals, 1,
                      count.estimated };
}

HwReading
hw_replay_share (const HwReplay *replay, HwReplayed what)
{
  return share_of_arrivals (replay, replay->values[what]);
}

HwReplay *
hw_replay (const HwReplayRequest *request, gboolean in_detail, HwJob *job, GError **error)
{
  if (!hw_simulator_check_features (hw_model_features (&request->model), error))
    return NULL;

  const int n_runs = hw_replay_count_runs (request);
  const gsize count = in_detail ? request->record->count : 0, room = MIN (count, MOST_KEPT);
  const guint64 sampled = count > room ? G_MAXUINT64 / count * room : G_MAXUINT64;
  g_autofree HwReplay *replay = g_malloc (sizeof (HwReplay) + 2 * room * sizeof (double));
  Run runs[HW_N_REPLICAS];

  *replay = (HwReplay){ request->model, n_runs,
                        .share_kept = count > room ? (double) room / (double) count : 1 };
  replay->delays[HW_ON_SOJOURN] = replay->memory;
  replay->delays[HW_ON_WAIT] = replay->memory + room;

  for (int i = 0; i < n_runs; i++)
    {
      const guint32 seed = seed_of (request, i);

      runs[i] =
          (Run){ request, i, n_runs, in_detail ? replay->delays : NULL, .room = room, sampled };
      if (request->record != NULL ? !play_record (&runs[i], seed, job, error)
                                  : !play_drawn (&runs[i], seed, job, error))
        return NULL;
      conclude (&runs[i]);
      replay->arrivals += runs[i].sums.arrivals / n_runs;
      memcpy (replay->n_delays, runs[i].n_delays, sizeof replay->n_delays);
      replay->last_duration = runs[i].end;
    }

  if (count > room && n_runs == 1 && !make_percentiles_exact (runs, job, error))
    return NULL;
  for (HwReplayed what = 0; what < HW_N_REPLAYED; what++)
    replay->values[what] = summarise (runs, n_runs, what);
  for (int i = 0; i < n_runs; i++)
    runs[i].values[HW_REPLAYED_LOST] += runs[i].values[HW_REPLAYED_ABANDONED];
  replay->unserved = share_of_arrivals (replay, summarise (runs, n_runs, HW_REPLAYED_LOST));
  return g_steal_pointer (&replay);
}

static gboolean
add_to_trace (gpointer trace, const HwEvent *event)
{
  hw_trace_add (trace, (HwPathPoint){ event->time, event->n, event->level, event->servers });
  return TRUE;
}

GArray *
hw_replay_trace (const HwReplayRequest *request, double from, double to, int n_slices, HwJob *job,
                 GError **error)
{
  g_autoptr (HwTrace) trace = hw_trace_new (from, to, n_slices);

  return observe_last_run (request, (HwObserver){ add_to_trace, trace }, job, error)
             ? hw_trace_finish (trace)
             : NULL;
}

static gboolean
add_to_staffing (gpointer staffing, const HwEvent *event)
{
  hw_staffing_add (staffing, event->time, event->servers_before);
  return TRUE;
}

gboolean
hw_replay_staffing (const HwReplayRequest *request, HwStaffing *staffing, HwJob *job,
                    GError **error)
{
  return observe_last_run (request, (HwObserver){ add_to_staffing, staffing }, job, error);
}
