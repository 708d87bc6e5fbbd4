#include "study/hw-sweep.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "engine/hw-solve.h"
#include "model/hw-model-text.h"

#define CHOSEN_POINTS 100

typedef struct
{
  const HwSweep *sweep;
  HwDetail detail;
  gsize n_columns;
  HwReading *rows; /* a row's first number is NaN if it was skipped */
} Run;

void
hw_variation_choose_range (HwVariation *variation, const HwScenario *scenario, double wanted,
                           HwSpan view)
{
  const HwField *field = variation->field;
  const HwModel *model = &scenario->model;
  const double now = hw_field_get_number (field, scenario);
  double from = 0, to = now > 0 ? exp2 (ceil (log2 (1.5 * now))) : 1;

  if (g_str_equal (field->key, "upper"))
    {
      from = MAX (1, model->lower[0] - 1);
      to = model->n_levels > 2 ? model->upper[1] - 1 : CLAMP (to, 40, HW_MAX_UPPER);
      to = model->capacity > 0 ? MIN (to, model->capacity - 1) : to;
    }
  else if (g_str_equal (field->key, "lower"))
    {
      from = 1;
      to = model->upper[0] + 1;
    }
  else if (field->type == HW_FIELD_CAPACITY)
    {
      from = model->upper[hw_model_top (model) - 1] + 1;
      to = MIN (MAX (to, from + 30), HW_MAX_CAPACITY);
    }
  else if (field->type == HW_FIELD_LAMBDA && model->capacity == 0
           && hw_model_holds_rate (model, hw_model_top (model)))
    to = MAX (now, MIN (to, 0.95 * hw_model_mu (model, hw_model_top (model))));
  else if (field->range.flags & HW_NUMBER_PERCENT)
    to = g_str_equal (field->key, "rho-h") && hw_model_is_open (model, 1) ? MAX (0.95, now)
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
  if (field->type == HW_FIELD_LAMBDA)
    return hw_describe_held (model);
  if (field->type == HW_FIELD_LOAD || field->type == HW_FIELD_RATE)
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
  return hw_assignments_build (assignments, error);
}

static gboolean
solve_point (gsize index, gpointer data, HwJob *job, GError **error)
{
  const Run *run = data;
  const HwSweep *sweep = run->sweep;
  HwReading *row = run->rows + index * run->n_columns;
  g_autoptr (HwScenario) scenario = build_point (sweep, index, row, NULL);

  if (scenario == NULL)
    {
      row[0].value = NAN;
      return TRUE;
    }

  g_autoptr (HwSolution) solution =
      hw_solve (&scenario->model, run->detail, HW_TOLERANCE, job, error);

  for (gsize i = 0; solution != NULL && i < sweep->n_measures; i++)
    row[sweep->n_variations + i] = hw_measure_read (sweep->measures[i], solution, &scenario->costs);
  return solution != NULL;
}

HwTable *
hw_sweep_run (const HwSweep *sweep, gsize *n_skipped, HwJob *job, GError **error)
{
  g_return_val_if_fail (sweep->n_variations > 0, NULL);

  g_autoptr (HwTable) table = hw_table_new (NULL, NULL);
  Run run = { sweep, HW_DETAIL_AVERAGES, sweep->n_variations + sweep->n_measures, NULL };
  double n_points = 1;

  for (gsize i = 0; i < sweep->n_variations; i++)
    {
      hw_table_add_column (table, sweep->variations[i].field->key);
      n_points *= (double) sweep->variations[i].count;
    }
  for (gsize i = 0; i < sweep->n_measures; i++)
    {
      hw_table_add_column (table, hw_measure_key (sweep->measures[i]));
      run.detail = MAX (run.detail, hw_measure_detail (sweep->measures[i]));
    }
  if (n_points > HW_MAX_SWEEP_POINTS)
    {
      hw_refuse (error, _ ("the sweep has %.0f points: at most %d are allowed"), n_points,
                 HW_MAX_SWEEP_POINTS);
      return NULL;
    }

  g_autofree HwReading *rows = run.rows = g_new0 (HwReading, (gsize) n_points * run.n_columns);

  if (!hw_job_for_each (job, (gsize) n_points, solve_point, &run, error))
    return NULL;

  for (gsize point = 0; point < (gsize) n_points; point++)
    for (gsize i = 0; i < run.n_columns && !isnan (rows[point * run.n_columns].value); i++)
      hw_table_add_reading (table, rows[point * run.n_columns + i]);

  *n_skipped = (gsize) n_points - hw_table_n_rows (table);
  if (hw_table_n_rows (table) > 0)
    return g_steal_pointer (&table);

  /* Only for its error. */
  g_autoptr (HwScenario) first = build_point (sweep, 0, rows, error);

  g_assert (first == NULL);
  g_prefix_error (error, "%s ", _ ("no point of the sweep is valid; the first:"));
  return NULL;
}
