/* At most three events are pending: the first departure, the end of a start-up, and an arrival. So
 * there is no event list. At equal times they happen in that order. */

#include "simulate/hw-simulator.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "simulate/hw-controller-fixed.h"
#include "simulate/hw-controller-thresholds.h"
#include "simulate/hw-source-poisson.h"

#define LONGEST_WARM_UP 1000000 /* events; under a tenth of a second */
#define LONGEST_LINE (1 << 21)  /* 100 MB of customers */
#define EVENTS_PER_REPORT 8192  /* under a millisecond, with few servers */

typedef struct
{
  double arrival;
  double began; /* its service, for the first time; NaN until then */
  double work, left;
  guint64 number;
  int found;
} Customer;

struct HwSimulator
{
  HwModel model;
  HwController *controller;
  HwSource *source;
  HwPoissonSource poisson; /* unused if the source is another */

  /* Both in order of arrival. The line is a ring, which grows with the longest queue. */
  Customer serving[HW_MAX_SERVERS];
  int n_serving;
  int next_done; /* the one in service with the least work left */
  Customer *line;
  guint line_size; /* a power of two */
  guint head, n_waiting;
  gboolean overflowed;
  guint64 admitted;

  int level, requested;
  double mu; /* of one server at that level */
  HwPhases startup;
  GRand *startup_stream;
  double startup_began, startup_end; /* the latter is infinite if none is running */

  double time, last_event;
  guint n_events; /* modulo 2³² */
};

/* The customers who are present. */

static inline int
present (const HwSimulator *self)
{
  return self->n_serving + (int) self->n_waiting;
}

static inline gboolean
has_room (const HwSimulator *self)
{
  return self->model.pool.capacity == 0 || present (self) < self->model.pool.capacity;
}

static inline Customer *
in_line (const HwSimulator *self, guint place)
{
  return &self->line[(self->head + place) & (self->line_size - 1)];
}

/* There is always room for those in service to come back. */
static void
grow_line (HwSimulator *self)
{
  if ((guint) present (self) < self->line_size)
    return;

  Customer *line = g_new (Customer, 2 * (gsize) self->line_size);

  for (guint place = 0; place < self->n_waiting; place++)
    line[place] = *in_line (self, place);
  g_free (self->line);
  self->line = line;
  self->line_size *= 2;
  self->head = 0;
}

/* Returns FALSE if the customer is turned away. */
static inline gboolean
admit (HwSimulator *self, double work)
{
  const int n = present (self);

  self->overflowed |= n == LONGEST_LINE;
  if (!has_room (self) || n == LONGEST_LINE)
    return FALSE;
  grow_line (self);
  *in_line (self, self->n_waiting++) =
      (Customer){ self->time, NAN, work, work, self->admitted++, n };
  return TRUE;
}

static void
depart (HwSimulator *self, HwEvent *event)
{
  const Customer *customer = &self->serving[self->next_done];

  event->sojourn = self->time - customer->arrival;
  event->waiting = customer->began - customer->arrival;
  event->number = customer->number;
  event->found = customer->found;
  self->n_serving--;
  for (int i = self->next_done; i < self->n_serving; i++)
    self->serving[i] = self->serving[i + 1];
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

/* Those who came first have the servers. */
static inline void
assign_servers (HwSimulator *self)
{
  const int servers = self->model.pool.servers[self->level];

  for (; self->n_serving > servers; self->n_waiting++)
    {
      self->head--;
      *in_line (self, 0) = self->serving[--self->n_serving];
    }
  for (; self->n_serving < servers && self->n_waiting > 0; self->n_waiting--, self->head++)
    {
      Customer *customer = &self->serving[self->n_serving++];

      *customer = *in_line (self, 0);
      if (isnan (customer->began))
        customer->began = self->time;
    }

  int best = 0;

  for (int i = 1; i < self->n_serving; i++)
    if (self->serving[i].left < self->serving[best].left)
      best = i;
  self->next_done = best;
}

/* The loop. */

static inline double
next_departure (const HwSimulator *self)
{
  return self->n_serving > 0 ? self->time + self->serving[self->next_done].left / self->mu
                             : INFINITY;
}

/* Returns its time, which is infinite if there is none. */
static inline double
find_next_event (const HwSimulator *self, HwEventKind *kind)
{
  const double departure = next_departure (self), arrival = self->source->next_arrival;
  const double first = MIN (departure, self->startup_end);

  if (first <= arrival * (1 + self->source->tie_tolerance))
    {
      *kind = departure <= self->startup_end ? HW_EVENT_DEPARTURE : HW_EVENT_STARTED;
      return first;
    }
  *kind = HW_EVENT_ARRIVAL;
  return MAX (arrival, self->time);
}

static inline void
pass_time (HwSimulator *self, double until)
{
  const double done = (until - self->time) * self->mu;

  for (int i = 0; i < self->n_serving; i++)
    self->serving[i].left = MAX (0, self->serving[i].left - done);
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

  if (kind == HW_EVENT_DEPARTURE)
    depart (self, event);
  else if (kind == HW_EVENT_STARTED)
    {
      self->level++;
      self->startup_end = INFINITY;
    }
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
  self->level = CLAMP (self->level, hw_model_lowest (model), hw_model_highest (model));
  self->requested = CLAMP (self->requested, self->level, hw_model_highest (model));
  self->last_event = self->time;
  for (; model->pool.capacity > 0 && present (self) > model->pool.capacity; self->admitted--)
    if (self->n_waiting > 0)
      self->n_waiting--;
    else
      self->n_serving--;
  follow_controller (self);
  self->mu = hw_model_mu (model, self->level);
  assign_servers (self);
}

HwSimulator *
hw_simulator_new_full (const HwModel *model, guint32 seed, HwSource *source,
                       HwController *controller)
{
  HwSimulator *self = g_new0 (HwSimulator, 1);

  self->source = source != NULL ? source : &self->poisson.parent;
  if (source == NULL)
    {
      hw_poisson_source_init (&self->poisson, seed);
      hw_poisson_source_set_model (&self->poisson, model);
      hw_poisson_source_restart (&self->poisson, NULL);
    }
  self->line_size = 64;
  self->line = g_new0 (Customer, self->line_size);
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
  hw_poisson_source_clear (&self->poisson);
  g_rand_free (self->startup_stream);
  g_free (self->controller);
  g_free (self->line);
  g_free (self);
}

/* Makes @self a copy of @from, but for its source and its random numbers. */
static void
copy_queue (HwSimulator *self, const HwSimulator *from)
{
  const HwSimulator own = *self;

  *self = *from;
  self->source = own.source;
  self->poisson = own.poisson;
  self->startup_stream = own.startup_stream;
  self->n_events = own.n_events;

  g_free (own.controller);
  self->controller = g_memdup2 (from->controller, from->controller->size);

  self->line_size = MAX (own.line_size, 1U << g_bit_storage ((gulong) present (from)));
  self->line = g_renew (Customer, own.line, self->line_size);
  self->head = 0;
  for (guint place = 0; place < from->n_waiting; place++)
    self->line[place] = *in_line (from, place);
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
    event = hw_simulator_step (rest);
  while (event.kind != HW_EVENT_DEPARTURE || event.number != self->admitted - 1);
  return event;
}

int
hw_simulator_position (const HwSimulator *self, guint64 number)
{
  for (int i = 0; i < self->n_serving; i++)
    if (self->serving[i].number == number)
      return i + 1;
  for (guint place = 0; place < self->n_waiting; place++)
    if (in_line (self, place)->number == number)
      return self->n_serving + (int) place + 1;
  return 0;
}

void
hw_simulator_progress (const HwSimulator *self, double *done, int count)
{
  for (int i = 0; i < count; i++)
    done[i] = i < self->n_serving && self->serving[i].work > 0
                  ? 1 - self->serving[i].left / self->serving[i].work
                  : 0;
}

/* Changing a run that has the model's own customers. */

static gboolean
has_own_customers (const HwSimulator *self)
{
  return self->source == &self->poisson.parent;
}

/* Time starts again from 0, or the gaps between events at a new λ could vanish in its rounding. The
 * customers' past is multiplied by @stretch. */
static void
restart_clock (HwSimulator *self, double stretch, const HwTraffic *traffic)
{
  for (int i = 0; i < present (self); i++)
    {
      Customer *customer =
          i < self->n_serving ? &self->serving[i] : in_line (self, (guint) (i - self->n_serving));

      customer->arrival = (customer->arrival - self->time) * stretch;
      customer->began = (customer->began - self->time) * stretch;
    }
  self->startup_began -= self->time;
  self->startup_end -= self->time;
  self->time = self->last_event = 0;
  hw_poisson_source_restart (&self->poisson, traffic);
}

void
hw_simulator_set_model (HwSimulator *self, const HwModel *model)
{
  g_return_if_fail (has_own_customers (self));

  const HwModel *old = &self->model;
  const gboolean has_new_lambda = model->workload.lambda != old->workload.lambda;

  hw_poisson_source_set_model (&self->poisson, model);
  if (has_new_lambda || model->pool.startup != old->pool.startup
      || model->pool.startup_cv != old->pool.startup_cv)
    self->startup_end = INFINITY;
  if (has_new_lambda)
    restart_clock (self, old->workload.lambda / model->workload.lambda, self->poisson.traffic);
  configure (self, model, controller_for (model));
}

void
hw_simulator_branch (HwSimulator *self, const HwSimulator *from, guint32 seed)
{
  g_return_if_fail (has_own_customers (self) && has_own_customers (from));

  copy_queue (self, from);
  hw_poisson_source_branch (&self->poisson, &from->poisson, seed);
  hw_stream_reseed (self->startup_stream, HW_STREAM_STARTUPS, seed);
}

int
hw_simulator_disturb (HwSimulator *self, const HwTraffic *traffic)
{
  g_return_val_if_fail (has_own_customers (self), 0);

  int lost = 0;

  restart_clock (self, 1, traffic);
  for (int i = 0; i < traffic->backlog.value; i++)
    lost += hw_simulator_inject (self).kind == HW_EVENT_LOSS;
  return lost;
}

HwEvent
hw_simulator_inject (HwSimulator *self)
{
  HwEvent event = { 0 };

  g_return_val_if_fail (has_own_customers (self), event);

  happen (self, HW_EVENT_ARRIVAL, hw_poisson_source_draw_work (&self->poisson, has_room (self)),
          &event);
  return event;
}
