#include "solve/tuned/hw-sojourn.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "solve/hw-poisson-mixture.h"
#include "solve/tuned/hw-chain.h"
#include "solve/tuned/hw-cohort.h"
#include "solve/tuned/hw-far.h"
#include "solve/tuned/hw-transform.h"

#define MAX_UPDATES 2.5e11   /* of one state: about a minute */
#define MAX_STEPS 4e6        /* each keeps 64 bytes */
#define SHARED_UPDATES 5e7   /* from here on, a second core is worth waking */
#define SPECTRAL_UPDATES 2e6 /* from here on, transforms are quicker than steps */

typedef struct
{
  double steps;
  double updates;
  double positions; /* that hold any mass to speak of */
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
                     + delay->bulk * rate / (1 - steady->averages.p_loss) * steps / (rate * time),
                 positions };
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

/* Far above the thresholds only the position counts, and there a step costs very little. */
static gboolean
is_worth_transforming (const HwModel *model, Work work)
{
  return work.updates > SPECTRAL_UPDATES
         && work.positions <= 2 * model->upper[hw_model_top (model) - 1];
}

static gboolean
transform (const HwSteady *steady, double tolerance, Work work, HwSteps *sojourn, HwSteps *waiting,
           HwJob *job, GError **error)
{
  const HwTransformable chain = hw_transform_of (steady);
  const HwSpectrumRequest request = { tolerance, 2 * work.steps / chain.fastest,
                                      hw_spectrum_threads (work.updates) };

  if (!hw_spectrum_solve (&chain, &request, sojourn, waiting, job, error))
    return FALSE;
  if (sojourn->leaving != NULL)
    hw_far_add (steady, sojourn, waiting);
  return TRUE;
}

static gboolean
take_steps (const HwSteady *steady, HwPrecision precision, Work work, HwSteps *sojourn,
            HwSteps *waiting, HwJob *job, GError **error)
{
  const HwCohortRequest request = { precision.tolerance, precision.horizon * steady->model.lambda,
                                    work.steps,
                                    is_worth_parting (&steady->model, work, precision.horizon) };

  if (work.updates > MAX_UPDATES || work.steps > MAX_STEPS)
    return hw_give_up (
        error, _ ("The distribution would need more than about a minute, or too much memory: "
                  "the queue is very long and the rates are far apart. Means and deviations "
                  "are still exact."));
  return hw_cohort_solve (steady, &request, sojourn, waiting, job, error);
}

gboolean
hw_sojourn_solve (const HwSteady *steady, const HwDelay *delay, HwPrecision precision,
                  HwDistribution **sojourn, HwDistribution **waiting, HwJob *job, GError **error)
{
  const Work work = estimate_work (steady, delay, precision.horizon);
  g_auto (HwSteps) sojourns = { NULL }, waits = { NULL };

  if (isinf (precision.horizon) && is_worth_transforming (&steady->model, work)
      && !transform (steady, precision.tolerance, work, &sojourns, &waits, job, error))
    return FALSE;
  if (sojourns.leaving == NULL
      && !take_steps (steady, precision, work, &sojourns, &waits, job, error))
    return FALSE;

  sojourns.rate = waits.rate *= steady->model.lambda;
  waits.atom = hw_steady_entry (steady, 0, 1);
  *sojourn = hw_poisson_mixture_new (&sojourns);
  (*sojourn)->moments = delay->sojourn;
  if (waiting != NULL)
    {
      *waiting = hw_poisson_mixture_new (&waits);
      (*waiting)->moments = delay->waiting;
    }
  return TRUE;
}
