/* The cheapest policy of a family that keeps the promise.
 *
 * A compass search varies the shape, and for each shape bisects the first axis, all on the same few
 * training days. Those flatter their winner, so validation days set the share that it must reach
 * there, and at the end its place on the first axis. It is to keep the promise on 19 days in 20.
 */

#pragma once

#include "plan/hw-family.h"

/* Sets @found to the end of the first axis if no policy is enough. Reports its progress from
 * @from to @to. Fails only if cancelled. */
gboolean hw_plan_search (const HwFamily *family, HwGridPoint *found, double from, double to,
                         HwJob *job, GError **error);

/* Goes on from @point along the first axis, until it passes the check. */
gboolean hw_plan_search_tighten (const HwFamily *family, HwGridPoint *point, HwJob *job,
                                 GError **error);

/* Whether a policy with this outcome of its check keeps the promise of @share. */
gboolean hw_plan_passes (const HwPlanProblem *problem, const HwOutcome *checked, double share);

/* By how much a policy with this outcome should exceed the promise. */
double hw_plan_margin (const HwPlanProblem *problem, const HwOutcome *outcome);

/* Exact if it can be, and else on the days of @test. Fails only if cancelled. */
gboolean hw_plan_judge (const HwPlanProblem *problem, const HwModel *model, HwTest test,
                        HwOutcome *outcome, HwJob *job, GError **error);
