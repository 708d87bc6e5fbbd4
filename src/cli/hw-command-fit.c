#include <glib/gi18n.h>
#include <math.h>

#include "base/hw-error.h"
#include "base/hw-file-write.h"
#include "base/hw-file.h"
#include "cli/hw-command.h"
#include "cli/hw-json.h"
#include "cli/hw-progress.h"
#include "cli/hw-report-log.h"
#include "cli/hw-unused.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-fit-adopt.h"
#include "study/hw-log-text.h"

#define N_ESTIMATES 4

static const char *const keys[N_ESTIMATES] = { "lambda", "arrival_cv", "service_mean",
                                               "service_cv" };

static HwReading
estimate_at (const HwFit *fit, int index)
{
  return (const HwReading[N_ESTIMATES]){ fit->lambda, fit->arrival_cv, fit->service_mean,
                                         fit->service_cv }[index];
}

static HwReading
factor_at (const HwFit *fit, int step)
{
  return (HwReading){ fit->steps[step].factor, fit->factor_errors[step], 0, TRUE };
}

static void
print_json (const HwLog *log, const HwFit *fit, GStrv warnings)
{
  g_autoptr (JsonObject) root = hw_json_new (NULL);

  hw_report_log_json (root, log, warnings);
  hw_json_set_number (root, "span", fit->span);
  for (int i = 0; i < N_ESTIMATES; i++)
    hw_json_set_reading (root, keys[i], estimate_at (fit, i));
  if (fit->n_steps == 0)
    json_object_set_null_member (root, "traffic");
  for (int i = 0; i < fit->n_steps; i++)
    {
      JsonObject *step = hw_json_append_object (hw_json_array (root, "traffic"));

      hw_json_set_number (step, "t", fit->steps[i].time);
      hw_json_set_reading (step, "factor", factor_at (fit, i));
    }
  hw_json_print (root);
}

static void
add_row (HwTable *table, const char *key, HwReading reading, double at)
{
  hw_table_add_text (table, key);
  hw_table_add_reading (table, reading);
  hw_table_add_number (table, at);
  hw_table_add_interval (table, reading);
}

static void
print_csv (const HwCommand *command, const HwLog *log, const HwFit *fit)
{
  g_autoptr (HwTable) table = hw_table_new ("measure", "value", "at", "low", "high", NULL);

  add_row (table, "rows", (HwReading){ (double) log->record.count }, NAN);
  add_row (table, "skipped", (HwReading){ (double) log->n_skipped }, NAN);
  add_row (table, "span", (HwReading){ fit->span }, NAN);
  for (int i = 0; i < N_ESTIMATES; i++)
    add_row (table, keys[i], estimate_at (fit, i), NAN);
  for (int i = 0; i < fit->n_steps; i++)
    add_row (table, "factor", factor_at (fit, i), fit->steps[i].time);
  hw_command_print_table (command, table);
}

static void
print_text (const HwCommand *command, const HwLog *log, const HwFit *fit, GStrv warnings)
{
  g_autofree char *description = hw_log_describe (log);
  g_autofree char *time = hw_label_with_unit (_ ("From time"), HW_UNIT_TIME, "s");
  g_autoptr (HwTable) findings = hw_fit_tabulate (fit),
                      traffic = hw_table_new (time, _ ("Times λ"), NULL);

  g_print ("%s\n\n", description);
  hw_command_print_table (command, findings);
  for (int i = 0; i < fit->n_steps; i++)
    {
      hw_table_add_number (traffic, fit->steps[i].time);
      hw_table_add_reading (traffic, factor_at (fit, i));
    }
  if (fit->n_steps > 1)
    {
      g_print ("\n");
      hw_command_print_table (command, traffic);
    }
  /* xgettext:no-c-format */
  g_print ("\n%s\n", _ ("These are estimates; ± gives 95% intervals."));
  for (; *warnings != NULL; warnings++)
    g_print ("%s\n", *warnings);
  if (hw_log_reminder (log) != NULL)
    g_print ("%s\n", hw_log_reminder (log));
}

/* What came through a pipe cannot be read again, so the scenario does not refer to it. */
static gboolean
save (HwCommand *command, const HwLog *log, const HwFit *fit, const char *argument, GError **error)
{
  g_autofree char *path = hw_file_path_for_argument (argument);
  g_autofree char *stamp =
      hw_file_is_standard (command->log.file) ? NULL : hw_log_stamp (&command->log, NULL);

  if (!hw_file_is_standard (path) && hw_log_is_named (path))
    return hw_refuse (error, _ ("-o writes a scenario, so its name should end in .%s"),
                      HW_SCENARIO_EXTENSION);
  if (!hw_file_check_spared (path, command->log.file, error))
    return FALSE;
  if (stamp == NULL)
    hw_log_source_locate (&command->log, "", NULL);

  g_autofree char *notes = hw_fit_adopt (command->scenario, fit, log, &command->log);
  g_autofree char *text = hw_scenario_file_format_for (command->scenario, path, NULL);

  if (notes[0] != '\0')
    hw_note ("%s", notes);
  hw_command_note_oddity (command);
  if (!hw_file_is_standard (path))
    return hw_file_write_text (path, text, error);
  g_print ("%s", text);
  return TRUE;
}

gboolean
hw_command_fit (HwCommand *command, GError **error)
{
  g_autofree char *output = NULL;
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &output,
      _ ("Write a scenario with what was found, and the rest from the model options"), "FILE" },
    G_OPTION_ENTRY_NULL,
  };

  if (!hw_command_parse_scenario (command, HW_TAKES_FORMAT | HW_TAKES_LOG | HW_TAKES_DRAFT, entries,
                                  error))
    return FALSE;

  g_autoptr (HwLog) log = hw_log_read (&command->log, &command->job, error);

  if (log == NULL)
    return FALSE;

  const HwFit fit = hw_fit (&log->record);
  g_auto (GStrv) warnings = hw_fit_warnings (log, &fit);
  const gboolean prints_scenario = output != NULL && hw_file_is_standard (output);

  hw_progress_stop ();
  hw_note_unused_fields (command->parser, NULL,
                         output == NULL ? 0
                         : log->record.has_arrivals
                             ? HW_USES_ALL & ~(HW_USES_TRAFFIC | HW_USES_MOMENT)
                             : HW_USES_ALL);
  hw_note_unused (command->parser, output != NULL && log->record.has_arrivals ? "lambda" : "");
  hw_note_unused (command->parser,
                  output != NULL && log->record.has_services ? "service-time mu service-cv" : "");
  hw_note_unused (command->parser, prints_scenario ? "format" : "");
  if (output != NULL && !save (command, log, &fit, output, error))
    return FALSE;
  if (prints_scenario || command->output == HW_OUTPUT_CSV)
    hw_report_log_notes (log, warnings);
  if (prints_scenario)
    return TRUE;

  if (command->output == HW_OUTPUT_JSON)
    print_json (log, &fit, warnings);
  else if (command->output == HW_OUTPUT_CSV)
    print_csv (command, log, &fit);
  else
    print_text (command, log, &fit, warnings);
  return TRUE;
}
