/* The queue as a fluid, which is served at the top level's rate. That is crude but instant, and
 * tells how long a course takes to run, and how far it goes. */

#pragma once

#include "model/hw-traffic.h"

typedef struct
{
  double most; /* customers */
  double busy; /* the time in which the queue is known to be on the move */
  double calm; /* a time by which it should be back near a steady state, if it ever is */
} HwFluid;

/* Up to the time @until. */
HwFluid hw_fluid_follow (const HwModel *model, const HwTraffic *traffic, double until);

/* A round time that shows all that @traffic does. */
double hw_fluid_horizon (const HwModel *model, const HwTraffic *traffic);

/* A time well after which the queue has forgotten all that @traffic did; or infinity. */
double hw_fluid_settled (const HwModel *model, const HwTraffic *traffic);

/* The number of customers around which the queue's behaviour changes. */
int hw_fluid_landmark (const HwModel *model);
