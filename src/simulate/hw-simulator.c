#include "simulate/hw-simulator.h"

#include "simulate/hw-random.h"

#define LONGEST_WARM_UP 1000000 /* events */
#define LONGEST_LINE (1 << 21)

typedef struct
{
  double arrival;
  double began; /* its service, for the first time; NaN until then */
  double work, left;
  guint64 number;
  int found;
} Customer;

/* Arrivals, work and start-ups have their own random numbers, so that a change of the model meets
 * the same customers. A plain model draws the first two from one stream, and its seeds are known.
 */
typedef enum
{
  STREAM_ARRIVALS,
  STREAM_WORK,
  STREAM_STARTUPS,
  N_STREAMS,
} Stream;

struct HwSimulator
{
  HwModel model;
  HwPhases work, startup;
  gboolean is_plain;
  GRand *streams[N_STREAMS];

  /* Both in order of arrival. The line is a ring, which grows with the longest queue. */
  Customer serving[HW_MAX_SERVERS];
  int n_serving;
  int next_done; /* the one in service with the least work left */
  Customer *line;
  guint line_size; /* a power of two */
  guint head, n_waiting;
  gboolean overflowed;

  guint64 admitted, departed;
  int level, requested;
  const HwTraffic *traffic; /* nullable */
  HwPiece piece;            /* that holds the next arrival */
  double mu;
  double time, last_event, next_arrival;
  double startup_began, startup_end; /* the latter is infinite if none is running */
};

static inline int
present (const HwSimulator *self)
{
  return self->n_serving + (int) self->n_waiting;
}

static inline Customer *
in_line (const HwSimulator *self, guint place)
{
  return &self->line[(self->head + place) & (self->line_size - 1)];
}

static inline double
next_departure (const HwSimulator *self)
{
  return self->n_serving > 0 ? self->time + self->serving[self->next_done].left / self->mu
                             : INFINITY;
}

/* There is always room for those in service to come back. */
static void
make_room (HwSimulator *self)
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

static void
follow_thresholds (HwSimulator *self)
{
  const HwModel *model = &self->model;

  while (self->requested < hw_model_highest (model)
         && present (self) > model->policy.upper[self->requested])
    self->requested++;
  while (self->requested > hw_model_lowest (model)
         && present (self) < model->policy.lower[self->requested - 1])
    self->requested--;

  if (self->level >= self->requested || !hw_model_has_startup (model))
    {
      self->level = self->requested;
      self->startup_end = INFINITY;
    }
  else if (isinf (self->startup_end))
    {
      self->startup_began = self->time;
      self->startup_end =
          self->time
          + model->pool.startup * hw_random_time (self->streams[STREAM_STARTUPS], &self->startup);
    }
}

/* Those who came first have the servers. */
static void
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

static void
depart (HwSimulator *self)
{
  self->departed++;
  self->n_serving--;
  for (int i = self->next_done; i < self->n_serving; i++)
    self->serving[i] = self->serving[i + 1];
}

static inline gboolean
is_full (const HwSimulator *self)
{
  return self->model.pool.capacity > 0 && present (self) == self->model.pool.capacity;
}

static inline double
draw_work (HwSimulator *self)
{
  if (!self->is_plain)
    return hw_random_time (self->streams[STREAM_WORK], &self->work);
  return is_full (self) ? 0 : hw_random_exponential (self->streams[STREAM_ARRIVALS]);
}

/* Returns whether the customer is admitted. */
static gboolean
arrive (HwSimulator *self, double work)
{
  const int n = present (self);

  self->overflowed |= n == LONGEST_LINE;
  if (is_full (self) || n == LONGEST_LINE)
    return FALSE;
  make_room (self);
  *in_line (self, self->n_waiting++) =
      (Customer){ self->time, NAN, work, work, self->admitted++, n };
  return TRUE;
}

/* @work is that of an arrival. */
static HwEvent
happen (HwSimulator *self, HwEventKind kind, double work)
{
  const int n = present (self), level = self->level, requested = self->requested;
  const double elapsed = self->time - self->last_event;
  const Customer *first = &self->serving[self->next_done];
  const double sojourn = self->time - first->arrival, waiting = first->began - first->arrival;
  const guint64 number = first->number;
  const int found = first->found;

  if (kind == HW_EVENT_DEPARTURE)
    depart (self);
  else if (kind == HW_EVENT_STARTED)
    {
      self->level++;
      self->startup_end = INFINITY;
    }
  else if (!arrive (self, work))
    kind = HW_EVENT_LOSS;

  follow_thresholds (self);
  if (self->level != level)
    self->mu = hw_model_mu (&self->model, self->level);
  assign_servers (self);
  self->last_event = self->time;
  return (HwEvent){ kind,    n,       level,   requested, self->level, self->requested,
                    elapsed, sojourn, waiting, number,    found };
}

static inline void
pass_time (HwSimulator *self, double until)
{
  const double done = (until - self->time) * self->mu;

  for (int i = 0; i < self->n_serving; i++)
    self->serving[i].left = MAX (0, self->serving[i].left - done);
  self->time = until;
}

static Customer *
at_position (HwSimulator *self, int index)
{
  return index < self->n_serving ? &self->serving[index]
                                 : in_line (self, (guint) (index - self->n_serving));
}

static inline void
schedule_arrival (HwSimulator *self, double lambda)
{
  const double gap = hw_random_exponential (self->streams[STREAM_ARRIVALS]) / lambda;

  self->next_arrival = self->traffic != NULL
                           ? hw_traffic_pass (self->traffic, &self->piece, self->time, gap)
                           : self->time + gap;
}

/* Time starts again from 0, or the new gaps between events could vanish in its rounding. The past
 * is stretched to the new scale. The next gap has no memory, so it can be drawn again. */
static void
restart_clock (HwSimulator *self, double lambda)
{
  const double stretch = self->model.workload.lambda / lambda;

  for (int i = 0; i < present (self); i++)
    {
      Customer *customer = at_position (self, i);

      customer->arrival = (customer->arrival - self->time) * stretch;
      customer->began = (customer->began - self->time) * stretch;
    }
  self->startup_began -= self->time;
  self->startup_end -= self->time;
  self->time = self->last_event = 0;
  if (self->traffic != NULL)
    self->piece = hw_traffic_piece_at (self->traffic, 0);
  schedule_arrival (self, lambda);
}

static void
copy_line (HwSimulator *self, const HwSimulator *from)
{
  if (self->line_size <= (guint) present (from))
    {
      self->line_size = 1U << g_bit_storage ((gulong) present (from));
      self->line = g_renew (Customer, self->line, self->line_size);
    }
  self->head = 0;
  for (guint place = 0; place < from->n_waiting; place++)
    self->line[place] = *in_line (from, place);
}

HwSimulator *
hw_simulator_new (const HwModel *model, guint32 seed)
{
  HwSimulator *self = g_new0 (HwSimulator, 1);

  self->streams[STREAM_ARRIVALS] = g_rand_new_with_seed (seed);
  for (Stream stream = STREAM_WORK; stream < N_STREAMS; stream++)
    self->streams[stream] = g_rand_new_with_seed_array ((const guint32[]){ seed, stream }, 2);
  self->line_size = 64;
  self->line = g_new0 (Customer, self->line_size);
  hw_simulator_set_model (self, model);
  return self;
}

HwSimulator *
hw_simulator_new_idle (const HwModel *model, guint32 seed)
{
  HwSimulator *self = hw_simulator_new (model, seed);

  self->next_arrival = INFINITY;
  return self;
}

void
hw_simulator_free (HwSimulator *self)
{
  for (Stream stream = 0; stream < N_STREAMS; stream++)
    g_rand_free (self->streams[stream]);
  g_free (self->line);
  g_free (self);
}

void
hw_simulator_branch (HwSimulator *self, const HwSimulator *from, guint32 seed)
{
  const HwSimulator own = *self;

  *self = *from;
  self->line = own.line;
  self->line_size = own.line_size;
  copy_line (self, from);
  for (Stream stream = 0; stream < N_STREAMS; stream++)
    {
      self->streams[stream] = own.streams[stream];
      g_rand_set_seed (self->streams[stream], N_STREAMS * seed + stream);
    }
}

int
hw_simulator_disturb (HwSimulator *self, const HwTraffic *traffic)
{
  int lost = 0;

  self->traffic = traffic;
  restart_clock (self, self->model.workload.lambda);
  for (int i = 0; i < traffic->backlog.value; i++)
    lost += hw_simulator_inject (self).kind == HW_EVENT_LOSS;
  return lost;
}

void
hw_simulator_set_model (HwSimulator *self, const HwModel *model)
{
  if (model->workload.lambda != self->model.workload.lambda
      || model->pool.startup != self->model.pool.startup
      || model->pool.startup_cv != self->model.pool.startup_cv || self->model.pool.n_levels == 0)
    self->startup_end = INFINITY;
  if (model->workload.lambda != self->model.workload.lambda)
    restart_clock (self, model->workload.lambda);

  self->model = *model;
  self->work = hw_phases (model->workload.service_cv);
  self->startup = hw_phases (model->pool.startup_cv);
  self->is_plain = hw_model_is_plain (model);
  self->level = CLAMP (self->level, hw_model_lowest (model), hw_model_highest (model));
  self->requested = CLAMP (self->requested, self->level, hw_model_highest (model));
  self->last_event = self->time;
  for (; model->pool.capacity > 0 && present (self) > model->pool.capacity; self->admitted--)
    if (self->n_waiting > 0)
      self->n_waiting--;
    else
      self->n_serving--;
  follow_thresholds (self);
  self->mu = hw_model_mu (model, self->level);
  assign_servers (self);
}

void
hw_simulator_progress (const HwSimulator *self, double *done, int count)
{
  for (int i = 0; i < count; i++)
    done[i] = i < self->n_serving && self->serving[i].work > 0
                  ? 1 - self->serving[i].left / self->serving[i].work
                  : 0;
}

double
hw_simulator_next_event (const HwSimulator *self)
{
  return MIN (MIN (self->next_arrival, self->startup_end), next_departure (self));
}

HwSimulatorState
hw_simulator_state (const HwSimulator *self)
{
  const double startup = self->startup_end - self->startup_began;

  return (HwSimulatorState){
    .time = self->time,
    .next_event = hw_simulator_next_event (self),
    .started = startup > 0 ? (self->time - self->startup_began) / startup : 0,
    .admitted = self->admitted,
    .departed = self->departed,
    .n = present (self),
    .level = self->level,
    .requested = self->requested,
    .overflowed = self->overflowed,
  };
}

HwEvent
hw_simulator_step (HwSimulator *self)
{
  const double departure = next_departure (self);

  if (self->startup_end < MIN (departure, self->next_arrival))
    {
      pass_time (self, self->startup_end);
      return happen (self, HW_EVENT_STARTED, 0);
    }
  if (departure <= self->next_arrival)
    {
      pass_time (self, departure);
      return happen (self, HW_EVENT_DEPARTURE, 0);
    }
  pass_time (self, self->next_arrival);
  schedule_arrival (self, self->model.workload.lambda);
  return happen (self, HW_EVENT_ARRIVAL, draw_work (self));
}

void
hw_simulator_wait_until (HwSimulator *self, double time)
{
  pass_time (self, CLAMP (time, self->time, hw_simulator_next_event (self)));
}

HwEvent
hw_simulator_inject (HwSimulator *self)
{
  return happen (self, HW_EVENT_ARRIVAL, draw_work (self));
}

HwEvent
hw_simulator_admit (HwSimulator *self, double work)
{
  return happen (self, HW_EVENT_ARRIVAL, work);
}

HwEvent
hw_simulator_leave_alone (const HwSimulator *self)
{
  g_autofree HwSimulator *rest = g_memdup2 (self, sizeof *self);
  g_autoptr (GRand) startups = g_rand_copy (self->streams[STREAM_STARTUPS]);
  HwEvent event;

  rest->line_size = 0;
  rest->line = NULL;
  copy_line (rest, self);
  rest->streams[STREAM_STARTUPS] = startups;
  rest->next_arrival = INFINITY;
  do
    event = hw_simulator_step (rest);
  while (event.kind != HW_EVENT_DEPARTURE || event.number != self->admitted - 1);
  g_free (rest->line);
  return event;
}

int
hw_simulator_position (const HwSimulator *self, guint64 number)
{
  for (int i = 0; i < present (self); i++)
    if ((i < self->n_serving ? &self->serving[i] : in_line (self, (guint) (i - self->n_serving)))
            ->number
        == number)
      return i + 1;
  return 0;
}

void
hw_simulator_run_for (HwSimulator *self, double duration)
{
  const double end = hw_simulator_state (self).time + duration;

  for (int i = 0; i < LONGEST_WARM_UP && hw_simulator_next_event (self) < end; i++)
    hw_simulator_step (self);
  hw_simulator_wait_until (self, end);
}
