#include "scenario/hw-field.h"

#include "base/hw-text.h"

const char *
hw_field_key_for (const char *name)
{
  if (strlen (name) > 1 && g_str_is_ascii (name))
    return name;

  /* This makes μ of the micro sign, and n of a subscript n. */
  g_autofree char *plain = g_utf8_normalize (name, -1, G_NORMALIZE_NFKC);

  for (const HwField *field = hw_fields; field->key != NULL && plain != NULL; field++)
    if (field->symbol != NULL)
      {
        g_autoptr (GString) symbol = g_string_new (field->symbol);

        g_string_replace (symbol, "<sub>", "", 0);
        g_string_replace (symbol, "</sub>", "", 0);
        if (hw_name_equal (plain, symbol->str))
          return field->key;
      }
  return name;
}

const HwField *
hw_field_find (const HwField *fields, const char *key, GError **error)
{
  g_autoptr (GPtrArray) keys = g_ptr_array_new_null_terminated (32, NULL, TRUE);

  for (const HwField *field = fields; field->key != NULL; field++)
    g_ptr_array_add (keys, (gpointer) field->key);

  const int index = hw_name_find (fields == hw_fields ? hw_field_key_for (key) : key,
                                  (const char *const *) keys->pdata, error);

  return index >= 0 ? &fields[index] : NULL;
}

const HwField *
hw_field_of (HwParameter parameter, int index)
{
  const HwParameterInfo *info = hw_parameter_info (parameter);

  return hw_field_find (hw_fields, index > 0 && info->high_key != NULL ? info->high_key : info->key,
                        NULL);
}

gboolean
hw_field_is_number (const HwField *field)
{
  return field->type <= HW_FIELD_RATE && !g_str_equal (field->key, "moment");
}

double
hw_field_get_number (const HwField *field, const HwScenario *scenario)
{
  gconstpointer member = (const char *) scenario + field->offset;
  const HwModel *model = &scenario->model;
  const int level =
      field->level == HW_BOTH_LEVELS ? MIN (1, hw_model_lowest (model)) : field->level;

  switch (field->type)
    {
    case HW_FIELD_SERVERS:
      return model->pool.servers[level];
    case HW_FIELD_LOAD:
      return hw_model_load (model, level);
    case HW_FIELD_TIME:
      return 1 / hw_model_mu (model, level);
    case HW_FIELD_RATE:
      return hw_model_mu (model, level);
    case HW_FIELD_OPTIONAL_REAL:
      return hw_field_parameter (field) < HW_N_PARAMETERS
                 ? hw_model_get (model, hw_field_parameter (field), 0)
                 : *(const double *) member;
    default:
      return field->range.flags & HW_NUMBER_WHOLE ? *(const int *) member
                                                  : *(const double *) member;
    }
}

static void
set_at_level (HwFieldType type, HwModel *model, int level, double value)
{
  if (type == HW_FIELD_SERVERS)
    model->pool.servers[level] = (int) value;
  else if (type == HW_FIELD_LOAD)
    hw_model_set_load (model, level, value);
  else
    hw_model_set_rate (model, level, type == HW_FIELD_TIME ? 1 / value : value);
}

void
hw_field_set_number (const HwField *field, HwScenario *scenario, double value)
{
  gpointer member = (char *) scenario + field->offset;

  if (hw_field_is_of_level (field))
    for (int level = MAX (0, field->level); level <= ABS (field->level); level++)
      set_at_level (field->type, &scenario->model, level, value);
  else if (field->range.flags & HW_NUMBER_WHOLE)
    *(int *) member = (int) value;
  else if (field->type == HW_FIELD_LAMBDA)
    scenario->model.workload.lambda = value;
  else
    *(double *) member = value;
}

gboolean
hw_field_is_of_level (const HwField *field)
{
  return field->type >= HW_FIELD_SERVERS && field->type <= HW_FIELD_RATE;
}

/* Of the service times. */
static gboolean
gives_shape (const HwField *field)
{
  return field->type == HW_FIELD_QUANTILES || g_str_equal (field->key, "service-cv");
}

gboolean
hw_field_covers (const HwField *field, const HwField *other)
{
  return field == other || (gives_shape (field) && gives_shape (other))
         || (hw_field_is_of_level (field) && hw_field_is_of_level (other)
             && (field->type == HW_FIELD_SERVERS) == (other->type == HW_FIELD_SERVERS)
             && (field->level == other->level || field->level == HW_BOTH_LEVELS));
}

gboolean
hw_field_is_list (const HwField *field)
{
  return field->type == HW_FIELD_LEVELS || field->type == HW_FIELD_STEPS
         || field->type == HW_FIELD_SHIFTS || field->type == HW_FIELD_CONDITIONS;
}

const char *
hw_field_separator (const HwField *field)
{
  return field->type == HW_FIELD_LEGEND                                     ? "\n"
         : field->type == HW_FIELD_MEASURES || field->type == HW_FIELD_VARY ? "|"
                                                                            : NULL;
}

HwParameter
hw_field_parameter (const HwField *field)
{
  HwParameter parameter = 0;

  while (parameter < HW_N_PARAMETERS
         && !g_str_equal (field->key, hw_parameter_info (parameter)->key))
    parameter++;
  return parameter;
}

gboolean
hw_field_is_of_controller (const HwField *field)
{
  const HwParameter parameter = hw_field_parameter (field);

  return field->type == HW_FIELD_SHIFTS || field->type == HW_FIELD_RATE_LIMITS
         || (parameter < HW_N_PARAMETERS
             && hw_parameter_info (parameter)->group >= HW_GROUP_CONTROLLER);
}

gboolean
hw_field_chooses_control (const HwField *field)
{
  return field->type == HW_FIELD_SHIFTS || field->type == HW_FIELD_FIXED
         || g_str_equal (field->key, "target");
}
