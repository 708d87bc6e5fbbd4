/* Customers whose level will not change any more, by their position alone. */

#pragma once

#include "solve/hw-extent.h"

/* The mass that did these things in one step. */
typedef struct
{
  double departed;
  double began_service;
} HwChainStep;

typedef struct
{
  gpointer memory;
  double *cells; /* by position, with a block to spare at either end */
  HwExtent positions;
  int last;     /* position */
  double ratio; /* if not 0, the last position stands for all later ones, which fall by this */
  double serve; /* the probability of a departure in one step */
} HwLine;

void hw_line_init (HwLine *self, int last, double ratio, double serve);
void hw_line_clear (HwLine *self);

void hw_line_advance (HwLine *self, HwChainStep *step);

/* Adds all of @other, and leaves that empty. */
void hw_line_take (HwLine *self, HwLine *other);

/* Drops the positions at either end that hold less than @negligible, and returns their mass. */
double hw_line_trim (HwLine *self, double negligible);

/* The mass by which it differs from a geometric shape; or any number above @enough. */
double hw_line_misfit (const HwLine *self, double enough);
