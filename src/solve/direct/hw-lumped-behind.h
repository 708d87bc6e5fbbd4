/* How many customers behind the tagged one must be counted. */

#pragma once

#include "model/hw-rules.h"
#include "result/hw-solution.h"

typedef struct
{
  HwTiming timing;
  int safe_position; /* up to which a sojourn no longer depends on the level */
  int most_position, most_behind;
  double tolerance;
} HwBehind;

/* The least number with which the highest level is requested at any position, and is given up
 * before the time has ended with a chance below the tolerance; or the most, if none will do. */
int hw_lumped_count_behind (const HwRules *rules, const HwBehind *question);
