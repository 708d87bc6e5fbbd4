#include "scenario/hw-scenario.h"

#include "model/hw-control.h"
#include "model/hw-fluid.h"
#include "model/hw-model-text.h"
#include <math.h>

static const HwPlotKind usual_plots[HW_N_SLOTS] = {
  HW_PLOT_STATES, HW_PLOT_SOJOURN, HW_PLOT_MAP,     HW_PLOT_TRADE_OFF,
  HW_PLOT_SWEEP,  HW_PLOT_COURSE,  HW_PLOT_TRAFFIC, HW_PLOT_MOMENT,
  HW_PLOT_LEVELS, HW_PLOT_REPLAY,  HW_PLOT_REPLAYED
};

const HwCosts hw_example_costs = {
  .level = { 1, 20 }, .up = 60, .down = 20, .holding = 0.5, .loss = 80
};

HwScenario *
hw_scenario_new (void)
{
  HwScenario defaults = {
    .title = g_strdup (""),
    .notes = g_strdup (""),
    .time_unit = g_strdup (""),
    .model = hw_model_simple (1.2, 0.6, 10, hw_default_lower (10)),
    .costs = hw_example_costs,
    .max_loss = HW_ANY_LOSS,
    .max_upper = 100,
    .plan = { .headroom = 0.05 },
    .name = g_strdup (""),
    .mark = { .by_share = TRUE, .value = 0.95 },
  };

  hw_log_source_init (&defaults.log);
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    defaults.plots[slot] = hw_plot_spec (usual_plots[slot]);

  return g_memdup2 (&defaults, sizeof defaults);
}

HwScenario *
hw_scenario_copy (const HwScenario *scenario)
{
  HwScenario *copy = g_memdup2 (scenario, sizeof *scenario);

  copy->title = g_strdup (scenario->title);
  copy->notes = g_strdup (scenario->notes);
  copy->name = g_strdup (scenario->name);
  copy->time_unit = g_strdup (scenario->time_unit);
  hw_log_source_copy (&copy->log, &scenario->log);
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
  g_free (scenario->name);
  g_free (scenario->time_unit);
  hw_log_source_clear (&scenario->log);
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

  /* Its names would pass to other curves. */
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    scenario->plots[slot].legend = NULL;
}

void
hw_scenario_set_price (HwScenario *scenario, double price)
{
  scenario->costs.server = price;
  for (int m = 0; m < scenario->model.pool.n_levels; m++)
    scenario->costs.level[m] =
        MIN (HW_MAX_COST, hw_cost_of_level (&scenario->costs, &scenario->model, m));
}

static void
replace_plot (HwPlotSpec *spec, HwPlotKind from, HwPlotKind to)
{
  if (spec->kind != from)
    return;
  spec->kind = to;
  spec->given_wait = FALSE;
  spec->x_range = spec->y_range = (HwSpan){ 0 };
}

void
hw_scenario_suit_plots (HwScenario *scenario, const HwPromise *before)
{
  const gboolean on_wait = hw_promise_is_on_wait (&scenario->promise),
                 is_made = scenario->promise.share > 0;
  const HwPlotKind delays[] = { HW_PLOT_SOJOURN, HW_PLOT_WAITING },
                   replayed[] = { HW_PLOT_REPLAYED, HW_PLOT_REPLAYED_WAIT };
  const HwPlotKind beside[] = { HW_PLOT_LEVELS, HW_PLOT_IN_TIME };
  HwPlotSpec *plots = scenario->plots;

  if (on_wait != hw_promise_is_on_wait (before))
    {
      if (plots[HW_SLOT_FIRST].kind != delays[on_wait])
        replace_plot (&plots[HW_SLOT_SECOND], delays[!on_wait], delays[on_wait]);
      replace_plot (&plots[HW_SLOT_REPLAYED], replayed[!on_wait], replayed[on_wait]);
    }
  if (is_made != (before->share > 0))
    replace_plot (&plots[HW_SLOT_SERVICE], beside[!is_made], beside[is_made]);
}

/* Of a server at @level; where there is none, at the next. */
static double
cost_of_each (const HwScenario *scenario, int level)
{
  level += scenario->model.pool.servers[level] == 0;
  return scenario->costs.level[level] / MAX (1, scenario->model.pool.servers[level]);
}

static gboolean
counts_servers (const HwScenario *scenario)
{
  for (int i = 0; i < scenario->n_pins; i++)
    if (hw_model_counts_servers (&scenario->pins[i].model))
      return TRUE;
  return hw_model_counts_servers (&scenario->model);
}

static void
give_price (HwScenario *scenario)
{
  if (scenario->costs.server == 0)
    scenario->costs.server = hw_number_round (cost_of_each (scenario, 0), 12);
}

void
hw_scenario_settle (HwScenario *scenario)
{
  if (counts_servers (scenario))
    give_price (scenario);
  hw_control_fit_pool (&scenario->model);
  hw_scenario_set_price (scenario, scenario->costs.server);
  scenario->model.policy.schedule.period = scenario->traffic.period;
  for (int i = 0; i < scenario->n_pins; i++)
    scenario->pins[i].model.policy.schedule.period = scenario->traffic.period;
}

double
hw_scenario_seconds_in (const char *time_unit)
{
  return hw_log_unit_seconds (time_unit) > 0 ? hw_log_unit_seconds (time_unit) : 1;
}

void
hw_scenario_set_model (HwScenario *scenario, const HwModel *model)
{
  HwPlotSpec *trade_off = &scenario->plots[HW_SLOT_TRADE_OFF];

  if (hw_model_counts_servers (model))
    give_price (scenario);
  if (hw_plot_against (trade_off, model) != hw_plot_against (trade_off, &scenario->model))
    trade_off->x_range = (HwSpan){ 0 };
  for (int m = 0; m < MIN (scenario->model.pool.n_levels, model->pool.n_levels); m++)
    if (scenario->model.pool.identical_servers && model->pool.identical_servers
        && model->pool.servers[m] != scenario->model.pool.servers[m])
      scenario->costs.level[m] = MIN (
          HW_MAX_COST, hw_number_round (cost_of_each (scenario, m) * model->pool.servers[m], 12));
  for (int m = scenario->model.pool.n_levels; m < model->pool.n_levels; m++)
    scenario->costs.level[m] = hw_default_level_cost (model, &scenario->costs, m);
  scenario->model = *model;
  hw_scenario_settle (scenario);
  for (HwSlot slot = 0; slot < HW_N_SLOTS; slot++)
    scenario->plots[slot].pair = MIN (scenario->plots[slot].pair, hw_model_top (model) - 1);
}

HwSearch
hw_scenario_search (const HwScenario *scenario, gboolean single_threshold)
{
  return (HwSearch){ scenario->model,    scenario->costs,     scenario->promise,
                     scenario->max_loss, scenario->max_upper, single_threshold };
}

/* Shifts that repeat go by the scenario's clock, if it has one and the log has too. */
HwReplayRequest
hw_scenario_replay (const HwScenario *scenario, const HwRecord *record, const HwModel *model)
{
  const HwClock clock = scenario->traffic.clock;
  HwReplayRequest request = { record, hw_scenario_seconds_in (scenario->time_unit), *model,
                              scenario->costs, scenario->promise };
  HwSchedule *schedule = &request.model.policy.schedule;

  if (record != NULL && record->start.kind != HW_CLOCK_NONE && clock.kind != HW_CLOCK_NONE
      && schedule->period > 0 && floor (record->start.time) != clock.time)
    {
      const double lead = (record->start.time - clock.time) / request.unit;

      schedule->lead = lead - schedule->period * floor (lead / schedule->period);
    }
  return request;
}

double
hw_scenario_horizon (const HwScenario *scenario)
{
  return scenario->until > 0 ? scenario->until
                             : hw_fluid_horizon (&scenario->model, &scenario->traffic);
}

void
hw_scenario_set_pattern (HwScenario *self, HwPattern pattern)
{
  self->traffic = hw_traffic_pattern (pattern, &self->model);
  self->until = 0;
  self->moment = hw_traffic_disturbs (&self->traffic)
                     ? hw_number_round (hw_scenario_horizon (self) / 4, 14)
                     : 0;
}

char *
hw_scenario_course_fingerprint (const HwScenario *scenario)
{
  g_autofree char *model = hw_model_fingerprint (&scenario->model),
                  *traffic = hw_traffic_fingerprint (&scenario->traffic);

  return g_strdup_printf ("%a %a %u %s %s", scenario->until, scenario->promise.time,
                          scenario->promise.on, model, traffic);
}

HwSlot
hw_slot_of_page (const char *page)
{
  return g_str_equal (page, "optimize")    ? HW_SLOT_MAP
         : g_str_equal (page, "over-time") ? HW_SLOT_COURSE
         : g_str_equal (page, "replay")    ? HW_SLOT_REPLAY
                                           : HW_SLOT_FIRST;
}

gboolean
hw_slot_takes (HwSlot slot, HwPlotKind kind)
{
  if (slot <= HW_SLOT_SECOND)
    return hw_plot_info (kind)->page == HW_PLOT_PAGE_EXPLORE || kind == HW_PLOT_SWEEP;
  return kind == usual_plots[slot]
         || (slot == HW_SLOT_SERVICE
             && (kind == HW_PLOT_SERVERS || kind == HW_PLOT_LOSSES || kind == HW_PLOT_IN_TIME))
         || (slot == HW_SLOT_REPLAYED
             && (kind == HW_PLOT_REPLAYED_WAIT || kind == HW_PLOT_REPLAYED_SERVERS));
}

HwCount
hw_scenario_found (const HwScenario *scenario)
{
  for (const HwPlotSpec *spec = scenario->plots; spec <= scenario->plots + HW_SLOT_SECOND; spec++)
    if (spec->found.is_set && hw_plot_takes (spec->kind, HW_OPTION_FOUND))
      return spec->found;
  return (HwCount){ FALSE };
}

void
hw_scenario_set_found (HwScenario *scenario, HwCount found)
{
  HwPlotSpec *first = &scenario->plots[HW_SLOT_FIRST], *second = &scenario->plots[HW_SLOT_SECOND];

  if (found.is_set && !hw_plot_takes (first->kind, HW_OPTION_FOUND)
      && !hw_plot_takes (second->kind, HW_OPTION_FOUND))
    *(first->kind == HW_PLOT_STATES ? second : first) = hw_plot_spec (
        hw_promise_is_on_wait (&scenario->promise) ? HW_PLOT_WAITING : HW_PLOT_SOJOURN);
  for (HwPlotSpec *spec = first; spec <= second; spec++)
    spec->found = hw_plot_takes (spec->kind, HW_OPTION_FOUND) ? found : (HwCount){ FALSE };
}

gboolean
hw_costs_are_examples (const HwCosts *costs)
{
  const HwCosts *example = &hw_example_costs;

  return costs->up == example->up && costs->down == example->down
         && costs->holding == example->holding && costs->loss == example->loss;
}
