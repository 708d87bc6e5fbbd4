#include "simulate/hw-simulator.h"

#include <math.h>

typedef struct
{
  double arrival;
  double work;
} Customer;

struct HwSimulator
{
  HwModel model;
  GRand *random;

  /* A ring, indexed by customer number. It grows with the longest queue, not with the run. */
  Customer *line;
  guint64 line_size; /* a power of two */
  guint64 admitted, departed;

  int level;
  double time, last_event, next_arrival;
  double service_start;
  double work_left; /* of the customer in service */
};

static double
exponential (HwSimulator *self)
{
  return -log (1 - g_rand_double (self->random));
}

static inline int
present (const HwSimulator *self)
{
  return (int) (self->admitted - self->departed);
}

static inline Customer *
customer (const HwSimulator *self, guint64 number)
{
  return &self->line[number & (self->line_size - 1)];
}

static inline double
next_departure (const HwSimulator *self)
{
  if (present (self) == 0)
    return INFINITY;
  return self->time + self->work_left / hw_model_mu (&self->model, self->level);
}

static void
grow_line (HwSimulator *self)
{
  Customer *line = g_new (Customer, 2 * self->line_size);

  for (guint64 number = self->departed; number < self->admitted; number++)
    line[number & (2 * self->line_size - 1)] = *customer (self, number);
  g_free (self->line);
  self->line = line;
  self->line_size *= 2;
}

static void
start_service (HwSimulator *self)
{
  self->service_start = self->time;
  self->work_left = customer (self, self->departed)->work;
}

static void
follow_thresholds (HwSimulator *self)
{
  const HwModel *model = &self->model;

  while (self->level < hw_model_top (model) && present (self) > model->upper[self->level])
    self->level++;
  while (self->level > 0 && present (self) < model->lower[self->level - 1])
    self->level--;
}

static HwEvent
happen (HwSimulator *self, HwEventKind kind)
{
  HwEvent event = { .kind = kind,
                    .n_before = present (self),
                    .level_before = self->level,
                    .elapsed = self->time - self->last_event };

  if (kind == HW_EVENT_DEPARTURE)
    {
      const double arrival = customer (self, self->departed++)->arrival;

      event.sojourn = self->time - arrival;
      event.waiting = self->service_start - arrival;
      if (present (self) > 0)
        start_service (self);
    }
  else if (self->model.capacity > 0 && present (self) == self->model.capacity)
    event.kind = HW_EVENT_LOSS;
  else
    {
      if (self->admitted - self->departed == self->line_size)
        grow_line (self);
      *customer (self, self->admitted++) = (Customer){ self->time, exponential (self) };
      if (present (self) == 1)
        start_service (self);
    }

  follow_thresholds (self);
  event.level = self->level;
  self->last_event = self->time;
  return event;
}

static inline void
pass_time (HwSimulator *self, double until)
{
  const double done = (until - self->time) * hw_model_mu (&self->model, self->level);

  self->work_left = MAX (0, self->work_left - done);
  self->time = until;
}

/* Time starts again from 0, or the new gaps between events could vanish in its rounding. The past
 * is stretched to the new scale. The next gap has no memory, so it can be drawn again. */
static void
restart_clock (HwSimulator *self, double lambda)
{
  const double stretch = self->model.lambda / lambda;

  for (guint64 number = self->departed; number < self->admitted; number++)
    customer (self, number)->arrival = (customer (self, number)->arrival - self->time) * stretch;
  self->service_start = (self->service_start - self->time) * stretch;
  self->time = 0;
  self->next_arrival = exponential (self) / lambda;
}

HwSimulator *
hw_simulator_new (const HwModel *model, guint32 seed)
{
  HwSimulator *self = g_new0 (HwSimulator, 1);

  self->random = g_rand_new_with_seed (seed);
  self->line_size = 64;
  self->line = g_new0 (Customer, self->line_size);
  hw_simulator_set_model (self, model);
  return self;
}

void
hw_simulator_free (HwSimulator *self)
{
  g_rand_free (self->random);
  g_free (self->line);
  g_free (self);
}

void
hw_simulator_set_model (HwSimulator *self, const HwModel *model)
{
  if (model->lambda != self->model.lambda)
    restart_clock (self, model->lambda);

  self->model = *model;
  self->level = MIN (self->level, hw_model_top (model));
  self->last_event = self->time;
  if (model->capacity > 0)
    self->admitted = MIN (self->admitted, self->departed + (guint64) model->capacity);
  follow_thresholds (self);
}

HwSimulatorState
hw_simulator_state (const HwSimulator *self)
{
  const double work = present (self) > 0 ? customer (self, self->departed)->work : 0;

  return (HwSimulatorState){
    .time = self->time,
    .next_event = MIN (self->next_arrival, next_departure (self)),
    .served = work > 0 ? 1 - self->work_left / work : 0,
    .admitted = self->admitted,
    .departed = self->departed,
    .n = present (self),
    .level = self->level,
  };
}

HwEvent
hw_simulator_step (HwSimulator *self)
{
  const double departure = next_departure (self);

  if (departure <= self->next_arrival)
    {
      pass_time (self, departure);
      return happen (self, HW_EVENT_DEPARTURE);
    }

  pass_time (self, self->next_arrival);
  self->next_arrival += exponential (self) / self->model.lambda;
  return happen (self, HW_EVENT_ARRIVAL);
}

void
hw_simulator_wait_until (HwSimulator *self, double time)
{
  pass_time (self, CLAMP (time, self->time, hw_simulator_state (self).next_event));
}

HwEvent
hw_simulator_inject (HwSimulator *self)
{
  return happen (self, HW_EVENT_ARRIVAL);
}

double
hw_simulator_time_to_drain (const HwSimulator *self)
{
  HwSimulator rest = *self;

  rest.next_arrival = INFINITY;
  while (present (&rest) > 0)
    hw_simulator_step (&rest);
  return rest.time - self->time;
}
