/* The arrivals of a record, counted in equal bins of time. */

#pragma once

#include "log/read/hw-log-calendar.h"
#include "simulate/hw-source-record.h"

/* Bins of the cycle of a day or a week, and the longest log that has them. */
#define HW_CYCLE_BIN 900.0
#define HW_LONGEST_CYCLIC (3660 * HW_DAY)

typedef struct
{
  double count;
  double length; /* of the open time in it */
} HwBin;

typedef struct
{
  double from, width;
  gsize count;
  HwBin bins[];
} HwBins;

/* The arrival that ends closed time is not counted, nor is the first. Free these with g_free(). */

/* Along the open time, which lasts for @span. */
HwBins *hw_bins_of_open_time (const HwRecord *record, double span, double width);

/* Along the local time, from the midnight before the start. */
HwBins *hw_bins_of_local_time (const HwRecord *record, const HwCalendar *calendar, double width);

/* Adds up those at the same place in each @period, from the midnight that begins a Monday. */
HwBins *hw_bins_fold (const HwBins *local, double period);

static inline double
hw_bins_middle (const HwBins *self, gsize index)
{
  return self->from + ((double) index + 0.5) * self->width;
}
