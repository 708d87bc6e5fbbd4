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
#include "study/hw-log-warnings.h"

#define N_ESTIMATES 4
#define N_OF_BURSTS 3

static const char *const keys[N_ESTIMATES] = { "lambda", "arrival_cv", "service_mean",
                                               "service_cv" };
static const char *const burst_keys[N_OF_BURSTS] = { "factor", "share", "time" };

static HwReading
estimate_at (const HwFit *fit, int index)
{
  return (const HwReading[N_ESTIMATES]){ fit->lambda, fit->arrival_cv, fit->service_mean,
                                         fit->service_cv }[index];
}

static HwAsymmetricEstimate
burst_at (const HwFit *fit, int index)
{
  return (const HwAsymmetricEstimate[N_OF_BURSTS]){ fit->burst_factor, fit->burst_share,
                                                    fit->burst_time }[index];
}

static HwReading
factor_at (const HwFit *fit, int step)
{
  return (HwReading){ fit->steps[step].factor, fit->factor_errors[step], 0, TRUE };
}

static void
add_bursts (JsonObject *root, const HwFit *fit)
{
  JsonArray *windows = hw_json_array (root, "dispersion");

  for (const HwDispersion *at = fit->dispersion; at < fit->dispersion + fit->n_windows; at++)
    {
      JsonObject *window = hw_json_append_object (windows);

      hw_json_set_number (window, "window", at->window);
      hw_json_set_reading (window, "log", at->logged);
      hw_json_set_number (window, "model", at->fitted);
    }
  if (!fit->has_bursts)
    {
      json_object_set_null_member (root, "bursts");
      return;
    }
  for (int i = 0; i < N_OF_BURSTS; i++)
    {
      g_autofree char *name = g_strconcat (burst_keys[i], "_interval", NULL);
      JsonObject *bursts = hw_json_object (root, "bursts");

      hw_json_set_number (bursts, burst_keys[i], burst_at (fit, i).value);
      json_array_add_double_element (hw_json_array (bursts, name), burst_at (fit, i).low);
      json_array_add_double_element (hw_json_array (bursts, name), burst_at (fit, i).high);
    }
}

/* Forecasts may have fractions of a customer. */
static void
set_count (JsonObject *root, const char *key, double count)
{
  if (count == round (count))
    json_object_set_int_member (root, key, (gint64) count);
  else
    hw_json_set_number (root, key, count);
}

static void
print_json (const HwLog *log, const HwFit *fit, GStrv warnings)
{
  g_autoptr (JsonObject) root = hw_json_new (NULL);
  g_autofree char *clock = hw_clock_format (fit->clock);

  hw_report_log_json (root, log, warnings);
  set_count (root, "arrivals", fit->arrivals);
  set_count (root, "served", fit->served);
  hw_json_set_number (root, "span", fit->span);
  for (int i = 0; i < N_ESTIMATES; i++)
    hw_json_set_reading (root, keys[i], estimate_at (fit, i));
  hw_json_set_reading (root, "patience", fit->patience);
  add_bursts (root, fit);
  hw_json_set_number (root, "period", fit->period > 0 ? fit->period : NAN);
  if (clock != NULL)
    json_object_set_string_member (root, "clock", clock);
  else
    json_object_set_null_member (root, "clock");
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

  add_row (table, "rows", (HwReading){ (double) log->n_rows }, NAN);
  add_row (table, "skipped", (HwReading){ (double) log->n_skipped }, NAN);
  add_row (table, "span", (HwReading){ fit->span }, NAN);
  for (int i = 0; i < N_ESTIMATES; i++)
    add_row (table, keys[i], estimate_at (fit, i), NAN);
  for (int i = 0; i < fit->n_steps; i++)
    add_row (table, "factor", factor_at (fit, i), fit->steps[i].time);
  add_row (table, "arrivals", (HwReading){ fit->arrivals }, NAN);
  add_row (table, "served", (HwReading){ fit->served }, NAN);
  add_row (table, "patience", fit->patience, NAN);
  add_row (table, "period", (HwReading){ fit->period > 0 ? fit->period : NAN }, NAN);
  for (int i = 0; i < N_OF_BURSTS && fit->has_bursts; i++)
    {
      g_autofree char *key = g_strconcat ("burst_", burst_keys[i], NULL);

      hw_table_add_text (table, key);
      hw_table_add_number (table, burst_at (fit, i).value);
      hw_table_add_number (table, NAN);
      hw_table_add_number (table, burst_at (fit, i).low);
      hw_table_add_number (table, burst_at (fit, i).high);
    }
  for (const HwDispersion *at = fit->dispersion; at < fit->dispersion + fit->n_windows; at++)
    {
      add_row (table, "dispersion_log", at->logged, at->window);
      add_row (table, "dispersion_model", (HwReading){ at->fitted }, at->window);
    }
  hw_command_print_table (command, table);
}

static void
print_traffic (const HwCommand *command, const HwFit *fit)
{
  const gboolean has_clock = fit->clock.kind != HW_CLOCK_NONE;
  const double mean_step = hw_fit_end (fit) / fit->n_steps,
               precision = mean_step >= 300 ? 60 : MIN (1, mean_step);
  g_autofree char *time = hw_label_with_unit (_ ("From time"), HW_UNIT_TIME, has_clock ? "" : "s");
  g_autoptr (HwTable) table = hw_table_new (time, _ ("Times λ"), NULL);

  for (int i = 0; i < fit->n_steps; i++)
    {
      g_autofree char *clock =
          has_clock ? hw_clock_describe (hw_clock_after (fit->clock, fit->steps[i].time), precision)
                    : NULL;

      if (has_clock)
        hw_table_add_text (table, clock);
      else
        hw_table_add_number (table, fit->steps[i].time);
      if (fit->factor_errors[i] == 0)
        hw_table_add_text (table, _ ("closed"));
      else
        hw_table_add_reading (table, factor_at (fit, i));
    }
  g_print ("\n");
  hw_command_print_table (command, table);
}

static void
print_dispersion (const HwCommand *command, const HwFit *fit)
{
  g_autoptr (HwTable) table =
      hw_table_new (_ ("Length of a window"), _ ("Index of dispersion"), _ ("Fitted bursts"), NULL);

  for (const HwDispersion *at = fit->dispersion; at < fit->dispersion + fit->n_windows; at++)
    {
      g_autofree char *window = hw_log_describe_duration (at->window);

      hw_table_add_text (table, window);
      hw_table_add_reading (table, at->logged);
      hw_table_add_number (table, hw_number_round (at->fitted, 3));
    }
  g_print ("\n");
  hw_command_print_table (command, table);
}

static void
print_text (const HwCommand *command, const HwLog *log, const HwFit *fit, GStrv warnings)
{
  g_autofree char *description = hw_log_describe (log), *pattern = hw_fit_describe (fit);
  g_autoptr (HwTable) findings = hw_fit_tabulate (fit);

  g_print ("%s\n\n", description);
  hw_command_print_table (command, findings);
  if (pattern[0] != '\0')
    g_print ("\n%s\n", pattern);
  if (fit->n_steps > 1)
    print_traffic (command, fit);
  if (fit->has_bursts)
    print_dispersion (command, fit);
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

  if (!hw_file_is_standard (path) && hw_log_is_named (path)
      && !hw_file_has_extension (path, "json"))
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

  const HwFit fit = hw_fit (log);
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
                  output != NULL && log->record.has_services ? "service-time mu" : "");
  hw_note_unused (command->parser, output != NULL && !isnan (fit.service_cv.value)
                                       ? "service-cv service-quantiles"
                                       : "");
  hw_note_unused (command->parser, output == NULL ? "own-services"
                                   : fit.has_bursts
                                       ? "burst-factor burst-share burst-time arrival-cv"
                                       : "");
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
