/* One uniformisation interval: π(t + h) from π(t), while the arrival rate is constant. Time is in
 * units of 1/λ here, and the arrival rate is a factor times λ. */

#pragma once

#include "solve/transient/hw-state-vector.h"

/* The most steps that an interval may have on average, Λ·h. So the first Poisson weight, e^−Λh, is
 * far from underflow, and the steps beyond the mean add only about a third. */
#define HW_MAX_INTERVAL_STEPS 512.0

/* What a step costs beside its states, in updates of one state. It is a rough timing, and only
 * serves the limit on work. */
#define HW_STEP_COST 400

/* The memory and the count of work that intervals share. */
typedef struct HwIntervalSolver HwIntervalSolver;

/* It borrows @chain. All states with N < @absorbed_below are absorbing; with 0, none is. */
HwIntervalSolver *hw_interval_solver_new (const HwTransientChain *chain, int absorbed_below);
void hw_interval_solver_free (HwIntervalSolver *self);

/* Λ, the greatest rate of leaving any state that an interval from @start can reach. */
double hw_interval_rate (const HwIntervalSolver *self, const HwStateVector *start, double factor);

/* What adds up over an interval. A(s) is the probability of absorption within the time s. */
typedef struct
{
  double lost;                     /* the mean number of arrivals at a full room */
  double absorbed;                 /* A(h) */
  double absorbed_integral;        /* ∫ A(s) ds, from 0 to h */
  double absorbed_double_integral; /* ∫ (h − s) · A(s) ds */
} HwIntervalTotals;

/* A new π, normalised. The @duration times Λ is at most HW_MAX_INTERVAL_STEPS. */
HwStateVector *hw_interval_solve (HwIntervalSolver *self, const HwStateVector *start, double factor,
                                  double duration, HwIntervalTotals *totals);

/* The work so far, in updates of one state. */
double hw_interval_solver_updates (const HwIntervalSolver *self);
