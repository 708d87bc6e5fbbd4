#include "scenario/hw-pin-name.h"

#include <glib/gi18n.h>

#include "base/hw-markup.h"
#include "model/hw-model-text.h"
#include "scenario/hw-field.h"

#define MOST_DIFFERENCES 3

static gboolean
is_unnamed (const HwPin *pin)
{
  g_autofree char *brief = hw_describe_briefly (&pin->model);

  return g_str_equal (pin->name, brief) || g_str_equal (pin->name, g_strdelimit (brief, "=", ' '));
}

static gboolean
have_same_control (const HwModel *a, const HwModel *b)
{
  return hw_model_has_target (a) == hw_model_has_target (b)
         && hw_model_has_shifts (a) == hw_model_has_shifts (b)
         && hw_model_lowest (a) == hw_model_lowest (b)
         && hw_model_highest (a) == hw_model_highest (b);
}

static char *
name_parameter (const HwModel *model, HwParameter parameter, int index)
{
  const HwField *field = hw_field_of (parameter, 0);

  if (parameter == HW_PARAMETER_RHO || parameter == HW_PARAMETER_SERVERS)
    return g_strconcat (parameter == HW_PARAMETER_RHO ? "ρ" : "c",
                        model->policy.is_fixed ? NULL : "<sub>", hw_level_subscript (index),
                        "</sub>", NULL);
  if (hw_parameter_info (parameter)->scale == HW_SCALE_THRESHOLD && model->pool.n_levels > 2)
    return g_strdup_printf ("%s<sub>%d</sub>", field->symbol, index + 1);
  return field->symbol != NULL
             ? g_strdup (field->symbol)
             : g_markup_escape_text (field->label != NULL ? _ (field->label) : field->key, -1);
}

static char *
describe_value (const HwModel *model, HwParameter parameter, int index)
{
  const HwField *field = hw_field_of (parameter, 0);
  const double value = hw_model_get (model, parameter, index);
  g_autofree char *name = name_parameter (model, parameter, index),
                  *number = hw_number_short (
                      value, parameter == HW_PARAMETER_RHO ? hw_load_digits (value) : 6);
  const gboolean is_endless =
      value == 0 && (parameter == HW_PARAMETER_CAPACITY || parameter == HW_PARAMETER_PATIENCE);

  if (field->type == HW_FIELD_SWITCH)
    return g_strdup_printf ("%s: %s", name, value != 0 ? _ ("yes") : _ ("no"));
  return g_strdup_printf ("%s = %s", name,
                          field->choices != NULL ? field->choices[(int) value]
                          : is_endless           ? "∞"
                                                 : number);
}

/* A load goes without saying if λ or the servers differ, and the rate does not. */
static gboolean
differs (const HwModel *own, const HwModel *other, HwParameter parameter, int index)
{
  const gboolean is_of_level = parameter == HW_PARAMETER_RHO || parameter == HW_PARAMETER_SERVERS;
  const gboolean is_threshold = hw_parameter_info (parameter)->scale == HW_SCALE_THRESHOLD;

  if (parameter == HW_PARAMETER_FIXED
      || (parameter == HW_PARAMETER_SERVICE_TIME && !hw_model_counts_servers (own))
      || (is_of_level ? hw_model_counts_servers (own) || index < hw_model_lowest (own)
                            || index > hw_model_highest (own)
          : is_threshold ? index >= hw_model_n_pairs (own)
                         : index > 0 || !hw_model_heeds (own, parameter, 0)))
    return FALSE;
  if (parameter == HW_PARAMETER_RHO
      && (!hw_model_has_load (own, index)
          || hw_number_round (hw_model_mu (own, index), 9)
                 == hw_number_round (hw_model_mu (other, index), 9)))
    return FALSE;
  return hw_number_round (hw_model_get (own, parameter, index), 9)
         != hw_number_round (hw_model_get (other, parameter, index), 9);
}

/* Another kind of control is named in full, and then only the traffic and the pool count. */
static char *
describe_differences (const HwModel *own, const HwModel *current)
{
  g_autoptr (GPtrArray) items = g_ptr_array_new_null_terminated (8, g_free, TRUE);
  g_autofree char *policy = hw_describe_policy (own);
  const gboolean is_alike = have_same_control (own, current);

  if (!is_alike)
    g_ptr_array_add (items, g_markup_escape_text (policy, -1));
  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    for (int index = 0;
         index < (is_alike ? own->pool.n_levels : MIN (own->pool.n_levels, current->pool.n_levels));
         index++)
      if ((is_alike
           || (hw_parameter_info (parameter)->scale != HW_SCALE_THRESHOLD
               && parameter != HW_PARAMETER_SERVERS
               && hw_parameter_info (parameter)->group < HW_GROUP_CONTROLLER))
          && differs (own, current, parameter, index))
        g_ptr_array_add (items, describe_value (own, parameter, index));
  if (items->len > MOST_DIFFERENCES)
    {
      g_ptr_array_set_size (items, MOST_DIFFERENCES);
      g_ptr_array_add (items, g_strdup ("…"));
    }
  return items->len > 0 ? g_strjoinv (", ", (char **) items->pdata)
                        : g_markup_escape_text (
                            hw_model_equal (own, current) ? _ ("Same as current") : policy, -1);
}

char *
hw_pin_markup (const HwScenario *scenario, int index)
{
  const HwPin *pin = &scenario->pins[index];
  g_autofree char *markup = is_unnamed (pin) ? describe_differences (&pin->model, &scenario->model)
                                             : hw_markup_label (pin->name);

  /* In a user's own words, only what is an equation has symbols. */
  return is_unnamed (pin) || strstr (markup, " = ") != NULL ? hw_markup_italicise (markup)
                                                            : g_steal_pointer (&markup);
}

char *
hw_pin_name (const HwScenario *scenario, int index)
{
  g_autofree char *markup = hw_pin_markup (scenario, index);

  return hw_markup_strip (markup);
}
