#include "simulate/hw-controller-fixed.h"

#include <math.h>

typedef struct
{
  HwController parent;
  int request;
} Fixed;

static int
decide (HwController *controller, const HwSight *sight)
{
  return ((const Fixed *) controller)->request;
}

HwController *
hw_fixed_controller_new (int request)
{
  static const HwControllerClass class = { sizeof (Fixed), decide };
  const Fixed self = { { &class, INFINITY, .is_asleep = TRUE }, request };

  return g_memdup2 (&self, sizeof self);
}
