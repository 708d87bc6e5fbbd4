/* Bounds on the probability that the level changes while that still matters to a customer: that
 * the top level falls, or with one server that the lowest rises. */

#pragma once

#include "solve/sojourn/hw-stencil.h"

#define HW_RISK_BOUNDS 8

/* Each is 2^(start + per_behind · b + per_service · services ahead). */
typedef struct
{
  float start[HW_RISK_BOUNDS], per_behind[HW_RISK_BOUNDS], per_service[HW_RISK_BOUNDS];
} HwRiskBounds;

typedef struct
{
  const HwStencil *stencil;
  HwRiskBounds fall, rise;
} HwSwitchRisk;

/* It borrows @stencil. Later arrivals count against a fall only if they are @admitted, all of them.
 */
HwSwitchRisk hw_switch_risk (const HwStencil *stencil, const HwRules *rules, gboolean admitted);

/* As for an HwRiskFunc. */
double hw_switch_risk_at (const HwSwitchRisk *self, int level, int n, int position);
