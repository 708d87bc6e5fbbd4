#include "scenario/hw-control-text.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-text.h"

gboolean
hw_shifts_refuse_more (GError **error)
{
  return hw_refuse (error, _ ("there can be at most %d shifts"), HW_MAX_SHIFTS);
}

static gboolean
add_shift (const HwField *field, const char *text, GArray *shifts, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, ":", 3);
  const double before =
      shifts->len > 0 ? g_array_index (shifts, HwShift, shifts->len - 1).time : -1;
  HwShift shift;

  if (g_strv_length (parts) != 2)
    return hw_text_refuse_form (text, field->placeholder, field->example, error);
  if (!hw_number_parse (parts[0], field->range, &shift.time, error)
      || !hw_number_parse (parts[1], (HwRange){ 0, HW_MAX_SERVERS, HW_NUMBER_WHOLE },
                           &shift.servers, error))
    return FALSE;
  if (shifts->len == HW_MAX_SHIFTS)
    return hw_shifts_refuse_more (error);
  if (shift.time <= before)
    return hw_refuse (
        error, _ ("the time %.10g is out of order: it must be later than the one before it, %.10g"),
        shift.time, before);
  g_array_append_val (shifts, shift);
  return TRUE;
}

gboolean
hw_shifts_parse (const HwField *field, const char *text, HwSchedule *schedule, GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ";", -1);
  g_autoptr (GArray) shifts = g_array_new (FALSE, FALSE, sizeof (HwShift));

  if (schedule->shifts != NULL)
    g_array_append_vals (shifts, schedule->shifts->shifts, (guint) schedule->shifts->count);
  for (char **item = items; *item != NULL; item++)
    if (g_strstrip (*item)[0] != '\0' && !hw_name_equal (*item, "none")
        && !add_shift (field, *item, shifts, error))
      return FALSE;
  schedule->shifts = hw_shifts_intern ((const HwShift *) (gpointer) shifts->data, shifts->len);
  return TRUE;
}

char *
hw_shifts_format (const HwSchedule *schedule)
{
  GString *text = g_string_new (NULL);

  for (gsize i = 0; schedule->shifts != NULL && i < schedule->shifts->count; i++)
    {
      g_autofree char *time = hw_number_exact (schedule->shifts->shifts[i].time);

      g_string_append_printf (text, "%s%s:%d", i > 0 ? ";" : "", time,
                              (int) schedule->shifts->shifts[i].servers);
    }
  return g_string_free (text, text->len == 0);
}

static gboolean
add_limit (const HwField *field, const char *text, HwRateLimits *limits, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (text, ":", 3);
  double value, period;

  if (g_strv_length (parts) != 2)
    return hw_text_refuse_form (text, field->placeholder, field->example, error);

  const gboolean is_percent = g_str_has_suffix (g_strstrip (parts[0]), "%");

  if (is_percent)
    parts[0][strlen (parts[0]) - 1] = '\0';
  if (!hw_number_parse (parts[0], (HwRange){ 1, G_MAXINT, HW_NUMBER_WHOLE }, &value, error)
      || !hw_number_parse (parts[1], field->range, &period, error))
    return FALSE;
  if (limits->count == HW_MAX_RATE_LIMITS)
    return hw_refuse (error, _ ("there can be at most %d rate limits"), HW_MAX_RATE_LIMITS);
  limits->limits[limits->count++] = (HwRateLimit){ (int) value, is_percent, period };
  return TRUE;
}

gboolean
hw_rate_limits_parse (const HwField *field, const char *text, const HwRateLimits **limits,
                      GError **error)
{
  g_auto (GStrv) items = g_strsplit (text, ";", -1);
  HwRateLimits parsed = { HW_SELECT_MAX };

  if (hw_name_equal (text, "disabled"))
    parsed.select = HW_SELECT_DISABLED;
  for (char **item = items; *item != NULL && parsed.select != HW_SELECT_DISABLED; item++)
    if (hw_name_equal (*item, "min") || hw_name_equal (*item, "max"))
      parsed.select = hw_name_equal (*item, "min") ? HW_SELECT_MIN : HW_SELECT_MAX;
    else if (g_strstrip (*item)[0] != '\0' && !hw_name_equal (*item, "none")
             && !add_limit (field, *item, &parsed, error))
      return FALSE;
  *limits = parsed.count > 0 || parsed.select == HW_SELECT_DISABLED
                ? hw_rate_limits_intern (&parsed)
                : NULL;
  return TRUE;
}

char *
hw_rate_limits_format (const HwRateLimits *limits)
{
  if (limits == NULL || limits->select == HW_SELECT_DISABLED)
    return g_strdup (limits == NULL ? "none" : "disabled");

  GString *text = g_string_new (limits->select == HW_SELECT_MIN ? "min;" : "");

  for (int i = 0; i < limits->count; i++)
    {
      g_autofree char *period = hw_number_exact (limits->limits[i].period);

      g_string_append_printf (text, "%s%d%s:%s", i > 0 ? ";" : "", limits->limits[i].value,
                              limits->limits[i].is_percent ? "%" : "", period);
    }
  return g_string_free (text, FALSE);
}
