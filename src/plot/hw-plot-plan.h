/* The pictures of a plan. They need no scenario, and no further simulation. */

#pragma once

#include "draw/hw-figure.h"
#include "plan/hw-plan.h"

typedef enum
{
  HW_PLAN_SERVERS, /* and the traffic, by the clock */
  HW_PLAN_HOURS,   /* the share in time in each */
  HW_PLAN_CURVE,   /* of the cost against the promise, in percent */
  HW_N_PLAN_PICTURES,
} HwPlanPicture;

/* With its table. The caller unrefs it. */
HwFigure *hw_plot_plan (const HwPlans *plans, const HwPlan *plan, HwPlanPicture picture);
