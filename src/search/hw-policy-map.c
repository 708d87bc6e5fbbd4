#include "search/hw-policy-map.h"

#include <math.h>

#include "engine/hw-solve.h"

typedef struct
{
  HwPolicyMap *map;
  const HwModel *model;
  const HwCosts *costs;
  HwMeasure measure;
  HwPromise promise;

} Survey;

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
store_measure (gsize index, const HwSolution *solution, gpointer data)
{
  const Survey *survey = data;

  survey->map->values[index] = hw_measure_value (survey->measure, solution, survey->costs);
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

  Survey survey = { .map = map, .model = model, .costs = costs, .measure = measure };

  if (!hw_solve_every_policy (model, hw_measure_detail (measure, model), map->max_upper,
                              store_measure, &survey, job, error))
    return NULL;
  return g_steal_pointer (&map);
}

HwPolicyMap *
hw_policy_map_promise (const HwModel *model, HwPromise promise, int max_upper, HwJob *job,
                       GError **error)
{
  g_autofree HwPolicyMap *map = map_new (model, max_upper);
  Survey survey = { .map = map, .model = model, .promise = promise };

  if (!hw_solve_can_search (model, error)
      || !hw_job_for_each (job, map->n_policies, check_policy, &survey, error))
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
