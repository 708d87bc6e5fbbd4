#include "solve/general/hw-tagged.h"

#include <math.h>

#include "solve/general/hw-wait.h"
#include "solve/hw-poisson-mixture.h"

#define MAX_UPDATES 2e10 /* of one cell, as estimated: a few seconds */
#define MAX_STEPS 2e6    /* each keeps 64 bytes */
#define MAX_CELLS 2.5e7
#define ROW_COST 40 /* what beginning a row is worth in updates */
#define STEPS_PER_CHECK 8

typedef struct
{
  double steps, updates, cells;
  double edge; /* cells from which mass may be dropped in one step */
} Work;

/* The time, in arrivals, by which all but e^−@depth of those at @position have left. */
static double
longest_sojourn (const HwStencil *stencil, const HwRules *rules, int position, double depth)
{
  const HwModel *model = &rules->model;
  const double services = position + sqrt (2 * depth * position) * model->service_cv
                          + hw_phases_reach (&rules->work, depth);
  double slowest = 0, one_service = 0, until_top = 0;

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      slowest = MAX (slowest, model->rho[m]);
      one_service = MAX (one_service, model->rho[m] * model->servers[m]);
    }

  /* At worst all services are slow; but once u others have arrived, the top level is on its way. */
  if (!model->is_fixed)
    until_top =
        stencil->arrive > 0 ? hw_poisson_reach (model->upper[stencil->highest - 1]) : INFINITY;
  if (hw_model_has_startup (model))
    until_top += model->startup * model->lambda
                 * (stencil->highest - 1 + hw_phases_reach (&rules->startup, depth));

  const double in_line =
      MIN (services * slowest, until_top + services * model->rho[stencil->highest]);

  return stencil->first_unsafe <= stencil->most_servers ? MAX (in_line, depth * one_service)
                                                        : in_line;
}

static Work
estimate_work (const HwStencil *stencil, const HwRules *rules, int position, double depth,
               double horizon)
{
  const double time = longest_sojourn (stencil, rules, position, depth);
  const int n_unsafe = stencil->most_servers + 1 - stencil->first_unsafe;
  Work work = { MIN (stencil->rate * time,
                     hw_poisson_reach (stencil->rate * rules->model.lambda * horizon)) };

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      const HwGroup *group = &stencil->groups[m];
      const double rows = stencil->arrive > 0 ? MIN (group->n_rows, hw_poisson_reach (time)) : 1;
      const double width = MIN (group->ceiling, position);
      const double window = MIN (rows, 16 * sqrt (rows)) / 2;
      const double steps = stencil->arrive > 0 && (m < stencil->highest || rows < group->n_rows)
                               ? MIN (work.steps, stencil->rate * hw_poisson_reach (rows))
                               : work.steps;
      const double filling = MIN (steps, stencil->rate * hw_poisson_reach (rows));

      if (group->floor > position + hw_poisson_reach (time))
        continue;
      work.updates += group->n_planes
                      * ((filling * window + steps) * (width / 2 + ROW_COST)
                         + n_unsafe * steps * 2 * (window + ROW_COST));
      work.cells +=
          (double) group->n_planes * (group->n_rows + 2) * (group->ceiling + n_unsafe + 16);
      work.edge += window + group->n_planes * (1 + n_unsafe);
    }
  return work;
}

/* The share of customers who wait, and the position that nearly all of those are within. */
static double
survey_entries (const HwLattice *lattice, const double *entries, double tolerance, int *position)
{
  const int *servers = lattice->rules.model.servers;
  double delayed = 0, beyond = 0;

  for (int i = 0; i < lattice->n_states; i++)
    delayed += lattice->states[i].n > servers[lattice->states[i].active] ? entries[i] : 0;
  delayed = MAX (delayed, 1e-9);
  for (int i = lattice->n_states - 1; i >= 0 && beyond < tolerance * delayed; i--)
    {
      beyond += entries[i];
      *position = lattice->states[i].n;
    }
  return delayed;
}

static HwDistribution *
make_mixture (HwSteps steps, const GArray *leaving)
{
  steps.leaving = (const double *) (gconstpointer) leaving->data;
  steps.n_steps = leaving->len;

  HwDistribution *mixture = hw_poisson_mixture_new (&steps);

  mixture->moments = hw_steps_moments (&steps);
  return mixture;
}

/* The moments come from the same steps, and weigh the far tail more. So less is left out of it than
 * the distributions would need, the more so if it is long. */
gboolean
hw_tagged_solve (const HwBalance *balance, const HwRequest *request, double horizon,
                 HwDistribution **sojourn, HwDistribution **waiting, HwJob *job, GError **error)
{
  const HwLattice *lattice = balance->lattice;
  const HwRules *rules = &lattice->rules;
  const double tolerance = MAX (1e-26, request->tolerance / 100);
  g_autofree double *entries = hw_balance_entries (balance, request);
  g_autoptr (HwStencil) stencil = hw_stencil_new (rules, tolerance, request->is_alone);
  int position = 1;
  const double delayed = survey_entries (lattice, entries, tolerance, &position);
  const Work work = estimate_work (stencil, rules, position, -log (tolerance), horizon);

  if (!(work.updates <= MAX_UPDATES && work.steps <= MAX_STEPS && work.cells <= MAX_CELLS))
    return hw_lattice_too_large (error);

  const gboolean has_long_tail =
      rules->work.kind == HW_PHASES_PARALLEL || rules->startup.kind == HW_PHASES_PARALLEL;
  const double negligible = (has_long_tail ? 1 : 100) * tolerance / (work.steps * work.edge);
  const double rate = stencil->rate * rules->model.lambda,
               last_step = hw_poisson_reach (rate * horizon);
  const HwFallRisk risk = hw_fall_risk (stencil, rules, balance->is_cut && stencil->arrive > 0);
  g_autoptr (HwService) service = hw_service_new (stencil, &risk, negligible);
  g_autoptr (HwWait) wait = hw_wait_new (stencil, &risk, service, negligible * delayed);
  g_autoptr (GArray) departed = g_array_sized_new (FALSE, FALSE, sizeof (double), 1024);
  g_autoptr (GArray) began = g_array_sized_new (FALSE, FALSE, sizeof (double), 1024);
  HwSteps sojourns = { .rate = rate }, waits = sojourns;
  double gone = 0, begun = 0;

  for (int i = 0; i < lattice->n_states; i++)
    if (entries[i] > 0)
      waits.atom += hw_wait_add (wait,
                                 (HwPlace){ lattice->states[i].requested,
                                            hw_rules_phase_of (rules, lattice->states[i]), 0,
                                            lattice->states[i].n },
                                 entries[i]);
  waits.atom = MIN (1, waits.atom);

  while (!(hw_wait_is_empty (wait) && hw_service_is_settled (service))
         && departed->len <= last_step)
    {
      if (!hw_job_report (job, MIN (1, departed->len / work.steps), error))
        return FALSE;
      if (departed->len > MAX_STEPS)
        return hw_lattice_too_large (error);
      for (int i = 0; i < STEPS_PER_CHECK; i++)
        {
          /* Service first: what begins it in this step cannot also end it. */
          const double served = hw_service_step (service);
          const HwWaitStep step = hw_wait_step (wait);
          const double leaving = served + step.departed, beginning = step.began;

          g_array_append_val (departed, leaving);
          g_array_append_val (began, beginning);
          gone += leaving;
          begun += beginning;
        }
    }

  if (departed->len > last_step)
    {
      sojourns.rest = MAX (0, 1 - gone);
      waits.rest = MAX (0, 1 - waits.atom - begun);
    }
  else if ((sojourns.rest = hw_service_safe_mass (service)) > 0)
    sojourns.decay = stencil->safe_departure;

  /* The cut of an unlimited queue is worth about as much as the tolerance of this chain. */
  waits.error_bound = hw_wait_dropped (wait) + delayed * tolerance;
  sojourns.error_bound = waits.error_bound + hw_service_dropped (service) + stencil->risk;
  *sojourn = make_mixture (sojourns, departed);
  *waiting = make_mixture (waits, began);
  return TRUE;
}
