#include "study/hw-sweep.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "model/hw-model-text.h"

#define CHOSEN_POINTS 100
#define TOO_SHORT "too_short"

typedef struct
{
  const HwSweep *sweep;
  gsize n_columns; /* the coordinates, the measures, and whether the run was too short */
  HwReading *rows; /* a row's first number is NaN if it was skipped, and infinite until its turn */
  GArray *todo;    /* of gsize */
} Run;

void
hw_variation_choose_range (HwVariation *variation, const HwScenario *scenario, double wanted,
                           HwSpan view)
{
  const HwField *field = variation->field;
  const HwModel *model = &scenario->model;
  const double now = hw_field_get_number (field, scenario);
  double from = 0, to = now > 0 && isfinite (now) ? exp2 (ceil (log2 (1.5 * now))) : 1;

  if (g_str_equal (field->key, "upper"))
    {
      from = MAX (1, model->policy.lower[0] - 1);
      to = model->pool.n_levels > 2 ? model->policy.upper[1] - 1 : CLAMP (to, 40, HW_MAX_UPPER);
      to = model->pool.capacity > 0 ? MIN (to, model->pool.capacity - 1) : to;
    }
  else if (g_str_equal (field->key, "lower"))
    {
      from = 1;
      to = model->policy.upper[0] + 1;
    }
  else if (field->type == HW_FIELD_CAPACITY)
    {
      from = model->policy.is_fixed ? 1 : hw_model_last_upper (model) + 1;
      to = MIN (MAX (to, from + 30), HW_MAX_CAPACITY);
    }
  else if (field->type == HW_FIELD_LAMBDA && !hw_model_may_lose (model)
           && hw_model_holds_rate (model, hw_model_highest (model)))
    to = MAX (now, MIN (to, 0.95 * hw_model_full_rate (model, hw_model_highest (model))));
  else if (field->type == HW_FIELD_SERVERS)
    {
      from = 1;
      to = CLAMP (to, 10, HW_MAX_SERVERS);
    }
  else if (g_str_has_suffix (field->key, "-cv"))
    {
      from = 0.25;
      to = CLAMP (to, 2.25, HW_MAX_CV);
    }
  else if ((g_str_equal (field->key, "startup") || g_str_equal (field->key, "patience"))
           && now == 0)
    to = 20 / hw_model_pace (model);
  else if (g_str_equal (field->key, "burst-factor"))
    {
      from = 1;
      to = CLAMP (to + 1, 6, HW_MAX_BURST_FACTOR);
    }
  else if (g_str_equal (field->key, "target"))
    {
      to = MAX (to, 2);
      from = to / 10;
    }
  else if (hw_field_parameter (field) < HW_N_PARAMETERS
           && hw_parameter_info (hw_field_parameter (field))->scale == HW_SCALE_DELAY && now == 0)
    to = hw_number_round_up (hw_parameter_info (hw_field_parameter (field))->slider_end
                             / hw_model_mu (model, 0));
  else if (g_str_has_suffix (field->key, "-servers"))
    to = MIN (MAX (to, 10), g_str_equal (field->key, "min-servers") ? model->policy.hpa.max_servers
                                                                    : HW_MAX_SERVERS);
  else if (g_str_equal (field->key, "burst-share"))
    to = 1;
  else if (field->range.flags & HW_NUMBER_PERCENT)
    to = g_str_equal (field->key, "rho-h") && hw_model_must_keep_up (model, 1) ? MAX (0.95, now)
                                                                               : MAX (2, to);

  const gboolean whole = (field->range.flags & HW_NUMBER_WHOLE) != 0;
  const double length = to - from;

  if (hw_span_is_set (view))
    {
      from = view.has_from ? view.from : from < view.to ? from : 0;
      to = view.has_to ? view.to : to > from ? to : from + length;
      from = CLAMP (whole ? floor (from) : from, field->range.least, field->range.most);
      to = CLAMP (whole ? ceil (to) : to, from, field->range.most);
    }

  variation->from = from;
  variation->step = whole ? MAX (1, ceil ((to - from) / CHOSEN_POINTS))
                          : MAX (HW_TINY, (to - from) / CHOSEN_POINTS);

  /* The step stays, so that the points of the usual range are still among them. */
  if (!hw_span_is_set (view) && 1.25 * wanted > to)
    to = MIN (1.25 * wanted, field->range.most);
  variation->count = (gsize) ((to - from) / variation->step + 1e-9) + 1;
}

char *
hw_sweep_describe_held (const HwField *field, const HwModel *model)
{
  if (field->type == HW_FIELD_LAMBDA || field->type == HW_FIELD_SERVERS)
    return hw_describe_held (model);
  if (hw_field_is_of_level (field))
    return g_strdup_printf (_ ("%s held"), "λ");
  return NULL;
}

/* The scenario at a point of the sweep, whose coordinates go into @row. */
static HwScenario *
build_point (const HwSweep *sweep, gsize index, HwReading *row, GError **error)
{
  g_autoptr (HwAssignments) assignments = hw_assignments_copy (sweep->assignments);
  g_autoptr (HwAssignments) point = hw_assignments_new ();

  for (gsize i = sweep->n_variations; i-- > 0; index /= sweep->variations[i].count)
    {
      const HwVariation *variation = &sweep->variations[i];
      const double offset = variation->step * (double) (index % variation->count);
      const double value = variation->from + offset;
      char text[G_ASCII_DTOSTR_BUF_SIZE];

      /* Rounding makes 0.1 + 2 · 0.1 the 0.3 that was meant. */
      g_ascii_formatd (text, sizeof text, "%.14g", value < 1e-14 * fabs (offset) ? 0 : value);
      row[i].value = g_ascii_strtod (text, NULL);
      if (!hw_assignments_add (point, HW_SECTION_MAIN, variation->field, text, "--vary", error))
        return NULL;
    }
  hw_assignments_override (assignments, point);

  g_autoptr (HwScenario) scenario = hw_assignments_build (assignments, error);

  if (scenario != NULL && !hw_model_check_steady (&scenario->model, error))
    return NULL;
  if (scenario == NULL || hw_model_has_arrivals (&scenario->model))
    return g_steal_pointer (&scenario);
  hw_refuse (error, _ ("with λ = 0 nobody comes, so there is nothing to measure"));
  return NULL;
}

static gboolean
solve_point (const Run *run, gsize index, HwJob *job, GError **error)
{
  const HwSweep *sweep = run->sweep;
  HwReading *row = run->rows + index * run->n_columns;
  g_autoptr (HwScenario) scenario = build_point (sweep, index, row, NULL);

  if (scenario == NULL)
    {
      row[0].value = NAN;
      return TRUE;
    }

  HwRequest request = { HW_DETAIL_AVERAGES, HW_TOLERANCE, HW_BULK_CUSTOMERS };

  for (gsize i = 0; i < sweep->n_measures; i++)
    request.detail = MAX (request.detail, hw_measure_detail (sweep->measures[i], &scenario->model));

  g_autoptr (HwSolution) solution = hw_solve_for (&scenario->model, &request, job, error);

  /* In rounds, someone is waiting for each. */
  if (solution != NULL && solution->too_short && sweep->effort == NULL)
    {
      request.customers = 0;
      hw_solution_free (solution);
      solution = hw_solve_for (&scenario->model, &request, job, error);
    }
  row[run->n_columns - 1].value = FALSE;

  for (gsize i = 0; solution != NULL && i < sweep->n_measures; i++)
    {
      HwReading *reading = &row[sweep->n_variations + i];

      *reading = hw_measure_read (sweep->measures[i], solution, HW_TERMS_OF (scenario));
      if (solution->too_short && reading->estimated)
        {
          reading->error = NAN;
          row[run->n_columns - 1].value = TRUE;
        }
    }
  return solution != NULL;
}

static gboolean
take_turn (gsize position, gpointer data, HwJob *job, GError **error)
{
  const Run *run = data;
  const gsize index = g_array_index (run->todo, gsize, position);

  if (solve_point (run, index, job, error))
    return TRUE;
  run->rows[index * run->n_columns].value = INFINITY;
  return FALSE;
}

/* The ends, and then by halving the stride. So the work done is also a fair sample of the rest. */
static GArray *
list_points (const Run *run, gsize n_points)
{
  const gsize last = n_points - 1;
  GArray *todo = g_array_new (FALSE, FALSE, sizeof (gsize));

  for (gsize index = 0; index <= last; index += MAX (1, last))
    if (isinf (run->rows[index * run->n_columns].value))
      g_array_append_val (todo, index);
  for (gsize stride = (gsize) 1 << g_bit_storage (last); stride > 0; stride /= 2)
    for (gsize index = stride; index < last; index += 2 * stride)
      if (isinf (run->rows[index * run->n_columns].value))
        g_array_append_val (todo, index);
  return todo;
}

/* A round goes on until there is something to show. */
static gboolean
solve_points (Run *run, gsize n_points, HwJob *job, GError **error)
{
  HwEffort *effort = run->sweep->effort;
  const gint64 began = g_get_monotonic_time ();
  g_autoptr (GArray) todo = run->todo = list_points (run, n_points);

  if (!hw_job_for_each_until (job, effort != NULL ? hw_effort_deadline (effort) : G_MAXINT64,
                              todo->len, take_turn, run, error))
    return FALSE;

  g_autoptr (GArray) rest = run->todo = list_points (run, n_points);
  gsize n_valid = 0;

  for (gsize i = 0; i < n_points; i++)
    n_valid += isfinite (run->rows[i * run->n_columns].value) != 0;
  if (n_valid == 0)
    return hw_job_for_each (job, rest->len, take_turn, run, error);
  if (rest->len > 0)
    hw_effort_postpone (effort, run->rows,
                        hw_seconds_since (began) * rest->len / MAX (1, todo->len - rest->len));
  return TRUE;
}

static HwReading *
new_rows (gsize n_points, gsize n_columns)
{
  HwReading *rows = g_new0 (HwReading, n_points * n_columns);

  for (gsize i = 0; i < n_points; i++)
    rows[i * n_columns].value = INFINITY;
  return rows;
}

static void
fill_table (HwTable *table, const Run *run, gsize n_points)
{
  const HwSweep *sweep = run->sweep;
  const HwReading *end = run->rows + n_points * run->n_columns;
  gboolean has_estimates = FALSE;

  for (const HwReading *reading = run->rows; reading < end; reading++)
    has_estimates |= reading->estimated;
  for (gsize i = 0; i < 2 * sweep->n_measures && has_estimates; i++)
    {
      g_autofree char *name = g_strconcat (hw_measure_key (sweep->measures[i / 2]),
                                           i % 2 == 0 ? "_low" : "_high", NULL);

      hw_table_add_column (table, name);
    }
  if (has_estimates)
    hw_table_add_column (table, TOO_SHORT);
  for (const HwReading *row = run->rows; row < end; row += run->n_columns)
    {
      if (!isfinite (row->value))
        continue;
      for (gsize i = 0; i < run->n_columns - 1; i++)
        hw_table_add_reading (table, row[i]);
      for (gsize i = sweep->n_variations; i < run->n_columns - 1 && has_estimates; i++)
        hw_table_add_interval (table, row[i]);
      if (has_estimates)
        hw_table_add_number (table, row[run->n_columns - 1].value);
    }
}

HwTable *
hw_sweep_run (const HwSweep *sweep, gsize *n_skipped, HwJob *job, GError **error)
{
  g_return_val_if_fail (sweep->n_variations > 0, NULL);

  g_autoptr (HwTable) table = hw_table_new (NULL, NULL);
  Run run = { sweep, sweep->n_variations + sweep->n_measures + 1, NULL };
  double n_points = 1;

  for (gsize i = 0; i < sweep->n_variations; i++)
    {
      hw_table_add_column (table, sweep->variations[i].field->key);
      n_points *= (double) sweep->variations[i].count;
    }
  for (gsize i = 0; i < sweep->n_measures; i++)
    {
      hw_table_add_column (table, hw_measure_key (sweep->measures[i]));
    }
  if (n_points > HW_MAX_SWEEP_POINTS)
    {
      hw_refuse (error, _ ("the sweep has %.0f points: at most %d are allowed"), n_points,
                 HW_MAX_SWEEP_POINTS);
      return NULL;
    }

  HwMemo *memo = sweep->effort != NULL ? hw_effort_memo (sweep->effort) : NULL;
  g_autofree HwReading *own = NULL;

  if (memo == NULL)
    run.rows = own = new_rows ((gsize) n_points, run.n_columns);
  else if ((run.rows = hw_memo_recall (memo, sweep->key)) == NULL)
    run.rows = hw_memo_keep (memo, sweep->key, new_rows ((gsize) n_points, run.n_columns), g_free);
  if (!solve_points (&run, (gsize) n_points, job, error))
    return NULL;

  fill_table (table, &run, (gsize) n_points);

  *n_skipped = (gsize) n_points - hw_table_n_rows (table);
  if (hw_table_n_rows (table) > 0)
    return g_steal_pointer (&table);

  /* Only for its error. */
  g_autoptr (HwScenario) first = build_point (sweep, 0, run.rows, error);

  run.rows[0].value = NAN;

  g_assert (first == NULL);
  g_prefix_error (error, "%s ", _ ("no point of the sweep is valid; the first:"));
  return NULL;
}

gboolean
hw_sweep_is_too_short (const HwTable *table, guint row)
{
  const guint last = hw_table_n_columns (table) - 1;

  return g_str_equal (hw_table_column_name (table, last), TOO_SHORT)
         && hw_table_number (table, row, last) > 0;
}

guint
hw_sweep_count_too_short (const HwTable *table)
{
  guint count = 0;

  for (guint row = 0; row < hw_table_n_rows (table); row++)
    count += hw_sweep_is_too_short (table, row);
  return count;
}
