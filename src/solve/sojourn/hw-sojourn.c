/* Chooses between uniformisation and transform inversion for a tagged chain, shares out the
 * tolerance, and turns the steps that either gives into distributions. See hw-sojourn.h.
 *
 * Inversion is tried where it applies and the estimated cost of uniformisation is high. It declines
 * if its rounding would pass the tolerance, and uniformisation then takes over. */

#include "solve/sojourn/hw-sojourn.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "solve/sojourn/hw-initial.h"
#include "solve/sojourn/hw-sojourn-cost.h"
#include "solve/sojourn/hw-sojourn-moments.h"
#include "solve/sojourn/hw-transform-inversion.h"
#include "solve/sojourn/hw-uniformisation.h"

/* What uniformisation may take: a minute or two, and a few seconds. A step keeps 64 bytes, and a
 * state 8. */
static const HwSojournCost plain_limit = { .steps = 4e6, .updates = 5e11, .states = INFINITY };
static const HwSojournCost general_limit = { .steps = 2e6, .updates = 2e10, .states = 2.5e7 };

/* Measured, in estimated updates: from the first on, inversion is quicker; from the second on, it
 * gains by more cores. */
#define INVERSION_UPDATES 1e5
#define PARALLEL_UPDATES 1e8
#define MAX_THREADS 4 /* only the first few batches of s take long */

/* Measured: if customers start beyond this many times u, most of the chain is lumped, and
 * uniformisation is quicker again. */
#define INVERSION_REACH 4

#define MAX_INVERSION_STATES 1e5 /* of the queue; each needs 768 bytes in each thread */

/* The relative error of a variance: the documented accuracy, and a tenth of it where there is a
 * cheap way to do better. */
#define GENERAL_MOMENT_ACCURACY 1e-8
#define PLAIN_MOMENT_ACCURACY 1e-9

/* Errors that can be made tiny at little cost get this share of the tolerance each: lumping with
 * several servers, and a geometric tail after a start-up. */
#define MINOR_SHARE 0.01
#define LEAST_TOLERANCE 1e-26 /* what that leaves for the farthest quantile */

/* The wait is also shown given that there is one, so its tolerance shrinks with the probability of
 * a wait, down to this; unless nobody waits at all. */
#define LEAST_DELAYED 1e-9

typedef struct
{
  const HwTaggedChain *chain;
  HwSojournCost limit;
  double tolerance;
  double horizon;      /* in units of 1/λ */
  double mean_sojourn; /* likewise; or 0, if the moments need not come from the steps */
  gboolean needs_wait;

  /* These are filled in. */
  HwInitialSummary initial;
  HwSojournCost cost;
  HwSteps sojourn, waiting; /* without their arrays, if the chain is too large */
  const char *algorithm;
} Task;

static void
task_clear (Task *task)
{
  hw_steps_clear (&task->sojourn);
  hw_steps_clear (&task->waiting);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Task, task_clear)

static gboolean
steps_give_moments (const Task *task, double accuracy)
{
  return hw_steps_give_moments (&task->sojourn, hw_steps_moments (&task->sojourn), accuracy)
         && hw_steps_give_moments (&task->waiting, hw_steps_moments (&task->waiting), accuracy);
}

static gboolean
is_worth_inverting (const Task *task, int last_start)
{
  const HwTaggedChain *chain = task->chain;
  double n_states = 0;

  for (const HwLevelRates *level = chain->levels + chain->lowest;
       level <= chain->levels + chain->highest; level++)
    n_states += (double) level->n_phases * (level->ceiling + 1 - level->floor);
  return hw_tagged_can_invert (chain) && isinf (task->horizon)
         && task->cost.updates > INVERSION_UPDATES && n_states <= MAX_INVERSION_STATES
         && last_start <= INVERSION_REACH * chain->levels[chain->highest - 1].ceiling;
}

/* Leaves the steps without their arrays if it cannot be accurate enough, or would need over twice
 * the span that uniformisation is expected to. */
static gboolean
invert (Task *task, HwJob *job, GError **error)
{
  const HwInversionOptions options = {
    .tolerance = (1 - MINOR_SHARE) * task->tolerance - task->chain->truncation_error,
    .longest = 2 * task->cost.steps / task->chain->rate,
    .n_threads =
        task->cost.updates > PARALLEL_UPDATES ? MIN (g_get_num_processors (), MAX_THREADS) : 1,
  };

  task->algorithm = "transform";
  if (!hw_tagged_invert (task->chain, &options, &task->sojourn, &task->waiting, job, error))
    return FALSE;
  task->waiting.atom = MIN (1, task->initial.served);
  if (task->sojourn.leaving != NULL && task->mean_sojourn > 0
      && !steps_give_moments (task, GENERAL_MOMENT_ACCURACY))
    task_clear (task);
  return TRUE;
}

/* By how much less is pruned for the sake of the moments. An error in the CDF counts in a variance
 * with the square of the span, and the accuracy of moments is 1000 times the usual tolerance. The
 * span of a hyperexponential time is underrated, and gets at least 100. The cost grows only with
 * the logarithm of this, and beyond 10⁴ rounding would undo the gain. */
static double
margin_for_moments (const Task *task, double depth)
{
  const HwTaggedChain *chain = task->chain;
  const gboolean has_long_tail = chain->rules.work.kind == HW_PHASES_PARALLEL
                                 || chain->rules.startup.kind == HW_PHASES_PARALLEL;
  const double span =
      task->mean_sojourn > 0 && isinf (task->horizon)
          ? hw_sojourn_longest (chain, chain->last_position, depth) / task->mean_sojourn
          : 0;

  return CLAMP (span * span / 1000, has_long_tail ? 100 : 1, 1e4);
}

/* The tolerance is spread over all steps and all states that may be pruned in one; most prune far
 * less than their share. The error of the density is that of the mass times a rate, so beyond a τ
 * of 10 less is allowed. */
static gboolean
uniformise (Task *task, double tolerance, double depth, HwJob *job, GError **error)
{
  const double allowed = tolerance / MAX (1, task->chain->rate / 10);
  const HwUniformisationOptions options = {
    .negligible =
        allowed / (margin_for_moments (task, depth) * task->cost.steps * task->cost.prunable),
    .tail_error = allowed / 4,
    .last_step = MIN (hw_poisson_reach (task->chain->rate * task->horizon), task->limit.steps),
    .expected_steps = task->cost.steps,
    .skips_wait = !task->needs_wait,
  };

  task->algorithm = "uniformisation";
  if (!hw_tagged_uniformise (task->chain, &options, &task->sojourn, &task->waiting, job, error))
    return FALSE;
  task->waiting.atom = MIN (1, task->initial.served);
  if (task->sojourn.leaving->len > task->limit.steps)
    task_clear (task);
  return TRUE;
}

/* Fails only if cancelled. */
static gboolean
find_steps (Task *task, HwJob *job, GError **error)
{
  task->initial = hw_tagged_chain_summarise (task->chain);

  const double delayed = task->initial.delayed > 0 ? MAX (task->initial.delayed, LEAST_DELAYED) : 1;
  const double minor = MAX (LEAST_TOLERANCE, MINOR_SHARE * task->tolerance), depth = -log (minor);
  const int last_start = hw_tagged_chain_reach (task->chain, minor * delayed);

  task->cost = hw_sojourn_cost (task->chain, last_start, depth, task->horizon);

  const gboolean is_affordable = task->cost.steps <= task->limit.steps
                                 && task->cost.updates <= task->limit.updates
                                 && task->cost.states <= task->limit.states;

  /* With one phase, inversion is quick whatever uniformisation would take. */
  if (is_worth_inverting (task, last_start)
      && (is_affordable || task->chain->levels[task->chain->highest].n_phases == 1)
      && !invert (task, job, error))
    return FALSE;
  if (task->sojourn.leaving != NULL || !is_affordable)
    return TRUE;
  return uniformise (task, task->tolerance * (task->needs_wait ? delayed : 1), depth, job, error);
}

/* In the model's own unit of time. */
static HwDistribution *
make_distribution (const Task *task, HwSteps steps)
{
  steps.rate *= task->chain->rules.model.workload.lambda;
  steps.error_bound += task->chain->truncation_error;

  HwDistribution *distribution = hw_poisson_mixture_new (&steps);

  distribution->moments = hw_steps_moments (&steps);
  distribution->algorithm = task->algorithm;
  return distribution;
}

gboolean
hw_sojourn_solve_plain (const HwBirthDeath *stationary, HwPrecision precision,
                        HwDistribution **sojourn, HwDistribution **waiting, HwJob *job,
                        GError **error)
{
  g_autoptr (HwTaggedChain) chain = hw_initial_chain_plain (stationary);
  g_auto (Task) task = { .chain = chain,
                         .limit = plain_limit,
                         .tolerance = precision.tolerance,
                         .horizon = precision.horizon * stationary->model.workload.lambda,
                         .needs_wait = waiting != NULL };

  if (!find_steps (&task, job, error))
    return FALSE;
  if (task.sojourn.leaving == NULL)
    return hw_give_up (
        error, _ ("The distribution would need more than about a minute, or too much memory: "
                  "the queue is very long and the rates are far apart. Means and deviations "
                  "are still exact."));

  *sojourn = make_distribution (&task, task.sojourn);
  if (waiting == NULL)
    return TRUE;
  *waiting = make_distribution (&task, task.waiting);
  if (!steps_give_moments (&task, PLAIN_MOMENT_ACCURACY))
    {
      const HwSojournMoments moments = hw_sojourn_moments_plain (stationary);

      (*sojourn)->moments = moments.sojourn;
      (*waiting)->moments = moments.waiting;
    }
  return TRUE;
}

gboolean
hw_sojourn_solve_general (const HwTruncation *stationary, const HwRequest *request, double horizon,
                          HwDistribution **sojourn, HwDistribution **waiting, HwJob *job,
                          GError **error)
{
  const double minor = MAX (LEAST_TOLERANCE, MINOR_SHARE * request->tolerance);
  g_autoptr (HwTaggedChain) chain = hw_initial_chain_general (stationary, request, minor);
  g_auto (Task) task = { .chain = chain,
                         .limit = general_limit,
                         .tolerance = request->tolerance,
                         .horizon = horizon * chain->rules.model.workload.lambda,
                         .mean_sojourn = stationary->averages.mean_n, /* by Little's law, nearly */
                         .needs_wait = waiting != NULL };

  if (!find_steps (&task, job, error))
    return FALSE;
  if (task.sojourn.leaving == NULL)
    return hw_fail_too_large (error);

  *sojourn = make_distribution (&task, task.sojourn);
  if (waiting != NULL)
    *waiting = make_distribution (&task, task.waiting);
  return TRUE;
}
