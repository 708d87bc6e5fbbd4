#include "log/columns/hw-log-source.h"

#include "base/hw-file.h"
#include "base/hw-path.h"
#include "base/hw-text.h"
#include "log/format/hw-datum.h"

const char *const hw_log_units[] = { "auto", "ms", "s", "min", "h", "d", "us", "ns", NULL };
const char *const hw_log_date_orders[] = { "auto", "dmy", "mdy", "ymd", NULL };
const char *const hw_log_decimals[] = { "auto", "point", "comma", NULL };
const char *const hw_answers[] = { "auto", "yes", "no", NULL };

const char *
hw_role_key (HwRole role)
{
  static const char *const keys[HW_N_ROLES] = { "arrival", "gap",  "service", "start",
                                                "end",     "wait", "count",   "served" };

  return keys[role];
}

void
hw_log_source_init (HwLogSource *source)
{
  *source = (HwLogSource){ g_strdup (""), .sheet = g_strdup (""), g_strdup (""), g_strdup ("") };
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    source->columns[role] = g_strdup ("");
}

void
hw_log_source_copy (HwLogSource *copy, const HwLogSource *source)
{
  *copy = *source;
  copy->file = g_strdup (source->file);
  copy->sheet = g_strdup (source->sheet);
  copy->conditions = g_strdup (source->conditions);
  copy->zone = g_strdup (source->zone);
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    copy->columns[role] = g_strdup (source->columns[role]);
}

void
hw_log_source_clear (HwLogSource *source)
{
  g_clear_pointer (&source->file, g_free);
  g_clear_pointer (&source->sheet, g_free);
  g_clear_pointer (&source->conditions, g_free);
  g_clear_pointer (&source->zone, g_free);
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    g_clear_pointer (&source->columns[role], g_free);
}

/* A path that a line of text cannot hold becomes a URI. */
static char *
absolute_location (const char *location, const char *folder)
{
  if (location[0] == '\0' || hw_file_is_resource (location)
      || g_str_has_prefix (location, "file://"))
    return g_strdup (location);
  if (folder != NULL && hw_file_is_resource (folder))
    return g_strjoin ("/", folder, location, NULL);

  g_autofree char *base = g_canonicalize_filename (folder != NULL ? folder : ".", NULL);
  g_autofree char *seen = g_canonicalize_filename (location, base), *path = hw_path_on_host (seen);
  g_autofree char *line = g_utf8_validate (path, -1, NULL) ? hw_text_line (path) : NULL;

  return g_strcmp0 (line, path) == 0 ? g_steal_pointer (&path)
                                     : g_filename_to_uri (path, NULL, NULL);
}

void
hw_log_source_locate (HwLogSource *source, const char *location, const char *folder)
{
  char *file = absolute_location (location, folder);

  g_free (source->file);
  source->file = file;
}

char *
hw_log_source_name (const HwLogSource *source)
{
  g_autofree char *path = hw_file_path_for_argument (source->file);
  g_autofree char *name = g_filename_display_basename (path);

  return hw_file_is_standard (path) ? hw_file_name (path) : hw_text_line (name);
}

char *
hw_log_source_fingerprint (const HwLogSource *source)
{
  GString *key = g_string_new (source->file);

  for (HwRole role = 0; role < HW_N_ROLES; role++)
    g_string_append_printf (key, "\n%s", source->columns[role]);
  g_string_append_printf (key, "\n%d %d %d %d %a\n%s\n%s\n%s", source->unit, source->date_order,
                          source->decimal, source->running_total, source->closed_after,
                          source->sheet, source->zone, source->conditions);
  return g_string_free (key, FALSE);
}

double
hw_log_unit_seconds (const char *time_unit)
{
  return g_strv_contains ((const char *const[]){ "ms", "s", "min", "h", NULL }, time_unit)
             ? hw_seconds_in (time_unit)
             : 0;
}
