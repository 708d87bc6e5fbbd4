/* Upper bounds on the probability that the level changes while that still matters to the tagged
 * customer: that the top level falls, or, with one server, that the lowest rises. Where a bound is
 * small, a solver may forget how many are behind, and count mass × bound as its error.
 *
 * Each is a Chernoff-type bound of the form C · y^b · φ^(services ahead), for b behind; the least
 * of several y is taken. hw-switching-bound.c derives them. */

#pragma once

#include "solve/sojourn/hw-level-rates.h"

#define HW_N_BASES 8 /* values of y: one vector of floats */

/* For each y: log₂ C, log₂ y and log₂ φ. */
typedef struct
{
  float constant[HW_N_BASES], per_behind[HW_N_BASES], per_service[HW_N_BASES];
} HwLogBounds;

typedef struct
{
  int lowest, highest, most_servers;
  HwLogBounds fall, rise;
} HwSwitchingBound;

/* @top and @first_unsafe are those of the tagged chain. Later arrivals count against a fall only if
 * they are @admitted, all of them. */
HwSwitchingBound hw_switching_bound (const HwRules *rules, const HwLevelRates *top,
                                     int first_unsafe, gboolean admitted);

/* For those at a @level with N = @n, at @position or before it. It is rounded up to a power of two.
 * The service that is under way may be all but over, so it is not counted. */
G_ALWAYS_INLINE static inline double
hw_switching_bound_at (const HwSwitchingBound *self, int level, int n, int position)
{
  const HwLogBounds *logs = level == self->highest ? &self->fall : &self->rise;
  const float behind = (float) (n - position);
  const float services = (float) MAX (0, position - 1 - self->most_servers);
  int exponent = 0;
  double power;

  if (level < self->highest && (level > self->lowest || self->most_servers > 1))
    return 1;
#pragma GCC unroll 1
  for (int i = 0; i < HW_N_BASES; i++)
    exponent = MIN (exponent, (int) (logs->constant[i] + logs->per_behind[i] * behind
                                     + logs->per_service[i] * services));

  /* ldexp (1, exponent), from the bits of a double, since this runs in inner loops. */
  memcpy (&power, &(guint64){ (guint64) (1023 + MAX (-1000, exponent)) << 52 }, sizeof power);
  return power;
}
