/* Takes π(t) through traffic whose rate is piecewise constant, one uniformisation interval at a
 * time (hw-interval.h). An interval ends wherever the rate changes. Time is in the model's unit. */

#pragma once

#include "solve/transient/hw-interval.h"

/* It borrows @traffic and @job. */
typedef struct
{
  const HwTraffic *traffic;
  HwJob *job;
  HwIntervalSolver *solver;
  double lambda;

  double time;
  HwStateVector *pi; /* at that time */
  HwPiece piece;     /* of the traffic */
  double next_steps; /* the most that the next interval may have */
} HwStepper;

/* An interval that has been taken. It holds a reference to the π with which it began. */
typedef struct
{
  HwStateVector *start;
  double time, duration;
  double factor; /* of the arrival rate */
  double steps;  /* on average, Λ·h */
  HwIntervalTotals totals;
} HwInterval;

/* Takes @start, which is π(0). @absorbed_below is as for hw_interval_solver_new(). */
HwStepper hw_stepper_begin (HwStateVector *start, const HwTraffic *traffic, int absorbed_below,
                            HwJob *job);
void hw_stepper_clear (HwStepper *self);

/* If the piece of traffic is over, goes on to the next, and returns TRUE. */
gboolean hw_stepper_next_piece (HwStepper *self);

/* Takes one interval towards the time @goal, within the piece. Fails if cancelled, or once the work
 * passes its limit. */
gboolean hw_stepper_advance (HwStepper *self, double goal, HwInterval *interval, GError **error);

void hw_interval_clear (HwInterval *self);

/* A function of π(t), under the @factor of the arrival rate then. */
typedef double (*HwStateVectorFunc) (const HwStateVector *pi, double factor, gconstpointer data);

/* The time at which @func passes 0 within @interval, or the interval's end if it keeps its sign.
 * @found is set to π at that time, and the caller unrefs it. */
double hw_stepper_find_root (const HwStepper *self, const HwInterval *interval,
                             HwStateVectorFunc func, gconstpointer data, HwStateVector **found);

/* Fails with HW_ERROR_TOO_LARGE if the work up to the time @until is expected to pass the limit. */
gboolean hw_stepper_check_work (const HwTransientChain *chain, const HwTraffic *traffic,
                                double until, GError **error);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwStepper, hw_stepper_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwInterval, hw_interval_clear)
