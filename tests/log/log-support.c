#include "log-support.h"

#include <glib/gstdio.h>

#include "base/hw-error.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-log-warnings.h"

HwLog *
read_bytes (const char *data, gssize size, const char *options, GError **error)
{
  g_autofree char *path = scratch_path ("log.csv");
  g_autofree char *text = g_strdup_printf ("[Log]\nfile=%s\n%s", path, options);
  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  g_autoptr (HwScenario) scenario = hw_scenario_parse (bytes, "", NULL);

  (void) g_remove (path);
  g_assert_true (g_file_set_contents (path, data, size, NULL));
  return hw_log_read (&scenario->log, NULL, error);
}

HwLog *
read_text (const char *text, const char *options)
{
  g_autoptr (GError) error = NULL;
  HwLog *log = read_bytes (text, -1, options, &error);

  g_assert_no_error (error);
  return log;
}

char *
warnings_of (const HwLog *log)
{
  const HwFit fit = hw_fit (log);
  g_auto (GStrv) warnings = hw_fit_warnings (log, &fit);

  return g_strjoinv ("\n", warnings);
}

void
assert_refused (const char *data, gssize size, const char *options, const char *part)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (read_bytes (data, size, options, &error));
  g_assert_error (error, HW_ERROR, HW_ERROR_INVALID);
  assert_contains (error->message, part);
}
