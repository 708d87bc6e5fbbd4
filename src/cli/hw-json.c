#include "cli/hw-json.h"

#include <math.h>

#include "scenario/hw-control-text.h"
#include "scenario/hw-field.h"

void
hw_json_set_number (JsonObject *object, const char *name, double value)
{
  if (isfinite (value))
    json_object_set_double_member (object, name, value);
  else
    json_object_set_null_member (object, name);
}

JsonObject *
hw_json_object (JsonObject *parent, const char *name)
{
  if (!json_object_has_member (parent, name))
    json_object_set_object_member (parent, name, json_object_new ());
  return json_object_get_object_member (parent, name);
}

JsonArray *
hw_json_array (JsonObject *parent, const char *name)
{
  if (!json_object_has_member (parent, name))
    json_object_set_array_member (parent, name, json_array_new ());
  return json_object_get_array_member (parent, name);
}

JsonObject *
hw_json_append_object (JsonArray *array)
{
  JsonObject *object = json_object_new ();

  json_array_add_object_element (array, object);
  return object;
}

static JsonNode *
node_of (const HwModel *model, HwParameter parameter, int index)
{
  const double value = hw_model_get (model, parameter, index);

  if (((parameter == HW_PARAMETER_CAPACITY || parameter == HW_PARAMETER_PATIENCE
        || parameter == HW_PARAMETER_TARGET)
       && value == 0)
      || (parameter == HW_PARAMETER_FIXED && value < 0) || !isfinite (value))
    return json_node_init_null (json_node_alloc ());
  if (parameter == HW_PARAMETER_FIXED)
    return json_node_init_string (json_node_alloc (), hw_level_key ((int) value));
  if (parameter == HW_PARAMETER_METRIC)
    return json_node_init_string (json_node_alloc (), hw_metric_names[(int) value]);
  if (hw_field_of (parameter, 0)->type == HW_FIELD_SWITCH)
    return json_node_init_boolean (json_node_alloc (), value != 0);
  if (hw_parameter_info (parameter)->range.flags & HW_NUMBER_WHOLE)
    return json_node_init_int (json_node_alloc (), (gint64) value);
  return json_node_init_double (json_node_alloc (), value);
}

/* What levels or pairs of thresholds have is an array. */
static void
add_parameter (JsonObject *object, const HwModel *model, HwParameter parameter)
{
  const HwParameterInfo *info = hw_parameter_info (parameter);

  if (info->high_key != NULL || info->scale == HW_SCALE_THRESHOLD)
    for (int i = 0; i < hw_model_count_values (model, parameter); i++)
      json_array_add_element (hw_json_array (object, info->json), node_of (model, parameter, i));
  else if (info->json != NULL
           && (info->group <= HW_GROUP_CONTROLLER || parameter == HW_PARAMETER_TARGET
               || hw_model_heeds (model, parameter, 0)))
    json_object_set_member (object, info->json, node_of (model, parameter, 0));
}

static void
add_control (JsonObject *object, const HwModel *model)
{
  const HwSchedule *schedule = &model->policy.schedule;
  g_autofree char *up = hw_rate_limits_format (model->policy.hpa.up_limits),
                  *down = hw_rate_limits_format (model->policy.hpa.down_limits);

  if (hw_model_has_target (model) && model->policy.hpa.has_behavior)
    {
      json_object_set_string_member (object, "up_limit", up);
      json_object_set_string_member (object, "down_limit", down);
    }
  if (!hw_model_has_shifts (model))
    return;
  hw_json_set_number (object, "period", schedule->period > 0 ? schedule->period : NAN);
  for (gsize i = 0; i < schedule->shifts->count; i++)
    {
      JsonObject *shift = hw_json_append_object (hw_json_array (object, "shifts"));

      hw_json_set_number (shift, "t", schedule->shifts->shifts[i].time);
      json_object_set_int_member (shift, "servers", (gint64) schedule->shifts->shifts[i].servers);
    }
}

JsonObject *
hw_json_new (const HwModel *model)
{
  JsonObject *root = json_object_new ();

  json_object_set_int_member (root, "format", 1);
  if (model == NULL)
    return root;

  JsonObject *object = hw_json_object (root, "model");

  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    add_parameter (object, model, parameter);
  add_control (object, model);
  for (int m = 0; m < model->pool.n_levels; m++)
    json_array_add_double_element (hw_json_array (object, "mu"), hw_model_mu (model, m));

  const HwQuantiles *quantiles = hw_model_service_quantiles (model);

  for (int i = 0; quantiles != NULL && i < quantiles->count; i++)
    {
      JsonObject *point = hw_json_append_object (hw_json_array (object, "service_quantiles"));

      hw_json_set_number (point, "share", quantiles->points[i].share);
      hw_json_set_number (point, "time", quantiles->points[i].time);
    }
  return root;
}

/* A key such as "sojourn_mean" or "visit_mean_high" spells its own path. */
JsonObject *
hw_json_place (JsonObject *root, HwMeasure measure, const char **name)
{
  static const char *const groups[] = { "sojourn", "waiting", "cost", "visit" };
  g_autofree char *key = g_strdup (hw_measure_key (measure));
  JsonObject *object = root;

  if (measure >= HW_MEASURE_TIME_SHARE)
    {
      JsonArray *levels = hw_json_array (root, "levels");
      const guint level = (guint) hw_measure_level (measure);

      while (json_array_get_length (levels) <= level)
        hw_json_append_object (levels);
      object = json_array_get_object_element (levels, level);
      *strrchr (key, '_') = '\0';
    }

  *name = g_intern_string (key);
  for (gsize i = 0; i < G_N_ELEMENTS (groups); i++)
    if (g_str_has_prefix (key, groups[i]))
      {
        *name += strlen (groups[i]) + 1;
        return hw_json_object (object, groups[i]);
      }
  return object;
}

void
hw_json_set_interval (JsonObject *object, const char *name, HwReading reading)
{
  const double ends[] = { hw_reading_low (reading), hw_reading_high (reading) };

  for (gsize i = 0; i < G_N_ELEMENTS (ends); i++)
    if (isfinite (ends[i]))
      json_array_add_double_element (hw_json_array (object, name), ends[i]);
    else
      json_array_add_null_element (hw_json_array (object, name));
}

void
hw_json_print (JsonObject *root)
{
  g_autoptr (JsonNode) node = json_node_init_object (json_node_alloc (), root);
  g_autofree char *text = json_to_string (node, TRUE);

  /* json-glib 1.6 writes 1e20 as "1e+20.0", which is not JSON. */
  g_autoptr (GRegex) flaw =
      g_regex_new ("(?<=\\d)(e[-+]\\d+)\\.0(,?)$", G_REGEX_MULTILINE, 0, NULL);
  g_autofree char *mended = g_regex_replace (flaw, text, -1, 0, "\\1\\2", 0, NULL);

  g_print ("%s\n", mended);
}

void
hw_json_set_reading (JsonObject *object, const char *name, HwReading reading)
{
  g_autofree char *interval = g_strconcat (name, "_interval", NULL);

  hw_json_set_number (object, name, reading.value);
  if (reading.estimated)
    hw_json_set_interval (object, interval, reading);
}

JsonObject *
hw_json_promise (JsonObject *root, HwPromise promise)
{
  JsonObject *object = hw_json_object (root, "promise");

  hw_json_set_number (object, "p", promise.share);
  hw_json_set_number (object, "t", promise.time);
  json_object_set_string_member (
      object, "on", hw_field_find (hw_fields, "promise-on", NULL)->choices[promise.on]);
  return object;
}
