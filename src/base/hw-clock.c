#include "base/hw-clock.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-text.h"

#define LAST_DAY 3652058 /* of the year 9999 */

static const char *const weekdays[] = { "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun" };

static guint32
count_days (double time)
{
  return (guint32) fmin (fmax (floor (time / HW_DAY), 0), LAST_DAY);
}

GDate
hw_clock_date (double time)
{
  GDate date;

  g_date_clear (&date, 1);
  g_date_set_julian (&date, count_days (time) + 1);
  return date;
}

gboolean
hw_clock_parse (const char *text, HwClock *clock, GError **error)
{
  const char *space = strchr (text, ' '), *time = space != NULL ? space + 1 : text;
  g_autofree char *day = g_strndup (text, space != NULL ? (gsize) (space - text) : 0);
  HwClockKind kind = space == NULL ? HW_CLOCK_TIME : HW_CLOCK_DATE;
  int weekday = 0;

  *clock = (HwClock){ HW_CLOCK_NONE };
  if (text[0] == '\0' || hw_name_equal (text, "none"))
    return TRUE;
  for (int i = 0; i < 7; i++)
    if (hw_name_equal (day, weekdays[i]))
      {
        kind = HW_CLOCK_WEEKDAY;
        weekday = i;
      }

  /* GLib reads the rest. 1 January 1900 was a Monday. */
  g_autofree char *iso = g_strconcat (
      kind == HW_CLOCK_DATE ? day : "1900-01-01", "T", strcspn (time, ":") == 1 ? "0" : "", time,
      strchr (time, ':') == strrchr (time, ':') ? ":00" : "", "Z", NULL);
  g_autoptr (GDateTime) read = g_date_time_new_from_iso8601 (iso, NULL);

  if (read == NULL)
    return hw_text_refuse_form (text, "[DAY] HH:MM[:SS]", "09:00, Mon 00:00, 2026-03-17 09:00",
                                error);

  const double seconds = (double) g_date_time_to_unix (read) + HW_UNIX_ZERO;

  *clock = (HwClock){ kind,
                      kind == HW_CLOCK_DATE ? seconds : fmod (seconds, HW_DAY) + weekday * HW_DAY };
  return TRUE;
}

char *
hw_clock_format (HwClock clock)
{
  const HwClock whole = { clock.kind, floor (clock.time) };
  const GDate date = hw_clock_date (whole.time);
  g_autofree char *time = hw_clock_describe_time (whole, fmod (whole.time, 60) == 0 ? 60 : 1);

  if (clock.kind == HW_CLOCK_DATE)
    return g_strdup_printf ("%04d-%02d-%02d %s", g_date_get_year (&date), g_date_get_month (&date),
                            g_date_get_day (&date), time);
  if (clock.kind == HW_CLOCK_WEEKDAY)
    return g_strjoin (" ", weekdays[count_days (whole.time) % 7], time, NULL);
  return clock.kind == HW_CLOCK_TIME ? g_steal_pointer (&time) : NULL;
}

static HwClock
round_to (HwClock clock, double precision)
{
  const double step = precision >= 60 ? 60 : precision >= 1 ? 1 : 1e-3;

  return (HwClock){ clock.kind, (round (clock.time / step) + 0.25) * step };
}

char *
hw_clock_describe_time (HwClock clock, double precision)
{
  const double time = round_to (clock, precision).time;
  const int ms =
      (int) fmin (fmax (1000 * (time - HW_DAY * floor (time / HW_DAY)), 0), 1000 * HW_DAY - 1);
  GString *text = g_string_new (NULL);

  g_string_printf (text, "%02d:%02d", ms / 3600000, ms / 60000 % 60);
  if (precision < 60)
    g_string_append_printf (text, ":%02d", ms / 1000 % 60);
  if (precision < 1)
    g_string_append_printf (text, ".%03d", ms % 1000);
  return g_string_free (text, FALSE);
}

char *
hw_clock_describe_day (HwClock clock, gboolean has_year)
{
  const GDate date = hw_clock_date (clock.time);
  g_autoptr (GDateTime) day = g_date_time_new_utc (
      g_date_get_year (&date), (int) g_date_get_month (&date), g_date_get_day (&date), 0, 0, 0);

  if (clock.kind == HW_CLOCK_TIME)
    return g_strdup_printf (_ ("Day %d"), (int) count_days (clock.time) + 1);
  return g_date_time_format (
      day, clock.kind == HW_CLOCK_WEEKDAY ? "%a"
           /* Translators: a date, as for g_date_time_format(). xgettext:no-c-format */
           : has_year ? _ ("%-d %b %Y")
                      /* Translators: a date, as for g_date_time_format(). xgettext:no-c-format */
                      : _ ("%-d %b"));
}

char *
hw_clock_describe (HwClock clock, double precision)
{
  const HwClock rounded = round_to (clock, precision);
  g_autofree char *day = hw_clock_describe_day (rounded, FALSE),
                  *time = hw_clock_describe_time (clock, precision);

  return clock.kind == HW_CLOCK_TIME && rounded.time < HW_DAY ? g_steal_pointer (&time)
                                                              : g_strjoin (", ", day, time, NULL);
}
