/* The policies of one kind that a platform can run, as the points of a grid.
 *
 * Further along the first axis, more customers are in time, at a higher cost, so it can be
 * bisected. The others give the policy its shape. */

#pragma once

#include "plan/hw-plan-problem.h"

#define HW_MAX_AXES 6

typedef struct
{
  int at[HW_MAX_AXES];
} HwGridPoint;

typedef struct
{
  int least, most;
  int start, step; /* of a search */
  int long_step;   /* that is tried once, where there may be several local optima; or 0 */
  int spare;       /* that is added in the end, if it costs little; or 0 */
} HwGridAxis;

typedef struct HwFamily HwFamily;

/* A plain value, which borrows its problem. */
struct HwFamily
{
  const HwPlanProblem *problem;
  HwModel prepared;

  /* Sets the policy of @model, which comes as @prepared is, but not fixed. */
  void (*build) (const HwFamily *self, const int *at, HwModel *model);
  HwGridAxis axes[HW_MAX_AXES]; /* those that it does not need are all zeros */
};

/* @enough is a fixed number of servers that keeps the promise, or a guess at it. */
HwFamily hw_family (const HwPlanProblem *problem, HwPlanKind kind, int enough);
void hw_family_init_shifts (HwFamily *self);

HwGridPoint hw_family_start (const HwFamily *self);

/* Returns FALSE if that is no valid model. */
gboolean hw_family_build (const HwFamily *self, HwGridPoint point, HwModel *model);
