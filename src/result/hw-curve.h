/* Points to draw a distribution from. */

#pragma once

#include "result/hw-distribution.h"

typedef struct
{
  double from, to;      /* the times that hold nearly all of the mass, or those asked for */
  gboolean logarithmic; /* whether its time scales are too far apart for a linear axis */
  gsize n_points;
  HwPoint points[]; /* in order of t: close together up to @to, then a few far into the tail */
} HwCurve;

/* The points follow every peak, so that the area under them is the probability.
 * @n_points is at least 2. Free the result with g_free(). Returns NULL only if cancelled. */
HwCurve *hw_curve_sample (const HwDistribution *distribution, gsize n_points, HwJob *job,
                          GError **error);

typedef struct
{
  double from, to;
  gboolean logarithmic;
} HwTimes;

/* The same, over just these @times. */
HwCurve *hw_curve_sample_between (const HwDistribution *distribution, HwTimes times, gsize n_points,
                                  HwJob *job, GError **error);
