#include "simulate/hw-roster.h"

#include "simulate/hw-random.h"

static void
begin_startup (HwRoster *self, const HwModel *model, double now)
{
  const double length = hw_random_time (self->stream, &self->shape),
               end = now + model->pool.startup * length;

  self->excess += length - 1;

  hw_customer_list_add (&self->startups, HW_AT_BACK,
                        (HwCustomer){ .began = now, .due = end, .number = self->n_begun++ });
}

static void
start_each (HwRoster *self, const HwModel *model, double now)
{
  while (self->ready + self->startups.count > self->asked)
    hw_customer_list_remove (&self->startups, hw_customer_list_last (&self->startups));
  while (self->ready + self->startups.count < self->asked)
    begin_startup (self, model, now);
}

static void
start_in_turn (HwRoster *self, const HwModel *model, gboolean is_behind, double now)
{
  if (self->startups.count > 0 && !is_behind)
    hw_customer_list_remove (&self->startups, hw_customer_list_last (&self->startups));
  else if (self->startups.count > 0)
    self->batch = MIN (self->batch, self->asked - self->ready);
  else if (is_behind)
    {
      self->batch = self->asked - self->ready;
      begin_startup (self, model, now);
    }
}

/* The highest whose servers are all ready. */
static int
find_level (const HwRoster *self, const HwModel *model)
{
  int level = self->requested;

  if (self->counts_servers)
    return self->ready > model->pool.servers[0];
  while (level > 0 && model->pool.servers[level] > self->ready)
    level--;
  return level;
}

void
hw_roster_request (HwRoster *self, const HwModel *model, int requested, double now)
{
  const gboolean is_prompt = !hw_model_has_startup (model);

  self->requested = requested;
  self->asked = self->counts_servers ? requested : model->pool.servers[requested];
  self->requested_level = self->counts_servers ? self->asked > model->pool.servers[0] : requested;
  if (self->counts_servers || self->starts_each)
    {
      self->ready = is_prompt ? self->asked : MIN (self->ready, self->asked);
      self->level = find_level (self, model);
    }
  else
    {
      self->level = is_prompt ? requested : MIN (self->level, requested);
      self->ready = model->pool.servers[self->level];
    }

  if (self->starts_each)
    start_each (self, model, now);
  else
    start_in_turn (self, model,
                   self->counts_servers ? self->ready < self->asked : self->level < requested, now);
}

void
hw_roster_finish_startup (HwRoster *self, const HwModel *model, double now)
{
  hw_customer_list_remove (&self->startups, hw_customer_list_due_first (&self->startups));
  if (self->counts_servers || self->starts_each)
    self->ready += self->starts_each ? 1 : self->batch;
  else
    self->level++;
  hw_roster_request (self, model, self->requested, now);
}

void
hw_roster_suit (HwRoster *self, const HwModel *model, gboolean starts_anew, double now)
{
  const gboolean counts_servers = hw_model_counts_servers (model),
                 starts_each = hw_model_has (model, HW_PARAMETER_STARTUP_EACH);
  const int lowest = hw_model_lowest (model), highest = hw_model_highest (model);
  const int level = CLAMP (self->level, lowest, highest),
            requested = self->counts_servers ? level : self->requested;

  if (starts_anew || counts_servers != self->counts_servers || starts_each != self->starts_each)
    hw_customer_list_clear (&self->startups);
  self->counts_servers = counts_servers;
  self->starts_each = starts_each;
  self->shape = hw_phases (model->pool.startup_cv);
  self->level = level;
  self->ready = MAX (self->ready, model->pool.servers[lowest]);
  hw_roster_request (self, model,
                     counts_servers
                         ? CLAMP (self->asked, model->pool.servers[0], model->pool.servers[1])
                         : CLAMP (requested, level, highest),
                     now);
}

void
hw_roster_init (HwRoster *self, const HwModel *model, GRand *stream)
{
  const int servers =
      hw_model_has_shifts (model) ? hw_schedule_at (&model->policy.schedule, 0).servers : 0;

  *self =
      (HwRoster){ .asked = servers, .ready = servers, .startups = HW_EMPTY_LIST, .stream = stream };
  hw_roster_suit (self, model, TRUE, 0);
}

void
hw_roster_clear (HwRoster *self)
{
  hw_customer_list_clear (&self->startups);
}

void
hw_roster_copy (HwRoster *self, const HwRoster *from)
{
  const HwRoster own = *self;

  *self = *from;
  self->startups = own.startups;
  self->stream = own.stream;
  hw_customer_list_copy (&self->startups, &from->startups);
}

void
hw_roster_restart_clock (HwRoster *self, double now)
{
  HW_FOR_EACH_CUSTOMER (startup, &self->startups)
    {
      startup->began -= now;
      startup->due -= now;
    }
  hw_customer_list_reschedule (&self->startups);
}

void
hw_roster_progress (const HwRoster *self, double now, double *done, int count)
{
  const HwCustomer *own = hw_customer_list_first (&self->startups);

  for (int i = 0; i < count; i++)
    {
      done[i] =
          own != NULL && own->due > own->began ? (now - own->began) / (own->due - own->began) : 0;
      own = own != NULL && self->starts_each ? hw_customer_list_next (&self->startups, own) : own;
    }
}
