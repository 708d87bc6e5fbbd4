/* A distribution given by some of its quantiles, and uniform between them. Equal ones are one and
 * the same, and are never freed, so that a model that has one stays a plain value. */

#pragma once

#include <glib.h>

#define HW_MAX_QUANTILES 200

typedef struct
{
  double share, time;
} HwQuantile;

typedef struct
{
  double mean, cv;
  int count;
  HwQuantile points[];
} HwQuantiles;

/* Fails unless the shares run from 0 to 1, neither they nor the times fall, and a model can have
 * the CV. Any thread may call it. */
const HwQuantiles *hw_quantiles_intern (const HwQuantile *points, int count, GError **error);

/* The quantile of a @share, in units of the mean. */
double hw_quantiles_at (const HwQuantiles *self, double share);
