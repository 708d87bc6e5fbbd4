#include "scenario/hw-scenario.h"

#include "scenario/hw-describe.h"
#include "scenario/hw-field.h"

HwScenario *
hw_scenario_new (void)
{
  static const HwPlotKind kinds[HW_N_SLOTS] = { HW_PLOT_STATES, HW_PLOT_SOJOURN, HW_PLOT_MAP,
                                                HW_PLOT_TRADE_OFF, HW_PLOT_SWEEP };
  HwScenario *scenario = g_new0 (HwScenario, 1);

  scenario->model.n_levels = 2;
  for (const HwField *field = hw_fields; field->key != NULL; field++)
    if (field->fallback != NULL)
      hw_field_parse (field, field->fallback, scenario, NULL);
  scenario->model.lower[0] = hw_default_lower (scenario->model.upper[0]);
  for (int slot = 0; slot < HW_N_SLOTS; slot++)
    scenario->plots[slot] = hw_plot_spec (kinds[slot]);
  return scenario;
}

HwScenario *
hw_scenario_copy (const HwScenario *scenario)
{
  HwScenario *copy = g_memdup2 (scenario, sizeof *scenario);

  copy->title = g_strdup (scenario->title);
  copy->notes = g_strdup (scenario->notes);
  copy->time_unit = g_strdup (scenario->time_unit);
  for (int i = 0; i < scenario->n_pins; i++)
    copy->pins[i].name = g_strdup (scenario->pins[i].name);
  return copy;
}

void
hw_scenario_free (HwScenario *scenario)
{
  for (int i = 0; i < scenario->n_pins; i++)
    g_free (scenario->pins[i].name);
  g_free (scenario->title);
  g_free (scenario->notes);
  g_free (scenario->time_unit);
  g_free (scenario);
}

HwPlotSpec
hw_plot_spec (HwPlotKind kind)
{
  return (HwPlotSpec){
    .kind = kind,
    .measure = kind == HW_PLOT_TRADE_OFF ? HW_MEASURE_SOJOURN_MEAN : HW_MEASURE_COST_TOTAL,
    .against = HW_MEASURE_TIME_RAISED,
    .vary = "upper",
  };
}

void
hw_scenario_add_pin (HwScenario *scenario, const HwModel *model, const char *name)
{
  g_return_if_fail (scenario->n_pins < HW_MAX_PINS);

  scenario->pins[scenario->n_pins++] =
      (HwPin){ name != NULL ? g_strdup (name) : hw_describe_briefly (model), *model };
}

void
hw_scenario_remove_pin (HwScenario *scenario, int index)
{
  g_return_if_fail (index >= 0 && index < scenario->n_pins);

  g_free (scenario->pins[index].name);
  scenario->n_pins--;
  for (int i = index; i < scenario->n_pins; i++)
    scenario->pins[i] = scenario->pins[i + 1];
}

void
hw_scenario_set_model (HwScenario *scenario, const HwModel *model)
{
  for (int m = scenario->model.n_levels; m < model->n_levels; m++)
    scenario->costs.level[m] = hw_default_level_cost (model, &scenario->costs, m);
  scenario->model = *model;
}

HwSearch
hw_scenario_search (const HwScenario *scenario, gboolean single_threshold)
{
  return (HwSearch){ scenario->model, scenario->costs, scenario->promise, scenario->max_upper,
                     single_threshold };
}

double
hw_default_level_cost (const HwModel *model, const HwCosts *costs, int level)
{
  return MIN (HW_MAX_COST, costs->level[level - 1] * model->rho[level - 1] / model->rho[level]);
}
