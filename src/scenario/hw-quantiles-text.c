#include "scenario/hw-quantiles-text.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

gboolean
hw_quantiles_parse (const HwField *field, const char *text, HwModel *model, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ";", HW_MAX_QUANTILES + 1);
  HwQuantile points[HW_MAX_QUANTILES];
  int count = 0;

  if (text[0] == '\0' || hw_name_equal (text, "none"))
    return TRUE;
  for (; items[count] != NULL; count++)
    {
      g_auto (GStrv) parts = g_strsplit (items[count], ":", 3);

      if (count == HW_MAX_QUANTILES)
        return hw_refuse (error, _ ("there can be at most %d quantiles"), HW_MAX_QUANTILES);
      if (g_strv_length (parts) != 2)
        return hw_text_refuse_form (items[count], field->placeholder, field->example, error);
      if (!hw_number_parse (parts[0], (HwRange){ 0, 1, HW_NUMBER_PERCENT }, &points[count].share,
                            error)
          || !hw_number_parse (parts[1], field->range, &points[count].time, error))
        return FALSE;
    }
  hw_model_set_service_quantiles (model, hw_quantiles_intern (points, count, error));
  return model->workload.service_quantiles != NULL;
}

char *
hw_quantiles_format (const HwModel *model)
{
  const HwQuantiles *quantiles = hw_model_service_quantiles (model);
  GString *text = g_string_new (NULL);

  for (int i = 0; quantiles != NULL && i < quantiles->count; i++)
    {
      g_autofree char *share = hw_number_exact (quantiles->points[i].share),
                      *time = hw_number_exact (quantiles->points[i].time);

      g_string_append_printf (text, "%s%s:%s", i > 0 ? ";" : "", share, time);
    }
  return g_string_free (text, quantiles == NULL);
}
