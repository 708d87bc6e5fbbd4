/* highwater-cli: finds the command, runs it, and turns its error into an exit status. */

#include "config.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <stdio.h>

#include "base/hw-error.h"
#include "base/hw-program.h"
#include "base/hw-text.h"
#include "cli/hw-command.h"
#include "cli/hw-progress.h"

static const struct
{
  const char *name;
  gboolean (*run) (HwCommand *command, GError **error);
  const char *summary;
  const char *usage; /* of its arguments, if they are not a scenario */
} commands[] = {
  { "solve", hw_command_solve, N_ ("Print every measure of a queue") },
  { "export", hw_command_export, N_ ("Write a plot as PNG, SVG or PDF, or its data as CSV") },
  { "optimize", hw_command_optimize, N_ ("Find the cheapest policy that keeps the promise") },
  { "sweep", hw_command_sweep, N_ ("Print measures over ranges of parameters, as CSV") },
  { "simulate", hw_command_simulate,
    N_ ("Estimate measures by simulation, beside their exact values") },
  { "transient", hw_command_transient, N_ ("Follow a backlog or changing traffic over time") },
  { "fit", hw_command_fit, N_ ("Find the arrival rate, the traffic and the service times in a log"),
    N_ ("LOG [SCENARIO]") },
  { "replay", hw_command_replay, N_ ("Run the customers of a log through a model"),
    N_ ("LOG [SCENARIO]") },
  { "plan", hw_command_plan, N_ ("Find the cheapest policy that can be deployed, and check it"),
    N_ ("[LOG] [SCENARIO]") },
  { "worksheet", hw_command_worksheet,
    N_ ("Write a lesson as a worksheet, or its answer key, in PDF"), N_ ("LESSON") },
  { "homework", hw_command_homework,
    N_ ("Write a variant of a lesson for each student, with a key"), N_ ("LESSON") },
  { "mark", hw_command_mark, N_ ("Score students’ responses to homework"),
    N_ ("ANSWERS RESPONSES…") },
  { "tables", hw_command_tables, N_ ("Compute the ten tables of Rao (2021)"), "" },
};

static void
print_help (void)
{
  g_print ("%s\n\n", _ ("Usage: highwater-cli COMMAND [SCENARIO] [OPTION…]"));
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    g_print ("  %-10s %s\n", commands[i].name, _ (commands[i].summary));
  g_print ("\n%s\n", _ ("“highwater-cli COMMAND --help” lists a command’s options."));
}

static gboolean
run_command (gsize index, char **arguments, GError **error)
{
  const char *own = commands[index].usage, *usage = own == NULL      ? _ ("[SCENARIO]")
                                                    : own[0] != '\0' ? _ (own)
                                                                     : NULL;
  HwCommand command = { g_strdupv (arguments),
                        hw_parser_new (usage, _ (commands[index].summary), hw_field_key_for) };

  hw_progress_start (&command.job);

  const gboolean done = commands[index].run (&command, error);

  hw_progress_stop ();
  g_strfreev (command.arguments);
  g_free (command.path);
  g_free (command.manifest);
  hw_log_source_clear (&command.log);
  hw_parser_free (command.parser);
  g_clear_pointer (&command.assignments, hw_assignments_free);
  g_clear_pointer (&command.scenario, hw_scenario_free);
  return done;
}

static gboolean
run (char **arguments, GError **error)
{
  const char *names[G_N_ELEMENTS (commands) + 1] = { NULL };

  if (arguments[0] == NULL)
    return hw_refuse (error, _ ("a command is required; “highwater-cli --help” lists them"));

  g_autofree char *word = g_filename_display_name (arguments[0]);

  if (hw_name_equal (word, "help") || g_str_equal (word, "-h"))
    {
      print_help ();
      return TRUE;
    }
  if (hw_name_equal (word, "version"))
    {
      g_print ("Highwater %s\n", HW_VERSION);
      return TRUE;
    }

  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    names[i] = commands[i].name;

  const int index = hw_name_find (word, names, error);

  return index >= 0 && run_command ((gsize) index, arguments, error);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  g_set_prgname ("highwater-cli");
  hw_init_program ();
  if (run (argv + MIN (argc, 1), &error) && (fflush (stdout) != 0 || ferror (stdout)))
    g_set_error (&error, HW_ERROR, HW_ERROR_FAILED, _ ("Cannot write the output: %s"),
                 g_strerror (errno));
  return error != NULL ? hw_print_error (error) : 0;
}
