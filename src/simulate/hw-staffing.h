/* The servers of one run, as their means over equal slices of time. A plain value. */

#pragma once

#include "simulate/hw-event.h"

#define HW_N_SLICES 800

typedef enum
{
  HW_STAFF_ASKED,
  HW_STAFF_READY,
  HW_STAFF_BUSY,
  HW_N_STAFF,
} HwStaff;

typedef struct
{
  double from, width;
  double begun, end; /* the time that it has seen */
  double areas[HW_N_SLICES][HW_N_STAFF];
} HwStaffing;

/* For a run that is at the time @now. */
void hw_staffing_init (HwStaffing *self, double now, double from, double to);

/* Adds the @servers that there were from its end up to @time. */
void hw_staffing_add (HwStaffing *self, double time, HwServers servers);

/* Moves on if that is needed to hold @time. It keeps at least three quarters of its slices before
 * that. */
void hw_staffing_scroll (HwStaffing *self, double time);

/* NaN outside the run. */
double hw_staffing_mean (const HwStaffing *self, int slice, HwStaff what);
