#include "solve/tuned/hw-sojourn.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "solve/hw-poisson-mixture.h"
#include "solve/tuned/hw-chain.h"

#define MAX_UPDATES 2.5e11 /* of one state: about a minute */
#define MAX_STEPS 4e6      /* each keeps 64 bytes */
#define STEPS_PER_CHECK 8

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
  const double edge = hw_steady_last_position (steady) * model->n_levels / 8.0;
  const double p_zero = hw_steady_entry (steady, 0, 1);
  HwSteps steps = { .rate = hw_chain_rate (model) * model->lambda };
  const double last_step = hw_poisson_reach (steps.rate * precision.horizon);
  g_autoptr (HwChain) chain = hw_chain_new (steady, tolerance / (work.steps * edge));
  g_autoptr (GArray) departed = g_array_sized_new (FALSE, FALSE, sizeof (double), 512);
  g_autoptr (GArray) began = g_array_sized_new (FALSE, FALSE, sizeof (double), 512);
  HwChainRest unfinished = { 1, 1 - p_zero, 0 }, rest;

  while (!hw_chain_finish (chain, tolerance / 4, &rest))
    {
      if (departed->len > last_step)
        {
          rest = (HwChainRest){ MAX (0, unfinished.present), MAX (0, unfinished.waiting), 0 };
          break;
        }
      if (!hw_job_report (job, departed->len / work.steps, error))
        return FALSE;

      for (int i = 0; i < STEPS_PER_CHECK; i++)
        {
          const HwChainStep step = hw_chain_step (chain);

          g_array_append_val (departed, step.departed);
          g_array_append_val (began, step.began_service);
          unfinished.present -= step.departed;
          unfinished.waiting -= step.began_service;
        }
    }

  steps.error_bound = hw_chain_dropped (chain);
  steps.decay = rest.decay;
  steps.rest = rest.present;
  *sojourn = make_mixture (steps, departed, delay->sojourn);

  steps.atom = p_zero;
  steps.rest = rest.waiting;
  if (waiting != NULL)
    *waiting = make_mixture (steps, began, delay->waiting);
  return TRUE;
}
