#include "engine/hw-solve.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "engine/hw-fixed.h"
#include "model/hw-policy.h"
#include "model/hw-rules.h"
#include "simulate/hw-estimator.h"
#include "solve/general/hw-general.h"
#include "solve/tuned/hw-cycle.h"
#include "solve/tuned/hw-tuned.h"

typedef struct
{
  const HwModel *model;
  HwDetail detail;
  HwPolicyFunc func;
  gpointer data;
  const HwCycles *cycles;
} Survey;

/* The policies that share one u. */
typedef struct
{
  const Survey *survey;
  gsize first; /* the index of l = 1 */
  HwSolution solution;
} Column;

/* Fails with HW_ERROR_TOO_LARGE if no exact engine will do. */
static HwSolution *
solve_exactly (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  if (hw_model_is_plain (model) && !request->is_conditional && model->capacity != 1)
    return (model->is_fixed ? hw_fixed_solve : hw_tuned_solve) (model, request->detail,
                                                                request->tolerance, job, error);
  if (hw_rules_apply_to (model))
    return hw_general_solve (model, request, job, error);
  hw_give_up (error, _ ("This model can only be simulated."));
  return NULL;
}

HwSolution *
hw_solve_for (const HwModel *model, const HwRequest *request, HwJob *job, GError **error)
{
  g_autoptr (GError) failure = NULL;
  HwSolution *solution = solve_exactly (model, request, job, &failure);

  if (solution != NULL)
    return solution;
  if (g_error_matches (failure, HW_ERROR, HW_ERROR_TOO_LARGE) && !hw_model_is_plain (model))
    return hw_estimator_solve (model, request, job, error);
  g_propagate_error (error, g_steal_pointer (&failure));
  return NULL;
}

HwSolution *
hw_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job, GError **error)
{
  return hw_solve_for (model, &(HwRequest){ detail, tolerance }, job, error);
}

HwSolution *
hw_solve_averages (const HwModel *model)
{
  return hw_solve_for (model, &(HwRequest){ HW_DETAIL_AVERAGES, HW_TOLERANCE, HW_QUICK_CUSTOMERS },
                       NULL, NULL);
}

static void
pass_cycle (int lower, const HwAverages *averages, gpointer data)
{
  Column *column = data;

  column->solution.model.lower[0] = lower;
  column->solution.averages = *averages;
  hw_averages_complete (&column->solution.averages, &column->solution.model);
  column->survey->func (column->first + (gsize) lower - 1, &column->solution, column->survey->data);
}

static gboolean
solve_column (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Survey *survey = data;
  const int upper = (int) index + 1;
  Column column = { survey, hw_policy_index (upper, 1), .solution.model = *survey->model };

  column.solution.model.upper[0] = upper;
  hw_cycles_for_each (survey->cycles, upper, pass_cycle, &column);
  return TRUE;
}

static gboolean
solve_policy (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Survey *survey = data;
  const HwModel policy = hw_policy_at (survey->model, index);

  if (!hw_model_validate (&policy, NULL, NULL))
    return TRUE;

  g_autoptr (HwSolution) solution =
      solve_exactly (&policy, &(HwRequest){ survey->detail, HW_TOLERANCE }, job, error);

  if (solution != NULL)
    survey->func (index, solution, survey->data);
  return solution != NULL;
}

gboolean
hw_solve_can_search (const HwModel *model, GError **error)
{
  if (model->is_fixed)
    return hw_refuse (error, _ ("A fixed level has no thresholds to choose."));
  return hw_rules_apply_to (model)
         || hw_give_up (error,
                        _ ("Thresholds are searched only where the answer is exact. That needs "
                           "variabilities above 0, and with several servers a service CV of 1."));
}

gboolean
hw_solve_every_policy (const HwModel *model, HwDetail detail, int max_upper, HwPolicyFunc func,
                       gpointer data, HwJob *job, GError **error)
{
  Survey survey = { model, detail, func, data, NULL };

  if (!hw_solve_can_search (model, error))
    return FALSE;

  if (model->n_levels > 2 || !hw_model_is_plain (model) || detail > HW_DETAIL_AVERAGES)
    return hw_job_for_each (job, hw_policy_index (max_upper + 1, 1), solve_policy, &survey, error);

  g_autoptr (HwCycles) cycles = hw_cycles_new (model, max_upper);

  survey.cycles = cycles;
  return hw_job_for_each (job, (gsize) max_upper, solve_column, &survey, error);
}
