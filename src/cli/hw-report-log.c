#include "cli/hw-report-log.h"

#include "cli/hw-command.h"
#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "study/hw-log-text.h"

void
hw_report_log_json (JsonObject *root, const HwLog *log, GStrv warnings)
{
  g_auto (HwLogSource) source = { NULL };
  JsonArray *faults = hw_json_array (root, "faults"), *texts = hw_json_array (root, "warnings");

  json_object_set_int_member (root, "rows", (gint64) log->n_rows);
  json_object_set_int_member (root, "skipped", (gint64) log->n_skipped);
  hw_log_layout_record (&log->layout, log->outline, &source);
  for (HwRole role = 0; role < HW_N_ROLES; role++)
    if (hw_log_layout_has (&log->layout, role))
      json_object_set_string_member (hw_json_object (root, "columns"), hw_role_key (role),
                                     source.columns[role]);
  for (gsize i = 0; i < MIN (log->n_skipped, HW_N_FAULTS_NAMED); i++)
    {
      JsonObject *fault = hw_json_append_object (faults);

      json_object_set_int_member (fault, "line", (gint64) log->faults[i].line);
      json_object_set_string_member (fault, "cause", log->faults[i].cause);
    }
  for (; *warnings != NULL; warnings++)
    json_array_add_string_element (texts, *warnings);
}

void
hw_report_log_notes (const HwLog *log, GStrv warnings)
{
  g_autofree char *description = hw_log_describe (log);

  hw_note ("%s", description);
  for (; *warnings != NULL; warnings++)
    hw_note ("%s", *warnings);
}
