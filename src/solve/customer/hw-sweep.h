/* The Laplace transforms of the sojourn and the wait, with one server. */

#pragma once

#include "solve/customer/hw-batch.h"
#include "solve/customer/hw-customer.h"

typedef struct HwSweeper HwSweeper;

/* The first s of a real batch is 0. In any other, none is nearer than the first to minus the rate
 * of any state. */
typedef struct
{
  HwBatch s;
  double weights[HW_BATCH]; /* of their errors */
  double negligible;        /* what adds less to their error may be left out */
  gboolean is_real;
} HwFrequencies;

/* The wait is without those who begin service at once. Both are without those who are at the last
 * position of an open level when they reach the final row. */
typedef struct
{
  HwBatch sojourn, waiting;
  double dropped; /* bounds the weighted sum of their errors; or that of the first, if real */
} HwTransforms;

/* It borrows @customer, whose stencil is single and has arrivals. It takes the top level for final
 * where the risk is below @safe, and does not count that as dropped. Each thread needs one of its
 * own. */
HwSweeper *hw_sweeper_new (const HwCustomer *customer, double safe);
void hw_sweeper_free (HwSweeper *self);

void hw_sweeper_sweep (HwSweeper *self, const HwFrequencies *at, HwTransforms *result);
