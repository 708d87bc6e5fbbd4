/* A bound on the probability that the top level falls while that still matters to a customer. The
 * more are behind, and the more services are ahead for others to arrive in, the less it is. */

#pragma once

#include "solve/general/hw-stencil.h"

#define HW_FALL_BOUNDS 6

typedef struct
{
  /* Each bound is 2^(start + per_behind · b + per_service · services ahead). */
  double start[HW_FALL_BOUNDS], per_behind[HW_FALL_BOUNDS], per_service[HW_FALL_BOUNDS];
  int most_servers;
} HwFallRisk;

/* Later arrivals count only if they are @admitted, all of them. */
HwFallRisk hw_fall_risk (const HwStencil *stencil, const HwRules *rules, gboolean admitted);

/* It holds for later positions too. */
double hw_fall_risk_at (const HwFallRisk *self, int behind, int position);
