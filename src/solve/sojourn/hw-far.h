/* Those who are still at the last position of an open level when they reach its final row. They
 * alone have a long tail, and it has a closed form. */

#pragma once

#include "result/hw-poisson-mixture.h"
#include "solve/sojourn/hw-customer.h"

/* Adds them, if there are any, to steps of one length that have no rest yet. */
void hw_far_add (const HwCustomer *customer, HwSteps *sojourn, HwSteps *waiting);
