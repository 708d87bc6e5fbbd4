#include "engine/hw-solve.h"

#include "model/hw-policy.h"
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

HwSolution *
hw_solve (const HwModel *model, HwDetail detail, double tolerance, HwJob *job, GError **error)
{
  return hw_tuned_solve (model, detail, tolerance, job, error);
}

HwSolution *
hw_solve_averages (const HwModel *model)
{
  return hw_solve (model, HW_DETAIL_AVERAGES, HW_TOLERANCE, NULL, NULL);
}

static void
pass_cycle (int lower, const HwAverages *averages, gpointer data)
{
  Column *column = data;

  column->solution.model.lower[0] = lower;
  column->solution.averages = *averages;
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

  g_autoptr (HwSolution) solution = hw_solve (&policy, survey->detail, HW_TOLERANCE, job, error);

  if (solution != NULL)
    survey->func (index, solution, survey->data);
  return solution != NULL;
}

gboolean
hw_solve_every_policy (const HwModel *model, HwDetail detail, int max_upper, HwPolicyFunc func,
                       gpointer data, HwJob *job, GError **error)
{
  Survey survey = { model, detail, func, data, NULL };

  if (model->n_levels > 2 || detail > HW_DETAIL_AVERAGES)
    return hw_job_for_each (job, hw_policy_index (max_upper + 1, 1), solve_policy, &survey, error);

  g_autoptr (HwCycles) cycles = hw_cycles_new (model, max_upper);

  survey.cycles = cycles;
  return hw_job_for_each (job, (gsize) max_upper, solve_column, &survey, error);
}
