/* The distribution of a time: a sojourn, a wait, or a stay at a level. Immutable. */

#pragma once

#include "base/hw-job.h"

typedef struct
{
  double t;
  double pdf;  /* the continuous part, not rescaled */
  double cdf;  /* P(T ≤ t), with the atom at 0 */
  double tail; /* P(T > t), which keeps its digits where the CDF is near 1 */
} HwPoint;

typedef struct
{
  double mean;
  double sd;
} HwMoments;

typedef struct HwDistribution HwDistribution;

/* The head of each kind of distribution, which is one block of memory. */
struct HwDistribution
{
  void (*evaluate) (const HwDistribution *self, HwPoint *points, gsize n_points);
  HwMoments moments;
  double atom;        /* P(T = 0) */
  double error_bound; /* on the CDF, from the mass left out */
};

void hw_distribution_free (HwDistribution *self);

HwPoint hw_distribution_at (const HwDistribution *self, double t);

/* The least t with P(T ≤ t) ≥ @share, for 0 < @share < 1. */
double hw_distribution_quantile (const HwDistribution *self, double share);

/* Points to draw a distribution from. */
typedef struct
{
  double from, to;      /* the times that hold nearly all of the mass */
  gboolean logarithmic; /* whether its time scales are too far apart for a linear axis */
  gsize n_points;
  HwPoint points[]; /* in order of t: close together up to @to, then a few far into the tail */
} HwCurve;

/* @n_points is at least 2. Free the result with g_free(). Returns NULL only if cancelled. */
HwCurve *hw_distribution_sample (const HwDistribution *self, gsize n_points, HwJob *job,
                                 GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwDistribution, hw_distribution_free)
