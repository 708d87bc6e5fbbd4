#include "simulate/hw-controller-thresholds.h"

#include "simulate/hw-look-window.h"
#include "simulate/hw-poller.h"

typedef struct
{
  HwController parent;
  HwPolicy policy;
  int top;
  HwPoller poller;
  HwLookWindow cooldown;
} Thresholds;

/* One look can pass several. */
static int
follow (HwController *controller, const HwSight *sight)
{
  const Thresholds *self = (const Thresholds *) controller;
  const int count = self->policy.metric == HW_METRIC_WAITING ? sight->waiting : sight->n;
  int level = sight->requested;

  while (level < self->top && count > self->policy.upper[level])
    level++;
  while (level > 0 && count < self->policy.lower[level - 1])
    level--;
  return level;
}

static int
look (Thresholds *self, const HwSight *sight)
{
  const int wanted = follow (&self->parent, sight);

  hw_look_window_extend (&self->cooldown, hw_poller_previous (&self->poller, sight->time));

  const int held = hw_look_window_add (&self->cooldown, sight->time, wanted);
  const int level = MAX (wanted, MIN (held, sight->requested));

  self->parent.held_until = level > wanted ? hw_look_window_expiry (&self->cooldown) : 0;
  if (level != sight->requested)
    hw_poller_wake (&self->poller, sight->time, sight->time);
  if (level > wanted)
    hw_poller_wake (&self->poller, sight->time, self->parent.held_until);
  return level;
}

static int
decide (HwController *controller, const HwSight *sight)
{
  Thresholds *self = (Thresholds *) controller;
  const int level = hw_poller_looks (&self->poller, sight) ? look (self, sight) : sight->requested;

  controller->next_look = self->poller.next;
  controller->is_asleep = hw_poller_is_set (&self->poller, sight->time);
  return level;
}

static void
restart_clock (HwController *controller, double now)
{
  Thresholds *self = (Thresholds *) controller;

  hw_look_window_extend (&self->cooldown, hw_poller_previous (&self->poller, now));
  hw_look_window_restart_clock (&self->cooldown, now);
  hw_poller_restart_clock (&self->poller);
  controller->next_look = self->poller.next;
}

static void
unshare (HwController *controller)
{
  hw_look_window_unshare (&((Thresholds *) controller)->cooldown);
}

static void
clear (HwController *controller)
{
  hw_look_window_clear (&((Thresholds *) controller)->cooldown);
}

HwController *
hw_threshold_controller_new (const HwPolicy *policy, int n_levels)
{
  static const HwControllerClass prompt = { sizeof (Thresholds), follow },
                                 timed = { sizeof (Thresholds), decide, restart_clock, unshare,
                                           clear };
  Thresholds self = { { &prompt, INFINITY }, *policy, n_levels - 1, hw_poller (policy->poll) };

  if (policy->poll > 0 || policy->cooldown > 0)
    {
      self.parent.class = &timed;
      self.cooldown = hw_look_window (policy->cooldown, 1);
    }
  return g_memdup2 (&self, sizeof self);
}
