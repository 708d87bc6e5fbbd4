/* Random times. */

#pragma once

#include <math.h>

#include "model/hw-phases.h"

static inline double
hw_random_exponential (GRand *random)
{
  return -log (1 - g_rand_double (random));
}

/* A time of mean 1. */
double hw_random_time (GRand *random, const HwPhases *phases);
