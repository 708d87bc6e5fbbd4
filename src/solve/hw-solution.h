/* Everything that is known about one model. Immutable, so threads may share it. */

#pragma once

#include "solve/tuned/hw-sojourn.h"

/* How much to solve. Each includes those before it. */
typedef enum
{
  HW_DETAIL_AVERAGES,      /* O(u) */
  HW_DETAIL_MOMENTS,       /* O(u²) */
  HW_DETAIL_DISTRIBUTIONS, /* O(u^2.5) */
} HwDetail;

typedef struct
{
  HwModel model;
  HwAverages averages;
  HwSteady *steady;

  /* From HW_DETAIL_MOMENTS. */
  HwDelay delay;
  HwMoments stay[HW_MAX_LEVELS];

  /* From HW_DETAIL_DISTRIBUTIONS. If they are out of reach, both are NULL, and this
   * says why. */
  HwDistribution *sojourn;
  HwDistribution *waiting;
  char *out_of_reach;
} HwSolution;

/* @tolerance is usually HW_TOLERANCE. Returns NULL only if cancelled. */
HwSolution *hw_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job,
                      GError **error);
void hw_solution_free (HwSolution *solution);

/* The tolerance that gives the quantile for @share six digits. */
double hw_tolerance_for_quantile (double share);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwSolution, hw_solution_free)
