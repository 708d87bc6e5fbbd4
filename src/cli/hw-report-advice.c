#include "cli/hw-report-advice.h"

#include <glib/gi18n.h>
#include <math.h>

#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"

static const char *
key_of (const HwModel *policy)
{
  return policy->policy.is_fixed ? hw_level_key (policy->policy.fixed_level) : "thresholds";
}

static void
add_margin (JsonObject *object, const HwMargin *margin)
{
  static const char *const limits[] = { "stability", "promise", "loss" };

  hw_json_set_reading (object, "rise", margin->rise);
  if (isfinite (margin->rise.value))
    json_object_set_string_member (object, "limit", limits[margin->breach]);
  else
    json_object_set_null_member (object, "limit");
  hw_json_set_reading (object, "fall", margin->fall);
}

static void
add_check (JsonObject *object, const HwCheck *check)
{
  json_object_set_string_member (object, "on", check->on == HW_CHECKED_ON_LOG ? "log" : "drawn");
  hw_json_set_reading (object, "achieved", check->best.share);
  hw_json_set_reading (object, "p_loss", check->best.loss);
  hw_json_set_reading (object, "p_abandon", check->best.abandon);
  hw_json_set_reading (object, "cost_total", check->best.cost);
  json_object_set_boolean_member (object, "allowed", hw_trial_is_allowed (&check->best));
}

void
hw_advice_to_json (JsonObject *root, const HwScenario *scenario, const HwRecommendation *found)
{
  const HwAdvice *advice = &found->advice;
  JsonObject *search = hw_json_object (root, "search");

  json_object_set_int_member (search, "max_upper", scenario->max_upper);
  json_object_set_boolean_member (search, "on_edge", advice->thresholds.on_edge);
  json_object_set_boolean_member (search, "local", advice->thresholds.local);
  json_object_set_string_member (search, "method",
                                 advice->thresholds.simulated ? "simulated" : "exact");
  hw_json_set_number (search, "max_loss",
                      scenario->max_loss < HW_ANY_LOSS ? scenario->max_loss : NAN);
  json_object_set_string_member (search, "recommended", key_of (&advice->best.model));
  add_margin (hw_json_object (search, "margin"), &advice->margin);
  if (found->check.on != HW_CHECKED_NOT)
    add_check (hw_json_object (search, "checked"), &found->check);

  for (const HwTrial *trial = advice->fixed; trial < advice->fixed + advice->n_fixed; trial++)
    {
      JsonObject *item = hw_json_append_object (hw_json_array (root, "alternatives"));

      json_object_set_string_member (item, "fixed", key_of (&trial->model));
      hw_json_set_reading (item, "cost_total", trial->cost);
      hw_json_set_reading (item, "achieved", trial->share);
      hw_json_set_reading (item, "p_loss", trial->loss);
      hw_json_set_reading (item, "p_abandon", trial->abandon);
      json_object_set_boolean_member (item, "allowed", hw_trial_is_allowed (trial));
    }
}

void
hw_advice_for_each_row (const HwRecommendation *found, HwRowFunc func, gpointer data)
{
  const HwAdvice *advice = &found->advice;
  const HwModel *best = &advice->best.model;

  for (const HwTrial *trial = advice->fixed; trial < advice->fixed + advice->n_fixed; trial++)
    {
      g_autofree char *cost = g_strconcat ("fixed_", key_of (&trial->model), "_cost_total", NULL);
      g_autofree char *allowed = g_strconcat ("fixed_", key_of (&trial->model), "_allowed", NULL);

      func (cost, trial->cost, data);
      func (allowed, (HwReading){ hw_trial_is_allowed (trial) }, data);
    }
  func ("recommended_level",
        (HwReading){ best->policy.is_fixed ? best->policy.fixed_level + 1 : 0 }, data);
  func ("margin_rise", advice->margin.rise, data);
  func ("margin_fall", advice->margin.fall, data);
  if (found->check.on != HW_CHECKED_NOT)
    {
      func ("checked_achieved", found->check.best.share, data);
      func ("checked_allowed", (HwReading){ hw_trial_is_allowed (&found->check.best) }, data);
    }
}

static void
add_policy (HwTable *table, const HwScenario *scenario, const HwTrial *trial)
{
  g_autofree char *name = hw_describe_policy (&trial->model);
  g_autofree char *cost = hw_reading_with_unit (trial->cost, HW_UNIT_RATE, scenario->time_unit);

  hw_table_add_text (table, name);
  hw_table_add_text (table, cost);
  if (scenario->promise.share > 0)
    {
      g_autofree char *share = hw_describe_achieved (trial->share, scenario->promise.share, 4);

      hw_table_add_text (table, share);
    }
  if (hw_model_may_lose (&scenario->model))
    {
      g_autofree char *loss = hw_describe_achieved (trial->unserved, scenario->max_loss, 3);

      hw_table_add_text (table, loss);
    }
  hw_table_add_text (table, hw_trial_is_allowed (trial) ? "" : hw_trial_warning (trial));
}

void
hw_advice_print (const HwCommand *command, const HwRecommendation *found)
{
  const HwAdvice *advice = &found->advice;
  const HwScenario *scenario = command->scenario;
  const HwVerdict *verdict = &found->verdict;
  g_autoptr (HwTable) table = hw_table_new (_ ("Policy"), _ ("Total cost"), NULL);

  if (scenario->promise.share > 0)
    hw_table_add_column (table, _ ("In time"));
  if (hw_model_may_lose (&scenario->model))
    hw_table_add_column (table, hw_describe_lost (&scenario->model));
  hw_table_add_column (table, "");
  if (advice->has_thresholds)
    add_policy (table, scenario, &advice->thresholds.best);
  for (int i = 0; i < advice->n_fixed; i++)
    add_policy (table, scenario, &advice->fixed[i]);

  g_print ("%s\n%s\n%s%s\n", verdict->headline, verdict->summary, verdict->details,
           verdict->details[0] != '\0' ? "\n" : "");
  hw_command_print_table (command, table);
  g_print ("\n");
  if (advice->has_thresholds && advice->best.model.policy.is_fixed)
    g_print ("%s\n", _ ("What follows is about the best thresholds, not about that fixed level."));
}
