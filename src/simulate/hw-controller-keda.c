#include "simulate/hw-controller-keda.h"

#include "simulate/hw-poller.h"

typedef struct
{
  HwController parent;
  HwController *hpa;
  HwMetric metric;
  double activation, cooldown;
  int woken; /* servers */

  HwPoller poller;
  gboolean is_active;
  double last_active;
} Keda;

static int
look (Keda *self, const HwSight *sight)
{
  const double now = sight->time;

  if (self->is_active)
    self->last_active = hw_poller_previous (&self->poller, now);
  self->is_active =
      (self->metric == HW_METRIC_WAITING ? sight->waiting : sight->n) > self->activation;
  if (self->is_active)
    return sight->requested > 0 ? sight->requested : self->woken;
  if (sight->requested == 0 || self->cooldown == 0
      || hw_time_has_passed (now, self->last_active, self->cooldown))
    return 0;
  hw_poller_wake (&self->poller, now, hw_time_after (self->last_active, self->cooldown));
  return sight->requested;
}

static int
decide (HwController *controller, const HwSight *sight)
{
  Keda *self = (Keda *) controller;
  HwSight passed_on = *sight;

  if (hw_poller_looks (&self->poller, sight))
    passed_on.requested = look (self, sight);

  const int servers = self->hpa->class->decide (self->hpa, &passed_on);

  if (servers != sight->requested)
    hw_poller_wake (&self->poller, sight->time, sight->time);
  controller->next_look = MIN (self->poller.next, self->hpa->next_look);
  controller->is_asleep = self->hpa->is_asleep && hw_poller_is_set (&self->poller, sight->time);
  controller->held_until = self->hpa->held_until > 0         ? self->hpa->held_until
                           : servers > 0 && !self->is_active ? self->last_active + self->cooldown
                                                             : 0;
  return servers;
}

static void
restart_clock (HwController *controller, double now)
{
  Keda *self = (Keda *) controller;

  self->hpa->class->restart_clock (self->hpa, now);
  self->last_active -= now;
  hw_poller_restart_clock (&self->poller);
  controller->next_look = self->poller.next;
}

static void
unshare (HwController *controller)
{
  ((Keda *) controller)->hpa = hw_controller_copy (((Keda *) controller)->hpa);
}

static void
clear (HwController *controller)
{
  hw_controller_free (((Keda *) controller)->hpa);
}

HwController *
hw_keda_controller_new (const HwModel *model, double now, HwController *hpa)
{
  static const HwControllerClass class = { sizeof (Keda), decide, restart_clock, unshare, clear };
  const Keda self = { { &class, INFINITY },
                      hpa,
                      (HwMetric) model->policy.metric,
                      model->policy.hpa.activation,
                      hw_model_get (model, HW_PARAMETER_KEDA_COOLDOWN, 0),
                      hw_hpa_floor (&model->policy.hpa),
                      hw_poller (hw_model_get (model, HW_PARAMETER_KEDA_POLL, 0)),
                      .last_active = now };

  return g_memdup2 (&self, sizeof self);
}
