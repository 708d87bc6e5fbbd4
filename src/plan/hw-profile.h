/* A day by the clock: what runs did in each slice of it, summed over the turns of the cycle. */

#pragma once

#include "plan/hw-days.h"

#define HW_MAX_SLICES 700

typedef struct
{
  double time;              /* that runs have spent in it, while open */
  double arrivals, in_time; /* of those who came in it */
  double paid, busy;        /* integrals over that time */
} HwSlice;

/* A plain value. Its times are seconds from the start of the cycle, or of the first hour. */
typedef struct
{
  double width, period;
  int count, per_hour;
  double waiting, reached, switches; /* as in HwAccumulator, in seconds */
  HwSlice slices[HW_MAX_SLICES];
} HwProfile;

/* For hw_profile_observe(). */
typedef struct
{
  HwProfile *profile;
  HwPromise promise;
  double unit, lead;
} HwProfiler;

void hw_profile_init (HwProfile *self, const HwDays *days);
gboolean hw_profile_observe (gpointer profiler, const HwEvent *event);

/* The sum of @count slices, as far as there are any. */
HwSlice hw_profile_sum (const HwProfile *self, int first, int count);
gboolean hw_profile_is_open (const HwProfile *self, int slice);

/* The first slice of the hour with the least share in time. Hours with a handful of customers count
 * only if there are no others. */
int hw_profile_worst_hour (const HwProfile *self);
