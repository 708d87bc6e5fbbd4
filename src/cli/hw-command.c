#include "cli/hw-command.h"

#include <glib/gi18n.h>

#include "base/hw-error.h"
#include "base/hw-file.h"
#include "base/hw-text.h"
#include "cli/hw-progress.h"
#include "cli/hw-unused.h"
#include "model/hw-model-text.h"
#include "scenario/hw-options.h"
#include "scenario/hw-scenario-file.h"

static gboolean
parse_output (const char *text, HwTakes takes, HwOutput *output, GError **error)
{
  const char *const names[] = { "text", "json", "csv", takes & HW_TAKES_LATEX ? "latex" : NULL,
                                NULL };
  const int index = text != NULL ? hw_name_find (text, names, error) : 0;

  *output = (HwOutput) MAX (0, index);
  if (index < 0)
    g_prefix_error (error, "--format: ");
  return index >= 0;
}

/* The usage line of --help begins with the program's name, so for now that includes the command. */
static gboolean
parse_options (HwCommand *command, GError **error)
{
  g_autofree char *program = g_strdup (g_get_prgname ());
  g_autofree char *with_command = g_strjoin (" ", program, command->arguments[0], NULL);

  g_set_prgname (with_command);

  const gboolean parsed = hw_parser_parse (command->parser, &command->arguments, error);

  g_set_prgname (program);
  if (parsed)
    hw_note_repeated (command->parser);
  return parsed;
}

gboolean
hw_command_parse_options (HwCommand *command, const GOptionEntry *entries, GError **error)
{
  hw_parser_add (command->parser, NULL, entries);
  return parse_options (command, error);
}

/* Takes the first argument for the log, unless it is named like a scenario. */
static void
take_log (HwCommand *command)
{
  char **argument = command->arguments + 1;

  hw_log_source_init (&command->log);
  argument += *argument != NULL && g_str_equal (*argument, "--");
  if (*argument == NULL || hw_file_has_extension (*argument, HW_SCENARIO_EXTENSION))
    return;

  g_free (command->log.file);
  command->log.file = *argument;
  *argument = g_strdup ("--");
  if (!hw_file_is_standard (command->log.file))
    hw_log_source_locate (&command->log, command->log.file, NULL);
}

/* What a scenario says about reading its log holds for no other. */
static gboolean
settle_log (HwCommand *command, const HwAssignments *options, GError **error)
{
  const HwLogSource *own = &command->scenario->log;
  HwScenario holder = { NULL };

  hw_log_source_copy (&holder.log,
                      command->log.file[0] == '\0' || g_str_equal (command->log.file, own->file)
                          ? own
                          : &command->log);

  const gboolean is_valid =
      hw_assignments_apply (options, HW_SECTION_LOG, hw_log_fields, &holder, error);

  hw_log_source_clear (&command->log);
  command->log = holder.log;
  return is_valid;
}

gboolean
hw_command_parse (HwCommand *command, HwTakes takes, const GOptionEntry *entries, GError **error)
{
  g_autoptr (HwAssignments) options = hw_assignments_new ();
  g_autofree char *format = NULL;
  gboolean semicolon = FALSE, excel = FALSE;
  const GOptionEntry common[] = {
    { "format", 0, 0, G_OPTION_ARG_STRING, &format, _ ("How to print the result"),
      takes & HW_TAKES_LATEX ? "text|json|csv|latex" : "text|json|csv" },
    { "semicolon", 0, 0, G_OPTION_ARG_NONE, &semicolon,
      _ ("Write CSV with semicolons and decimal commas"), NULL },
    { "excel", 0, 0, G_OPTION_ARG_NONE, &excel,
      _ ("Mark CSV as UTF-8 where Excel would garble its text"), NULL },
    G_OPTION_ENTRY_NULL,
  };

  if (entries != NULL)
    hw_parser_add (command->parser, NULL, entries);
  hw_parser_add (command->parser, NULL, common + (takes & HW_TAKES_FORMAT ? 0 : 1));
  if (takes & HW_TAKES_MODEL)
    hw_options_add (command->parser, hw_fields, options, HW_SECTION_MAIN);

  if (!parse_options (command, error) || !parse_output (format, takes, &command->output, error))
    return FALSE;

  if ((takes & HW_TAKES_FORMAT) && command->output != HW_OUTPUT_CSV)
    hw_note_unused (command->parser, "semicolon excel");

  command->csv_style = (semicolon ? HW_CSV_SEMICOLON : 0) | (excel ? HW_CSV_MARKED : 0);
  if (takes & HW_TAKES_LOG)
    take_log (command);
  if (!hw_options_find_file (command->arguments, takes & HW_TAKES_MODEL ? &command->path : NULL,
                             error))
    return FALSE;

  g_autofree char *notes = NULL;

  command->manifest = g_strdup (hw_assignments_get (options, "autoscaler"));
  command->assignments =
      command->path != NULL ? hw_scenario_file_load (command->path, error) : hw_assignments_new ();
  if (command->assignments == NULL
      || !hw_options_apply (options, command->assignments, &notes, error))
    return FALSE;

  g_auto (GStrv) lines = g_strsplit (notes != NULL ? notes : "", "\n", -1);

  for (char **line = lines; *line != NULL; line++)
    hw_note ("%s", *line);
  return TRUE;
}

static gboolean
gives_rate (const HwAssignments *assignments)
{
  static const char *const keys[] = { "rho", "rho-n", "mu", "mu-n", "service-time" };

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++)
    if (hw_assignments_get (assignments, keys[i])[0] != '\0')
      return TRUE;
  return FALSE;
}

/* With a log, the default λ is no reason to refuse a service time. A draft gets a lower one, which
 * the log will replace. Any other scenario shows its λ, so that must be given. */
static HwScenario *
build_for_log (const HwCommand *command, gboolean is_draft, GError **error)
{
  static const char *const rates[] = { "1e-3", "1e-6" };
  const gboolean is_open = command->log.file[0] != '\0'
                           && hw_assignments_get (command->assignments, "lambda")[0] == '\0';
  g_autoptr (GError) failure = NULL;
  g_autoptr (HwScenario) scenario = hw_assignments_build (command->assignments, &failure);

  /* At one level, the log's own service times decide the load, and the default is no reason to
   * refuse. */
  if (scenario == NULL && is_open
      && g_str_equal (hw_assignments_get (command->assignments, "fixed"), "normal")
      && !gives_rate (command->assignments))
    {
      hw_assignments_add (command->assignments, HW_SECTION_MAIN, hw_field_of (HW_PARAMETER_RHO, 0),
                          "0.5", "--rho-n", NULL);
      return hw_assignments_build (command->assignments, error);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (rates) && scenario == NULL && is_open; i++)
    {
      g_autoptr (HwAssignments) slower = hw_assignments_copy (command->assignments);

      hw_assignments_add (slower, HW_SECTION_MAIN, hw_field_of (HW_PARAMETER_LAMBDA, 0), rates[i],
                          "--lambda", NULL);
      scenario = hw_assignments_build (slower, NULL);
    }
  if (failure == NULL || (scenario != NULL && is_draft))
    return g_steal_pointer (&scenario);
  if (scenario != NULL)
    hw_error_append (
        &failure,
        _ (" (at the default λ of 1: give --lambda, or the scenario that “fit -o” writes)"));
  hw_error_pass (&failure, error);
  return NULL;
}

gboolean
hw_command_parse_scenario (HwCommand *command, HwTakes takes, const GOptionEntry *entries,
                           GError **error)
{
  g_autoptr (HwAssignments) log_options = hw_assignments_new ();

  if (takes & HW_TAKES_LOG)
    hw_options_add (command->parser, hw_log_fields + 1, log_options, HW_SECTION_LOG);
  if (hw_command_parse (command, takes | HW_TAKES_MODEL, entries, error))
    command->scenario = takes & HW_TAKES_LOG
                            ? build_for_log (command, takes & HW_TAKES_DRAFT, error)
                            : hw_assignments_build (command->assignments, error);
  if (command->scenario == NULL
      || ((takes & HW_TAKES_LOG) && !settle_log (command, log_options, error)))
    return FALSE;

  if ((takes & HW_TAKES_LOG) && !(takes & HW_TAKES_NO_LOG) && command->log.file[0] == '\0')
    return hw_refuse (error, _ ("%s is required"), _ ("a log"));
  if (!hw_model_has_arrivals (&command->scenario->model)
      && !command->scenario->traffic.backlog.is_set)
    return hw_refuse (
        error,
        _ ("--lambda: with 0 nobody comes, which makes sense only for a backlog (--backlog)"));
  if (!(takes & HW_TAKES_DRAFT))
    hw_command_note_oddity (command);
  return TRUE;
}

void
hw_command_note_oddity (const HwCommand *command)
{
  const HwScenario *scenario = command->scenario;
  g_autofree char *oddity = hw_describe_oddity (&scenario->model, scenario->time_unit);

  if (oddity != NULL)
    hw_note ("%s", oddity);
}

gboolean
hw_command_number (const char *option, const char *text, HwRange range, double *value,
                   GError **error)
{
  if (text == NULL || hw_number_parse (text, range, value, error))
    return TRUE;

  g_prefix_error (error, "%s: ", option);
  return FALSE;
}

void
hw_command_print_table (const HwCommand *command, const HwTable *table)
{
  g_autofree char *text = command->output == HW_OUTPUT_CSV
                              ? hw_table_to_csv (table, command->csv_style)
                              : hw_table_to_text (table);

  g_print ("%s", text);
}

gboolean
hw_command_numbers (const char *option, GStrv texts, HwRange range, GArray *numbers, GError **error)
{
  for (; texts != NULL && *texts != NULL; texts++)
    {
      double value = 0;

      if (!hw_command_number (option, *texts, range, &value, error))
        return FALSE;
      g_array_append_val (numbers, value);
    }
  return TRUE;
}
