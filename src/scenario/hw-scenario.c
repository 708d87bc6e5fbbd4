#include "scenario/hw-scenario.h"

#include "model/hw-model-text.h"

HwScenario *
hw_scenario_new (void)
{
  const HwScenario defaults = {
    .title = g_strdup (""),
    .notes = g_strdup (""),
    .time_unit = g_strdup (""),
    .model = hw_model_simple (1.2, 0.6, 10, hw_default_lower (10)),
    .costs = { .level = { 1, 20 }, .up = 60, .down = 20, .holding = 0.5, .loss = 80 },
    .max_loss = HW_ANY_LOSS,
    .max_upper = 100,
    .mark = { .by_share = TRUE, .value = 0.95 },
    .plots = { hw_plot_spec (HW_PLOT_STATES), hw_plot_spec (HW_PLOT_SOJOURN),
               hw_plot_spec (HW_PLOT_MAP), hw_plot_spec (HW_PLOT_TRADE_OFF),
               hw_plot_spec (HW_PLOT_SWEEP) },
  };

  return g_memdup2 (&defaults, sizeof defaults);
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
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    scenario->plots[slot].pair = MIN (scenario->plots[slot].pair, hw_model_top (model) - 1);
}

HwSearch
hw_scenario_search (const HwScenario *scenario, gboolean single_threshold)
{
  return (HwSearch){ scenario->model,    scenario->costs,     scenario->promise,
                     scenario->max_loss, scenario->max_upper, single_threshold };
}
