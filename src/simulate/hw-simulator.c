/* At most five events are pending: the first departure, the end of a start-up, the first to give
 * up, an arrival, and the beginning or end of a burst. So there is no event list. At equal times
 * they happen in that order.
 *
 * All servers work at one rate, so one *work clock* counts what each has done. A customer in
 * service is due at a fixed reading of it, and an event costs the logarithm of the number of
 * servers. */

#include "simulate/hw-simulator.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "simulate/hw-controller-fixed.h"
#include "simulate/hw-controller-thresholds.h"
#include "simulate/hw-source-workload.h"
#include "simulate/hw-waiting-line.h"

#define LONGEST_WARM_UP 1000000 /* events; under a tenth of a second */
#define LONGEST_LINE (1 << 21)  /* 120 MB of customers */
#define EVENTS_PER_REPORT 8192  /* under a millisecond, with few servers */

struct HwSimulator
{
  HwModel model;
  HwController *controller;
  HwSource *source;
  HwWorkloadSource workload; /* unused if the source is another */

  HwCustomerHeap serving;
  double work_clock;
  HwWaitingLine line;
  gboolean overflowed;
  guint64 admitted;

  int level, requested;
  double mu; /* of one server at that level */
  HwPhases startup, patience;
  GRand *startup_stream, *patience_stream;
  double startup_began, startup_end; /* the latter is infinite if none is running */

  double time, last_event;
  guint n_events; /* modulo 2³² */
};

/* The customers who are present. */

static inline int
present (const HwSimulator *self)
{
  return self->serving.count + self->line.count;
}

static inline gboolean
has_room (const HwSimulator *self)
{
  return self->model.pool.capacity == 0 || present (self) < self->model.pool.capacity;
}

static inline double
draw_deadline (const HwSimulator *self, GRand *stream)
{
  return hw_model_has_patience (&self->model)
             ? self->time + self->model.workload.patience * hw_random_time (stream, &self->patience)
             : INFINITY;
}

static inline void
begin_service (HwSimulator *self, HwCustomer *customer)
{
  if (isnan (customer->began))
    customer->began = self->time;
  customer->due = self->work_clock + customer->left;
  hw_customer_heap_push (&self->serving, customer);
}

/* Returns FALSE if the customer is turned away. */
static inline gboolean
admit (HwSimulator *self, double work)
{
  const int n = present (self);
  HwCustomer customer = {
    self->time, NAN, work, work, draw_deadline (self, self->patience_stream), self->admitted, n
  };

  self->overflowed |= n == LONGEST_LINE;
  if (!has_room (self) || n == LONGEST_LINE)
    return FALSE;
  self->admitted++;
  hw_waiting_line_add (&self->line, &customer, FALSE);
  return TRUE;
}

static inline void
describe_exit (const HwSimulator *self, const HwCustomer *customer, HwEvent *event)
{
  event->sojourn = self->time - customer->arrival;
  event->waiting = customer->began - customer->arrival;
  event->number = customer->number;
  event->found = customer->found;
}

static inline void
depart (HwSimulator *self, HwEvent *event)
{
  describe_exit (self, self->serving.customers, event);
  hw_customer_heap_pop (&self->serving);

  /* That keeps the clock's rounding small. */
  if (self->serving.count == 0)
    self->work_clock = 0;
}

static void
abandon (HwSimulator *self, HwEvent *event)
{
  const HwCustomer customer = hw_waiting_line_take_impatient (&self->line);

  describe_exit (self, &customer, event);
}

/* The servers. */

/* The active level follows the requested one downwards at once, and upwards through one start-up
 * for each level. */
static inline void
follow_controller (HwSimulator *self)
{
  self->requested =
      self->controller->decide (self->controller, self->time, present (self), self->requested);
  if (self->level >= self->requested || !hw_model_has_startup (&self->model))
    {
      self->level = self->requested;
      self->startup_end = INFINITY;
    }
  else if (isinf (self->startup_end))
    {
      self->startup_began = self->time;
      self->startup_end =
          self->time
          + self->model.pool.startup * hw_random_time (self->startup_stream, &self->startup);
    }
}

/* All but the first @kept go back to the head of the line, where their patience begins anew. */
static void
send_back (HwSimulator *self, int kept)
{
  hw_customer_heap_sort (&self->serving);
  while (self->serving.count > kept)
    {
      HwCustomer customer = self->serving.customers[--self->serving.count];

      customer.left = MAX (0, customer.due - self->work_clock);
      customer.due = draw_deadline (self, self->startup_stream);
      hw_waiting_line_add (&self->line, &customer, TRUE);
    }
  hw_customer_heap_restore (&self->serving);
}

/* Those who came first have the servers. */
static inline void
assign_servers (HwSimulator *self)
{
  const int servers = self->model.pool.servers[self->level];

  if (self->serving.count > servers)
    send_back (self, servers);
  while (self->serving.count < servers && self->line.count > 0)
    {
      HwCustomer customer = hw_waiting_line_take_first (&self->line);

      begin_service (self, &customer);
    }
}

/* The loop. */

static inline double
next_departure (const HwSimulator *self)
{
  return self->serving.count > 0
             ? self->time + MAX (0, self->serving.customers->due - self->work_clock) / self->mu
             : INFINITY;
}

/* Returns its time, which is infinite if there is none. */
static inline double
find_next_event (const HwSimulator *self, HwEventKind *kind)
{
  const double departure = next_departure (self), arrival = self->source->next_arrival;
  const double served = MIN (departure, self->startup_end),
               deadline = hw_waiting_line_next_deadline (&self->line);
  const double first = MIN (served, deadline);

  if (self->source->change != NULL && self->source->next_change < MIN (first, arrival))
    {
      *kind = HW_EVENT_BURST;
      return self->source->next_change;
    }
  if (first <= arrival * (1 + self->source->tie_tolerance))
    {
      *kind = deadline < served                ? HW_EVENT_ABANDONMENT
              : departure <= self->startup_end ? HW_EVENT_DEPARTURE
                                               : HW_EVENT_STARTED;
      return first;
    }
  *kind = HW_EVENT_ARRIVAL;
  return MAX (arrival, self->time);
}

static inline void
pass_time (HwSimulator *self, double until)
{
  if (self->serving.count > 0)
    self->work_clock += (until - self->time) * self->mu;
  self->time = until;
}

/* Carries out an event now, and describes it in @event. @work is that of an arrival. */
static inline void
happen (HwSimulator *self, HwEventKind kind, double work, HwEvent *event)
{
  event->kind = kind;
  event->time = self->time;
  event->elapsed = self->time - self->last_event;
  event->n_before = present (self);
  event->level_before = self->level;
  event->requested_before = self->requested;
  event->servers_before = self->model.pool.servers[self->level];
  event->in_burst_before = self->source->in_burst;

  if (kind == HW_EVENT_DEPARTURE)
    depart (self, event);
  else if (kind == HW_EVENT_STARTED)
    {
      self->level++;
      self->startup_end = INFINITY;
    }
  else if (kind == HW_EVENT_ABANDONMENT)
    abandon (self, event);
  else if (kind == HW_EVENT_BURST)
    self->source->change (self->source, self->time);
  else if (!admit (self, work))
    event->kind = HW_EVENT_LOSS;

  follow_controller (self);
  if (self->level != event->level_before)
    self->mu = hw_model_mu (&self->model, self->level);
  assign_servers (self);
  self->last_event = self->time;

  event->n = present (self);
  event->level = self->level;
  event->requested = self->requested;
  event->in_burst = self->source->in_burst;
}

static gboolean
report (const HwObserver *observer, HwJob *job, GError **error)
{
  return hw_job_report (job, observer->progress != NULL ? observer->progress (observer->data) : 0,
                        error);
}

gboolean
hw_simulator_run (HwSimulator *self, double until, const HwObserver *observer, HwJob *job,
                  GError **error)
{
  HwEvent event = { 0 };

  do
    {
      HwEventKind kind;
      const double time = find_next_event (self, &kind);

      if (time >= until)
        break;
      if (self->n_events++ % EVENTS_PER_REPORT == 0 && !report (observer, job, error))
        return FALSE;
      pass_time (self, time);

      const double work =
          kind == HW_EVENT_ARRIVAL ? self->source->arrive (self->source, time, has_room (self)) : 0;

      happen (self, kind, work, &event);
    }
  while (observer->observe (observer->data, &event));
  return TRUE;
}

static gboolean
keep_first (gpointer kept, const HwEvent *event)
{
  *(HwEvent *) kept = *event;
  return FALSE;
}

HwEvent
hw_simulator_step (HwSimulator *self)
{
  HwEvent event = { 0 };

  hw_simulator_run (self, INFINITY, &(HwObserver){ keep_first, &event }, NULL, NULL);
  return event;
}

void
hw_simulator_wait_until (HwSimulator *self, double time)
{
  pass_time (self, CLAMP (time, self->time, hw_simulator_state (self).next_event));
}

static gboolean
count_down (gpointer events_left, const HwEvent *event)
{
  return --*(int *) events_left > 0;
}

void
hw_simulator_warm_up (HwSimulator *self, double duration)
{
  const double end = self->time + duration;
  int events_left = LONGEST_WARM_UP;

  hw_simulator_run (self, end, &(HwObserver){ count_down, &events_left }, NULL, NULL);
  hw_simulator_wait_until (self, end);
}

/* Setting up. */

gboolean
hw_simulator_check_features (HwFeatures features, GError **error)
{
  return (features & ~HW_SIMULATOR_FEATURES) == 0
         || hw_give_up (error, _ ("This model has a feature that cannot be simulated."));
}

static HwController *
controller_for (const HwModel *model)
{
  if (model->policy.is_fixed)
    return hw_fixed_controller_new (model->policy.fixed_level);
  return hw_threshold_controller_new (&model->policy, model->pool.n_levels);
}

/* Takes @controller, and fits the level and the customers to @model. */
static void
configure (HwSimulator *self, const HwModel *model, HwController *controller)
{
  g_assert (hw_simulator_check_features (hw_model_features (model), NULL));
  g_free (self->controller);
  self->controller = controller;
  self->model = *model;
  self->startup = hw_phases (model->pool.startup_cv);
  self->patience = hw_phases (model->workload.patience_cv);
  self->level = CLAMP (self->level, hw_model_lowest (model), hw_model_highest (model));
  self->requested = CLAMP (self->requested, self->level, hw_model_highest (model));
  self->last_event = self->time;
  if (model->pool.capacity > 0 && self->serving.count > model->pool.capacity)
    send_back (self, model->pool.capacity);
  for (; model->pool.capacity > 0 && present (self) > model->pool.capacity; self->admitted--)
    hw_waiting_line_drop_last (&self->line);
  follow_controller (self);
  self->mu = hw_model_mu (model, self->level);
  assign_servers (self);
}

HwSimulator *
hw_simulator_new_full (const HwModel *model, guint32 seed, HwSource *source,
                       HwController *controller)
{
  HwSimulator *self = g_new0 (HwSimulator, 1);

  self->source = source != NULL ? source : &self->workload.parent;
  if (source == NULL)
    {
      hw_workload_source_init (&self->workload, seed);
      hw_workload_source_set_model (&self->workload, model, 0);
    }
  self->patience_stream = hw_stream_new (HW_STREAM_PATIENCE, seed);
  self->startup_stream = hw_stream_new (HW_STREAM_STARTUPS, seed);
  self->startup_end = INFINITY;
  configure (self, model, controller != NULL ? controller : controller_for (model));
  return self;
}

HwSimulator *
hw_simulator_new (const HwModel *model, guint32 seed)
{
  return hw_simulator_new_full (model, seed, NULL, NULL);
}

void
hw_simulator_free (HwSimulator *self)
{
  hw_workload_source_clear (&self->workload);
  g_rand_free (self->startup_stream);
  g_clear_pointer (&self->patience_stream, g_rand_free);
  g_free (self->controller);
  hw_customer_heap_clear (&self->serving);
  hw_waiting_line_clear (&self->line);
  g_free (self);
}

/* Makes @self a copy of @from, but for its source and its random numbers. */
static void
copy_queue (HwSimulator *self, const HwSimulator *from)
{
  const HwSimulator own = *self;

  *self = *from;
  self->source = own.source;
  self->workload = own.workload;
  self->startup_stream = own.startup_stream;
  self->n_events = own.n_events;

  g_free (own.controller);
  self->controller = g_memdup2 (from->controller, from->controller->size);

  self->patience_stream = own.patience_stream;
  self->serving = own.serving;
  self->line = own.line;
  hw_customer_heap_copy (&self->serving, &from->serving);
  hw_waiting_line_copy (&self->line, &from->line);
}

/* Looking at a run. */

HwSimulatorState
hw_simulator_state (const HwSimulator *self)
{
  const double startup = self->startup_end - self->startup_began;
  HwEventKind kind;

  return (HwSimulatorState){
    .time = self->time,
    .next_event = find_next_event (self, &kind),
    .started = startup > 0 ? (self->time - self->startup_began) / startup : 0,
    .admitted = self->admitted,
    .departed = self->admitted - (guint64) present (self),
    .n = present (self),
    .level = self->level,
    .requested = self->requested,
    .in_burst = self->source->in_burst,
    .overflowed = self->overflowed,
  };
}

HwEvent
hw_simulator_leave_alone (const HwSimulator *self)
{
  HwSource nobody = { INFINITY };
  g_autoptr (HwSimulator) rest = g_new0 (HwSimulator, 1);
  HwEvent event;

  rest->source = &nobody;
  rest->startup_stream = g_rand_copy (self->startup_stream);
  copy_queue (rest, self);
  do
    {
      if (isinf (hw_simulator_state (rest).next_event))
        return (HwEvent){ HW_EVENT_ABANDONMENT, .sojourn = INFINITY, .waiting = NAN };
      event = hw_simulator_step (rest);
    }
  while (!hw_event_is_exit (&event) || event.number != self->admitted - 1);
  return event;
}

void
hw_simulator_for_each_customer (const HwSimulator *self, HwCustomerFunc func, gpointer data)
{
  for (int i = 0; i < self->serving.count; i++)
    func (&self->serving.customers[i], data);
  for (guint place = 0; place < self->line.length; place++)
    if (!hw_waiting_line_at (&self->line, place)->is_gone)
      func (hw_waiting_line_at (&self->line, place), data);
}

typedef struct
{
  guint64 number;
  int ahead;
} Rank;

static void
count_if_ahead (const HwCustomer *customer, gpointer rank)
{
  ((Rank *) rank)->ahead += customer->number < ((Rank *) rank)->number;
}

int
hw_simulator_position (const HwSimulator *self, guint64 number)
{
  Rank rank = { number, 0 };

  hw_simulator_for_each_customer (self, count_if_ahead, &rank);
  return rank.ahead + 1;
}

void
hw_simulator_progress (const HwSimulator *self, double *done, int count)
{
  HwCustomerHeap serving = { NULL };

  hw_customer_heap_copy (&serving, &self->serving);
  hw_customer_heap_sort (&serving);
  for (int i = 0; i < count; i++)
    done[i] =
        i < serving.count && serving.customers[i].work > 0 ? CLAMP (
            1 - (serving.customers[i].due - self->work_clock) / serving.customers[i].work, 0, 1)
                                                           : 0;
  hw_customer_heap_clear (&serving);
}

/* Changing a run that has the model's own customers. */

static gboolean
has_own_customers (const HwSimulator *self)
{
  return self->source == &self->workload.parent;
}

/* Time starts again from 0, or the gaps between events at a new λ could vanish in its rounding. The
 * customers' past is multiplied by @stretch. */
static void
restart_clock (HwSimulator *self, double stretch)
{
  for (int i = 0; i < self->serving.count + (int) self->line.length; i++)
    {
      const gboolean waits = i >= self->serving.count;
      HwCustomer *customer =
          waits ? hw_waiting_line_at (&self->line, (guint) (i - self->serving.count))
                : &self->serving.customers[i];

      customer->arrival = (customer->arrival - self->time) * stretch;
      customer->began = (customer->began - self->time) * stretch;
      customer->due -= waits ? self->time : 0;
    }
  hw_waiting_line_list_deadlines (&self->line);
  self->startup_began -= self->time;
  self->startup_end -= self->time;
  self->time = self->last_event = 0;
}

void
hw_simulator_set_model (HwSimulator *self, const HwModel *model)
{
  g_return_if_fail (has_own_customers (self));

  const HwModel old = self->model;
  const gboolean has_new_lambda = model->workload.lambda != old.workload.lambda;

  if (has_new_lambda || model->pool.startup != old.pool.startup
      || model->pool.startup_cv != old.pool.startup_cv)
    self->startup_end = INFINITY;
  if (has_new_lambda)
    restart_clock (self, hw_model_pace (&old) / hw_model_pace (model));
  hw_workload_source_set_model (&self->workload, model, self->time);
  configure (self, model, controller_for (model));
  if (model->workload.patience == old.workload.patience
      && model->workload.patience_cv == old.workload.patience_cv)
    return;
  for (guint place = 0; place < self->line.length; place++)
    hw_waiting_line_at (&self->line, place)->due = draw_deadline (self, self->patience_stream);
  hw_waiting_line_list_deadlines (&self->line);
}

void
hw_simulator_branch (HwSimulator *self, const HwSimulator *from, guint32 seed)
{
  g_return_if_fail (has_own_customers (self) && has_own_customers (from));

  copy_queue (self, from);
  hw_workload_source_branch (&self->workload, &from->workload, seed);
  hw_stream_reseed (self->startup_stream, HW_STREAM_STARTUPS, seed);
  if (hw_model_has_patience (&self->model))
    hw_stream_reseed (self->patience_stream, HW_STREAM_PATIENCE, seed);
}

int
hw_simulator_disturb (HwSimulator *self, const HwTraffic *traffic)
{
  g_return_val_if_fail (has_own_customers (self), 0);

  int lost = 0;

  hw_workload_source_restart (&self->workload, self->time, traffic);
  restart_clock (self, 1);
  for (int i = 0; i < traffic->backlog.value; i++)
    lost += hw_simulator_inject (self).kind == HW_EVENT_LOSS;
  return lost;
}

HwEvent
hw_simulator_inject (HwSimulator *self)
{
  HwEvent event = { 0 };

  g_return_val_if_fail (has_own_customers (self), event);

  happen (self, HW_EVENT_ARRIVAL, hw_workload_source_draw_work (&self->workload, has_room (self)),
          &event);
  return event;
}
