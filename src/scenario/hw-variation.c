#include "scenario/hw-variation.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

const HwField hw_load_field = {
  "load",      "Queue", HW_FIELD_REAL, .range = { HW_MIN_RHO, HW_MAX_RHO, HW_NUMBER_PERCENT },
  N_ ("Load"), "ρ",     .format = 3
};

static gboolean
parse_list (const char *text, HwVariation *variation, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ",", HW_MAX_VALUES + 1);
  const HwRange any = { 0, HW_MAX_COST, variation->field->range.flags };

  variation->spacing = HW_SPACING_LISTED;
  if (g_strv_length (items) > HW_MAX_VALUES)
    return hw_refuse (error, _ ("at most %d values can be listed; give FROM:TO:STEP"),
                      HW_MAX_VALUES);
  for (char **item = items; *item != NULL; item++)
    if (!hw_number_parse (*item, any, &variation->listed[variation->count++], error))
      return FALSE;
  return TRUE;
}

static gboolean
parse_range (const char *text, HwVariation *variation, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, ":", 4);
  g_autofree char *shown = hw_text_excerpt (text);
  const HwRange any = { 0, HW_MAX_COST, variation->field->range.flags };
  const HwRange step = { -HW_MAX_COST, HW_MAX_COST, any.flags };
  double to;

  if (g_strv_length (parts) != 3)
    return hw_text_refuse_form (text, "FROM:TO:STEP", "5:40:5", error);
  if (!hw_number_parse (parts[0], any, &variation->from, error)
      || !hw_number_parse (parts[1], any, &to, error)
      || !hw_number_parse (parts[2], step, &variation->step, error))
    return FALSE;

  const double steps = variation->step != 0 ? (to - variation->from) / variation->step : -1;

  if (steps < 0)
    return hw_refuse (error, _ ("the range %s is empty: its step must lead from FROM to TO"),
                      shown);
  if (steps >= HW_MAX_SWEEP_POINTS)
    return hw_refuse (error, _ ("the range %s has too many points: at most %d are allowed"), shown,
                      HW_MAX_SWEEP_POINTS);

  variation->count = (gsize) (steps + 1e-9) + 1;
  return TRUE;
}

gboolean
hw_variation_parse (const char *text, HwVariation *variation, GError **error)
{
  const gsize length = strcspn (text, "=");
  g_autofree char *name = g_strndup (text, length);

  *variation = (HwVariation){ .field = hw_name_equal (name, hw_load_field.key)
                                           ? &hw_load_field
                                           : hw_field_find (hw_fields, name, error) };
  if (variation->field == NULL)
    return FALSE;
  if (!hw_field_is_number (variation->field))
    return hw_refuse (error, _ ("“%s” is not one number, so it cannot be varied"),
                      variation->field->key);
  if (text[length] == '\0')
    return TRUE;

  const char *values = text + length + 1;

  return (values[0] == '\0' || strchr (values, ':') != NULL ? parse_range : parse_list) (
      values, variation, error);
}

gboolean
hw_variation_parse_for (const char *text, const HwModel *model, HwVariation *variation,
                        GError **error)
{
  if (!hw_variation_parse (text, variation, error))
    return FALSE;
  if (hw_model_counts_servers (model)
      && (g_str_equal (variation->field->key, "upper")
          || g_str_equal (variation->field->key, "lower")))
    *variation = (HwVariation){ hw_field_of (
        hw_model_has_target (model) ? HW_PARAMETER_TARGET : HW_PARAMETER_LAMBDA, 0) };
  return TRUE;
}

HwVariation
hw_variation_at (const HwField *field, double value)
{
  return (HwVariation){ field, .count = 1, HW_SPACING_LISTED, { value } };
}

/* Rounding makes 0.1 + 2 · 0.1 the 0.3 that was meant. */
double
hw_variation_value (const HwVariation *variation, gsize index)
{
  const double offset = variation->step * (double) index;

  if (variation->spacing == HW_SPACING_LISTED)
    return variation->listed[index];
  if (variation->spacing == HW_SPACING_GEOMETRIC)
    return hw_number_round (variation->from * pow (variation->step, (double) index), 4);
  return variation->from + offset < 1e-14 * fabs (offset)
             ? 0
             : hw_number_round (variation->from + offset, 14);
}

double
hw_variation_read (const HwField *field, const HwScenario *scenario)
{
  return field == &hw_load_field
             ? hw_model_load (&scenario->model, hw_model_highest (&scenario->model))
             : hw_field_get_number (field, scenario);
}

static gboolean
conflict (const HwField *a, const HwField *b)
{
  return a == b
         || (a == &hw_load_field
             && (b->type == HW_FIELD_LAMBDA || (b->type == HW_FIELD_LOAD && b->level != 0)));
}

gboolean
hw_variations_check (const HwVariation *variations, gsize count, GError **error)
{
  for (const HwVariation *a = variations; a < variations + count; a++)
    for (const HwVariation *b = variations; b < a; b++)
      if (conflict (a->field, b->field) || conflict (b->field, a->field))
        return hw_refuse (error, _ ("“%s” and “%s” set the same thing: vary only one of them"),
                          b->field->key, a->field->key);
  return TRUE;
}
