/* At most six events are pending: the first departure, the first end of a start-up, the first to
 * give up, an arrival, the beginning or end of a burst, and a look of the controller. So there is
 * no event list. At equal times they happen in that order.
 *
 * All servers work at one rate, so one *work clock* counts what each has done. A customer in
 * service is due at a fixed reading of it, and an event costs the logarithm of the number of
 * servers. */

#include "simulate/hw-simulator.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "simulate/hw-controller-fixed.h"
#include "simulate/hw-controller-hpa.h"
#include "simulate/hw-controller-keda.h"
#include "simulate/hw-controller-shifts.h"
#include "simulate/hw-controller-thresholds.h"
#include "simulate/hw-poller.h"
#include "simulate/hw-roster.h"
#include "simulate/hw-source-workload.h"

#define LONGEST_WARM_UP 1000000 /* events; under a tenth of a second */
#define LONGEST_LINE (1 << 21)  /* 130 MB of customers */
#define EVENTS_PER_REPORT 8192  /* under a millisecond, with few servers */

/* A controller can undo its own work at every look, as when the servers that it adds empty the line
 * that it counts. It may take so many looks for each arrival or exit, and so many in a row. */
#define LOOKS_PER_CUSTOMER 100
#define MOST_LOOKS 1000000

#define INSTANT_POLL 0.01 /* of a mean service time */

struct HwSimulator
{
  HwModel model;
  HwController *controller;
  HwSource *source;
  HwWorkloadSource workload; /* unused if the source is another */

  HwCustomerList serving, draining; /* the latter have a server that was dismissed */
  double work_clock;
  HwCustomerList line;
  gboolean overflowed;
  guint64 admitted;

  HwRoster roster;
  double mu, mean_service; /* of one server at the active level; the one is 1 over the other */
  HwPhases patience;
  GRand *startup_stream, *patience_stream;
  gint64 looks_left;

  double time, last_event;
  guint n_events; /* modulo 2³² */
};

/* The customers who are present. */

static inline int
present (const HwSimulator *self)
{
  return self->serving.count + self->draining.count + self->line.count;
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
  hw_customer_list_add (&self->serving, HW_AT_BACK, *customer);
}

/* Returns FALSE if there is no room for the @customer who arrives. */
static inline gboolean
admit (HwSimulator *self, double work, HwCustomer *customer)
{
  const int n = present (self);

  *customer =
      (HwCustomer){ self->time,     NAN, work, work, draw_deadline (self, self->patience_stream),
                    self->admitted, n };
  self->overflowed |= n == LONGEST_LINE;
  if (!has_room (self) || n == LONGEST_LINE)
    return FALSE;
  self->admitted++;
  return TRUE;
}

static inline void
leave (HwSimulator *self, HwCustomerList *list, HwEvent *event)
{
  HwCustomer *customer = hw_customer_list_due_first (list);

  event->sojourn = self->time - customer->arrival;
  event->waiting = customer->began - customer->arrival;
  event->number = customer->number;
  event->found = customer->found;
  hw_customer_list_remove (list, customer);
}

static inline void
depart (HwSimulator *self, HwEvent *event)
{
  const gboolean drains = self->draining.next_due <= self->serving.next_due;

  leave (self, drains ? &self->draining : &self->serving, event);

  /* That keeps the clock's rounding small. */
  if (self->serving.count + self->draining.count == 0)
    self->work_clock = 0;
}

/* The servers. */

/* It also sees @n_new who have just come, and are in no list yet. Whoever is about to get a free
 * server does not wait. */
static inline void
follow_controller (HwSimulator *self, int n_new, gboolean is_look)
{
  const int n_free = MAX (0, self->roster.ready - self->serving.count);
  const HwSight sight = { self->time, present (self) + n_new,
                          MAX (0, self->line.count + n_new - n_free), self->roster.requested,
                          is_look };
  const int requested = self->controller->class->decide (self->controller, &sight);

  if (requested != sight.requested)
    hw_roster_request (&self->roster, &self->model, requested, self->time);
}

static void
set_rate (HwSimulator *self)
{
  self->mu = hw_model_mu (&self->model, self->roster.level);
  self->mean_service = 1 / self->mu;
}

static inline HwServers
count_servers (const HwSimulator *self)
{
  return (HwServers){ self->roster.asked, self->roster.ready,
                      self->serving.count + self->draining.count, self->draining.count,
                      self->roster.startups.count > 0 };
}

/* A server takes the next customer as soon as it is free. If the controller looks all but
 * constantly, and takes that server away at its next look, the customer's wait has not ended. */
static gboolean
has_only_touched (const HwSimulator *self, const HwCustomer *customer)
{
  const double poll = self->model.policy.poll;

  return poll > 0 && poll * self->mu <= INSTANT_POLL && self->time - customer->began <= poll;
}

/* The last to begin loses the server. Unless that @drains, the customer goes back to the head of
 * the line, where patience begins anew. */
static void
dismiss (HwSimulator *self, gboolean drains)
{
  HwCustomer customer = *hw_customer_list_last (&self->serving);

  hw_customer_list_remove (&self->serving, hw_customer_list_last (&self->serving));
  if (drains)
    {
      hw_customer_list_add (&self->draining, HW_AT_FRONT, customer);
      return;
    }
  customer.began = has_only_touched (self, &customer) ? NAN : customer.began;
  customer.left = MAX (0, customer.due - self->work_clock);
  customer.due = draw_deadline (self, self->startup_stream);
  hw_customer_list_add (&self->line, HW_AT_FRONT, customer);
}

/* Those who came first have the servers. */
static inline void
assign_servers (HwSimulator *self)
{
  while (self->serving.count > self->roster.ready)
    dismiss (self, self->model.pool.drains);
  while (self->serving.count < self->roster.ready && self->line.count > 0)
    {
      HwCustomer *first = hw_customer_list_first (&self->line);

      hw_customer_list_remove (&self->line, first);
      begin_service (self, first);
    }
}

static inline void
join (HwSimulator *self, HwCustomer *customer)
{
  if (self->serving.count < self->roster.ready)
    begin_service (self, customer);
  else
    hw_customer_list_add (&self->line, HW_AT_BACK, *customer);
}

/* The loop. */

static inline double
next_departure (const HwSimulator *self)
{
  const double serving = self->serving.next_due, draining = self->draining.next_due;

  return self->time + (MIN (serving, draining) - self->work_clock) * self->mean_service;
}

/* Of those that are not the controller's. Returns its time, which is infinite if there is none. */
static inline double
find_queue_event (const HwSimulator *self, HwEventKind *kind)
{
  const double departure = next_departure (self), arrival = self->source->next_arrival;
  const double started = hw_roster_next_ready (&self->roster), served = MIN (departure, started),
               deadline = self->line.next_due;
  const double first = MIN (served, deadline);

  if (self->source->change != NULL && self->source->next_change < MIN (first, arrival))
    {
      *kind = HW_EVENT_BURST;
      return self->source->next_change;
    }
  if (first <= arrival * (1 + self->source->tie_tolerance))
    {
      *kind = deadline < served                                          ? HW_EVENT_ABANDONMENT
              : departure <= started * (1 + self->source->tie_tolerance) ? HW_EVENT_DEPARTURE
                                                                         : HW_EVENT_STARTED;
      return MAX (first, self->time);
    }
  *kind = HW_EVENT_ARRIVAL;
  return MAX (arrival, self->time);
}

static inline double
find_next_event (const HwSimulator *self, HwEventKind *kind)
{
  const double time = find_queue_event (self, kind), look = self->controller->next_look;

  if (!(look * (1 + HW_SAME_TIME) < time))
    return time;
  *kind = HW_EVENT_LOOK;
  return MAX (look, self->time);
}

static inline void
pass_time (HwSimulator *self, double until)
{
  if (self->serving.count + self->draining.count > 0)
    self->work_clock += (until - self->time) * self->mu;
  self->time = until;
}

static inline void
describe_state (const HwSimulator *self, HwEvent *event)
{
  event->n = present (self);
  event->level = self->roster.level;
  event->requested = self->roster.requested_level;
  event->servers = count_servers (self);
  event->in_burst = self->source->in_burst;
}

/* Carries out an event now. @event has the state before it, and then describes it. @work is that of
 * an arrival. */
G_ALWAYS_INLINE static inline void
happen (HwSimulator *self, HwEventKind kind, double work, HwEvent *event)
{
  const HwRoster *roster = &self->roster;
  const int requested = roster->requested;
  gboolean is_admitted = FALSE;
  HwCustomer newcomer;

  event->kind = kind;
  event->time = self->time;
  event->elapsed = self->time - self->last_event;
  event->n_before = event->n;
  event->level_before = event->level;
  event->requested_before = event->requested;
  event->servers_before = event->servers;
  event->in_burst_before = event->in_burst;

  if (kind == HW_EVENT_DEPARTURE)
    depart (self, event);
  else if (kind == HW_EVENT_STARTED)
    hw_roster_finish_startup (&self->roster, &self->model, self->time);
  else if (kind == HW_EVENT_ABANDONMENT)
    leave (self, &self->line, event);
  else if (kind == HW_EVENT_BURST)
    self->source->change (self->source, self->time);
  else if (kind == HW_EVENT_ARRIVAL && !(is_admitted = admit (self, work, &newcomer)))
    event->kind = HW_EVENT_LOSS;

  if (kind == HW_EVENT_LOOK || !self->controller->is_asleep)
    follow_controller (self, is_admitted, kind == HW_EVENT_LOOK);
  if (roster->level != event->level_before)
    set_rate (self);
  assign_servers (self);
  if (is_admitted)
    join (self, &newcomer);
  self->last_event = self->time;

  describe_state (self, event);
  event->switches = roster->requested <= requested ? 0
                    : roster->counts_servers       ? 1
                                                   : roster->requested - requested;
  if (kind == HW_EVENT_LOOK)
    self->looks_left = MIN (self->looks_left, MOST_LOOKS) - 1;
  else if (kind != HW_EVENT_STARTED)
    self->looks_left += LOOKS_PER_CUSTOMER;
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

  describe_state (self, &event);
  do
    {
      HwEventKind kind;
      const double time = find_next_event (self, &kind);

      if (time >= until)
        break;
      if (self->looks_left <= 0)
        return hw_give_up (
            error,
            _ ("The controller changes the servers over a hundred times for each customer, which "
               "is the limit. Give it more time between looks, a cool-down, or longer shifts."));
      if (self->n_events++ % EVENTS_PER_REPORT == 0 && !report (observer, job, error))
        return FALSE;
      pass_time (self, time);

      const double work =
          kind == HW_EVENT_ARRIVAL ? self->source->arrive (self->source, time, has_room (self)) : 0;

      event.excess_work = self->source->excess_work;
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

/* It takes over from the roster as that is. */
static HwController *
controller_for (const HwSimulator *self)
{
  const HwModel *model = &self->model;
  const HwPolicy *policy = &model->policy;

  if (policy->is_fixed)
    return hw_fixed_controller_new (policy->fixed_level);
  if (hw_model_has_shifts (model))
    return hw_shift_controller_new (&policy->schedule, self->time);
  if (hw_model_has_thresholds (model))
    return hw_threshold_controller_new (policy, model->pool.n_levels);

  HwController *hpa = hw_hpa_controller_new (policy, self->time, self->roster.asked);

  return policy->hpa.min_servers == 0 ? hw_keda_controller_new (model, self->time, hpa) : hpa;
}

/* Takes @controller, or with NULL makes the model's own, and lets it act. */
static void
hand_over (HwSimulator *self, HwController *controller)
{
  g_clear_pointer (&self->controller, hw_controller_free);
  self->controller = controller != NULL ? controller : controller_for (self);
  self->looks_left = MOST_LOOKS;
  follow_controller (self, 0, FALSE);
  set_rate (self);
  assign_servers (self);
}

/* Fits the customers to @model. */
static void
configure (HwSimulator *self, const HwModel *model)
{
  g_assert (hw_simulator_check_features (hw_model_features (model), NULL));
  self->model = *model;
  self->patience = hw_phases (model->workload.patience_cv);
  self->last_event = self->time;
  if (self->draining.count > 0)
    hw_customer_list_merge (&self->serving, &self->draining);
  while (model->pool.capacity > 0 && self->serving.count > model->pool.capacity)
    dismiss (self, FALSE);
  for (; model->pool.capacity > 0 && present (self) > model->pool.capacity; self->admitted--)
    hw_customer_list_remove (&self->line, hw_customer_list_last (&self->line));
}

HwSimulator *
hw_simulator_new_full (const HwModel *model, guint32 seed, HwSource *source,
                       HwController *controller)
{
  HwSimulator *self = g_new0 (HwSimulator, 1);

  self->serving = self->draining = self->line = HW_EMPTY_LIST;
  self->source = source != NULL ? source : &self->workload.parent;
  if (source == NULL)
    {
      hw_workload_source_init (&self->workload, seed);
      hw_workload_source_set_model (&self->workload, model, 0);
    }
  self->patience_stream = hw_stream_new (HW_STREAM_PATIENCE, seed);
  self->startup_stream = hw_stream_new (HW_STREAM_STARTUPS, seed);
  configure (self, model);
  hw_roster_init (&self->roster, model, self->startup_stream);
  hand_over (self, controller);
  return self;
}

HwSimulator *
hw_simulator_new (const HwModel *model, guint32 seed)
{
  HwModel lasting = *model;

  if (hw_model_has_shifts (model) && !hw_schedule_repeats (&model->policy.schedule))
    lasting.policy.schedule.lead = hw_schedule_last_time (&model->policy.schedule);
  return hw_simulator_new_full (&lasting, seed, NULL, NULL);
}

HwSimulator *
hw_simulator_new_undisturbed (const HwModel *model, guint32 seed)
{
  return hw_simulator_new_full (model, seed, NULL,
                                hw_model_has_shifts (model) ? hw_fixed_controller_new (
                                    hw_schedule_at (&model->policy.schedule, 0).servers)
                                                            : NULL);
}

void
hw_simulator_free (HwSimulator *self)
{
  hw_workload_source_clear (&self->workload);
  g_rand_free (self->startup_stream);
  g_clear_pointer (&self->patience_stream, g_rand_free);
  hw_controller_free (self->controller);
  hw_roster_clear (&self->roster);
  hw_customer_list_clear (&self->serving);
  hw_customer_list_clear (&self->draining);
  hw_customer_list_clear (&self->line);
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

  if (own.controller != NULL)
    hw_controller_free (own.controller);
  self->controller = hw_controller_copy (from->controller);
  self->roster = own.roster;
  hw_roster_copy (&self->roster, &from->roster);

  self->patience_stream = own.patience_stream;
  self->serving = own.serving;
  self->draining = own.draining;
  self->line = own.line;
  hw_customer_list_copy (&self->serving, &from->serving);
  hw_customer_list_copy (&self->draining, &from->draining);
  hw_customer_list_copy (&self->line, &from->line);
}

/* Looking at a run. */

HwSimulatorState
hw_simulator_state (const HwSimulator *self)
{

  HwEventKind kind;

  return (HwSimulatorState){
    .time = self->time,
    .next_event = self->looks_left > 0 ? find_next_event (self, &kind) : INFINITY,
    .held_until = self->controller->held_until,
    .admitted = self->admitted,
    .departed = self->admitted - (guint64) present (self),
    .n = present (self),
    .level = self->roster.level,
    .requested = self->roster.requested_level,
    .servers = count_servers (self),
    .in_burst = self->source->in_burst,
    .overflowed = self->overflowed,
    .excess_startups = self->roster.excess,
    .excess_bursts = self->source->excess_bursts,
  };
}

HwEvent
hw_simulator_leave_alone (const HwSimulator *self)
{
  HwSource nobody = { INFINITY };
  g_autoptr (HwSimulator) rest = g_new0 (HwSimulator, 1);
  HwEvent event;

  rest->source = &nobody;
  rest->roster.stream = rest->startup_stream = g_rand_copy (self->startup_stream);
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
  HW_FOR_EACH_CUSTOMER (customer, &self->serving)
    func (customer, data);
  HW_FOR_EACH_CUSTOMER (customer, &self->draining)
    func (customer, data);
  HW_FOR_EACH_CUSTOMER (customer, &self->line)
    func (customer, data);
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

static void
list_progress (const HwSimulator *self, const HwCustomerList *list, double *done)
{
  HW_FOR_EACH_CUSTOMER (at, list)
    *done++ = at->work > 0 ? CLAMP (1 - (at->due - self->work_clock) / at->work, 0, 1) : 0;
}

double *
hw_simulator_progress (const HwSimulator *self)
{
  const int n_starting = MAX (1, self->roster.asked - self->roster.ready);
  double *done = g_new0 (double, self->roster.ready + self->draining.count + n_starting);

  list_progress (self, &self->serving, done);
  list_progress (self, &self->draining, done + self->roster.ready);
  hw_roster_progress (&self->roster, self->time, done + self->roster.ready + self->draining.count,
                      n_starting);
  return done;
}

/* Changing a run that has the model's own customers. */

static gboolean
has_own_customers (const HwSimulator *self)
{
  return self->source == &self->workload.parent;
}

static void
move_past (HwCustomer *customer, double now, double stretch)
{
  customer->arrival = (customer->arrival - now) * stretch;
  customer->began = (customer->began - now) * stretch;
}

/* Time starts again from 0, or the gaps between events at a new λ could vanish in its rounding. The
 * customers' past is multiplied by @stretch. */
static void
restart_clock (HwSimulator *self, double stretch)
{
  HW_FOR_EACH_CUSTOMER (customer, &self->serving)
    move_past (customer, self->time, stretch);
  HW_FOR_EACH_CUSTOMER (customer, &self->draining)
    move_past (customer, self->time, stretch);
  HW_FOR_EACH_CUSTOMER (customer, &self->line)
    {
      move_past (customer, self->time, stretch);
      customer->due -= self->time;
    }
  hw_customer_list_reschedule (&self->line);
  hw_roster_restart_clock (&self->roster, self->time);
  if (self->controller->class->restart_clock != NULL)
    self->controller->class->restart_clock (self->controller, self->time);
  self->time = self->last_event = 0;
}

void
hw_simulator_set_model (HwSimulator *self, const HwModel *model)
{
  g_return_if_fail (has_own_customers (self));

  const HwModel old = self->model;
  const gboolean has_new_lambda = model->workload.lambda != old.workload.lambda;

  if (has_new_lambda)
    restart_clock (self, hw_model_pace (&old) / hw_model_pace (model));
  hw_workload_source_set_model (&self->workload, model, self->time);
  configure (self, model);
  hw_roster_suit (&self->roster, model,
                  has_new_lambda || model->pool.startup != old.pool.startup
                      || model->pool.startup_cv != old.pool.startup_cv,
                  self->time);
  hand_over (self, NULL);
  if (model->workload.patience == old.workload.patience
      && model->workload.patience_cv == old.workload.patience_cv)
    return;
  HW_FOR_EACH_CUSTOMER (customer, &self->line)
    customer->due = draw_deadline (self, self->patience_stream);
  hw_customer_list_reschedule (&self->line);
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
  if (hw_model_has_shifts (&self->model))
    hand_over (self, NULL);
  for (int i = 0; i < traffic->backlog.value; i++)
    lost += hw_simulator_inject (self).kind == HW_EVENT_LOSS;
  return lost;
}

HwEvent
hw_simulator_inject (HwSimulator *self)
{
  HwEvent event = { 0 };

  g_return_val_if_fail (has_own_customers (self), event);

  describe_state (self, &event);
  happen (self, HW_EVENT_ARRIVAL, hw_workload_source_draw_work (&self->workload, has_room (self)),
          &event);
  return event;
}
