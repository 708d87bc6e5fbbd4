/* What a plan is asked for, and how a policy does on its days. */

#pragma once

#include "plan/hw-platform.h"
#include "plan/hw-profile.h"

typedef struct
{
  const HwLog *log; /* with arrivals; or NULL for the traffic, up to the time @until */
  HwTraffic traffic;
  double until;
  double unit; /* the seconds in the model's unit of time */
  HwModel model;
  HwCosts costs; /* with a price */
  HwPromise promise;
  double max_loss;
  HwPlanSettings settings;
} HwPlanRequest;

/* Immutable and reference counted. */
typedef struct
{
  HwPlanRequest request;
  HwDays *days;
  HwDay *kept[2]; /* with the headroom: those for training, and unless they are large, for
                     validation */

  /* With the most servers that are allowed, and the headroom. */
  double ceiling;  /* of the share in time */
  HwProfile ample; /* whose busy servers are the offered load */
  double peak;     /* of that, over an hour or less */

  double aim; /* the share that is promised, or else one that is within reach */
} HwPlanProblem;

/* Over several days. Who is turned away is not in time. */
typedef struct
{
  HwReading achieved;
  double deviation; /* of that share from day to day */
  HwReading cost, paid;
  double lost; /* the share that is turned away or gives up */
} HwOutcome;

HwPlanProblem *hw_plan_problem_new (const HwPlanRequest *request, HwJob *job, GError **error);
HwPlanProblem *hw_plan_problem_ref (const HwPlanProblem *self);
void hw_plan_problem_unref (HwPlanProblem *self);

/* What to run a policy on. */
typedef struct
{
  HwDayUse use;
  double factor;      /* of the traffic; 0 for the headroom */
  int most_days;      /* 0 for all */
  double most_late;   /* a share, beyond which it is not worth going on; 0 for none */
  HwProfile *profile; /* to add to; nullable */
} HwTest;

/* A policy that is cut short, or that cannot be simulated, has none in time, and no cost. Fails
 * only if cancelled. The result is the same on any number of cores. */
gboolean hw_plan_problem_test (const HwPlanProblem *self, const HwModel *model, HwTest test,
                               HwOutcome *outcome, HwJob *job, GError **error);

/* Solves steady traffic, @factor times as dense. Returns FALSE if that cannot be done exactly, and
 * then sets @error only if cancelled. */
gboolean hw_plan_problem_solve (const HwPlanProblem *self, const HwModel *model, double factor,
                                HwOutcome *outcome, HwJob *job, GError **error);

/* For @model on @record, which is the log's or a day's, and begins at @lead. */
HwReplayRequest hw_plan_problem_replay (const HwPlanProblem *self, const HwModel *model,
                                        const HwRecord *record, double lead);

/* The request's queue with so many servers. */
HwModel hw_plan_problem_fixed (const HwPlanProblem *self, int servers);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwPlanProblem, hw_plan_problem_unref)
