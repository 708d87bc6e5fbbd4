/* The long-run averages from which all first moments and costs follow. */

#pragma once

#include "model/hw-model.h"

/* In the model's time unit. */
typedef struct
{
  double p_empty;
  double p_loss;
  double mean_n;
  double switch_rate; /* upward switches; there are as many downward */
  double time_share[HW_MAX_LEVELS];
  double mean_stay[HW_MAX_LEVELS]; /* infinite if beyond a double */
} HwAverages;
