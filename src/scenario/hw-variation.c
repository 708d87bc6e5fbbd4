#include "scenario/hw-variation.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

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

  *variation = (HwVariation){ .field = hw_field_find (hw_fields, name, error) };
  if (variation->field == NULL)
    return FALSE;
  if (!hw_field_is_number (variation->field))
    return hw_refuse (error, _ ("“%s” is not one number, so it cannot be varied"),
                      variation->field->key);
  return text[length] == '\0' || parse_range (text + length + 1, variation, error);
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
