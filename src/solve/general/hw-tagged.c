#include "solve/general/hw-tagged.h"

#include <math.h>

#include "solve/general/hw-phase-transform.h"
#include "solve/general/hw-wait.h"
#include "solve/hw-poisson-mixture.h"

#define MAX_UPDATES 2e10 /* of one cell, as estimated: a few seconds */
#define MAX_STEPS 2e6    /* each keeps 64 bytes */
#define MAX_CELLS 2.5e7
#define ROW_COST 40 /* what beginning a row is worth in updates */
#define STEPS_PER_CHECK 8
#define SPECTRAL_UPDATES 5e6 /* from here on, transforms are quicker than steps */
#define SPECTRAL_STATES 1e5  /* each needs 512 bytes in each thread */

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

/* One customer, and what following that customer takes. */
typedef struct
{
  const HwBalance *balance;
  HwPhaseChain chain;
  double tolerance, horizon;
  double atom, delayed; /* the shares who do not wait, and who do */
  int position;         /* nearly all of those are within it */
  Work work;
} Task;

static void
survey_entries (Task *task)
{
  const HwLattice *lattice = task->chain.lattice;
  const int *servers = lattice->rules.model.servers;
  double beyond = 0;

  for (int i = 0; i < lattice->n_states; i++)
    *(lattice->states[i].n > servers[lattice->states[i].active] ? &task->delayed : &task->atom) +=
        task->chain.entries[i];
  task->atom = MIN (1, task->atom);
  task->delayed = MAX (task->delayed, 1e-9);
  for (int i = lattice->n_states - 1; i >= 0 && beyond < task->tolerance * task->delayed; i--)
    {
      beyond += task->chain.entries[i];
      task->position = lattice->states[i].n;
    }
}

/* The moments come from the same steps, and weigh the far tail more. So less is left out of it than
 * the distributions would need, the more so if it is long. */
static gboolean
take_steps (const Task *task, HwSteps *sojourns, HwSteps *waits, HwJob *job, GError **error)
{
  const HwLattice *lattice = task->chain.lattice;
  const HwStencil *stencil = task->chain.stencil;
  const HwRules *rules = &lattice->rules;
  const gboolean has_long_tail =
      rules->work.kind == HW_PHASES_PARALLEL || rules->startup.kind == HW_PHASES_PARALLEL;
  const double negligible =
      (has_long_tail ? 1 : 100) * task->tolerance / (task->work.steps * task->work.edge);
  const double last_step = hw_poisson_reach (stencil->rate * rules->model.lambda * task->horizon);
  const HwFallRisk risk =
      hw_fall_risk (stencil, rules, task->balance->is_cut && stencil->arrive > 0);
  g_autoptr (HwService) service = hw_service_new (stencil, &risk, negligible);
  g_autoptr (HwWait) wait = hw_wait_new (stencil, &risk, service, negligible * task->delayed);
  GArray *departed = g_array_sized_new (FALSE, FALSE, sizeof (double), 1024);
  GArray *began = g_array_sized_new (FALSE, FALSE, sizeof (double), 1024);
  double gone = 0, begun = task->atom;

  *sojourns = (HwSteps){ departed, .rate = stencil->rate };
  *waits = (HwSteps){ began, .rate = stencil->rate };
  for (int i = 0; i < lattice->n_states; i++)
    if (task->chain.entries[i] > 0)
      hw_wait_add (wait,
                   (HwPlace){ lattice->states[i].requested,
                              hw_rules_phase_of (rules, lattice->states[i]), 0,
                              lattice->states[i].n },
                   task->chain.entries[i]);

  while (!(hw_wait_is_empty (wait) && hw_service_is_settled (service))
         && departed->len <= last_step)
    {
      if (!hw_job_report (job, MIN (1, departed->len / task->work.steps), error))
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
      sojourns->rest = MAX (0, 1 - gone);
      waits->rest = MAX (0, 1 - begun);
    }
  else if ((sojourns->rest = hw_service_safe_mass (service)) > 0)
    sojourns->decay = stencil->safe_departure;
  waits->error_bound = hw_wait_dropped (wait);
  sojourns->error_bound = waits->error_bound + hw_service_dropped (service) + stencil->risk;
  return TRUE;
}

/* Far above the thresholds few rows have mass at a time, and there a step costs very little. */
static gboolean
is_worth_transforming (const Task *task)
{
  const HwStencil *stencil = task->chain.stencil;
  const HwLattice *lattice = task->chain.lattice;

  return hw_stencil_is_single (stencil) && stencil->arrive > 0 && isinf (task->horizon)
         && task->work.updates > SPECTRAL_UPDATES && lattice->n_states <= SPECTRAL_STATES
         && task->position <= 3 * stencil->groups[stencil->highest - 1].ceiling;
}

/* The variance is off by at most the error of the CDF times the square of the span. */
static gboolean
gives_moments (const HwSteps *steps)
{
  const double span = steps->leaving->len / steps->rate, sd = hw_steps_moments (steps).sd;

  return steps->error_bound * span * span < 1e-8 * sd * sd;
}

/* Leaves the steps without their arrays if it cannot. */
static gboolean
transform (const Task *task, double tolerance, HwSteps *sojourns, HwSteps *waits, HwJob *job,
           GError **error)
{
  const HwTransformable chain = hw_phase_transform_of (&task->chain);
  const HwSpectrumRequest request = { tolerance - task->tolerance,
                                      2 * task->work.steps / chain.fastest,
                                      hw_spectrum_threads (task->work.updates) };

  if (!hw_spectrum_solve (&chain, &request, sojourns, waits, job, error))
    return FALSE;
  waits->atom = task->atom;
  if (sojourns->leaving != NULL && !(gives_moments (sojourns) && gives_moments (waits)))
    {
      hw_steps_clear (sojourns);
      hw_steps_clear (waits);
    }
  return TRUE;
}

/* The cut of an unlimited queue is worth about as much as the tolerance of this chain. */
static HwDistribution *
make_mixture (const Task *task, HwSteps *steps)
{
  steps->rate *= task->chain.lattice->rules.model.lambda;
  steps->error_bound += task->delayed * task->tolerance;

  HwDistribution *mixture = hw_poisson_mixture_new (steps);

  mixture->moments = hw_steps_moments (steps);
  return mixture;
}

gboolean
hw_tagged_solve (const HwBalance *balance, const HwRequest *request, double horizon,
                 HwDistribution **sojourn, HwDistribution **waiting, HwJob *job, GError **error)
{
  const HwRules *rules = &balance->lattice->rules;
  const double tolerance = MAX (1e-26, request->tolerance / 100);
  g_autofree double *entries = hw_balance_entries (balance, request);
  g_autoptr (HwStencil) stencil = hw_stencil_new (rules, tolerance, request->is_alone);
  g_auto (HwSteps) sojourns = { NULL }, waits = { NULL };
  Task task = { balance, { balance->lattice, stencil, entries }, tolerance, horizon };

  survey_entries (&task);
  task.work = estimate_work (stencil, rules, task.position, -log (tolerance), horizon);
  if (!(task.work.updates <= MAX_UPDATES && task.work.steps <= MAX_STEPS
        && task.work.cells <= MAX_CELLS))
    return hw_lattice_too_large (error);
  if (is_worth_transforming (&task)
      && !transform (&task, request->tolerance, &sojourns, &waits, job, error))
    return FALSE;
  if (sojourns.leaving == NULL && !take_steps (&task, &sojourns, &waits, job, error))
    return FALSE;

  waits.atom = task.atom;
  *sojourn = make_mixture (&task, &sojourns);
  *waiting = make_mixture (&task, &waits);
  return TRUE;
}
