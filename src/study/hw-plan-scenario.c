#include "study/hw-plan-scenario.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "scenario/hw-field-text.h"

/* Without a price a server costs 1, and nothing else costs anything. Nor do the example costs. */
static HwCosts
costs_of (const HwScenario *scenario)
{
  const HwCosts *own = &scenario->costs;

  return own->server > 0 && !hw_costs_are_examples (own)
             ? *own
             : (HwCosts){ .server = own->server > 0 ? own->server : 1 };
}

gboolean
hw_scenario_request_plan (const HwScenario *scenario, const HwLog *log, HwPlanRequest *request,
                          GError **error)
{
  const HwReplayRequest replay =
      hw_scenario_replay (scenario, log != NULL ? &log->record : NULL, &scenario->model);
  const HwPlanSettings *settings = &scenario->plan;

  if (scenario->promise.share == 0)
    return hw_refuse (error, _ ("a plan needs a promise, such as --promise 95%%:60"));
  if (hw_platform_fewest (settings, HW_PLAN_FIXED) > hw_platform_most (settings))
    return hw_refuse (error, _ ("the fewest servers, %d, are more than the most, %d"),
                      settings->fewest.value, settings->most.value);
  *request = (HwPlanRequest){ log,
                              scenario->traffic,
                              log == NULL ? hw_scenario_horizon (scenario) : 0,
                              replay.unit,
                              replay.model,
                              costs_of (scenario),
                              scenario->promise,
                              scenario->max_loss,
                              *settings };
  return TRUE;
}

gboolean
hw_scenario_has_comparable_policy (const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;

  for (int m = hw_model_lowest (model); m <= hw_model_highest (model); m++)
    if (ABS (hw_model_mu (model, m) / hw_model_mu (model, 0) - 1) > 1e-9)
      return FALSE;
  return TRUE;
}

gboolean
hw_scenario_has_present_policy (const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;
  g_autoptr (HwScenario) usual = hw_scenario_new ();

  return hw_scenario_has_comparable_policy (scenario)
         && (hw_model_n_pairs (model) != 1 || model->policy.upper[0] != usual->model.policy.upper[0]
             || model->policy.lower[0] != usual->model.policy.lower[0]);
}

char *
hw_scenario_plan_fingerprint (const HwScenario *scenario, const HwModel *model)
{
  const HwPlanSettings *settings = &scenario->plan;
  const HwCosts costs = costs_of (scenario);
  HwModel queue = hw_platform_prepare (settings, HW_PLAN_THRESHOLDS, model,
                                       hw_scenario_seconds_in (scenario->time_unit));

  queue.pool.servers[0] = queue.pool.servers[1] = 1;

  g_autofree char *own = hw_model_fingerprint (&queue),
                  *traffic = hw_scenario_has_log (scenario)
                                 ? hw_log_source_fingerprint (&scenario->log)
                                 : hw_traffic_fingerprint (&scenario->traffic);

  return g_strdup_printf ("%s %s %a %a %a %a %a %a %a %a %d %a %d %d %a %a %d %d %s", own, traffic,
                          hw_scenario_has_log (scenario) ? 0 : scenario->until, costs.server,
                          costs.up, costs.down, costs.holding, costs.loss, scenario->promise.share,
                          scenario->promise.time, scenario->promise.on, scenario->max_loss,
                          settings->platform, settings->scaler, settings->headroom,
                          settings->shortest_shift, hw_platform_fewest (settings, HW_PLAN_TARGET),
                          hw_platform_most (settings), scenario->time_unit);
}

/* Shifts go by the time of the traffic, which is the log's unless it has been changed. */
static void
suit_traffic (HwScenario *scenario, const HwPlanProblem *problem, const HwSchedule *schedule)
{
  HwTraffic *traffic = &scenario->traffic;

  if (problem->request.log == NULL)
    return;
  if (traffic->period != schedule->period)
    *traffic = (HwTraffic){ .period = schedule->period };
  if (schedule->period > 0)
    traffic->clock = problem->days->clock;
}

HwScenario *
hw_scenario_with_plan (const HwScenario *scenario, const HwPlans *plans, const HwPlan *plan)
{
  HwScenario *copy = hw_scenario_copy (scenario);
  HwModel model = plan->model;

  model.policy.schedule.lead = 0;
  if (hw_model_has_shifts (&model) && plan != &plans->current)
    suit_traffic (copy, plans->problem, &model.policy.schedule);
  copy->costs = plans->problem->request.costs;
  hw_scenario_set_model (copy, &model);
  return copy;
}

/* Takes @value. */
static void
add_option (GStrvBuilder *options, const char *key, char *value)
{
  g_autofree char *name = g_strconcat ("--", key, NULL);

  g_strv_builder_add_many (options, name, value, NULL);
  g_free (value);
}

/* Those of @keys that have a value, which unless they are @always wanted is not the default. Each
 * part of a list gets an option of its own. */
static void
add_fields (GStrvBuilder *options, const HwScenario *scenario, const char *keys, gboolean always)
{
  g_auto (GStrv) list = g_strsplit (keys, " ", -1);

  for (char **key = list; *key != NULL; key++)
    {
      const HwField *field = hw_field_find (hw_fields, *key, NULL);
      g_autofree char *value = hw_field_format (field, scenario),
                      *usual = hw_field_describe_default (field);

      if (value == NULL || value[0] == '\0' || (!always && g_strcmp0 (value, usual) == 0))
        continue;

      g_auto (GStrv) parts = g_strsplit (value, ";", hw_field_is_list (field) ? -1 : 1);
      g_autofree char *joined =
          g_strconcat ("--", *key, g_str_equal (value, "yes") ? NULL : "=", value, NULL);

      if (field->type == HW_FIELD_SWITCH)
        g_strv_builder_add (options, joined);
      for (char **part = parts; *part != NULL && field->type != HW_FIELD_SWITCH; part++)
        add_option (options, *key, g_strdup (*part));
    }
}

static void
add_policy (GStrvBuilder *options, const HwScenario *scenario)
{
  const HwModel *model = &scenario->model;

  switch (hw_plan_kind_of (model))
    {
    case HW_PLAN_FIXED:
      add_option (options, "servers",
                  g_strdup_printf ("%d", model->pool.servers[model->policy.fixed_level]));
      add_option (options, "fixed", g_strdup ("normal"));
      return;
    case HW_PLAN_SHIFTS:
      add_fields (options, scenario,
                  model->policy.schedule.period > 0 ? "shift period clock" : "shift", TRUE);
      break;
    case HW_PLAN_TARGET:
      add_fields (options, scenario,
                  "target min-servers max-servers poll cooldown metric up-limit down-limit", TRUE);
      add_fields (options, scenario,
                  "behavior up-window up-tolerance down-tolerance activation keda-poll "
                  "keda-cooldown keda-servers",
                  FALSE);
      break;
    default:
      add_fields (options, scenario,
                  "servers-n servers-h upper lower level fixed poll cooldown metric", TRUE);
    }
  add_fields (options, scenario, "startup", TRUE);
  add_fields (options, scenario,
              hw_model_has_startup (model) ? "startup-cv startup-each drain" : "drain", TRUE);
}

GStrv
hw_scenario_list_options (const HwScenario *scenario, const HwLog *log)
{
  g_autoptr (GStrvBuilder) options = g_strv_builder_new ();

  add_policy (options, scenario);
  add_option (options, "mu", hw_number_exact (hw_model_mu (&scenario->model, 0)));
  add_fields (options, scenario, "lambda time-unit capacity patience patience-cv server-cost",
              FALSE);
  if (scenario->costs.up + scenario->costs.down + scenario->costs.holding + scenario->costs.loss
      > 0)
    add_fields (options, scenario, "cost-up cost-down cost-holding cost-loss", TRUE);
  if (log == NULL || !hw_record_has_all_work (&log->record))
    add_fields (options, scenario, "service-cv service-quantiles", FALSE);
  if (log == NULL)
    add_fields (options, scenario, "burst-factor burst-share burst-time arrival-cv", FALSE);
  return g_strv_builder_end (options);
}
