#include "simulate/hw-replay.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "model/hw-fluid.h"
#include "result/hw-solution.h"
#include "simulate/hw-random.h"
#include "simulate/hw-trace.h"

#define TIE 1e-12 /* times that differ by less than this part are equal, but for rounding */
#define LONG_RECORD 50000
#define FEW_RUNS 5
#define FEW_RUNS_T 2.776 /* 97.5% of Student's t */
#define CUSTOMERS_PER_REPORT 16384

/* Customers who are drawn: in one pass through the traffic, and at least in a run. */
#define MOST_DRAWN 5e6
#define LEAST_DRAWN 1
#define FAIR_SAMPLE 4000

/* One run. */
typedef struct
{
  const HwReplayRequest *request;
  double *sojourns; /* nullable, as is the trace */
  HwTrace *trace;

  int n;
  gsize n_arrived, n_served;
  double sums[HW_N_REPLAYED];
  double requested[HW_MAX_LEVELS];
} Run;

gboolean
hw_replay_draws_work (const HwReplayRequest *request)
{
  return (request->record == NULL || !request->record->has_services)
         && request->model.workload.service_cv > 0;
}

static double
expected_arrivals (const HwReplayRequest *request)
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
  return expected_arrivals (request) >= LEAST_DRAWN && expected_arrivals (request) <= MOST_DRAWN;
}

int
hw_replay_count_runs (const HwReplayRequest *request)
{
  if (request->record == NULL)
    return expected_arrivals (request) > LONG_RECORD ? FEW_RUNS : HW_N_REPLICAS;
  if (!hw_replay_draws_work (request)
      && !(hw_model_has_startup (&request->model) && request->model.pool.startup_cv > 0))
    return 1;
  return request->record->count > LONG_RECORD ? FEW_RUNS : HW_N_REPLICAS;
}

static void
count_event (Run *run, const HwEvent *event)
{
  double *sums = run->sums;

  run->n += (event->kind == HW_EVENT_ARRIVAL) - (event->kind == HW_EVENT_DEPARTURE);
  run->n_arrived += event->kind <= HW_EVENT_LOSS;
  run->requested[event->requested_before] += event->elapsed;
  sums[HW_REPLAYED_DURATION] += event->elapsed;
  sums[HW_REPLAYED_LEVEL + event->level_before] += event->elapsed;
  sums[HW_REPLAYED_MEAN_N] += event->n_before * event->elapsed;
  sums[HW_REPLAYED_MOST_N] = MAX (sums[HW_REPLAYED_MOST_N], run->n);
  sums[HW_REPLAYED_SWITCHES] += event->requested > event->requested_before;
  sums[HW_REPLAYED_LOST] += event->kind == HW_EVENT_LOSS;
  if (event->kind == HW_EVENT_DEPARTURE)
    {
      sums[HW_REPLAYED_SOJOURN] += event->sojourn;
      sums[HW_REPLAYED_WAITING] += event->waiting;
      sums[HW_REPLAYED_IN_TIME] += event->sojourn <= run->request->promised * (1 + 1e3 * TIE);
      sums[HW_REPLAYED_LONGEST] = MAX (sums[HW_REPLAYED_LONGEST], event->sojourn);
      if (run->sojourns != NULL)
        run->sojourns[run->n_served] = event->sojourn;
      run->n_served++;
    }
  if (run->trace != NULL)
    hw_trace_add (run->trace, (HwPathPoint){ sums[HW_REPLAYED_DURATION], run->n, event->level,
                                             event->requested > event->level });
}

static void
serve_until (Run *run, HwSimulator *simulator, double time)
{
  while (run->n > 0 && hw_simulator_next_event (simulator) <= time * (1 + TIE))
    {
      const HwEvent event = hw_simulator_step (simulator);

      count_event (run, &event);
    }
}

static gboolean
refuse_overflow (GError **error)
{
  return hw_give_up (
      error, _ ("Over two million customers would be present, which is the limit of a replay."));
}

/* Every policy meets the same work in the run with the same @index. */
static gboolean
play (Run *run, int index, int n_runs, HwJob *job, GError **error)
{
  const HwReplayRequest *request = run->request;
  const HwRecord *record = request->record;
  const HwPhases phases = hw_phases (request->model.workload.service_cv);
  const double speed = hw_model_mu (&request->model, 0) / request->unit;
  g_autoptr (HwSimulator) simulator = hw_simulator_new_idle (&request->model, (guint32) index + 1);
  g_autoptr (GRand) random = g_rand_new_with_seed ((guint32) index + 1);

  for (gsize i = 0; i < record->count; i++)
    {
      const HwLogged *customer = &record->customers[i];
      const double time = customer->arrival / request->unit;

      if (i % CUSTOMERS_PER_REPORT == 0
          && !hw_job_report (job, (index + (double) i / (double) record->count) / n_runs, error))
        return FALSE;
      serve_until (run, simulator, time);
      hw_simulator_wait_until (simulator, time);

      HwEvent event =
          hw_simulator_admit (simulator, record->has_services ? customer->service * speed
                                                              : hw_random_time (random, &phases));

      if (event.n_before == 0 && i > 0
          && customer->arrival - customer[-1].arrival > record->closed_after)
        event.elapsed = 0;
      if (event.kind == HW_EVENT_LOSS && request->model.pool.capacity == 0)
        return refuse_overflow (error);
      count_event (run, &event);
    }
  serve_until (run, simulator, INFINITY);
  return TRUE;
}

/* The traffic is gone through as often as makes a fair sample. Each time, events count until all
 * who came before its end have left. */
static gboolean
play_drawn (Run *run, int index, HwJob *job, GError **error)
{
  const HwReplayRequest *request = run->request;
  const double expected = expected_arrivals (request);
  const double relaxation = hw_fluid_horizon (&request->model, &(HwTraffic){ 0 });
  g_autoptr (HwSimulator) start = hw_simulator_new (&request->model, (guint32) index + 1);
  g_autoptr (HwSimulator) simulator = hw_simulator_new (&request->model, 1);

  for (guint32 round = 0; round * expected < FAIR_SAMPLE; round++)
    {
      if (!request->traffic->backlog.is_set)
        hw_simulator_run_for (start, (round == 0 ? 10 : 1) * relaxation);
      hw_simulator_branch (simulator, start, (guint32) index << 24 | round);

      const int lost = hw_simulator_disturb (simulator, request->traffic);
      HwSimulatorState state = hw_simulator_state (simulator);

      run->n = state.n;
      run->n_arrived += (gsize) request->traffic->backlog.value;
      run->sums[HW_REPLAYED_LOST] += lost;
      for (guint64 due = state.admitted, events = 0;
           state.next_event < request->until || state.departed < due; events++)
        {
          const HwEvent event = hw_simulator_step (simulator);

          if (events % CUSTOMERS_PER_REPORT == 0 && !hw_job_report (job, 0, error))
            return FALSE;
          count_event (run, &event);
          state = hw_simulator_state (simulator);
          due = state.time < request->until ? state.admitted : due;
          if (state.overflowed)
            return refuse_overflow (error);
        }
    }
  return TRUE;
}

/* Hoare's selection: puts the value of @rank in its place, with none greater before it and none
 * less after it. */
static double
select_rank (double *values, gssize low, gssize high, gssize rank)
{
  while (low < high)
    {
      const double pivot = values[rank];
      gssize left = low, right = high;

      while (left <= right)
        {
          while (values[left] < pivot)
            left++;
          while (values[right] > pivot)
            right--;
          if (left > right)
            break;

          const double other = values[left];

          values[left++] = values[right];
          values[right--] = other;
        }
      low = right < rank ? left : low;
      high = rank < left ? right : high;
    }
  return values[rank];
}

/* Each is the least sojourn that its share of the customers did not exceed. */
static void
find_quantiles (Run *run)
{
  static const gssize percents[] = { 50, 95, 99 };
  const gssize count = (gssize) run->n_served;
  gssize low = 0;

  for (int i = 0; i < 3; i++)
    {
      const gssize rank = (percents[i] * count + 99) / 100 - 1;

      run->sums[HW_REPLAYED_P50 + i] =
          run->sojourns != NULL ? select_rank (run->sojourns, low, count - 1, rank) : NAN;
      low = rank;
    }
}

/* Makes means of the sums. */
static void
conclude (Run *run)
{
  double *sums = run->sums;
  const double duration = sums[HW_REPLAYED_DURATION], count = (double) run->n_arrived;
  HwModel model = run->request->model;
  HwAverages averages = { .p_loss = sums[HW_REPLAYED_LOST] / count,
                          .mean_n = sums[HW_REPLAYED_MEAN_N] /= duration,
                          .switch_rate = sums[HW_REPLAYED_SWITCHES] / duration };

  for (int m = 0; m < HW_MAX_LEVELS; m++)
    {
      averages.requested_share[m] = run->requested[m] / duration;
      sums[HW_REPLAYED_LEVEL + m] /= duration;
      sums[HW_REPLAYED_RAISED] += m > 0 ? sums[HW_REPLAYED_LEVEL + m] : 0;
    }
  for (HwReplayed what = HW_REPLAYED_WAITING; what <= HW_REPLAYED_SOJOURN; what++)
    sums[what] /= (double) run->n_served;
  find_quantiles (run);
  model.workload.lambda = count / duration;

  const HwBill bill = hw_cost_bill (&run->request->costs, &model, &averages);

  sums[HW_REPLAYED_RUNNING] = bill.running;
  sums[HW_REPLAYED_SWITCHING] = bill.switching;
  sums[HW_REPLAYED_HOLDING] = bill.holding;
  sums[HW_REPLAYED_LOSS] = bill.loss;
  sums[HW_REPLAYED_COST] = bill.total;
}

static HwReading
summarise (const Run *runs, int n_runs, HwReplayed what)
{
  const double ceiling = what == HW_REPLAYED_IN_TIME || what >= HW_REPLAYED_RAISED;
  double mean = 0, squares = 0;

  for (int i = 0; i < n_runs; i++)
    mean += (runs[i].sums[what] - mean) / (i + 1);
  if (n_runs == 1)
    return (HwReading){ mean, 0, ceiling };

  for (int i = 0; i < n_runs; i++)
    squares += pow (runs[i].sums[what] - mean, 2);
  return (HwReading){ mean,
                      (n_runs == FEW_RUNS ? FEW_RUNS_T : HW_STUDENT_T)
                          * sqrt (squares / (n_runs - 1) / n_runs),
                      ceiling, squares > 0 };
}

HwReplay *
hw_replay (const HwReplayRequest *request, gboolean in_detail, HwJob *job, GError **error)
{
  const int n_runs = hw_replay_count_runs (request);
  g_autofree HwReplay *replay =
      g_malloc0 (sizeof (HwReplay) + (in_detail ? request->record->count : 0) * sizeof (double));
  Run runs[HW_N_REPLICAS];

  for (int i = 0; i < n_runs; i++)
    {
      runs[i] = (Run){ request, in_detail ? replay->sojourns : NULL };
      if (request->record != NULL ? !play (&runs[i], i, n_runs, job, error)
                                  : !play_drawn (&runs[i], i, job, error))
        return NULL;
      conclude (&runs[i]);
      replay->arrivals += (double) runs[i].n_arrived / n_runs;
      replay->n_served = in_detail ? runs[i].n_served : 0;
      replay->last_duration = runs[i].sums[HW_REPLAYED_DURATION];
    }

  replay->model = request->model;
  replay->n_runs = n_runs;
  for (HwReplayed what = 0; what < HW_N_REPLAYED; what++)
    replay->values[what] = summarise (runs, n_runs, what);
  return g_steal_pointer (&replay);
}

GArray *
hw_replay_trace (const HwReplayRequest *request, double from, double to, int n_slices, HwJob *job,
                 GError **error)
{
  g_autoptr (HwTrace) trace = hw_trace_new (from, to, n_slices);
  Run run = { request, NULL, trace };

  return play (&run, hw_replay_count_runs (request) - 1, 1, job, error) ? hw_trace_finish (trace)
                                                                        : NULL;
}
