#include "search/hw-policy-map.h"

#include <math.h>

#include "solve/tuned/hw-cycle.h"

typedef struct
{
  HwPolicyMap *map;
  const HwModel *model;
  const HwCosts *costs;
  HwMeasure measure;
  HwPromise promise;
  HwCycles *cycles;
} Survey;

typedef struct
{
  const Survey *survey;
  double *values; /* of l = 1 */
  HwSolution solution;
} Column;

gsize
hw_policy_index (int upper, int lower)
{
  return (gsize) upper * (gsize) (upper + 1) / 2 + (gsize) lower - 2;
}

HwModel
hw_policy_at (const HwModel *model, gsize index)
{
  HwModel policy = *model;

  policy.upper[0] = (int) ((sqrt (8 * (double) index + 9) - 1) / 2);
  policy.lower[0] = (int) (index - hw_policy_index (policy.upper[0], 1)) + 1;
  return policy;
}

static HwPolicyMap *
map_new (const HwModel *model, int max_upper)
{
  if (model->n_levels > 2)
    max_upper = MIN (max_upper, model->upper[1] - 1);
  else if (model->capacity > 0)
    max_upper = MIN (max_upper, model->capacity - 1);

  const gsize n_policies = hw_policy_index (max_upper + 1, 1);
  HwPolicyMap *map = g_malloc (sizeof (HwPolicyMap) + n_policies * sizeof (double));

  map->max_upper = max_upper;
  map->n_policies = n_policies;
  for (gsize i = 0; i < n_policies; i++)
    map->values[i] = NAN;
  return map;
}

static void
store_cycle (int lower, const HwAverages *averages, gpointer data)
{
  Column *column = data;

  column->solution.averages = *averages;
  column->values[lower - 1] =
      hw_measure_value (column->survey->measure, &column->solution, column->survey->costs);
}

static gboolean
measure_column (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Survey *survey = data;
  const int upper = (int) index + 1;
  Column column = { survey, survey->map->values + hw_policy_index (upper, 1),
                    .solution.model = *survey->model };

  hw_cycles_for_each (survey->cycles, upper, store_cycle, &column);
  return TRUE;
}

static gboolean
measure_policy (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Survey *survey = data;
  const HwModel policy = hw_policy_at (survey->model, index);

  if (!hw_model_validate (&policy, NULL, NULL))
    return TRUE;

  g_autoptr (HwSolution) solution =
      hw_solve (&policy, hw_measure_detail (survey->measure), HW_TOLERANCE, job, error);

  if (solution != NULL)
    survey->map->values[index] = hw_measure_value (survey->measure, solution, survey->costs);
  return solution != NULL;
}

static gboolean
check_policy (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Survey *survey = data;
  const HwModel policy = hw_policy_at (survey->model, index);
  gboolean kept;

  if (!hw_model_validate (&policy, NULL, NULL))
    return TRUE;
  if (!hw_promise_check (&policy, survey->promise, &kept, job, error))
    return FALSE;

  survey->map->values[index] = kept;
  return TRUE;
}

HwPolicyMap *
hw_policy_map_measure (const HwModel *model, const HwCosts *costs, HwMeasure measure, int max_upper,
                       HwJob *job, GError **error)
{
  g_autofree HwPolicyMap *map = map_new (model, max_upper);
  g_autoptr (HwCycles) cycles = NULL;
  Survey survey = { .map = map, .model = model, .costs = costs, .measure = measure };
  gboolean done;

  if (model->n_levels == 2 && hw_measure_detail (measure) == HW_DETAIL_AVERAGES)
    {
      survey.cycles = cycles = hw_cycles_new (model, map->max_upper);
      done = hw_job_for_each (job, (gsize) map->max_upper, measure_column, &survey, error);
    }
  else
    done = hw_job_for_each (job, map->n_policies, measure_policy, &survey, error);
  return done ? g_steal_pointer (&map) : NULL;
}

HwPolicyMap *
hw_policy_map_promise (const HwModel *model, HwPromise promise, int max_upper, HwJob *job,
                       GError **error)
{
  g_autofree HwPolicyMap *map = map_new (model, max_upper);
  Survey survey = { .map = map, .model = model, .promise = promise };

  if (!hw_job_for_each (job, map->n_policies, check_policy, &survey, error))
    return NULL;
  return g_steal_pointer (&map);
}

static int
compare_points (gconstpointer a, gconstpointer b, gpointer data)
{
  const HwPolicyMap *const *axes = data;

  for (int i = 0; i < 2; i++)
    {
      const double first = axes[i]->values[*(const gsize *) a];
      const double second = axes[i]->values[*(const gsize *) b];

      if (first != second)
        return first < second ? -1 : 1;
    }
  return 0;
}

GArray *
hw_policy_map_pareto_front (const HwPolicyMap *x, const HwPolicyMap *y)
{
  const HwPolicyMap *axes[] = { x, y };
  g_autoptr (GArray) order = g_array_new (FALSE, FALSE, sizeof (gsize));
  GArray *front = g_array_new (FALSE, FALSE, sizeof (gsize));
  double lowest = INFINITY;

  for (gsize i = 0; i < x->n_policies; i++)
    if (isfinite (x->values[i]) && isfinite (y->values[i]))
      g_array_append_val (order, i);
  g_array_sort_with_data (order, compare_points, axes);

  for (guint i = 0; i < order->len; i++)
    {
      const gsize index = g_array_index (order, gsize, i);

      if (y->values[index] < lowest)
        {
          lowest = y->values[index];
          g_array_append_val (front, index);
        }
    }
  return front;
}
