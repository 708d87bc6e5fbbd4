/* What a policy costs per unit of time. */

#pragma once

#include "model/hw-averages.h"

#define HW_MAX_COST 1e30

typedef struct
{
  double level[HW_MAX_LEVELS]; /* per unit of time that it is requested, busy or not */
  double up, down;             /* per switch */
  double holding;              /* per customer present and unit of time */
  double loss;                 /* per customer who is turned away, or gives up */
  double server;               /* a price for each, in place of @level; 0 for none */
} HwCosts;

typedef struct
{
  double running, switching, holding, loss, total;
} HwBill;

double hw_cost_of_level (const HwCosts *costs, const HwModel *model, int level);

/* Under a target or shifts, only the price of a server counts. Otherwise one that drains costs its
 * part of the top level. */
HwBill hw_cost_bill (const HwCosts *costs, const HwModel *model, const HwAverages *averages);

/* The cost of the level below, scaled by the ratio of their rates. */
double hw_default_level_cost (const HwModel *model, const HwCosts *costs, int level);
