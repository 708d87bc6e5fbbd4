/* Plans: for this traffic and this promise, the cheapest policy of each kind that the platform can
 * run, checked on days that did not choose it. */

#pragma once

#include "plan/hw-plan-problem.h"

#define HW_N_CURVE_POINTS 7

typedef enum
{
  HW_CHECK_EXACT,
  HW_CHECK_DRAWN,
  HW_CHECK_LOG, /* on its other days */
} HwPlanCheck;

/* A rough point on the curve of cost against the promise. */
typedef struct
{
  double share, cost;
} HwCurvePoint;

typedef struct
{
  HwModel model;

  /* On the traffic as it is. With a log, these are the figures of its replay. */
  HwReading paid, cost, achieved;
  HwProfile profile;

  /* With the headroom. */
  HwOutcome checked;
  HwPlanCheck on;
  gboolean keeps;
  double survives; /* the share of more traffic that it still keeps the promise with; at most 1 */

  int n_points;
  HwCurvePoint curve[HW_N_CURVE_POINTS];
} HwPlan;

/* Immutable and reference counted. They are found one after another, the simpler kinds first. */
typedef struct
{
  HwPlanProblem *problem;
  int count;
  HwPlan plans[HW_N_PLAN_KINDS];
  HwPlanKind next; /* to be searched; HW_N_PLAN_KINDS at the end */
  gboolean has_current;
  HwPlan current;

  /* If no number of servers that is allowed keeps the promise, what would: so many, or else so long
   * a time. Each is 0 if it would not. */
  int servers_needed;
  double time_needed;
} HwPlans;

/* The fixed plan, and with @judges_current the policy of the request's model. Fails with
 * HW_ERROR_TOO_LARGE if the traffic cannot be planned for. */
HwPlans *hw_plans_begin (const HwPlanRequest *request, gboolean judges_current, HwJob *job,
                         GError **error);

/* Those of @self, and the next kind. The job's progress is that of the whole. */
HwPlans *hw_plans_advance (const HwPlans *self, HwJob *job, GError **error);

/* Those of @self, beside another present policy, or with NULL none. */
HwPlans *hw_plans_with_current (const HwPlans *self, const HwModel *model, HwJob *job,
                                GError **error);

HwPlans *hw_plans_ref (const HwPlans *self);
void hw_plans_unref (HwPlans *self);

static inline gboolean
hw_plans_are_final (const HwPlans *self)
{
  return self->next == HW_N_PLAN_KINDS;
}

/* The part of all work that is done. */
double hw_plans_progress (const HwPlans *self);

/* The cheapest that keeps the promise; or if none does, the one that comes nearest. */
const HwPlan *hw_plans_best (const HwPlans *self);

/* NULL if there is none. */
const HwPlan *hw_plans_of_kind (const HwPlans *self, HwPlanKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwPlans, hw_plans_unref)
