#include "simulate/hw-controller-thresholds.h"

typedef struct
{
  HwController parent;
  HwPolicy policy;
  int top;
} Thresholds;

/* An event passes one threshold at most, but a change of the model can pass several. */
static int
decide (HwController *controller, double time, int n, int requested)
{
  const Thresholds *self = (const Thresholds *) controller;

  while (requested < self->top && n > self->policy.upper[requested])
    requested++;
  while (requested > 0 && n < self->policy.lower[requested - 1])
    requested--;
  return requested;
}

HwController *
hw_threshold_controller_new (const HwPolicy *policy, int n_levels)
{
  const Thresholds self = { { sizeof self, decide }, *policy, n_levels - 1 };

  return g_memdup2 (&self, sizeof self);
}
