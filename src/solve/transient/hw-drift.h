/* Takes a cloud forward through a stretch of constant traffic, by uniformisation. Time is in units
 * of 1/λ here. */

#pragma once

#include "solve/transient/hw-cloud.h"

typedef struct HwDrift HwDrift;

/* It borrows @grid. What falls below N = @mark is absorbed. */
HwDrift *hw_drift_new (const HwGrid *grid, int mark);
void hw_drift_free (HwDrift *self);

/* The most events in a unit of time, from @cloud on. */
double hw_drift_rate (const HwDrift *self, const HwCloud *cloud, double factor);

/* What happened in one stretch. */
typedef struct
{
  double lost; /* customers */
  double
      absorbed[3]; /* the probability of that, its integral over time, and the integral of that */
} HwTolls;

/* A new, closed cloud. @duration is at most HW_LONGEST_DRIFT events. */
HwCloud *hw_drift (HwDrift *self, const HwCloud *cloud, double factor, double duration,
                   HwTolls *tolls);

#define HW_LONGEST_DRIFT 512.0

/* The work so far, in updates of one state. */
double hw_drift_updates (const HwDrift *self);

/* What one step costs in those, beside its states. */
#define HW_STEP_COST 400

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwDrift, hw_drift_free)
