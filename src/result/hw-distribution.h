/* The distribution of a time: a sojourn, a wait, or a stay at a level. Immutable. */

#pragma once

#include "base/hw-job.h"
#include "base/hw-number.h"

typedef struct
{
  double t;
  double pdf;                  /* the continuous part, not rescaled */
  double cdf;                  /* P(T ≤ t), with the atom at 0 */
  double tail;                 /* P(T > t), which keeps its digits where the CDF is near 1 */
  double pdf_error, cdf_error; /* the tail has that of the CDF */
  gboolean estimated;          /* see HwReading */
} HwPoint;

typedef struct
{
  double mean;
  double sd;
} HwMoments;

#define HW_MAX_SPIKES 8

/* A time above 0 that has a probability of its own, as a constant service gives. */
typedef struct
{
  double t;
  HwReading share;
} HwSpike;

typedef struct HwDistribution HwDistribution;

/* The head of each kind of distribution. */
struct HwDistribution
{
  void (*evaluate) (const HwDistribution *self, HwPoint *points, gsize n_points);
  HwMoments moments;
  double atom;        /* P(T = 0) */
  double error_bound; /* on the CDF: a bound on the mass left out, and an estimate of rounding */
  double shortest;    /* the time scale of its quickest change */

  /* These may be NULL. */
  void (*clear) (HwDistribution *self);
  double (*evaluate_slope) (const HwDistribution *self, HwPoint *point); /* and returns the pdf's */

  /* Only an estimate has these. */
  HwReading (*estimate_quantile) (const HwDistribution *self, double share);
  double mean_error;
  int n_spikes;
  HwSpike spikes[HW_MAX_SPIKES]; /* in the CDF, but not in the density */

  /* Only an exact sojourn or wait has this: "uniformisation" or "transform". */
  const char *algorithm;

  /* A sojourn or a wait is that of those who see its end. This share of the admitted customers
   * gives up before. */
  double censored;
  HwReading (*estimate_share_of_all) (const HwDistribution *self, double t); /* of an estimate */
};

void hw_distribution_free (HwDistribution *self);

HwPoint hw_distribution_at (const HwDistribution *self, double t);

static inline HwReading
hw_point_pdf (HwPoint point)
{
  return (HwReading){ point.pdf, point.pdf_error, 0, point.estimated };
}

static inline HwReading
hw_point_cdf (HwPoint point)
{
  return (HwReading){ point.cdf, point.cdf_error, 1, point.estimated };
}

static inline HwReading
hw_point_tail (HwPoint point)
{
  return (HwReading){ point.tail, point.cdf_error, 1, point.estimated };
}

/* The share of all admitted customers for whom it ends within @t. */
HwReading hw_distribution_share_of_all (const HwDistribution *self, double t);

/* The least t with P(T ≤ t) ≥ @share, for 0 < @share < 1. */
double hw_distribution_quantile (const HwDistribution *self, double share);

HwReading hw_distribution_read_quantile (const HwDistribution *self, double share);

static inline gboolean
hw_distribution_is_estimate (const HwDistribution *self)
{
  return self->estimate_quantile != NULL;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwDistribution, hw_distribution_free)
