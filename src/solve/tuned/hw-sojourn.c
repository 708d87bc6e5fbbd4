#include "solve/tuned/hw-sojourn.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "solve/hw-poisson-mixture.h"
#include "solve/tuned/hw-chain.h"

#define MAX_UPDATES 2.5e11 /* of one state: about a minute */
#define MAX_STEPS 4e6      /* each keeps 64 bytes */
#define SHARED_UPDATES 5e7 /* from here on, a second core is worth waking */

typedef struct
{
  double steps;
  double updates;
} Work;

static Work
estimate_work (const HwSteady *steady, const HwDelay *delay, double horizon)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model);
  const double rate = hw_chain_rate (model);
  const double positions =
      MIN (hw_steady_quantile (steady, 1 - 1e-12) + 1, hw_steady_last_position (steady));
  const double services = hw_poisson_reach (positions);
  double slowest = 0;

  for (int m = 0; m <= top; m++)
    slowest = MAX (slowest, model->rho[m]);

  /* At worst all services are slow; but once u others have arrived, the top rate holds. */
  double time = hw_poisson_reach (model->upper[top - 1]) + services * model->rho[top];

  time = MIN (time, services * slowest);

  const double steps = MIN (rate * time, hw_poisson_reach (rate * model->lambda * horizon));

  return (Work){ steps,
                 steps * positions
                     + delay->bulk * rate / (1 - steady->averages.p_loss) * steps / (rate * time) };
}

/* The customers who enter at some of the levels, followed on their own. */
typedef struct
{
  const HwSteady *steady;
  HwExtent entered;
  double tolerance, negligible;
  double expected_steps, last_step;
  HwJob *job; /* which hears of its progress */

  GArray *departed, *began;
  HwChainRest rest;
  double dropped;
} Cohort;

static void
cohort_clear (Cohort *cohort)
{
  g_clear_pointer (&cohort->departed, g_array_unref);
  g_clear_pointer (&cohort->began, g_array_unref);
}

static gboolean
follow (gsize index, gpointer cohorts, HwJob *part, GError **error)
{
  Cohort *cohort = (Cohort *) cohorts + index;
  g_autoptr (HwChain) chain = hw_chain_new (cohort->steady, cohort->entered, cohort->negligible);
  HwChainRest unfinished = { 1, 1 - hw_steady_entry (cohort->steady, 0, 1), 0 };

  cohort->departed = g_array_sized_new (FALSE, FALSE, sizeof (double), 512);
  cohort->began = g_array_sized_new (FALSE, FALSE, sizeof (double), 512);
  while (!hw_chain_finish (chain, cohort->tolerance, &cohort->rest))
    {
      HwChainStep taken[HW_CHAIN_STEPS];
      double departed[HW_CHAIN_STEPS], began[HW_CHAIN_STEPS];

      if (cohort->departed->len > cohort->last_step)
        {
          cohort->rest =
              (HwChainRest){ MAX (0, unfinished.present), MAX (0, unfinished.waiting), 0 };
          break;
        }
      if (!hw_job_report (index == 0 ? cohort->job : part,
                          cohort->departed->len / cohort->expected_steps, error))
        return FALSE;

      hw_chain_advance (chain, taken);
      for (int i = 0; i < HW_CHAIN_STEPS; i++)
        {
          unfinished.present -= departed[i] = taken[i].departed;
          unfinished.waiting -= began[i] = taken[i].began_service;
        }
      g_array_append_vals (cohort->departed, departed, HW_CHAIN_STEPS);
      g_array_append_vals (cohort->began, began, HW_CHAIN_STEPS);
    }
  cohort->dropped = hw_chain_dropped (chain);
  return TRUE;
}

/* Spells its geometric rest out, until it has @n_steps. */
static void
prolong (Cohort *cohort, guint n_steps)
{
  HwChainRest *rest = &cohort->rest;

  while (cohort->departed->len < n_steps)
    {
      g_array_append_vals (cohort->departed, &(double){ rest->decay * rest->present }, 1);
      g_array_append_vals (cohort->began, &(double){ rest->decay * rest->waiting }, 1);
      rest->present *= 1 - rest->decay;
      rest->waiting *= 1 - rest->decay;
    }
}

/* Where both have a rest, it decays at the top level's rate. */
static void
join (Cohort *cohort, Cohort *other)
{
  prolong (cohort, other->departed->len);
  prolong (other, cohort->departed->len);
  for (guint i = 0; i < cohort->departed->len; i++)
    {
      g_array_index (cohort->departed, double, i) += g_array_index (other->departed, double, i);
      g_array_index (cohort->began, double, i) += g_array_index (other->began, double, i);
    }
  cohort->rest = (HwChainRest){ cohort->rest.present + other->rest.present,
                                cohort->rest.waiting + other->rest.waiting,
                                MAX (cohort->rest.decay, other->rest.decay) };
  cohort->dropped += other->dropped;
}

/* With a wide gap between the thresholds, those who enter at the top level and the others hardly
 * meet in any state, so it costs little more to follow them apart. The choice does not depend on
 * the number of cores, and so neither does the result. */
static gboolean
is_worth_parting (const HwModel *model, Work work, double horizon)
{
  const int upper = model->upper[hw_model_top (model) - 1],
            lower = model->lower[hw_model_top (model) - 1];

  return work.updates > SHARED_UPDATES && isinf (horizon) && upper - lower > 7 * sqrt (upper);
}

static HwDistribution *
make_mixture (HwSteps steps, const GArray *leaving, HwMoments moments)
{
  steps.leaving = (const double *) (gconstpointer) leaving->data;
  steps.n_steps = leaving->len;

  HwDistribution *mixture = hw_poisson_mixture_new (&steps);

  mixture->moments = moments;
  return mixture;
}

gboolean
hw_sojourn_solve (const HwSteady *steady, const HwDelay *delay, HwPrecision precision,
                  HwDistribution **sojourn, HwDistribution **waiting, HwJob *job, GError **error)
{
  const HwModel *model = &steady->model;
  const Work work = estimate_work (steady, delay, precision.horizon);

  if (work.updates > MAX_UPDATES || work.steps > MAX_STEPS)
    {
      g_set_error (error, HW_ERROR, HW_ERROR_TOO_LARGE,
                   _ ("The distribution would need more than about a minute, or too much memory: "
                      "the queue is very long and the rates are far apart. Means and deviations "
                      "are still exact."));
      return FALSE;
    }

  /* Mass is dropped along the edge of the occupied states at every step. The density's error is
   * that mass times a service rate. */
  const double tolerance = precision.tolerance / MAX (1, hw_chain_rate (model) / 10);
  const double edge = (2 + hw_steady_last_position (steady) / 8.0) * model->n_levels;
  const double rate = hw_chain_rate (model) * model->lambda;
  const int top = hw_model_top (model),
            count = 1 + is_worth_parting (model, work, precision.horizon);
  Cohort cohorts[2] = { { steady,
                          { 0, top + 1 - count },
                          tolerance / 4 / count,
                          tolerance / (work.steps * edge),
                          work.steps,
                          hw_poisson_reach (rate * precision.horizon),
                          job } };
  HwJob part = hw_job_part (job);

  cohorts[1] = cohorts[0];
  cohorts[1].entered = (HwExtent){ top, top };

  const gboolean is_done = count == 1 ? follow (0, cohorts, job, error)
                                      : hw_job_for_each (&part, 2, follow, cohorts, error);

  if (is_done && count == 2)
    join (&cohorts[0], &cohorts[1]);
  if (is_done)
    {
      HwSteps steps = {
        .rest = cohorts->rest.present, cohorts->rest.decay, rate, cohorts->dropped
      };

      *sojourn = make_mixture (steps, cohorts->departed, delay->sojourn);
      steps.atom = hw_steady_entry (steady, 0, 1);
      steps.rest = cohorts->rest.waiting;
      if (waiting != NULL)
        *waiting = make_mixture (steps, cohorts->began, delay->waiting);
    }
  cohort_clear (&cohorts[0]);
  cohort_clear (&cohorts[1]);
  return is_done;
}
