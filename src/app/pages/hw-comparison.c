#include "app/pages/hw-comparison.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-number.h"
#include "base/hw-text.h"
#include "engine/hw-solve.h"
#include "model/hw-model-text.h"
#include "study/hw-measure-table.h"
#include "study/hw-paper.h"

#define MAX_POLICIES 5

/* Markup for plain @text, over a smaller line if @note is not NULL. */
static char *
annotate (const char *text, gboolean bold, const char *note)
{
  g_autofree char *line = g_markup_printf_escaped (bold ? "<b>%s</b>" : "%s", text);
  g_autofree char *small =
      note != NULL ? g_markup_printf_escaped ("\n<span size='small'>%s</span>", note) : NULL;

  return g_strconcat (line, small, NULL);
}

static void
add_cell (HwTable *table, const char *text, const char *note)
{
  g_autofree char *markup = annotate (text, FALSE, note);

  hw_table_add_text (table, markup);
}

static void
add_column (HwTable *table, const char *name)
{
  g_autofree char *short_name = hw_text_excerpt (name);
  g_autofree char *markup = g_markup_escape_text (short_name, -1);

  hw_table_add_column (table, markup);
}

/* Shares differ by percentage points. NULL if there is no difference to speak of. */
static char *
describe_difference (double value, double reference, HwUnit unit)
{
  const double difference = hw_number_in_unit (value - reference, unit);

  if (!isfinite (difference))
    return NULL;
  if (fabs (value - reference) <= 1e-9 * fabs (reference))
    return g_strdup ("±0");

  g_autofree char *size = hw_number_short (fabs (difference), 3);

  return g_strconcat (difference > 0 ? "+" : "−", size, NULL);
}

HwTable *
hw_compare_measures (const HwPlotter *plotter, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwSolution *solutions[1 + HW_MAX_PINS];
  const int count = 1 + scenario->n_pins;
  g_autofree char *name = hw_paper_name_current (scenario);
  g_autoptr (HwTable) table = hw_table_new (NULL, NULL);

  if (!hw_cache_solve_all (plotter->cache, scenario, solutions, plotter->job, error))
    return NULL;

  add_column (table, _ ("Measure"));
  add_column (table, name != NULL ? name : _ ("Current"));
  for (int i = 0; i < scenario->n_pins; i++)
    add_column (table, scenario->pins[i].name);

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    {
      const HwUnit unit = hw_measure_unit (measure);

      double current = NAN;

      if (!hw_measure_matters_to_any (measure, solutions, count))
        continue;

      g_autofree char *label = hw_measure_name (measure);

      add_cell (table, label, hw_measure_meaning (measure));
      for (int i = 0; i < count; i++)
        {
          const double value = hw_measure_value (measure, solutions[i], &scenario->costs);
          g_autofree char *text =
              hw_measure_text (measure, solutions[i], &scenario->costs, scenario->time_unit);
          g_autofree char *difference =
              hw_solution_is_estimate (solutions[0]) || hw_solution_is_estimate (solutions[i])
                  ? NULL
                  : describe_difference (value, current, unit);

          add_cell (table, text, difference);
          current = i == 0 ? value : current;
        }
    }
  return g_steal_pointer (&table);
}

typedef struct
{
  const char *name;
  HwModel model;

} Policy;

static HwBill
bill_of (const HwScenario *scenario, const HwModel *model)
{
  g_autoptr (HwSolution) solution = hw_solve_averages (model);

  return hw_cost_bill (&scenario->costs, model, &solution->averages);
}

double
hw_total_cost (const HwScenario *scenario, const HwModel *model)
{
  return bill_of (scenario, model).total;
}

static gboolean
add_policy (HwTable *table, const HwPlotter *plotter, const Policy *policy, double least,
            GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwBill bill = bill_of (scenario, &policy->model);
  const double parts[] = { bill.running, bill.switching, bill.holding, bill.loss };
  g_autofree char *thresholds =
      !policy->model.is_fixed ? hw_describe_thresholds (&policy->model) : NULL;
  g_autofree char *total = hw_number_rounded (bill.total);
  const double saving = bill.total > 0 ? 1 - least / bill.total : 0;
  g_autofree char *share = hw_number_percent (saving, 3);
  g_autoptr (GError) failure = NULL;
  gboolean kept;

  if (!hw_promise_check (&policy->model, scenario->promise, &kept, plotter->job, &failure)
      && failure->domain == G_IO_ERROR)
    {
      g_propagate_error (error, g_steal_pointer (&failure));
      return FALSE;
    }

  const char *warning = kept || failure != NULL ? NULL : _ ("Breaks the promise");
  g_autofree char *note =
      thresholds != NULL ? g_strjoin ("\n", thresholds, warning, NULL) : g_strdup (warning);

  add_cell (table, policy->name, note);
  g_autofree char *bold = annotate (total, TRUE, saving > 1e-9 ? share : NULL);

  hw_table_add_text (table, bold);
  for (int i = 0; i < (scenario->model.capacity > 0 ? 4 : 3); i++)
    {
      g_autofree char *text = hw_number_short (parts[i], parts[i] > 1e-4 * bill.total ? 3 : 1);

      add_cell (table, text, NULL);
    }

  return TRUE;
}

HwTable *
hw_compare_costs (const HwPlotter *plotter, const HwOptimum *best, GError **error)
{
  const HwScenario *scenario = plotter->scenario;
  const HwModel *model = &scenario->model;
  const HwOptimum *single = hw_cache_optimum (plotter->cache, scenario, TRUE, plotter->job, error);

  if (single == NULL)
    return NULL;

  const int top = hw_model_top (model);
  const Policy policies[MAX_POLICIES] = {
    { best->keeps_promise ? _ ("Best") : _ ("Nearest"), best->model },
    { _ ("Current"), *model },
    { _ ("One threshold"), single->model },
    { top > 1 ? _ ("Always top") : _ ("Always high"), hw_model_fixed_at (model, top) },
    { _ ("Always normal"), hw_model_fixed_at (model, 0) },
  };
  const char *const headings[] = { _ ("Total"), _ ("Running"), _ ("Switching"), _ ("Holding"),
                                   model->capacity > 0 ? _ ("Loss") : NULL };
  g_autofree char *corner = hw_label_with_unit (_ ("Cost"), HW_UNIT_RATE, scenario->time_unit);
  g_autoptr (HwTable) table = hw_table_new (NULL, NULL);
  const double least = best->keeps_promise ? hw_total_cost (scenario, &best->model) : INFINITY;

  add_column (table, corner);
  for (gsize i = 0; i < G_N_ELEMENTS (headings); i++)
    if (headings[i] != NULL)
      add_column (table, headings[i]);
  for (int i = 0; i < MAX_POLICIES; i++)
    if (hw_model_validate (&policies[i].model, NULL, NULL)
        && !add_policy (table, plotter, &policies[i], least, error))
      return NULL;
  return g_steal_pointer (&table);
}
