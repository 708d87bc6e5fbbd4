/* What a policy costs per unit of time. */

#pragma once

#include "solve/tuned/hw-steady.h"

typedef struct
{
  double level[HW_MAX_LEVELS]; /* per unit of time at the level, idle time included */
  double up, down;             /* per switch */
  double holding;              /* per customer present and unit of time */
  double loss;                 /* per customer turned away */
} HwCosts;

typedef struct
{
  double running, switching, holding, loss, total;
} HwBill;

HwBill hw_cost_bill (const HwCosts *costs, const HwModel *model, const HwAverages *averages);
