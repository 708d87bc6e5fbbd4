#include "simulate/hw-run.h"

#include <math.h>

#include "model/hw-control.h"
#include "model/hw-fluid.h"

#define LEAST_BURST 5
#define STAFFING_ARRIVALS 100 /* the servers are kept for the time of at least so many */

struct HwRun
{
  HwSimulator *simulator;
  HwTally *tally;
  HwTraffic traffic;
  HwScript script;
  gboolean is_cued; /* an event has called for a pause */
  HwObservation now;
};

static void
histogram_add (HwHistogram *histogram, double value, double weight)
{
  while (value >= histogram->width * HW_HISTOGRAM_BINS)
    {
      histogram->width *= 2;
      for (gsize i = 0; i < HW_HISTOGRAM_BINS; i++)
        histogram->bins[i] =
            i < HW_HISTOGRAM_BINS / 2 ? histogram->bins[2 * i] + histogram->bins[2 * i + 1] : 0;
    }

  histogram->bins[MIN ((int) (value / histogram->width), HW_HISTOGRAM_BINS - 1)] += weight;
  histogram->total += weight;
}

static void
add_to_path (HwObservation *now)
{
  /* Those who are sent at once are one point. */
  if (now->n_path > 1 && now->path[(now->n_path - 1) % HW_PATH_LENGTH].time == now->state.time)
    now->n_path--;
  now->path[now->n_path++ % HW_PATH_LENGTH] =
      (HwPathPoint){ now->state.time, now->state.n, now->state.level, now->state.servers,
                     now->state.in_burst };
}

static void
follow_tag (HwRun *run, const HwEvent *event)
{
  const HwSimulatorState *state = &run->now.state;
  HwTag *tag = &run->now.tag;

  if (tag->state == HW_TAG_NEXT && event->kind == HW_EVENT_ARRIVAL)
    {
      const HwEvent alone = hw_simulator_leave_alone (run->simulator);

      *tag = (HwTag){ .state = HW_TAG_PRESENT,
                      .number = state->admitted - 1,
                      .alone = alone.sojourn,
                      .would_give_up = alone.kind != HW_EVENT_DEPARTURE };
    }
  else if (tag->state == HW_TAG_PRESENT && hw_event_is_exit (event) && event->number == tag->number)
    {
      tag->state = HW_TAG_GONE;
      tag->sojourn = event->sojourn;
      tag->gave_up = event->kind != HW_EVENT_DEPARTURE;
    }
}

static void
add_servers (HwObservation *now, double time, HwServers servers)
{
  if (!hw_averages_count_servers (&now->model))
    return;
  hw_staffing_scroll (&now->staffing, time);
  hw_staffing_add (&now->staffing, time, servers);
}

/* Long enough to see the controller go up and down. */
static double
staffing_span (const HwModel *model)
{
  const HwSchedule *schedule = &model->policy.schedule;
  const double shifts = !hw_model_has_shifts (model)     ? 0
                        : hw_schedule_repeats (schedule) ? schedule->period
                                                         : hw_schedule_last_time (schedule);

  return MAX (STAFFING_ARRIVALS / hw_model_pace (model),
              1.5 * shifts + 4 * (hw_control_delay (model) + model->pool.startup));
}

/* Returns FALSE if the script pauses the run at @event. */
static gboolean
observe (gpointer data, const HwEvent *event)
{
  HwRun *run = data;
  HwObservation *now = &run->now;

  now->state = hw_simulator_state (run->simulator);
  now->last_event[event->kind] = now->state.time;
  add_to_path (now);
  histogram_add (&now->numbers, event->n_before, event->elapsed);
  if (event->kind == HW_EVENT_DEPARTURE)
    histogram_add (&now->sojourns, event->sojourn, 1);
  if (event->kind == HW_EVENT_ABANDONMENT)
    now->abandoned_number = event->number;
  hw_tally_add (run->tally, event);
  add_servers (now, event->time, event->servers_before);
  hw_accumulator_add (&now->sums, event);
  now->event = *event;

  const HwTagState before = now->tag.state;

  follow_tag (run, event);

  const HwPauses tag_cue = now->tag.state == before ? 0
                           : before == HW_TAG_NEXT  ? HW_PAUSE_JOINED
                                                    : HW_PAUSE_LEFT;

  run->is_cued =
      (run->script.pauses & (tag_cue | (event->level != event->level_before ? HW_PAUSE_SWITCH : 0)))
          != 0
      || (hw_event_is_arrival (event) && now->sums.arrivals == run->script.pause_after);
  return !run->is_cued;
}

static void
restart_statistics (HwRun *run, const HwModel *model)
{
  HwObservation *now = &run->now;

  /* The simulator has restarted its clock. */
  if (model->workload.lambda != now->model.workload.lambda)
    now->n_path = 0;

  g_clear_pointer (&run->tally, hw_tally_free);
  run->tally = hw_tally_new (model);
  now->model = *model;
  now->usual_burst =
      MAX (LEAST_BURST, hw_model_has_thresholds (model)
                            ? model->policy.upper[0] + 2 + hw_model_threshold_offset (model, 0)
                        : hw_model_has_target (model) ? hw_fluid_landmark (model)
                                                      : 0);
  now->state = hw_simulator_state (run->simulator);
  now->numbers = (HwHistogram){ .width = 1 };
  now->sojourns = (HwHistogram){ .width = 0x1p-12 / hw_model_pace (model) };
  now->since = now->state.time;
  now->sums = (HwAccumulator){ 0 };
  hw_staffing_init (&now->staffing, now->since, now->since, now->since + staffing_span (model));
  now->tag.state = HW_TAG_NONE;
  for (gsize i = 0; i < G_N_ELEMENTS (now->last_event); i++)
    now->last_event[i] = -INFINITY;
  add_to_path (now);
}

HwRun *
hw_run_new (const HwModel *model, const HwTraffic *traffic, guint32 seed)
{
  HwRun *run = g_new0 (HwRun, 1);

  run->simulator = hw_simulator_new_undisturbed (model, seed);
  run->now.is_disturbed = traffic != NULL && hw_traffic_disturbs (traffic);
  if (run->now.is_disturbed)
    {
      if (hw_traffic_begins_steady (traffic, model))
        hw_simulator_warm_up (run->simulator, 10 * hw_fluid_horizon (model, &run->traffic));
      run->traffic = *traffic;
      hw_simulator_disturb (run->simulator, &run->traffic);
    }
  else if (hw_model_has_shifts (model))
    hw_simulator_disturb (run->simulator, &run->traffic);
  restart_statistics (run, model);
  return run;
}

void
hw_run_free (HwRun *run)
{
  hw_simulator_free (run->simulator);
  hw_tally_free (run->tally);
  g_free (run);
}

gboolean
hw_run_set_model (HwRun *run, const HwModel *model)
{
  if (hw_model_equal (model, &run->now.model))
    return FALSE;

  hw_simulator_set_model (run->simulator, model);
  restart_statistics (run, model);
  return TRUE;
}

void
hw_run_step (HwRun *run)
{
  if (isinf (run->now.state.next_event))
    return;

  const HwEvent event = hw_simulator_step (run->simulator);

  observe (run, &event);
}

void
hw_run_direct (HwRun *run, const HwScript *script)
{
  const HwModel model = run->now.model;

  run->script = *script;
  for (int i = 0; i < script->start; i++)
    hw_simulator_inject (run->simulator);
  run->now.n_path = 0;
  restart_statistics (run, &model);
  if (script->follows)
    hw_run_tag_next (run);
}

gboolean
hw_run_advance (HwRun *run, double duration)
{
  const double end = run->now.state.time + duration;

  run->is_cued = FALSE;
  hw_simulator_run (run->simulator, end, &(HwObserver){ observe, run }, NULL, NULL);
  if (!run->is_cued)
    hw_simulator_wait_until (run->simulator, end);
  run->now.state = hw_simulator_state (run->simulator);
  return run->is_cued;
}

void
hw_run_burst (HwRun *run, int size)
{
  for (int i = 0; i < (size > 0 ? size : run->now.usual_burst); i++)
    {
      const HwEvent event = hw_simulator_inject (run->simulator);

      observe (run, &event);
    }
}

void
hw_run_tag_next (HwRun *run)
{
  run->now.tag.state = HW_TAG_NEXT;
}

static void
add_time_since_event (HwObservation *now)
{
  const HwSimulatorState *state = &now->state;
  const HwEvent pending = {
    .elapsed = state->time - now->path[(now->n_path - 1) % HW_PATH_LENGTH].time,
    .n_before = state->n,
    .level_before = state->level,
    .requested_before = state->requested,
    .servers_before = state->servers,
  };

  hw_accumulator_add_time (&now->sums, &pending);
  add_servers (now, state->time, state->servers);
}

HwObservation *
hw_run_observe (const HwRun *run, const HwSolution *exact, double pace)
{
  HwObservation *observation = g_memdup2 (&run->now, sizeof run->now);

  observation->mean_sojourn = hw_tally_estimate (run->tally, HW_MEASURE_SOJOURN_MEAN);
  observation->too_short = hw_tally_is_too_short (run->tally) || run->now.state.overflowed;
  observation->unseen_level = exact != NULL ? hw_tally_find_unseen_level (run->tally, exact) : -1;
  observation->pace = pace;
  add_time_since_event (observation);
  const HwServers servers = run->now.state.servers;
  g_autofree double *done = hw_simulator_progress (run->simulator);

  memcpy (observation->done, done,
          MIN (G_N_ELEMENTS (observation->done),
               (gsize) (servers.ready + servers.draining + MAX (1, servers.asked - servers.ready)))
              * sizeof (double));
  if (hw_model_has_patience (&observation->model))
    observation->abandoned_position =
        hw_simulator_position (run->simulator, observation->abandoned_number);
  if (observation->tag.state == HW_TAG_PRESENT)
    observation->tag.position = hw_simulator_position (run->simulator, observation->tag.number);
  return observation;
}
