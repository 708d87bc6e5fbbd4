/* Streams of random numbers, and the random times that are drawn from them. */

#pragma once

#include <math.h>

#include "model/hw-phases.h"
#include "model/hw-quantiles.h"

/* Each purpose has a stream of its own, so that a change of the model meets the same customers
 * (common random numbers). */
typedef enum
{
  HW_STREAM_ARRIVALS,
  HW_STREAM_WORK,
  HW_STREAM_STARTUPS, /* and whatever else depends on the policy */
  HW_STREAM_PATIENCE,
  HW_STREAM_BURSTS,
} HwStream;

GRand *hw_stream_new (HwStream stream, guint32 seed);

/* For a branch of a run; these are not the numbers of a new stream. Returns @random. */
GRand *hw_stream_reseed (GRand *random, HwStream stream, guint32 seed);

static inline double
hw_random_exponential (GRand *random)
{
  return -log (1 - g_rand_double (random));
}

/* A time of mean 1. */
double hw_random_time (GRand *random, const HwPhases *phases);

/* The same from @quantiles, unless they are NULL. */
static inline double
hw_random_work (GRand *random, const HwPhases *phases, const HwQuantiles *quantiles)
{
  return quantiles != NULL ? hw_quantiles_at (quantiles, g_rand_double (random))
                           : hw_random_time (random, phases);
}
