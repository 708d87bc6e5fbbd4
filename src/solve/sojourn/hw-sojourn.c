#include "solve/sojourn/hw-sojourn.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "solve/sojourn/hw-cohort.h"
#include "solve/sojourn/hw-delay.h"
#include "solve/sojourn/hw-entrant.h"
#include "solve/sojourn/hw-spectrum.h"

#define MAX_UPDATES 2.5e11 /* of one state: about a minute */
#define MAX_STEPS 4e6      /* each keeps 64 bytes */
#define SHARED_UPDATES 5e7 /* from here on, a second core is worth waking */
#define MOMENTS_WITHIN 1e-9
#define SPECTRAL_UPDATES 1e4 /* from here on, transforms are quicker than steps */
#define NOTICEABLE 1e-15

typedef struct
{
  double steps;
  double updates;
  double positions; /* that hold any mass to speak of */
} Work;

/* The states of a customer that hold noticeable mass, each weighted by the number of arrivals for
 * which it does so. The count of arrivals spreads as its square root. */
static double
count_bulk (const HwSteady *steady)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model);
  double bulk = 0;

  for (int m = 0; m <= top; m++)
    {
      const int floor_n = hw_model_floor (model, m), ceiling = hw_model_ceiling (model, m);
      const double *probability = steady->probability[m], last = probability[ceiling - floor_n];
      const double most_behind = m == top ? floor_n - 1 : ceiling;
      double rows = 0;

      for (int n = floor_n; n <= ceiling; n++)
        if (probability[n - floor_n] > NOTICEABLE)
          rows += MIN (n, most_behind);
      if (hw_model_is_open (model, m) && last > NOTICEABLE)
        rows += most_behind
                * MIN (most_behind / 2, log (NOTICEABLE / last) / log (hw_model_load (model, m)));
      bulk += rows * (7 * sqrt (most_behind) + 20);
    }
  return bulk;
}

static Work
estimate_work (const HwSteady *steady, double rate, double horizon)
{
  const HwModel *model = &steady->model;
  const int top = hw_model_top (model);
  const double positions =
      MIN (hw_steady_quantile (steady, 1 - 1e-12) + 1, hw_steady_last_position (steady));
  const double services = hw_poisson_reach (positions);
  double slowest = 0;

  for (int m = 0; m <= top; m++)
    slowest = MAX (slowest, hw_model_load (model, m));

  /* At worst all services are slow; but once u others have arrived, the top rate holds. */
  double time =
      hw_poisson_reach (model->policy.upper[top - 1]) + services * hw_model_load (model, top);

  time = MIN (time, services * slowest);

  const double steps =
      MIN (rate * time, hw_poisson_reach (rate * model->workload.lambda * horizon));

  return (Work){ steps,
                 steps * positions
                     + count_bulk (steady) * rate / (1 - steady->averages.p_loss) * steps
                           / (rate * time),
                 positions };
}

/* With a wide gap between the thresholds, those who enter at the top level and the others hardly
 * meet in any state, so it costs little more to follow them apart. The choice does not depend on
 * the number of cores, and so neither does the result. */
static gboolean
is_worth_parting (const HwModel *model, Work work, double horizon)
{
  const int upper = model->policy.upper[hw_model_top (model) - 1],
            lower = model->policy.lower[hw_model_top (model) - 1];

  return work.updates > SHARED_UPDATES && isinf (horizon) && upper - lower > 7 * sqrt (upper);
}

/* Far above the thresholds only the position counts, and there a step costs very little. */
static gboolean
is_worth_transforming (const HwModel *model, Work work)
{
  return work.updates > SPECTRAL_UPDATES
         && work.positions <= 2 * model->policy.upper[hw_model_top (model) - 1];
}

static gboolean
take_steps (const HwModel *model, const HwCustomer *customer, HwPrecision precision, Work work,
            HwSteps *sojourn, HwSteps *waiting, HwJob *job, GError **error)
{
  const HwCohortRequest request = { precision.tolerance, precision.horizon * model->workload.lambda,
                                    work.steps, is_worth_parting (model, work, precision.horizon) };

  if (work.updates > MAX_UPDATES || work.steps > MAX_STEPS)
    return hw_give_up (
        error, _ ("The distribution would need more than about a minute, or too much memory: "
                  "the queue is very long and the rates are far apart. Means and deviations "
                  "are still exact."));
  return hw_cohort_solve (customer, &request, sojourn, waiting, job, error);
}

/* From the steps, if those are exact enough. */
static void
set_moments (const HwSteady *steady, const HwSteps *sojourns, const HwSteps *waits,
             HwDistribution *sojourn, HwDistribution *waiting)
{
  HwDelay delay = { hw_steps_moments (sojourns), hw_steps_moments (waits) };

  if (!hw_steps_give_moments (sojourns, delay.sojourn, MOMENTS_WITHIN)
      || !hw_steps_give_moments (waits, delay.waiting, MOMENTS_WITHIN))
    delay = hw_delay_compute (steady);
  sojourn->moments = delay.sojourn;
  waiting->moments = delay.waiting;
}

gboolean
hw_sojourn_solve (const HwSteady *steady, HwPrecision precision, HwDistribution **sojourn,
                  HwDistribution **waiting, HwJob *job, GError **error)
{
  g_autoptr (HwEntrant) entrant = hw_entrant_new (steady);
  const HwCustomer *customer = &entrant->customer;
  const double rate = customer->stencil->rate;
  const Work work = estimate_work (steady, rate, precision.horizon);
  const HwSpectrumRequest request = { precision.tolerance, 2 * work.steps / rate,
                                      hw_spectrum_threads (work.updates) };
  g_auto (HwSteps) sojourns = { NULL }, waits = { NULL };

  if (isinf (precision.horizon) && is_worth_transforming (&steady->model, work)
      && !hw_spectrum_solve (customer, &request, &sojourns, &waits, job, error))
    return FALSE;
  if (sojourns.leaving == NULL
      && !take_steps (&steady->model, customer, precision, work, &sojourns, &waits, job, error))
    return FALSE;

  sojourns.rate = waits.rate *= steady->model.workload.lambda;
  waits.atom = hw_steady_entry (steady, 0, 1);
  *sojourn = hw_poisson_mixture_new (&sojourns);
  if (waiting != NULL)
    {
      *waiting = hw_poisson_mixture_new (&waits);
      set_moments (steady, &sojourns, &waits, *sojourn, *waiting);
    }
  return TRUE;
}
