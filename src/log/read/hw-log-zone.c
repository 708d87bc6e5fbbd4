#include "log/read/hw-log-zone.h"

#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-clock.h"
#include "base/hw-error.h"
#include "base/hw-text.h"

#define QUARTER 900 /* seconds; clocks change only at such times */

/* GLib also takes any file, and POSIX's "UTC+2", which is two hours behind. */
static gboolean
is_name (const char *name)
{
  if (name[0] == '+' || name[0] == '-')
    return TRUE;
  return g_ascii_isalpha (name[0]) && strchr (name, '.') == NULL
         && (strchr (name, '/') != NULL || strpbrk (name, G_CSET_DIGITS) == NULL);
}

GTimeZone *
hw_log_zone_find (const char *name, GError **error)
{
  GTimeZone *zone = is_name (name) ? g_time_zone_new_identifier (name) : NULL;
  g_autofree char *shown = hw_text_excerpt (name);

  if (zone == NULL)
    hw_refuse (error,
               _ ("--zone: there is no time zone “%s”; give one such as Europe/Berlin, "
                  "America/New_York or +01:00"),
               shown);
  return zone;
}

static void
look_up (HwLogZone *self, double time, gboolean is_local)
{
  const double quarter = floor (time / QUARTER);

  if (quarter == self->quarter && is_local == self->is_local)
    return;
  self->quarter = quarter;
  self->is_local = is_local;
  for (int i = 0; i < 2; i++)
    {
      const GTimeType type = !is_local ? G_TIME_TYPE_UNIVERSAL
                             : i == 0  ? G_TIME_TYPE_DAYLIGHT
                                       : G_TIME_TYPE_STANDARD;
      gint64 since = (gint64) CLAMP (quarter * QUARTER - HW_UNIX_ZERO, -1e12, 1e12);

      self->offsets[i] =
          g_time_zone_get_offset (self->zone, g_time_zone_adjust_time (self->zone, type, &since));
    }
}

int
hw_log_zone_offset_at (HwLogZone *self, double utc)
{
  look_up (self, utc, FALSE);
  return self->offsets[0];
}

int
hw_log_zone_offset_of (HwLogZone *self, double local, double near)
{
  look_up (self, local, TRUE);

  const int earlier = MAX (self->offsets[0], self->offsets[1]),
            later = MIN (self->offsets[0], self->offsets[1]);

  return fabs (local - earlier - near) < fabs (local - later - near) ? earlier : later;
}
