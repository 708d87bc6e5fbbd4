/* What it takes to change from one kind of controller to another. The results may not be valid. */

#pragma once

#include "model/hw-model.h"

/* Under a target or shifts, gives the pool the two levels that stand for their bounds, at the rate
 * of its normal level. */
void hw_control_fit_pool (HwModel *model);

/* Gives it what Kubernetes does by default, in a unit of time of so many @seconds. */
void hw_control_set_kubernetes_defaults (HwModel *model, double seconds);

/* @model under a controller that acts at once, with a cool-down of 0, and that interrupts busy
 * servers. Under a target, servers also start at once. Thresholds on those who wait become those on
 * N at which the same happens. Returns FALSE if it is ideal already, or if there is no such one. */
gboolean hw_control_idealise (const HwModel *model, HwModel *ideal);

/* The time that its controller may take to come to rest after a change. */
double hw_control_delay (const HwModel *model);
