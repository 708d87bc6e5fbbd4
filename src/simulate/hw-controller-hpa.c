#include "simulate/hw-controller-hpa.h"

#include "simulate/hw-look-window.h"
#include "simulate/hw-poller.h"

#define LEAST_DOUBLED 4 /* without `behavior`, it can always go to so many */

/* A move of its own, which the rate limits count. */
typedef struct
{
  double time;
  int net_before; /* the sum of all earlier ones */
} Move;

typedef struct
{
  HwController parent;
  HwHpa hpa;
  HwMetric metric;
  HwPoller poller;
  HwLookWindow up, down;
  gboolean is_paused; /* for want of servers */

  GArray *moves;
  int net;
  double longest_period; /* of the limits */
} Hpa;

/* The index of the first that is strictly within the last @period. */
static guint
first_move_in (const Hpa *self, double now, double period)
{
  guint low = 0, high = self->moves->len;

  while (low < high)
    if (hw_time_has_reached (now, g_array_index (self->moves, Move, (low + high) / 2).time, period))
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  return low;
}

static void
record_move (Hpa *self, double now, int change)
{
  const guint n_old = first_move_in (self, now, self->longest_period);

  if (2 * n_old > self->moves->len)
    g_array_remove_range (self->moves, 0, n_old);
  g_array_append_vals (self->moves, &(Move){ now, self->net }, 1);
  self->net += change;
}

/* How far @limits let it go from @servers towards @wanted. If they hold it back, it looks again
 * when a move has left their period. */
static int
limit_rate (Hpa *self, const HwRateLimits *limits, double now, int servers, int wanted)
{
  const int sign = wanted > servers ? 1 : -1;
  double reach = 0, release = INFINITY;

  if (limits == NULL || wanted == servers)
    return wanted;
  for (int i = 0; i < limits->count && limits->select != HW_SELECT_DISABLED; i++)
    {
      const HwRateLimit limit = limits->limits[i];
      const guint first = first_move_in (self, now, limit.period);
      const Move oldest = first < self->moves->len ? g_array_index (self->moves, Move, first)
                                                   : (Move){ INFINITY, self->net };
      const double base = servers - (self->net - oldest.net_before),
                   scaled = base * (1 + sign * limit.value / 100.0);
      const double bound = !limit.is_percent ? base + sign * (double) limit.value
                           : sign > 0        ? ceil (scaled)
                                             : trunc (scaled);
      const double own = sign * (bound - servers);

      reach = i == 0 || (limits->select == HW_SELECT_MAX) == (own > reach) ? own : reach;
      release = MIN (release, oldest.time + limit.period);
    }
  if (reach >= ABS (wanted - servers))
    return wanted;
  hw_poller_wake (&self->poller, now, release);
  return servers + sign * (int) MAX (0, reach);
}

static int
look (Hpa *self, double now, int count, int servers)
{
  const HwHpa *hpa = &self->hpa;
  const int wanted = hw_hpa_recommend (hpa, count, servers);
  const int least = hw_look_window_add (&self->up, now, wanted),
            most = hw_look_window_add (&self->down, now, wanted);
  const int stable = hpa->has_behavior ? CLAMP (servers, least, most)
                                       : MIN (most, MAX (2 * servers, LEAST_DOUBLED));
  const int next = hpa->has_behavior
                       ? limit_rate (self, stable > servers ? hpa->up_limits : hpa->down_limits,
                                     now, servers, stable)
                       : stable;
  const double expiry = hw_look_window_expiry (wanted > next ? &self->up : &self->down);

  self->parent.held_until = wanted < next && most >= next ? expiry : 0;
  if (wanted != next)
    hw_poller_wake (&self->poller, now, expiry);
  if (next != servers)
    {
      record_move (self, now, next - servers);
      hw_poller_wake (&self->poller, now, now);
    }
  if (next != servers && next != stable)
    limit_rate (self, stable > next ? hpa->up_limits : hpa->down_limits, now, next, stable);
  return next;
}

/* The looks that were skipped have recommended what the last one did. */
static void
catch_up (Hpa *self, double now)
{
  const double previous = hw_poller_previous (&self->poller, now);

  if (self->is_paused)
    return;
  hw_look_window_extend (&self->up, previous);
  hw_look_window_extend (&self->down, previous);
}

static int
decide (HwController *controller, const HwSight *sight)
{
  Hpa *self = (Hpa *) controller;
  int servers = sight->requested;

  if (servers > 0 && self->is_paused)
    hw_poller_wake (&self->poller, sight->time, sight->time);
  if (servers == 0)
    {
      catch_up (self, sight->time);
      self->is_paused = TRUE;
      self->poller.next = INFINITY;
      controller->held_until = 0;
    }
  else if (hw_poller_looks (&self->poller, sight))
    {
      catch_up (self, sight->time);
      self->is_paused = FALSE;
      servers = look (self, sight->time,
                      self->metric == HW_METRIC_WAITING ? sight->waiting : sight->n, servers);
    }
  controller->next_look = self->poller.next;
  controller->is_asleep = sight->requested == 0 || hw_poller_is_set (&self->poller, sight->time);
  return servers;
}

static void
restart_clock (HwController *controller, double now)
{
  Hpa *self = (Hpa *) controller;

  catch_up (self, now);
  hw_look_window_restart_clock (&self->up, now);
  hw_look_window_restart_clock (&self->down, now);
  for (guint i = 0; i < self->moves->len; i++)
    g_array_index (self->moves, Move, i).time -= now;
  hw_poller_restart_clock (&self->poller);
  controller->next_look = self->poller.next;
}

static void
unshare (HwController *controller)
{
  Hpa *self = (Hpa *) controller;

  hw_look_window_unshare (&self->up);
  hw_look_window_unshare (&self->down);
  self->moves = g_array_copy (self->moves);
}

static void
clear (HwController *controller)
{
  Hpa *self = (Hpa *) controller;

  hw_look_window_clear (&self->up);
  hw_look_window_clear (&self->down);
  g_array_unref (self->moves);
}

static double
longest_period (const HwRateLimits *limits)
{
  double longest = 0;

  for (int i = 0; limits != NULL && i < limits->count; i++)
    longest = MAX (longest, limits->limits[i].period);
  return longest;
}

HwController *
hw_hpa_controller_new (const HwPolicy *policy, double now, int servers)
{
  static const HwControllerClass class = { sizeof (Hpa), decide, restart_clock, unshare, clear };
  const HwHpa *hpa = &policy->hpa;
  Hpa self = { { &class, INFINITY },
               *hpa,
               (HwMetric) policy->metric,
               hw_poller (policy->poll),
               hw_look_window (hpa->up_window, -1),
               hw_look_window (policy->cooldown, 1),
               .is_paused = TRUE,
               .moves = g_array_new (FALSE, FALSE, sizeof (Move)),
               .longest_period =
                   MAX (longest_period (hpa->up_limits), longest_period (hpa->down_limits)) };

  hw_look_window_add (&self.up, now, MAX (servers, hw_hpa_floor (hpa)));
  hw_look_window_add (&self.down, now, MAX (servers, hw_hpa_floor (hpa)));
  return g_memdup2 (&self, sizeof self);
}
