#include "scenario/hw-control-choice.h"

#include <math.h>

#include "model/hw-control.h"
#include "model/hw-model-edit.h"
#include "scenario/hw-scenario-file.h"

#define FIRST_TARGET 1.0
#define SERVICES_IN_PERIOD 100

/* Square-root staffing, for @factor times the traffic. */
static int
servers_for (const HwModel *model, double factor)
{
  const double busy = factor * model->workload.lambda / hw_model_mu (model, 0);

  return (int) CLAMP (ceil (busy + sqrt (busy)), 1, HW_MAX_SERVERS);
}

/* One for each step of the traffic; or without any, two that repeat. */
static const HwShifts *
propose_shifts (HwScenario *scenario)
{
  HwTraffic *traffic = &scenario->traffic;
  const HwModel *model = &scenario->model;
  HwShift shifts[HW_MAX_STEPS + 1] = { { 0, servers_for (model, 1) } };
  gsize count = 1;

  for (const HwTrafficStep *step = traffic->steps; step < traffic->steps + traffic->n_steps; step++)
    if (servers_for (model, step->factor) != shifts[count - 1].servers)
      {
        count -= step->time == 0;
        shifts[count++] = (HwShift){ step->time, servers_for (model, step->factor) };
      }
  if (traffic->n_steps > 0)
    return hw_shifts_intern (shifts, count);
  if (traffic->period == 0)
    traffic->period =
        CLAMP (hw_number_round_up (SERVICES_IN_PERIOD / hw_model_mu (model, 0)), 1e-12, HW_LATEST);
  shifts[count++] = (HwShift){ traffic->period / 2, servers_for (model, 1.5) };
  return hw_shifts_intern (shifts, count);
}

/* The levels say little of a controller that counts servers. */
static void
show_servers (HwScenario *scenario)
{
  scenario->plots[HW_SLOT_REPLAYED] = hw_plot_spec (HW_PLOT_REPLAYED_SERVERS);
  if (scenario->plots[HW_SLOT_SERVICE].kind == HW_PLOT_LEVELS)
    scenario->plots[HW_SLOT_SERVICE] = hw_plot_spec (HW_PLOT_SERVERS);
}

void
hw_scenario_choose_control (HwScenario *scenario, HwControl control)
{
  HwModel model = scenario->model;
  const HwModel *before = &scenario->model;

  if (control == HW_CONTROL_TARGET && model.policy.poll == 0 && model.policy.cooldown == 0)
    hw_control_set_kubernetes_defaults (&model, hw_scenario_seconds_in (scenario->time_unit));
  hw_model_set_control (&model, control == HW_CONTROL_TARGET ? FIRST_TARGET : 0,
                        control == HW_CONTROL_SHIFTS ? propose_shifts (scenario) : NULL);
  if (control != HW_CONTROL_THRESHOLDS)
    show_servers (scenario);
  else if (hw_model_has_target (before) && servers_for (before, 1.5) < model.pool.servers[1])
    hw_model_move (&model, HW_PARAMETER_SERVERS, 1,
                   MAX (model.pool.servers[0] + 1, servers_for (before, 1.5)));
  hw_scenario_set_model (scenario, &model);
}

HwScenario *
hw_scenario_with_manifest (const HwScenario *scenario, const HwManifest *manifest, char **notes,
                           GError **error)
{
  g_autoptr (HwAssignments) assignments = hw_scenario_to_assignments (scenario);

  *notes = hw_manifest_assign (manifest, assignments);

  HwScenario *copy = hw_assignments_build (assignments, error);

  if (copy == NULL)
    return NULL;
  show_servers (copy);

  /* A price that follows from the example costs would pass for the user's own. */
  if (scenario->costs.server == 0 && scenario->costs.level[0] == hw_example_costs.level[0]
      && hw_costs_are_examples (&scenario->costs))
    hw_scenario_set_price (copy, 1);
  return copy;
}
