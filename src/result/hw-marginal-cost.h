/* What one more customer does to the future of a queue, by the state in which it comes: the
 * differences of the value function of an exact model. A simulation of a similar model weighs its
 * control variates with them. */

#pragma once

#include "model/hw-model.h"

/* How much more there will be of each, in the model's time. */
typedef struct
{
  float customers; /* ∫ N dt */
  float raised;    /* ∫ requested level dt */
} HwMarginalCost;

/* What tells states with one N apart: the requested level, a start-up, and a burst. */
#define HW_N_REGIMES (4 * HW_MAX_LEVELS)

static inline int
hw_regime (int requested, gboolean is_starting, gboolean in_burst)
{
  return 4 * requested + 2 * is_starting + in_burst;
}

/* Free it with g_free(). */
typedef struct
{
  int last_n;
  HwMarginalCost costs[]; /* for each regime, from N = 0 to @last_n */
} HwMarginalCosts;

static inline HwMarginalCost
hw_marginal_cost (const HwMarginalCosts *self, int regime, int n)
{
  return self->costs[regime * (self->last_n + 1) + MIN (n, self->last_n)];
}
