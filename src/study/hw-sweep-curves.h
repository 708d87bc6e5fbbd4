/* The curves of a sweep's plot: one for the current setting, or for each value of a second
 * parameter; and one for each pin. Each is a sweep of its own, which is done in rounds. */

#pragma once

#include "base/hw-table.h"
#include "study/hw-sweep.h"

#define HW_N_APPROACHING 6

typedef struct
{
  int pin;      /* or −1 */
  double value; /* of the second parameter; or NaN */
  HwSweepResult *result;
  HwSweepResult *promise; /* the share in time at the same points; nullable */

  /* Where its load reaches 1, or NaN; and then further points on the way there, which are nullable.
   */
  double asymptote;
  HwVariation approach;
  HwSweepResult *approaching;
} HwSweepCurve;

typedef struct
{
  HwVariation x, family; /* the latter may have no field */
  HwMeasure measures[HW_MAX_MEASURES];
  gsize n_measures;
  gboolean with_marks; /* the promise, and the way to an asymptote */

  int count;
  HwSweepCurve curves[HW_MAX_CURVES + HW_MAX_PINS];
} HwSweepCurves;

/* At a fixed level a threshold would do nothing, so one is swept under control. Returns @scenario,
 * or with a @pin from 0 on that pin, as it is swept. The caller frees it. */
HwScenario *hw_sweep_curves_base (const HwSweepCurves *self, const HwScenario *scenario, int pin);

/* Fills in the curves, for one round of @effort. A pin that would repeat a curve has none. Fails
 * with HW_ERROR_INVALID if no point is valid. */
gboolean hw_sweep_curves_solve (HwSweepCurves *self, const HwScenario *scenario, HwEffort *effort,
                                HwJob *job, GError **error);
void hw_sweep_curves_clear (HwSweepCurves *self);

gboolean hw_sweep_curves_have_asymptote (const HwSweepCurves *self);

/* As hw_sweep_tabulate(), with the pins' columns at the end. */
HwTable *hw_sweep_curves_tabulate (const HwSweepCurves *self, const HwScenario *scenario);

/* @scenario, moved to where its variations have their first values on the curve of @pin; or NULL if
 * that is not valid. It solves nothing. */
HwScenario *hw_sweep_curves_move (const HwSweepCurves *self, const HwScenario *scenario, int pin);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwSweepCurves, hw_sweep_curves_clear)
