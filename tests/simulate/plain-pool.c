#include "plain-pool.h"

#include <math.h>

#define MOST 400 /* customers, and servers */
#define NOBODY (-1)

typedef struct
{
  double ready;
  int customer;
  double began, done;
  gboolean drains;
} Server;

typedef struct
{
  double time;
  int value;
} Entry;

typedef struct
{
  const HwModel *model;
  double now;
  GArray *servers; /* in the order of asking */
  gboolean waits[MOST];
  double left[MOST], first_served[MOST];
  int n, level;
  GArray *wants, *moves; /* of Entry */
  double last_active;
  PlainResult result;
} Pool;

static Server *
server_at (const Pool *self, guint index)
{
  return &g_array_index (self->servers, Server, index);
}

static int
count_asked (const Pool *self)
{
  int count = 0;

  for (guint i = 0; i < self->servers->len; i++)
    count += !server_at (self, i)->drains;
  return count;
}

static int
read_metric (const Pool *self)
{
  int waiting = 0;

  for (int i = 0; i < MOST; i++)
    waiting += self->waits[i];
  return self->model->policy.metric == HW_METRIC_WAITING ? waiting : self->n;
}

static void
assign (Pool *self)
{
  for (guint i = 0; i < self->servers->len; i++)
    for (int k = 0; k < MOST && server_at (self, i)->customer == NOBODY
                    && server_at (self, i)->ready <= self->now;
         k++)
      if (self->waits[k])
        {
          *server_at (self, i) =
              (Server){ server_at (self, i)->ready, k, self->now, self->now + self->left[k] };
          self->waits[k] = FALSE;
          self->first_served[k] = fmin (self->first_served[k], self->now);
        }
}

/* The higher, the sooner it is dismissed. */
static double
rank_server (const Pool *self, guint index)
{
  const Server *server = server_at (self, index);

  return server->drains               ? -1
         : server->ready > self->now  ? 3e9 + index
         : server->customer == NOBODY ? 2e9
                                      : server->began * MOST * 4 + server->customer;
}

static void
dismiss_one (Pool *self)
{
  guint last = 0;

  for (guint i = 1; i < self->servers->len; i++)
    last = rank_server (self, i) > rank_server (self, last) ? i : last;

  Server *server = server_at (self, last);

  if (server->customer != NOBODY && self->model->pool.drains)
    {
      server->drains = TRUE;
      return;
    }
  if (server->customer != NOBODY)
    {
      self->waits[server->customer] = TRUE;
      self->left[server->customer] = server->done - self->now;
    }
  g_array_remove_index (self->servers, last);
}

static void
ask_for (Pool *self, int count)
{
  while (count_asked (self) < count)
    g_array_append_vals (self->servers, &(Server){ self->now + self->model->pool.startup, NOBODY },
                         1);
  while (count_asked (self) > count)
    dismiss_one (self);
  assign (self);
}

/* With the present look, which is the last. */
static int
extreme_want (const Pool *self, double window, int sign)
{
  int best = g_array_index (self->wants, Entry, self->wants->len - 1).value;

  for (guint i = 0; i < self->wants->len; i++)
    {
      const Entry want = g_array_index (self->wants, Entry, i);

      if (self->now - want.time < window && sign * want.value > sign * best)
        best = want.value;
    }
  return best;
}

static void
look_at_thresholds (Pool *self)
{
  const HwPolicy *policy = &self->model->policy;
  int wanted = self->level;

  while (wanted < self->model->pool.n_levels - 1 && read_metric (self) > policy->upper[wanted])
    wanted++;
  while (wanted > 0 && read_metric (self) < policy->lower[wanted - 1])
    wanted--;
  g_array_append_vals (self->wants, &(Entry){ self->now, wanted }, 1);
  self->result.switches += MAX (0, wanted - self->level);
  self->level =
      wanted > self->level ? wanted : MIN (self->level, extreme_want (self, policy->cooldown, 1));
  ask_for (self, self->model->pool.servers[self->level]);
}

static int
bound_of (const Pool *self, const HwRateLimits *limits, int count, gboolean upwards)
{
  int bound = count;

  for (int k = 0; k < limits->count; k++)
    {
      const HwRateLimit limit = limits->limits[k];
      int base = count;

      for (guint i = 0; i < self->moves->len; i++)
        base -= self->now - g_array_index (self->moves, Entry, i).time < limit.period
                    ? g_array_index (self->moves, Entry, i).value
                    : 0;

      const int own = upwards ? (limit.is_percent ? (int) ceil (base * (1 + limit.value / 100.0))
                                                  : base + limit.value)
                              : (limit.is_percent ? (int) (base * (1 - limit.value / 100.0))
                                                  : base - limit.value);

      bound = k == 0                                         ? own
              : (limits->select == HW_SELECT_MAX) == upwards ? MAX (bound, own)
                                                             : MIN (bound, own);
    }
  return upwards ? MAX (bound, count) : MIN (bound, count);
}

/* It remembers its recommendations as they are, without the bounds. */
static int
look_as_hpa (Pool *self, int metric, int count)
{
  const HwHpa *hpa = &self->model->policy.hpa;
  const double ratio = metric / (hpa->target * count), cooldown = self->model->policy.cooldown;
  int next;

  g_array_append_vals (
      self->wants,
      &(Entry){ self->now, ratio >= 1 - hpa->down_tolerance && ratio <= 1 + hpa->up_tolerance
                               ? count
                               : (int) ceil (metric / hpa->target) },
      1);
  if (hpa->has_behavior)
    {
      next =
          CLAMP (count, extreme_want (self, hpa->up_window, -1), extreme_want (self, cooldown, 1));
      next = CLAMP (next, bound_of (self, hpa->down_limits, count, FALSE),
                    bound_of (self, hpa->up_limits, count, TRUE));
    }
  else
    next = MIN (extreme_want (self, cooldown, 1), MAX (2 * count, 4));
  next = CLAMP (next, MAX (hpa->min_servers, hpa->min_servers == 0 ? hpa->keda_servers : 1),
                hpa->max_servers);
  g_array_append_vals (self->moves, &(Entry){ self->now, next - count }, 1);
  return next;
}

static int
look_at_target (Pool *self)
{
  const HwHpa *hpa = &self->model->policy.hpa;
  const int metric = read_metric (self);
  int count = count_asked (self);

  if (hpa->min_servers == 0 && fmod (self->now, hpa->keda_poll) == 0 && metric > hpa->activation)
    {
      self->last_active = self->now;
      count = count > 0 ? count : hpa->keda_servers;
    }
  else if (hpa->min_servers == 0 && fmod (self->now, hpa->keda_poll) == 0
           && self->now - self->last_active > hpa->keda_cooldown)
    count = 0;
  return count > 0 && fmod (self->now, self->model->policy.poll) == 0
             ? look_as_hpa (self, metric, count)
             : count;
}

static int
read_schedule (const HwSchedule *schedule, double now)
{
  const HwShifts *shifts = schedule->shifts;
  double servers = shifts->shifts[schedule->period > 0 ? shifts->count - 1 : 0].servers;

  for (gsize i = 0; i < shifts->count; i++)
    if (shifts->shifts[i].time <= (schedule->period > 0 ? fmod (now, schedule->period) : now))
      servers = shifts->shifts[i].servers;
  return (int) servers;
}

static void
control (Pool *self)
{
  if (hw_model_has_thresholds (self->model))
    {
      if (fmod (self->now, self->model->policy.poll) == 0)
        look_at_thresholds (self);
      return;
    }

  const int count = hw_model_has_shifts (self->model)
                        ? read_schedule (&self->model->policy.schedule, self->now)
                        : look_at_target (self);

  self->result.switches += count > count_asked (self);
  ask_for (self, count);
}

/* Returns how many have left. */
static int
finish_services (Pool *self, const HwLogged *customers)
{
  int count = 0;

  for (guint i = self->servers->len; i-- > 0;)
    {
      Server *server = server_at (self, i);

      if (server->customer == NOBODY || server->done > self->now)
        continue;
      self->result.mean_sojourn += self->now - customers[server->customer].arrival;
      self->result.mean_wait +=
          self->first_served[server->customer] - customers[server->customer].arrival;
      server->customer = NOBODY;
      count++;
      if (server->drains)
        g_array_remove_index (self->servers, i);
    }
  self->n -= count;
  return count;
}

PlainResult
plain_pool_replay (const HwModel *model, const HwLogged *customers, int count)
{
  const double tick = 0.5;
  g_autoptr (GArray) servers = g_array_new (FALSE, FALSE, sizeof (Server)),
                     wants = g_array_new (FALSE, FALSE, sizeof (Entry)),
                     moves = g_array_new (FALSE, FALSE, sizeof (Entry));
  Pool self = { model, 0, servers, .wants = wants, .moves = moves };
  const int first = hw_model_has_shifts (model) ? read_schedule (&model->policy.schedule, 0)
                                                : model->pool.servers[0];

  g_assert_cmpint (count, <=, MOST);
  for (int i = 0; i < first; i++)
    g_array_append_vals (servers, &(Server){ 0, NOBODY }, 1);
  if (hw_model_has_target (model))
    g_array_append_vals (wants, &(Entry){ 0, first }, 1);
  for (int arrived = 0, gone = 0; (gone += finish_services (&self, customers)) < count;)
    {
      for (; arrived < count && customers[arrived].arrival == self.now; arrived++, self.n++)
        {
          self.waits[arrived] = TRUE;
          self.left[arrived] = customers[arrived].service;
          self.first_served[arrived] = INFINITY;
        }
      assign (&self);
      control (&self);
      self.result.mean_n += tick * self.n;
      self.result.mean_paid += tick * servers->len;
      self.now += tick;
      g_assert_cmpfloat (self.now, <, 1e5);
    }
  return (PlainResult){ self.now,
                        self.result.mean_sojourn / count,
                        self.result.mean_wait / count,
                        self.result.mean_n / self.now,
                        self.result.mean_paid / self.now,
                        self.result.switches };
}
