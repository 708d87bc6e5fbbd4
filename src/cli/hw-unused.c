#include "cli/hw-unused.h"

#include <glib/gi18n.h>

#include "cli/hw-progress.h"

HwUses
hw_uses_of_field (const HwField *field)
{
  static const struct
  {
    const char *name; /* of a key, or else of a group */
    HwUses uses;
  } parts[] = {
    { "notes", HW_USES_NOTES },        { "promise", HW_USES_PROMISE },
    { "promise-on", HW_USES_PROMISE }, { "moment", HW_USES_MOMENT },
    { "Scenario", HW_USES_LABELS },    { "Costs", HW_USES_COSTS },
    { "Search", HW_USES_SEARCH },      { "Over Time", HW_USES_TRAFFIC },
    { "Plots", HW_USES_MARK },         { "Plan", HW_USES_PLAN },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (parts); i++)
    if (g_str_equal (parts[i].name, field->key) || g_str_equal (parts[i].name, field->group))
      return parts[i].uses;
  return HW_USES_QUEUE;
}

static gboolean
is_among (const char *key, const char *keys)
{
  g_auto (GStrv) list = g_strsplit (keys, " ", -1);

  return g_strv_contains ((const char *const *) list, key);
}

/* The same, for what depends on the kind of controller. */
static const char *
find_lack_of_control (const HwField *field, const HwModel *model)
{
  const HwParameter parameter = hw_field_parameter (field);
  const char *own = hw_model_has_shifts (model) ? "shift none" : "target none";

  if (hw_model_counts_servers (model)
      && (field->type == HW_FIELD_SERVERS
          || is_among (field->key, "upper lower level rho-h mu-h cost-h")))
    return own;
  if (!hw_field_is_of_controller (field) || hw_field_chooses_control (field))
    return NULL;
  if (field->type == HW_FIELD_RATE_LIMITS)
    return !hw_model_has_target (model)     ? "target"
           : model->policy.hpa.has_behavior ? NULL
                                            : "behavior";
  if (hw_model_heeds (model, parameter, 0))
    return NULL;
  if (hw_parameter_info (parameter)->group > HW_GROUP_CONTROLLER)
    return !hw_model_has_target (model)          ? "target"
           : parameter == HW_PARAMETER_UP_WINDOW ? "behavior"
                                                 : "min-servers 0";
  if (model->policy.is_fixed)
    return "fixed off";
  if (parameter == HW_PARAMETER_STARTUP_EACH && !hw_model_has_startup (model))
    return "startup";
  return field->type != HW_FIELD_SWITCH ? own
         : hw_model_has_shifts (model)  ? NULL
         : hw_model_has_target (model)  ? "max-servers"
                                        : "servers-h";
}

/* The option without which @field does nothing in @scenario, or NULL. A search leaves a fixed
 * level. */
static const char *
find_lack (const HwField *field, const HwScenario *scenario, HwUses uses)
{
  const HwModel *model = &scenario->model;

  const gboolean stays_fixed = model->policy.is_fixed && !(uses & HW_USES_SEARCH);

  if (stays_fixed && is_among (field->key, "cost-up cost-down"))
    return "fixed off";
  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    {
      const HwParameterInfo *info = hw_parameter_info (parameter),
                            *qualified = hw_parameter_info (info->qualifies);

      if (!g_str_equal (field->key, info->key))
        continue;
      if (stays_fixed && (info->needs_control || qualified->needs_control))
        return "fixed off";
      if (info->qualifies != 0 && hw_model_get (model, info->qualifies, 0) == qualified->usual)
        return qualified->key;
    }
  if (!hw_model_may_lose (model) && is_among (field->key, "cost-loss max-loss"))
    return "capacity";
  if (scenario->promise.share == 0 && is_among (field->key, "promise-on"))
    return "promise";
  if (scenario->costs.server > 0 && !hw_model_counts_servers (model)
      && is_among (field->key, "cost-n cost-h"))
    return "server-cost none";
  if (scenario->traffic.n_steps == 0 && !hw_model_has_shifts (model)
      && is_among (field->key, "period"))
    return "traffic";
  return model->policy.is_fixed && !stays_fixed ? NULL : find_lack_of_control (field, model);
}

void
hw_note_unused_fields (const HwParser *parser, const HwScenario *scenario, HwUses uses)
{
  for (const HwField *field = hw_fields; field->key != NULL; field++)
    {
      const char *lack = scenario != NULL ? find_lack (field, scenario, uses) : NULL;

      if (!(uses & hw_uses_of_field (field))
          && !(scenario != NULL && hw_model_has_shifts (&scenario->model)
               && is_among (field->key, "period clock")))
        hw_note_unused (parser, field->key);
      else if (lack != NULL && hw_parser_count (parser, field->key) > 0)
        /* Translators: both are options. */
        hw_note (_ ("--%s has no effect without --%s"), field->key, lack);
    }
}

void
hw_note_unused (const HwParser *parser, const char *options)
{
  g_auto (GStrv) names = g_strsplit (options, " ", -1);

  for (char **name = names; *name != NULL; name++)
    if (hw_parser_count (parser, *name) > 0)
      hw_note (_ ("--%s has no effect here"), *name);
}

void
hw_note_repeated (const HwParser *parser)
{
  g_autoptr (GPtrArray) names = hw_parser_list_repeated (parser);

  for (guint i = 0; i < names->len; i++)
    {
      const HwField *field = hw_field_find (hw_fields, names->pdata[i], NULL),
                    *look = hw_field_find (hw_plot_fields, names->pdata[i], NULL);

      if ((field == NULL || !hw_field_is_list (field))
          && (look == NULL || hw_field_separator (look) == NULL))
        hw_note (_ ("--%s is given more than once, and only the last counts"),
                 (const char *) names->pdata[i]);
    }
}
