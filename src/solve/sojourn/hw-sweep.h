/* The Laplace transforms of the sojourn and the wait, with one server. */

#pragma once

#include "solve/sojourn/hw-batch.h"
#include "solve/sojourn/hw-customer.h"

typedef struct HwSweeper HwSweeper;

/* It borrows @customer, whose stencil is single and has arrivals. It takes the top level for final
 * where the risk is below @safe, and does not count that as dropped. Each thread needs one of its
 * own. */
HwSweeper *hw_sweeper_new (const HwCustomer *customer, double safe);
void hw_sweeper_free (HwSweeper *self);

void hw_sweeper_sweep (HwSweeper *self, const HwFrequencies *at, HwTransforms *result);
