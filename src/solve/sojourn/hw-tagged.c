#include "solve/sojourn/hw-tagged.h"

#include <math.h>

#include "solve/sojourn/hw-chain.h"
#include "solve/sojourn/hw-spectrum.h"

#define MAX_UPDATES 2e10 /* of one cell, as estimated: a few seconds */
#define MAX_STEPS 2e6    /* each keeps 64 bytes */
#define MAX_CELLS 2.5e7
#define ROW_COST 40 /* what beginning a row is worth in updates */
#define MOMENTS_WITHIN 1e-8
#define SPECTRAL_UPDATES 1e6 /* from here on, transforms are quicker than steps */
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
  const double services = position + sqrt (2 * depth * position) * model->workload.service_cv
                          + hw_phases_reach (&rules->work, depth);
  double slowest = 0, one_service = 0, until_top = 0;

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      slowest = MAX (slowest, hw_model_load (model, m));
      one_service = MAX (one_service, hw_model_load (model, m) * model->pool.servers[m]);
    }

  /* At worst all services are slow; but once u others have arrived, the top level is on its way. */
  if (!model->policy.is_fixed)
    until_top = stencil->arrive > 0 ? hw_poisson_reach (model->policy.upper[stencil->highest - 1])
                                    : INFINITY;
  if (hw_model_has_startup (model))
    until_top += model->pool.startup * model->workload.lambda
                 * (stencil->highest - 1 + hw_phases_reach (&rules->startup, depth));

  const double in_line =
      MIN (services * slowest, until_top + services * hw_model_load (model, stencil->highest));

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
                     hw_poisson_reach (stencil->rate * rules->model.workload.lambda * horizon)) };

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
  const HwRules *rules;
  HwCustomer customer;
  double tolerance, horizon;
  gboolean needs_wait;
  double atom, delayed; /* the shares who do not wait, and who do */
  int position;         /* nearly all of those are within it */
  Work work;
  HwMoments sojourn, waiting; /* in arrivals */
} Task;

static double
risk_at (gconstpointer risk, int level, int n, int position)
{
  return hw_switch_risk_at (risk, level, n, position);
}

/* Poisson arrivals see time averages. */
HwCustomer
hw_tagged_customer (const HwBalance *balance, const HwRequest *request, const HwStencil *stencil,
                    const HwSwitchRisk *risk)
{
  const HwLattice *lattice = balance->lattice;
  const int first = lattice->first_state[request->is_conditional ? request->found : 0];
  const int end =
      lattice->first_state[request->is_conditional ? request->found + 1
                                                   : lattice->rules.model.pool.capacity];
  const HwCustomer customer = hw_customer (stencil, risk_at, risk);
  const HwWide share =
      hw_wide_div (hw_wide (1), hw_wide_sum (balance->probabilities + first, end - first));

  for (int i = first; i < end; i++)
    for (const HwEdge *edge = lattice->edges + lattice->first_edge[i];
         edge < lattice->edges + lattice->first_edge[i + 1] && edge->kind == HW_MOVE_ARRIVAL;
         edge++)
      {
        const HwState *to = &lattice->states[edge->to];

        hw_customer_entries (&customer, to->requested,
                             to->n)[hw_rules_phase_of (&lattice->rules, *to)] +=
            hw_wide_value (hw_wide_mul (balance->probabilities[i], share)) * edge->rate;
      }
  return customer;
}

static void
survey_entries (Task *task)
{
  const HwStencil *stencil = task->customer.stencil;
  g_autofree double *masses = g_new0 (double, stencil->last_position + 1);
  double atom = 0, delayed = 0, beyond = 0;

  for (int m = stencil->lowest; m <= stencil->highest; m++)
    {
      const HwGroup *group = &stencil->groups[m];
      const HwExtent positions = hw_stencil_positions (stencil, m);

      for (int j = positions.first; j <= positions.last; j++)
        {
          const double *entries = hw_customer_entries (&task->customer, m, j);
          double served = 0, waiting = 0;

          for (int p = 0; p < group->n_planes; p++)
            if (j > group->planes[p].servers)
              waiting += entries[p];
            else
              served += entries[p];
          atom += served;
          delayed += waiting;
          masses[j] += served + waiting;
        }
    }
  task->atom = MIN (1, atom);
  task->delayed = MAX (delayed, 1e-9);
  for (int j = stencil->last_position; j >= 1 && beyond < task->tolerance * task->delayed; j--)
    beyond += masses[task->position = j];
}

/* The moments come from the same steps, and weigh the far tail more. So the further that reaches
 * beyond the mean, the less is left out. With a care of 1 the error is well within the tolerance,
 * and in a short chain it nearly always is with less. */
static double
choose_care (const Task *task)
{
  const HwStencil *stencil = task->customer.stencil;
  const HwRules *rules = task->rules;
  const gboolean has_long_tail =
      rules->work.kind == HW_PHASES_PARALLEL || rules->startup.kind == HW_PHASES_PARALLEL;
  const double reach =
      longest_sojourn (stencil, rules, stencil->last_position, -log (task->tolerance))
      / task->balance->averages.mean_n;
  const double needed =
      MAX (isinf (task->horizon) ? reach * reach / 1000 : 1, has_long_tail ? 100 : 0);
  const double least = CLAMP (task->work.steps / 8000, 0.0625, 1);

  return needed < 0.5 ? least : CLAMP (needed, least, 1e4);
}

static void
find_moments (Task *task, const HwSteps *sojourns, HwSteps *waits)
{
  waits->atom = task->atom;
  task->sojourn = hw_steps_moments (sojourns);
  task->waiting = hw_steps_moments (waits);
}

/* The cut of an unlimited queue has the last hundredth of the tolerance. */
static gboolean
is_exact_enough (const Task *task, const HwSteps *sojourns, const HwSteps *waits)
{
  return MAX (sojourns->error_bound, waits->error_bound) <= 99 * task->tolerance
         && hw_steps_give_moments (sojourns, task->sojourn, MOMENTS_WITHIN)
         && hw_steps_give_moments (waits, task->waiting, MOMENTS_WITHIN);
}

static gboolean
take_steps (Task *task, double care, HwSteps *sojourns, HwSteps *waits, HwJob *job, GError **error)
{
  const HwStencil *stencil = task->customer.stencil;
  const HwRules *rules = task->rules;
  const double last_step =
      hw_poisson_reach (stencil->rate * rules->model.workload.lambda * task->horizon);
  const double allowed = 100 * task->tolerance * (task->needs_wait ? task->delayed : 1);
  const HwChainRequest request = { allowed / (care * task->work.steps * task->work.edge),
                                   MIN (last_step, MAX_STEPS), task->work.steps,
                                   .entered = { stencil->lowest, stencil->highest },
                                   !task->needs_wait };

  if (!hw_chain_solve (&task->customer, &request, sojourns, waits, job, error))
    return FALSE;
  find_moments (task, sojourns, waits);
  return sojourns->leaving->len <= MAX_STEPS || hw_lattice_too_large (error);
}

static gboolean
step_with_care (Task *task, HwSteps *sojourns, HwSteps *waits, HwJob *job, GError **error)
{
  const double care = choose_care (task);

  if (!take_steps (task, care, sojourns, waits, job, error))
    return FALSE;
  if (care >= 1 || is_exact_enough (task, sojourns, waits))
    return TRUE;
  hw_steps_clear (sojourns);
  hw_steps_clear (waits);
  return take_steps (task, 1, sojourns, waits, job, error);
}

/* Far above the thresholds few rows have mass at a time, and there a step costs very little. */
static gboolean
is_worth_transforming (const Task *task)
{
  const HwStencil *stencil = task->customer.stencil;
  const HwLattice *lattice = task->balance->lattice;

  return hw_stencil_is_single (stencil) && stencil->arrive > 0 && isinf (task->horizon)
         && task->work.updates > SPECTRAL_UPDATES && lattice->n_states <= SPECTRAL_STATES
         && task->position <= 4 * stencil->groups[stencil->highest - 1].ceiling;
}

/* Leaves the steps without their arrays if it cannot. */
static gboolean
transform (Task *task, double tolerance, HwSteps *sojourns, HwSteps *waits, HwJob *job,
           GError **error)
{
  const HwSpectrumRequest request = { tolerance - task->tolerance,
                                      2 * task->work.steps / task->customer.stencil->rate,
                                      hw_spectrum_threads (task->work.updates) };

  if (!hw_spectrum_solve (&task->customer, &request, sojourns, waits, job, error))
    return FALSE;
  if (sojourns->leaving == NULL)
    return TRUE;
  find_moments (task, sojourns, waits);
  if (!is_exact_enough (task, sojourns, waits))
    {
      hw_steps_clear (sojourns);
      hw_steps_clear (waits);
    }
  return TRUE;
}

/* The cut of an unlimited queue is worth about as much as the tolerance of this chain. */
static HwDistribution *
make_mixture (const Task *task, HwSteps *steps, HwMoments moments)
{
  const double lambda = task->rules->model.workload.lambda;

  steps->rate *= lambda;
  steps->error_bound += task->delayed * task->tolerance;

  HwDistribution *mixture = hw_poisson_mixture_new (steps);

  mixture->moments = (HwMoments){ moments.mean / lambda, moments.sd / lambda };
  return mixture;
}

gboolean
hw_tagged_solve (const HwBalance *balance, const HwRequest *request, double horizon,
                 HwDistribution **sojourn, HwDistribution **waiting, HwJob *job, GError **error)
{
  const HwRules *rules = &balance->lattice->rules;
  const double tolerance = MAX (1e-26, request->tolerance / 100);
  g_autoptr (HwStencil) stencil =
      hw_stencil_new (rules, (HwStencilRequest){ hw_stencil_first_unsafe (&rules->model), tolerance,
                                                 request->is_alone });
  const HwSwitchRisk risk = hw_switch_risk (stencil, rules, balance->is_cut && stencil->arrive > 0);
  g_auto (HwCustomer) customer = hw_tagged_customer (balance, request, stencil, &risk);
  g_auto (HwSteps) sojourns = { NULL }, waits = { NULL };
  Task task = { balance, rules, customer, tolerance, horizon, waiting != NULL };

  survey_entries (&task);
  task.work = estimate_work (stencil, rules, task.position, -log (tolerance), horizon);
  if (!(task.work.updates <= MAX_UPDATES && task.work.steps <= MAX_STEPS
        && task.work.cells <= MAX_CELLS))
    return hw_lattice_too_large (error);
  if (is_worth_transforming (&task)
      && !transform (&task, request->tolerance, &sojourns, &waits, job, error))
    return FALSE;
  if (sojourns.leaving == NULL && !step_with_care (&task, &sojourns, &waits, job, error))
    return FALSE;

  *sojourn = make_mixture (&task, &sojourns, task.sojourn);
  if (waiting != NULL)
    *waiting = make_mixture (&task, &waits, task.waiting);
  return TRUE;
}
