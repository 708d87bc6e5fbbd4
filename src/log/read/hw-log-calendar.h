/* What the clock on the wall showed during a log. */

#pragma once

#include "base/hw-clock.h"

/* Two for each change of the clocks. Rows from several zones have more, and keep the first offset.
 */
#define HW_MAX_OFFSETS 64

typedef struct
{
  double time, offset;
} HwOffset;

/* What the arrivals have shown, in the order of the file. All zeros at first. */
typedef struct
{
  gsize count;
  HwOffset marks[HW_MAX_OFFSETS]; /* the first, and those on both sides of each change */
  HwOffset last;

  /* Of local times without a zone: the last, and where they have jumped back or on by about an hour
   * in a night when clocks may be changed; or 0. */
  double last_local, jump_back, jump_on;
} HwOffsets;

/* A plain value. Its times are seconds since the log began. */
typedef struct
{
  HwClock start;
  gboolean is_utc; /* since no other zone is known */

  int n_changes;
  HwOffset changes[HW_MAX_OFFSETS]; /* by how much the clock is ahead of the start's from then on */
  double unseen_change; /* the local time of one that is likely but not allowed for, or 0 */
} HwCalendar;

void hw_offsets_add (HwOffsets *self, double time, double offset);
void hw_offsets_add_local (HwOffsets *self, double local);

/* @first is the clock at the time 0 of @offsets, without any offset; the log begins at their time
 * @start. A jump on shows only beside a shorter @mean_gap. */
HwCalendar hw_calendar_new (HwOffsets *offsets, HwClock first, double start, double mean_gap);

/* The first after @time; or infinity. */
double hw_calendar_next_change (const HwCalendar *self, double time);

/* As in hw-clock.h. */
double hw_calendar_local (const HwCalendar *self, double time);
