#include "simulate/hw-controller-shifts.h"

typedef struct
{
  HwController parent;
  HwSchedule schedule;
  HwDuty duty;
} Shifts;

static int
decide (HwController *controller, const HwSight *sight)
{
  Shifts *self = (Shifts *) controller;

  if (sight->is_look)
    self->duty = hw_schedule_next (&self->schedule, self->duty);
  controller->next_look = self->duty.until;
  return self->duty.servers;
}

HwController *
hw_shift_controller_new (const HwSchedule *schedule, double now)
{
  static const HwControllerClass class = { sizeof (Shifts), decide };
  const Shifts self = { { &class, .is_asleep = TRUE }, *schedule, hw_schedule_at (schedule, now) };

  return g_memdup2 (&self, sizeof self);
}
