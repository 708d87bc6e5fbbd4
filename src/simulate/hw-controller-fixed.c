#include "simulate/hw-controller-fixed.h"

typedef struct
{
  HwController parent;
  int level;
} Fixed;

static int
decide (HwController *controller, double time, int n, int requested)
{
  return ((const Fixed *) controller)->level;
}

HwController *
hw_fixed_controller_new (int level)
{
  const Fixed self = { { sizeof self, decide }, level };

  return g_memdup2 (&self, sizeof self);
}
