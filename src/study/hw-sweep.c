#include "study/hw-sweep.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "model/hw-model-text.h"
#include "scenario/hw-scenario-file.h"

typedef struct
{
  const HwSweep *sweep;
  HwSweepResult *result;
  GArray *todo; /* of gsize */
} Run;

char *
hw_sweep_describe_held (const HwField *field, const HwModel *model)
{
  if (field == &hw_load_field)
    return g_strdup (_ ("service rates held"));
  if (field->type == HW_FIELD_LAMBDA || field->type == HW_FIELD_SERVERS)
    return hw_describe_held (model);
  if (hw_field_is_of_level (field))
    return g_strdup_printf (_ ("%s held"), "λ");
  return NULL;
}

/* Points. */

HwAssignments *
hw_sweep_assign (const HwScenario *scenario, const HwVariation *variations, gsize count)
{
  g_autoptr (HwScenario) copy = hw_scenario_copy (scenario);

  for (gsize i = 0; i < count; i++)
    for (int m = 0; m < copy->model.pool.n_levels && variations[i].field == &hw_load_field; m++)
      hw_model_set_rate (&copy->model, m, hw_model_mu (&copy->model, m));
  return hw_scenario_to_assignments (copy);
}

double
hw_sweep_value (const HwSweep *sweep, gsize index, gsize variation)
{
  for (gsize i = variation + 1; i < sweep->n_variations; i++)
    index /= sweep->variations[i].count;
  return hw_variation_value (&sweep->variations[variation],
                             index % sweep->variations[variation].count);
}

static gboolean
assign (HwAssignments *assignments, const HwField *field, double value, GError **error)
{
  g_autofree char *text = hw_number_exact (value);

  return hw_assignments_add (assignments, HW_SECTION_MAIN, field, text, "--vary", error);
}

/* Gives it the λ that makes this @load. */
static gboolean
assign_load (HwAssignments *assignments, double load, GError **error)
{
  g_autoptr (HwScenario) unchecked = hw_scenario_new ();
  g_autoptr (HwAssignments) rate = hw_assignments_new ();
  const HwModel *model = &unchecked->model;

  if (!hw_assignments_apply (assignments, HW_SECTION_MAIN, hw_fields, unchecked, error))
    return FALSE;
  hw_scenario_settle (unchecked);
  assign (rate, hw_field_of (HW_PARAMETER_LAMBDA, 0),
          hw_number_round (load * hw_model_full_rate (model, hw_model_highest (model)), 14), NULL);
  hw_assignments_override (assignments, rate);
  return TRUE;
}

HwScenario *
hw_sweep_build (const HwSweep *sweep, const double *values, GError **error)
{
  g_autoptr (HwAssignments) assignments = hw_assignments_copy (sweep->assignments);
  g_autoptr (HwAssignments) point = hw_assignments_new ();
  double load = NAN;

  for (gsize i = sweep->n_variations; i-- > 0;)
    if (sweep->variations[i].field == &hw_load_field)
      load = values[i];
    else if (!assign (point, sweep->variations[i].field, values[i], error))
      return NULL;
  hw_assignments_override (assignments, point);
  if (!isnan (load) && !assign_load (assignments, load, error))
    return NULL;

  g_autoptr (HwScenario) scenario = hw_assignments_build (assignments, error);

  if (scenario != NULL && !hw_model_check_steady (&scenario->model, error))
    return NULL;
  if (scenario == NULL || hw_model_has_arrivals (&scenario->model))
    return g_steal_pointer (&scenario);
  hw_refuse (error, _ ("with λ = 0 nobody comes, so there is nothing to measure"));
  return NULL;
}

static HwScenario *
build_point (const HwSweep *sweep, gsize index, GError **error)
{
  g_autofree double *values = g_new0 (double, sweep->n_variations);

  for (gsize i = 0; i < sweep->n_variations; i++)
    values[i] = hw_sweep_value (sweep, index, i);
  return hw_sweep_build (sweep, values, error);
}

gboolean
hw_sweep_refuse (const HwSweep *sweep, GError **error)
{
  g_autoptr (HwScenario) first = build_point (sweep, 0, error);

  g_assert (first == NULL);
  g_prefix_error (error, "%s ", _ ("no point of the sweep is valid; the first:"));
  return FALSE;
}

/* Solving. */

static HwSolution *
solve (const HwSweep *sweep, const HwModel *model, HwJob *job, GError **error)
{
  HwRequest request = { HW_DETAIL_AVERAGES, HW_TOLERANCE, HW_BULK_CUSTOMERS };

  for (gsize i = 0; i < sweep->n_measures; i++)
    request.detail = MAX (request.detail, hw_measure_detail (sweep->measures[i], model));

  g_autoptr (HwSolution) solution = hw_solve_for (model, &request, job, error);

  /* In rounds, someone is waiting for each. */
  if (solution == NULL || !solution->too_short || sweep->effort != NULL)
    return g_steal_pointer (&solution);
  request.customers = 0;
  return hw_solve_for (model, &request, job, error);
}

static gboolean
solve_point (gsize position, gpointer data, HwJob *job, GError **error)
{
  const Run *run = data;
  const HwSweep *sweep = run->sweep;
  const gsize index = g_array_index (run->todo, gsize, position);
  HwSweepPoint *point = &run->result->points[index];
  g_autoptr (HwScenario) scenario = build_point (sweep, index, NULL);

  if (scenario == NULL)
    {
      point->state = HW_POINT_INVALID;
      return TRUE;
    }

  const HwModel *model = &scenario->model;
  const int top = hw_model_highest (model);
  g_autoptr (HwSolution) solution = solve (sweep, model, job, error);

  if (solution == NULL)
    return FALSE;
  point->state = HW_POINT_SOLVED;
  point->load = hw_model_must_keep_up (model, top) ? hw_model_load (model, top) : 0;
  for (gsize i = 0; i < sweep->n_measures; i++)
    {
      point->readings[i] = hw_measure_read (sweep->measures[i], solution, HW_TERMS_OF (scenario));
      if (solution->too_short && point->readings[i].estimated)
        {
          point->readings[i].error = NAN;
          point->state = HW_POINT_TOO_SHORT;
        }
    }
  return TRUE;
}

/* The ends, and then by halving the stride. So the work done is also a fair sample of the rest. */
static GArray *
list_pending (const HwSweepResult *result)
{
  const gsize last = result->count - 1;
  GArray *todo = g_array_new (FALSE, FALSE, sizeof (gsize));

  for (gsize index = 0; index <= last; index += MAX (1, last))
    if (result->points[index].state == HW_POINT_PENDING)
      g_array_append_val (todo, index);
  for (gsize stride = (gsize) 1 << g_bit_storage (last); stride > 0; stride /= 2)
    for (gsize index = stride; index < last; index += 2 * stride)
      if (result->points[index].state == HW_POINT_PENDING)
        g_array_append_val (todo, index);
  return todo;
}

gsize
hw_sweep_count (const HwSweepResult *result, HwPointState state)
{
  gsize count = 0;

  for (gsize i = 0; i < result->count; i++)
    count += result->points[i].state == state;
  return count;
}

/* A round goes on until there is something to show. */
static gboolean
solve_points (const HwSweep *sweep, HwSweepResult *result, HwJob *job, GError **error)
{
  const gint64 began = g_get_monotonic_time ();
  const gsize before = hw_sweep_count (result, HW_POINT_PENDING);
  gsize left;

  do
    {
      g_autoptr (GArray) todo = list_pending (result);

      if (!hw_job_for_each_until (
              job, sweep->effort != NULL ? hw_effort_deadline (sweep->effort) : G_MAXINT64,
              todo->len, solve_point, &(Run){ sweep, result, todo }, error))
        return FALSE;
      left = hw_sweep_count (result, HW_POINT_PENDING);
    }
  while (left > 0 && left + hw_sweep_count (result, HW_POINT_INVALID) == result->count);
  if (left > 0)
    hw_effort_postpone (sweep->effort, result,
                        hw_seconds_since (began) * (double) left / (double) MAX (1, before - left));
  return TRUE;
}

static HwSweepResult *
result_new (gsize count, gsize n_measures)
{
  HwSweepResult *result = g_rc_box_new (HwSweepResult);
  HwReading *readings = g_new0 (HwReading, count * n_measures);

  *result = (HwSweepResult){ count, g_new (HwSweepPoint, count) };
  for (gsize i = 0; i < count; i++)
    result->points[i] = (HwSweepPoint){ .readings = readings + i * n_measures };
  return result;
}

static void
result_clear (gpointer data)
{
  const HwSweepResult *result = data;

  g_free (result->points->readings);
  g_free (result->points);
}

void
hw_sweep_result_unref (HwSweepResult *result)
{
  g_rc_box_release_full (result, result_clear);
}

HwSweepResult *
hw_sweep_solve (const HwSweep *sweep, HwJob *job, GError **error)
{
  double count = 1;

  for (gsize i = 0; i < sweep->n_variations; i++)
    count *= (double) sweep->variations[i].count;
  if (count > HW_MAX_SWEEP_POINTS)
    {
      hw_refuse (error, _ ("the sweep has %.0f points: at most %d are allowed"), count,
                 HW_MAX_SWEEP_POINTS);
      return NULL;
    }

  HwMemo *memo = sweep->effort != NULL ? hw_effort_memo (sweep->effort) : NULL;
  HwSweepResult *known = memo != NULL ? hw_memo_recall (memo, sweep->key) : NULL;
  g_autoptr (HwSweepResult) result =
      known != NULL ? g_rc_box_acquire (known) : result_new ((gsize) count, sweep->n_measures);

  if (memo != NULL && known == NULL)
    hw_memo_keep (memo, sweep->key, g_rc_box_acquire (result),
                  (GDestroyNotify) hw_sweep_result_unref);
  return solve_points (sweep, result, job, error) ? g_steal_pointer (&result) : NULL;
}
