#include "scenario/hw-steps-text.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

gboolean
hw_steps_refuse_more (GError **error)
{
  return hw_refuse (error, _ ("the traffic can have at most %d steps"), HW_MAX_STEPS);
}

static gboolean
add_step (const HwField *field, const char *text, HwTraffic *traffic, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, ":", 3);
  HwTrafficStep step;

  if (g_strv_length (parts) != 2)
    return hw_text_refuse_form (text, field->placeholder, field->example, error);
  if (!hw_number_parse (parts[0], field->range, &step.time, error)
      || !hw_number_parse (parts[1], (HwRange){ 0, HW_MAX_FACTOR, HW_NUMBER_PERCENT }, &step.factor,
                           error))
    return FALSE;
  if (traffic->n_steps == HW_MAX_STEPS)
    return hw_steps_refuse_more (error);
  if (traffic->n_steps > 0 && step.time <= traffic->steps[traffic->n_steps - 1].time)
    return hw_refuse (
        error, _ ("the time %.10g is out of order: it must be later than the one before it, %.10g"),
        step.time, traffic->steps[traffic->n_steps - 1].time);
  traffic->steps[traffic->n_steps++] = step;
  return TRUE;
}

gboolean
hw_steps_parse (const HwField *field, const char *text, HwTraffic *traffic, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ";", -1);

  for (char **item = items; *item != NULL; item++)
    if (g_strstrip (*item)[0] != '\0' && !hw_name_equal (*item, "none")
        && !add_step (field, *item, traffic, error))
      return FALSE;
  return TRUE;
}

char *
hw_steps_format (const HwTraffic *traffic)
{
  GString *text = g_string_new (NULL);

  for (int i = 0; i < traffic->n_steps; i++)
    {
      g_autofree char *time = hw_number_exact (traffic->steps[i].time),
                      *factor = hw_number_exact (traffic->steps[i].factor);

      g_string_append_printf (text, "%s%s:%s", i > 0 ? ";" : "", time, factor);
    }
  return g_string_free (text, traffic->n_steps == 0);
}
