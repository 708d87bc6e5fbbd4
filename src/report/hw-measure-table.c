#include "report/hw-measure-table.h"

#include <glib/gi18n.h>

#include "base/hw-latex.h"
#include "model/hw-model-text.h"
#include "study/hw-paper.h"

gboolean
hw_measure_matters_to_any (HwMeasure measure, const HwSolution *const *solutions, int count)
{
  for (int i = 0; i < count; i++)
    if (hw_measure_matters (measure, &solutions[i]->model))
      return TRUE;
  return FALSE;
}

char *
hw_measure_name_for_all (HwMeasure measure, const HwSolution *const *solutions, int count)
{
  g_autofree char *name = hw_measure_name (measure, &solutions[0]->model);

  for (int i = 1; i < count; i++)
    {
      g_autofree char *other = hw_measure_name (measure, &solutions[i]->model);

      if (!g_str_equal (name, other))
        return hw_measure_name (measure, NULL);
    }
  return g_steal_pointer (&name);
}

void
hw_measure_table_add_interval_columns (HwTable *table, const HwScenario *scenario, int n_pins)
{
  for (int i = 0; i < 2 * (1 + n_pins); i++)
    {
      g_autofree char *name = g_strjoin (" ", i % 2 == 0 ? "low" : "high",
                                         i >= 2 ? scenario->pins[i / 2 - 1].name : NULL, NULL);

      hw_table_add_column (table, name);
    }
}

HwTable *
hw_measure_table (const HwScenario *scenario, const HwSolution *const *solutions, int n_pins,
                  gboolean for_people)
{
  g_autofree char *own_name = hw_paper_name_current (scenario);
  const char *current = n_pins == 0 ? "" : own_name != NULL ? own_name : _ ("Current");
  HwTable *table =
      for_people ? hw_table_new ("", current, NULL) : hw_table_new ("measure", "value", NULL);
  gboolean with_intervals = FALSE;

  for (int i = 0; i < n_pins; i++)
    hw_table_add_column (table, scenario->pins[i].name);
  for (int i = 0; i <= n_pins; i++)
    with_intervals |= !for_people && hw_solution_is_estimate (solutions[i]);
  if (with_intervals)
    hw_measure_table_add_interval_columns (table, scenario, n_pins);

  for (HwMeasure measure = 0; measure < HW_N_MEASURES; measure++)
    if (hw_measure_matters_to_any (measure, solutions, 1 + n_pins))
      {
        const HwUnit unit = for_people ? hw_measure_unit (measure) : HW_UNIT_NONE;
        g_autofree char *name = hw_measure_name_for_all (measure, solutions, 1 + n_pins);
        g_autofree char *label = hw_label_with_unit (name, unit, scenario->time_unit);

        hw_table_add_text (table, for_people ? label : hw_measure_key (measure));
        for (int i = 0; i <= n_pins; i++)
          hw_table_add_reading (
              table, hw_reading_in_unit (
                         hw_measure_read (measure, solutions[i], HW_TERMS_OF (scenario)), unit));
        for (int i = 0; i <= n_pins && with_intervals; i++)
          hw_table_add_interval (table,
                                 hw_measure_read (measure, solutions[i], HW_TERMS_OF (scenario)));
      }
  return table;
}

char *
hw_measure_table_to_latex (const HwTable *table, const HwScenario *scenario)
{
  const gboolean used_locale = hw_number_use_locale (FALSE);
  g_autofree char *model = hw_describe_model (&scenario->model, scenario->time_unit, FALSE);
  g_autofree char *caption =
      g_strconcat (scenario->title, scenario->title[0] != '\0' ? ": " : "", model, NULL);
  char *latex = hw_table_to_latex (table, caption, 'l');

  hw_number_use_locale (used_locale);
  return latex;
}
