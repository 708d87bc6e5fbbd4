/* Customers whose level will not change any more, by their position alone. */

#pragma once

#include "solve/sojourn/hw-pass.h"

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

/* Adds a @strip of another line, to one that is empty there. */
void hw_line_copy_strip (HwLine *self, const HwLine *other, int strip);

/* Empties a @strip after which there is nothing. */
void hw_line_cut (HwLine *self, int strip);

/* Takes a round of steps, and adds to as many @flows. */
void hw_line_advance (HwLine *self, HwFlow *flows);

/* Drops the strips at either end that hold less than @negligible, and returns their mass. */
double hw_line_trim (HwLine *self, double negligible);

/* For an open level: the mass by which it differs from a geometric shape; or any number above
 * @enough. */
double hw_line_misfit (const HwLine *self, double enough);
