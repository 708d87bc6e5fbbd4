/* A plain solver to check the real one against. It builds each chain from the rules of the model,
 * cuts it off where no mass is left, and uses none of the real solver's shortcuts. */

#pragma once

#include "model/hw-model.h"
#include "result/hw-distribution.h"

typedef struct BruteForce BruteForce;

/* What is timed: a level's number means a stay at that level. */
enum
{
  BRUTE_SOJOURN = -1,
  BRUTE_WAITING = -2,
};

/* A model that is not plain needs a capacity. */
BruteForce *brute_force_new (const HwModel *model);
void brute_force_free (BruteForce *brute);

/* From now on, the sojourn and the wait are those of a customer who finds so many present. */
void brute_force_set_found (BruteForce *brute, int found);

int brute_force_limit (const BruteForce *brute);
double brute_force_probability (const BruteForce *brute, int level, int n);
HwPoint brute_force_at (const BruteForce *brute, int what, double t);

/* For the sojourn and waiting times. */
HwMoments brute_force_moments (const BruteForce *brute, int what);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (BruteForce, brute_force_free)
