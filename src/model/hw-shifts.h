/* Servers by the clock. */

#pragma once

#include <glib.h>

#define HW_MAX_SHIFTS 700 /* a week in quarters of an hour */

/* From @time on, so many are asked for. */
typedef struct
{
  double time, servers;
} HwShift;

/* In order of time. They are shared, and equal ones have one address. */
typedef struct
{
  gsize count;
  HwShift shifts[];
} HwShifts;

/* Before the first shift, the last holds if they repeat, and else the first. */
typedef struct
{
  const HwShifts *shifts; /* NULL if there are none */
  double period;          /* after which they repeat; 0 for never */
  double lead;            /* how far into them a run begins */
} HwSchedule;

/* NULL for a @count of 0. */
const HwShifts *hw_shifts_intern (const HwShift *shifts, gsize count);

/* One stretch of a schedule, in the time of a run. */
typedef struct
{
  int servers;
  double until;
  double cycle; /* whole periods before it */
  int index;    /* of its shift; −1 before the first */
} HwDuty;

HwDuty hw_schedule_at (const HwSchedule *self, double time);

/* @duty must end. */
HwDuty hw_schedule_next (const HwSchedule *self, HwDuty duty);

/* The shifts that ever come: those that begin within the period. At least 1. */
int hw_schedule_count (const HwSchedule *self);

gboolean hw_schedule_repeats (const HwSchedule *self);

/* The mean number of servers over a period, or else the last. */
double hw_schedule_lasting_servers (const HwSchedule *self);

/* The time of the last shift that comes. */
double hw_schedule_last_time (const HwSchedule *self);
