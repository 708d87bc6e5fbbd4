#include "plan/hw-plan-search.h"

#include <math.h>

#include "base/hw-error.h"

#define NINE_IN_TEN 1.28 /* deviations */
#define FAR_OFF 4        /* steps of the generosity */
#define HOPELESS 2       /* times as many late as are allowed */
#define LEAST_GAIN 1e-3
#define MOST_SWEEPS 5 /* over all axes, with one length of step */

/* What a policy must do to pass. */
typedef struct
{
  const HwFamily *family;
  HwDayUse use;
  double share; /* on the days that choose */
} Bar;

typedef struct
{
  HwGridPoint point;
  gboolean passes;
  double cost; /* 0 if it is not known */
} Tried;

gboolean
hw_plan_judge (const HwPlanProblem *problem, const HwModel *model, HwTest test, HwOutcome *outcome,
               HwJob *job, GError **error)
{
  const double factor = test.factor > 0 ? test.factor : 1 + problem->request.settings.headroom;
  g_autoptr (GError) failure = NULL;

  /* Other exact models can take seconds, so only their check is solved. */
  if ((model->policy.is_fixed || test.use == HW_DAYS_CHECKING)
      && hw_plan_problem_solve (problem, model, factor, outcome, job, &failure))
    return TRUE;
  return hw_error_pass (&failure, error)
         && hw_plan_problem_test (problem, model, test, outcome, job, error);
}

/* In steady traffic there are no days, and only the estimate's own error counts. Days that are made
 * from one log share its luck, so a new day differs from them by twice the variance. A margin must
 * leave room below what any number of servers can do. */
double
hw_plan_margin (const HwPlanProblem *problem, const HwOutcome *outcome)
{
  const double deviations =
      NINE_IN_TEN * (problem->request.log != NULL && !problem->days->has_other_days ? G_SQRT2 : 1);
  const double error = outcome->achieved.estimated ? 1.5 * outcome->achieved.error : 0;

  return CLAMP (problem->days->is_steady ? error : MAX (error, deviations * outcome->deviation), 0,
                MAX (0, 0.75 * (problem->ceiling - problem->aim)));
}

gboolean
hw_plan_passes (const HwPlanProblem *problem, const HwOutcome *checked, double share)
{
  return (checked->achieved.estimated ? hw_reading_low (checked->achieved)
                                      : checked->achieved.value)
             >= share
         && checked->lost <= problem->request.max_loss;
}

/* Days that are made from a log may be easier than it was, and a plan must not fail on that. */
static gboolean
try_own_day (const HwPlanProblem *problem, const HwModel *model, Tried *tried, HwJob *job,
             GError **error)
{
  const HwLog *log = problem->request.log;
  HwOutcome outcome;

  if (log == NULL || log->record.customers == NULL || problem->days->has_other_days)
    return TRUE;
  if (!hw_plan_problem_test (problem, model, (HwTest){ HW_DAYS_CHOOSING, 1, 1 }, &outcome, job,
                             error))
    return FALSE;
  tried->passes =
      outcome.achieved.value >= problem->aim || problem->aim < problem->request.promise.share;
  return TRUE;
}

static gboolean
try_point (const Bar *bar, Tried *tried, HwJob *job, GError **error)
{
  const HwPlanProblem *problem = bar->family->problem;
  const HwTest test = { bar->use, .most_late = bar->use == HW_DAYS_CHOOSING
                                                   ? HOPELESS * (1 - bar->share)
                                                   : 0 };
  HwOutcome outcome = { { 0 } };
  HwModel model;

  if (hw_family_build (bar->family, tried->point, &model)
      && !hw_plan_judge (problem, &model, test, &outcome, job, error))
    return FALSE;
  tried->cost = outcome.cost.value;
  tried->passes =
      outcome.paid.value > 0
      && (bar->use == HW_DAYS_CHECKING
              ? hw_plan_passes (problem, &outcome, problem->aim)
              : outcome.achieved.value >= (bar->use == HW_DAYS_CHOOSING
                                               ? bar->share
                                               : problem->aim + hw_plan_margin (problem, &outcome))
                    && outcome.lost <= problem->request.max_loss);
  return !tried->passes || bar->use == HW_DAYS_CHOOSING
         || try_own_day (problem, &model, tried, job, error);
}

/* Many rungs give the same policy, which need not be run again. */
static gboolean
recall (const Bar *bar, Tried *tried, const Tried *known)
{
  HwModel own, other;

  if (!hw_family_build (bar->family, tried->point, &own)
      || !hw_family_build (bar->family, known->point, &other) || !hw_model_equal (&own, &other))
    return FALSE;
  *tried = (Tried){ tried->point, known->passes, known->cost };
  return TRUE;
}

/* Where waiting or losing customers has a cost, more servers than are needed can be cheaper. */
static gboolean
go_beyond (const Bar *bar, Tried *best, HwJob *job, GError **error)
{
  const HwCosts *costs = &bar->family->problem->request.costs;
  const HwGridAxis axis = bar->family->axes[0];

  while (best->passes && costs->holding + costs->loss > 0 && best->point.at[0] < axis.most)
    {
      Tried next = *best;

      next.point.at[0] = MIN (axis.most, next.point.at[0] + axis.step * axis.step);
      if (!try_point (bar, &next, job, error))
        return FALSE;
      if (!next.passes || next.cost >= best->cost)
        break;
      *best = next;
    }
  return TRUE;
}

/* Finds the least generosity that passes, by steps that double and then by bisection. It gives up
 * at a policy that fails although it costs @bound. */
static gboolean
tune (const Bar *bar, Tried *tuned, double bound, HwJob *job, GError **error)
{
  const HwGridAxis axis = bar->family->axes[0];
  Tried failed = { tuned->point }, passed = failed, next = failed;
  int low = axis.least - 1, high = axis.most + 1;

  for (int step = axis.step; high - low > 1 && failed.cost < bound; step *= 2)
    {
      if (!(low >= axis.least && recall (bar, &next, &failed))
          && !(high <= axis.most && recall (bar, &next, &passed))
          && !try_point (bar, &next, job, error))
        return FALSE;
      *(next.passes ? &passed : &failed) = next;
      *(next.passes ? &high : &low) = next.point.at[0];
      next.point.at[0] = high > axis.most   ? MIN (axis.most, low + step)
                         : low < axis.least ? MAX (axis.least, high - step)
                                            : low + (high - low) / 2;
      step = MIN (step, 1 << 20);
    }
  *tuned = passed.passes ? passed : failed;
  return go_beyond (bar, tuned, job, error);
}

/* The two neighbours of a point along one axis. */
typedef struct
{
  const Bar *bar;
  Tried neighbours[2];
  gboolean exist[2];
  double bound;
} Poll;

static gboolean
tune_neighbour (gsize index, gpointer data, HwJob *part, GError **error)
{
  Poll *poll = data;

  return !poll->exist[index]
         || tune (poll->bar, &poll->neighbours[index], poll->bound, part, error);
}

static gboolean
improve_along (const Bar *bar, Tried *best, int axis, int step, gboolean *has_moved, HwJob *job,
               GError **error)
{
  const HwGridAxis *own = &bar->family->axes[axis];
  Poll poll = { bar,
                { { best->point }, { best->point } },
                .bound = best->passes ? best->cost : INFINITY };
  HwJob part = hw_job_part (job);

  for (int side = 0; side < 2; side++)
    {
      poll.neighbours[side].point.at[axis] =
          CLAMP (best->point.at[axis] + (2 * side - 1) * step, own->least, own->most);
      poll.exist[side] = poll.neighbours[side].point.at[axis] != best->point.at[axis];
    }
  if (!hw_job_for_each (&part, 2, tune_neighbour, &poll, error))
    return FALSE;
  for (int side = 0; side < 2; side++)
    if (poll.neighbours[side].passes
        && (!best->passes || poll.neighbours[side].cost < (1 - LEAST_GAIN) * best->cost))
      {
        *best = poll.neighbours[side];
        *has_moved = TRUE;
      }
  return TRUE;
}

/* With the first steps divided by 2 to the power of @halvings. It goes round the axes until none
 * has helped since the last move. */
static gboolean
compass_search (const Bar *bar, Tried *best, int halvings, double from, double to, HwJob *job,
                GError **error)
{
  const int n_shapes = HW_MAX_AXES - 1;

  for (int turn = 0, idle = 0; idle < n_shapes && turn < MOST_SWEEPS * n_shapes; turn++)
    {
      const int axis = 1 + turn % n_shapes,
                step = MAX (1, bar->family->axes[axis].step >> halvings);
      gboolean has_moved = FALSE;

      if (!hw_job_report (job, to - (to - from) * exp2 (-(double) turn / n_shapes), error)
          || !improve_along (bar, best, axis, step, &has_moved, job, error))
        return FALSE;
      idle = has_moved ? 0 : idle + 1;
    }
  return TRUE;
}

/* Sets the bar so that, if further days differ from the few as they do for @best, they just pass.
 */
static gboolean
set_bar (Bar *bar, Tried *best, HwJob *job, GError **error)
{
  const HwPlanProblem *problem = bar->family->problem;
  HwOutcome few, more;
  HwModel model;

  if (!best->passes || !hw_family_build (bar->family, best->point, &model))
    return TRUE;
  if (!hw_plan_problem_test (problem, &model, (HwTest){ HW_DAYS_CHOOSING }, &few, job, error)
      || !hw_plan_problem_test (problem, &model, (HwTest){ HW_DAYS_TRIMMING }, &more, job, error))
    return FALSE;

  /* Of those who are late for want of servers, a ratio carries over better than a difference. */
  const double allowed = problem->ceiling - problem->aim - hw_plan_margin (problem, &more);
  const double ratio =
      (problem->ceiling - few.achieved.value) / (problem->ceiling - more.achieved.value);

  bar->share = problem->ceiling - allowed * (ratio > 0 ? CLAMP (ratio, 0.3, 3) : 1);
  return tune (bar, best, INFINITY, job, error);
}

/* On more days. If those need much more generosity, the shape has suited the few too well. */
static gboolean
trim (const HwFamily *family, Tried *best, HwJob *job, GError **error)
{
  const Bar bar = { family, HW_DAYS_TRIMMING };
  const int far_off = best->point.at[0] + FAR_OFF * family->axes[0].step;
  gboolean has_moved = FALSE;

  if (!tune (&bar, best, INFINITY, job, error))
    return FALSE;
  for (int axis = 1; axis < HW_MAX_AXES && best->point.at[0] > far_off; axis++)
    if (!improve_along (&bar, best, axis, MAX (1, family->axes[axis].step / 2), &has_moved, job,
                        error))
      return FALSE;
  return TRUE;
}

static int
count_halvings (const HwFamily *family)
{
  int longest = 0;

  for (int axis = 1; axis < HW_MAX_AXES; axis++)
    longest = MAX (longest, family->axes[axis].step);
  return longest > 0 ? (int) MIN (4, g_bit_storage ((gulong) longest)) : 0;
}

gboolean
hw_plan_search (const HwFamily *family, HwGridPoint *found, double from, double to, HwJob *job,
                GError **error)
{
  const int n_rounds = count_halvings (family);
  const double part = (to - from) / (n_rounds + 0.5);
  Bar bar = { family, HW_DAYS_CHOOSING, family->problem->aim };
  Tried best = { hw_family_start (family) };

  if (!tune (&bar, &best, INFINITY, job, error))
    return FALSE;
  for (int round = 0; round < n_rounds; round++)
    if ((round < 2 && !set_bar (&bar, &best, job, error))
        || !compass_search (&bar, &best, round, from + round * part, from + (round + 1) * part, job,
                            error))
      return FALSE;

  if (!hw_job_report (job, from + n_rounds * part, error) || !trim (family, &best, job, error))
    return FALSE;
  *found = best.point;
  return hw_job_report (job, to, error);
}

gboolean
hw_plan_search_tighten (const HwFamily *family, HwGridPoint *point, HwJob *job, GError **error)
{
  HwFamily above = *family;
  Tried tried = { *point };

  above.axes[0].least = tried.point.at[0] = MIN (point->at[0] + 1, family->axes[0].most);
  if (!tune (&(Bar){ &above, HW_DAYS_CHECKING }, &tried, INFINITY, job, error))
    return FALSE;
  *point = tried.point;
  return TRUE;
}
