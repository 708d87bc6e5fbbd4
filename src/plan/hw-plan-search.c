#include "plan/hw-plan-search.h"

#include <math.h>

#include "base/hw-error.h"

#define NINETEEN_IN_TWENTY 1.64 /* deviations */
#define FAR_OFF 4               /* steps along the first axis */
#define HOPELESS 2              /* times as many late as are allowed */
#define LEAST_GAIN 1e-3
#define LITTLE_COST 0.01
#define MOST_SWEEPS 5 /* over all axes, with one length of step */

/* What a policy must do to pass. */
typedef struct
{
  const HwFamily *family;
  HwDayUse use;
  double share; /* on the training days */
} Constraint;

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
  if ((model->policy.is_fixed || test.use == HW_DAYS_TEST)
      && hw_plan_problem_solve (problem, model, factor, outcome, job, &failure))
    return TRUE;
  return hw_error_pass (&failure, error)
         && hw_plan_problem_test (problem, model, test, outcome, job, error);
}

/* In steady traffic there are no days, and only the estimate's own error counts. Days that are made
 * from one log share its luck, so a new day differs from them by twice the variance; and by more
 * with bursts, of which the fitted cycle takes up a part. A margin must leave room below what any
 * number of servers can do. */
double
hw_plan_margin (const HwPlanProblem *problem, const HwOutcome *outcome)
{
  const double deviations = NINETEEN_IN_TWENTY
                            * (problem->request.log == NULL || problem->days->has_other_days ? 1
                               : problem->days->has_bursts                                   ? 3
                                                           : G_SQRT2);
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
  if (!hw_plan_problem_test (problem, model, (HwTest){ HW_DAYS_TRAINING, 1, 1 }, &outcome, job,
                             error))
    return FALSE;
  tried->passes =
      outcome.achieved.value >= problem->aim || problem->aim < problem->request.promise.share;
  return TRUE;
}

static gboolean
try_point (const Constraint *constraint, Tried *tried, HwJob *job, GError **error)
{
  const HwPlanProblem *problem = constraint->family->problem;
  const HwTest test = { constraint->use, .most_late = constraint->use == HW_DAYS_TRAINING
                                                          ? HOPELESS * (1 - constraint->share)
                                                          : 0 };
  HwOutcome outcome = { { 0 } };
  HwModel model;

  if (hw_family_build (constraint->family, tried->point, &model)
      && !hw_plan_judge (problem, &model, test, &outcome, job, error))
    return FALSE;
  tried->cost = outcome.cost.value;
  tried->passes =
      outcome.paid.value > 0
      && (constraint->use == HW_DAYS_TEST
              ? hw_plan_passes (problem, &outcome, problem->aim)
              : outcome.achieved.value >= (constraint->use == HW_DAYS_TRAINING
                                               ? constraint->share
                                               : problem->aim + hw_plan_margin (problem, &outcome))
                    && outcome.lost <= problem->request.max_loss);
  return !tried->passes || constraint->use == HW_DAYS_TRAINING
         || try_own_day (problem, &model, tried, job, error);
}

/* Many rungs give the same policy, which need not be run again. */
static gboolean
recall (const Constraint *constraint, Tried *tried, const Tried *known)
{
  HwModel own, other;

  if (!hw_family_build (constraint->family, tried->point, &own)
      || !hw_family_build (constraint->family, known->point, &other)
      || !hw_model_equal (&own, &other))
    return FALSE;
  *tried = (Tried){ tried->point, known->passes, known->cost };
  return TRUE;
}

/* Where waiting or losing customers has a cost, more servers than are needed can be cheaper. */
static gboolean
go_beyond (const Constraint *constraint, Tried *best, HwJob *job, GError **error)
{
  const HwCosts *costs = &constraint->family->problem->request.costs;
  const HwGridAxis axis = constraint->family->axes[0];

  while (best->passes && costs->holding + costs->loss > 0 && best->point.at[0] < axis.most)
    {
      Tried next = *best;

      next.point.at[0] = MIN (axis.most, next.point.at[0] + axis.step * axis.step);
      if (!try_point (constraint, &next, job, error))
        return FALSE;
      if (!next.passes || next.cost >= best->cost)
        break;
      *best = next;
    }
  return TRUE;
}

/* Finds the first point along the first axis that passes, by steps that double and then by
 * bisection. It gives up at a policy that fails although it costs @bound. */
static gboolean
tune (const Constraint *constraint, Tried *tuned, double bound, HwJob *job, GError **error)
{
  const HwGridAxis axis = constraint->family->axes[0];
  Tried failed = { tuned->point }, passed = failed, next = failed;
  int low = axis.least - 1, high = axis.most + 1;

  for (int step = axis.step; high - low > 1 && failed.cost < bound; step *= 2)
    {
      if (!(low >= axis.least && recall (constraint, &next, &failed))
          && !(high <= axis.most && recall (constraint, &next, &passed))
          && !try_point (constraint, &next, job, error))
        return FALSE;
      *(next.passes ? &passed : &failed) = next;
      *(next.passes ? &high : &low) = next.point.at[0];
      next.point.at[0] = high > axis.most   ? MIN (axis.most, low + step)
                         : low < axis.least ? MAX (axis.least, high - step)
                                            : low + (high - low) / 2;
      step = MIN (step, 1 << 20);
    }
  *tuned = passed.passes ? passed : failed;
  return go_beyond (constraint, tuned, job, error);
}

/* The two neighbours of a point along one axis. */
typedef struct
{
  const Constraint *constraint;
  Tried neighbours[2];
  gboolean exist[2];
  double bound;
} Neighbourhood;

static gboolean
tune_neighbour (gsize index, gpointer data, HwJob *part, GError **error)
{
  Neighbourhood *around = data;

  return !around->exist[index]
         || tune (around->constraint, &around->neighbours[index], around->bound, part, error);
}

static gboolean
improve_along (const Constraint *constraint, Tried *best, int axis, int step, gboolean *has_moved,
               HwJob *job, GError **error)
{
  const HwGridAxis *own = &constraint->family->axes[axis];
  Neighbourhood around = { constraint,
                           { { best->point }, { best->point } },
                           .bound = best->passes ? best->cost : INFINITY };
  HwJob part = hw_job_part (job);

  for (int side = 0; side < 2; side++)
    {
      around.neighbours[side].point.at[axis] =
          CLAMP (best->point.at[axis] + (2 * side - 1) * step, own->least, own->most);
      around.exist[side] = around.neighbours[side].point.at[axis] != best->point.at[axis];
    }
  if (!hw_job_for_each (&part, 2, tune_neighbour, &around, error))
    return FALSE;
  for (int side = 0; side < 2; side++)
    if (around.neighbours[side].passes
        && (!best->passes || around.neighbours[side].cost < (1 - LEAST_GAIN) * best->cost))
      {
        *best = around.neighbours[side];
        *has_moved = TRUE;
      }
  return TRUE;
}

/* With the first steps divided by 2 to the power of @halvings. It goes round the axes until none
 * has helped since the last move. */
static gboolean
compass_search (const Constraint *constraint, Tried *best, int halvings, double from, double to,
                HwJob *job, GError **error)
{
  const int n_shapes = HW_MAX_AXES - 1;

  for (int turn = 0, idle = 0; idle < n_shapes && turn < MOST_SWEEPS * n_shapes; turn++)
    {
      const int axis = 1 + turn % n_shapes,
                step = MAX (1, constraint->family->axes[axis].step >> halvings);
      gboolean has_moved = FALSE;

      if (!hw_job_report (job, to - (to - from) * exp2 (-(double) turn / n_shapes), error)
          || !improve_along (constraint, best, axis, step, &has_moved, job, error))
        return FALSE;
      idle = has_moved ? 0 : idle + 1;
    }
  return TRUE;
}

static gboolean
take_long_steps (const Constraint *constraint, Tried *best, HwJob *job, GError **error)
{
  gboolean has_moved;

  for (int axis = 1; axis < HW_MAX_AXES; axis++)
    if (!improve_along (constraint, best, axis, constraint->family->axes[axis].long_step,
                        &has_moved, job, error))
      return FALSE;
  return TRUE;
}

/* Sets the share so that, if the validation days differ from the training days as they do for
 * @best, they just pass.
 */
static gboolean
calibrate (Constraint *constraint, Tried *best, HwJob *job, GError **error)
{
  const HwPlanProblem *problem = constraint->family->problem;
  HwOutcome few, more;
  HwModel model;

  if (!best->passes || !hw_family_build (constraint->family, best->point, &model))
    return TRUE;
  if (!hw_plan_problem_test (problem, &model, (HwTest){ HW_DAYS_TRAINING }, &few, job, error)
      || !hw_plan_problem_test (problem, &model, (HwTest){ HW_DAYS_VALIDATION }, &more, job, error))
    return FALSE;

  /* Of those who are late for want of servers, a ratio carries over better than a difference. */
  const double allowed = problem->ceiling - problem->aim - hw_plan_margin (problem, &more);
  const double ratio =
      (problem->ceiling - few.achieved.value) / (problem->ceiling - more.achieved.value);

  constraint->share = problem->ceiling - allowed * (ratio > 0 ? CLAMP (ratio, 0.3, 3) : 1);
  return tune (constraint, best, INFINITY, job, error);
}

static gboolean
add_spare (const Constraint *constraint, Tried *best, HwJob *job, GError **error)
{
  const HwGridAxis *axes = constraint->family->axes;

  for (int axis = 1; axis < HW_MAX_AXES; axis++)
    {
      Tried roomy = { best->point };

      roomy.point.at[axis] = MIN (axes[axis].most, roomy.point.at[axis] + axes[axis].spare);
      if (axes[axis].spare > 0 && !tune (constraint, &roomy, INFINITY, job, error))
        return FALSE;
      if (roomy.passes && roomy.cost < (1 + LITTLE_COST) * best->cost)
        *best = roomy;
    }
  return TRUE;
}

/* If the validation days need much more, the shape is overfitted to the training days. */
static gboolean
validate (const HwFamily *family, Tried *best, HwJob *job, GError **error)
{
  const Constraint constraint = { family, HW_DAYS_VALIDATION };
  const int far_off = best->point.at[0] + FAR_OFF * family->axes[0].step;
  gboolean has_moved = FALSE;

  if (!tune (&constraint, best, INFINITY, job, error))
    return FALSE;
  for (int axis = 1; axis < HW_MAX_AXES && best->point.at[0] > far_off; axis++)
    if (!improve_along (&constraint, best, axis, MAX (1, family->axes[axis].step / 2), &has_moved,
                        job, error))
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
  Constraint constraint = { family, HW_DAYS_TRAINING, family->problem->aim };
  Tried best = { hw_family_start (family) };

  if (!tune (&constraint, &best, INFINITY, job, error))
    return FALSE;
  for (int round = 0; round < n_rounds; round++)
    if ((round < 2 && !calibrate (&constraint, &best, job, error))
        || (round == 0 && !take_long_steps (&constraint, &best, job, error))
        || !compass_search (&constraint, &best, round, from + round * part,
                            from + (round + 1) * part, job, error))
      return FALSE;

  if (!hw_job_report (job, from + n_rounds * part, error)
      || !add_spare (&constraint, &best, job, error) || !validate (family, &best, job, error))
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
  if (!tune (&(Constraint){ &above, HW_DAYS_TEST }, &tried, INFINITY, job, error))
    return FALSE;
  *point = tried.point;
  return TRUE;
}
