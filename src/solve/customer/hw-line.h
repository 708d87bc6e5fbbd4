/* Customers whose level will not change any more, by their position alone. */

#pragma once

#include "solve/customer/hw-pass.h"

typedef struct
{
  const HwSchedule *schedule;
  HwSheet sheet; /* each row is a strip */
} HwLine;

/* It borrows @schedule. */
void hw_line_init (HwLine *self, const HwSchedule *schedule);
void hw_line_clear (HwLine *self);

/* Returns a strip of the first plane, to which mass may be added. */
static inline double *
hw_line_occupy (HwLine *self, int strip)
{
  hw_extent_include (&self->sheet.rows, strip);
  return hw_sheet_at (&self->sheet, 0, strip);
}

/* Takes a round of steps, and adds to as many @flows. */
void hw_line_advance (HwLine *self, HwFlow *flows);

/* Drops the strips at either end that hold less than @negligible, and returns their mass. */
double hw_line_trim (HwLine *self, double negligible);

/* For an open level: the mass by which it differs from a geometric shape; or any number above
 * @enough. */
double hw_line_misfit (const HwLine *self, double enough);
