/* Moments of the sojourn and waiting times.
 *
 * One customer is followed with the state (j, b, level): position j, and b customers behind.
 * j only falls and b only rises, so the chain has no cycles. Two facts make it finite:
 *
 *  - At the top level, once b ≥ l − 1 the rate cannot drop before the customer leaves. All such b
 *    are one row, the final row, in which arrivals change nothing.
 *  - Without a capacity, entry probabilities fall by the factor ρ from position u + 2 on, and every
 *    transition keeps that shape. The boundary condition x(j + 1) = ρ · x(j) stands for them all.
 */

#pragma once

#include "result/hw-distribution.h"
#include "solve/stationary/hw-steady.h"

typedef struct
{
  HwMoments sojourn;
  HwMoments waiting;
} HwDelay;

HwDelay hw_delay_compute (const HwSteady *steady);
