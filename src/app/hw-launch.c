#include "app/hw-launch.h"

#include <glib/gi18n.h>

#include "base/hw-file.h"
#include "lesson/hw-lesson.h"
#include "log/read/hw-log.h"
#include "scenario/hw-manifest.h"
#include "scenario/hw-options.h"
#include "scenario/hw-scenario-file.h"

static gboolean
check_file (const char *path, GError **error)
{
  if (g_file_test (path, G_FILE_TEST_IS_REGULAR)
      && (hw_log_is_named (path) || hw_manifest_is_file (path)))
    return TRUE;

  const gboolean is_lesson = hw_lesson_is_named (path);
  g_autoptr (HwLesson) lesson = is_lesson ? hw_lesson_load (path, error) : NULL;
  g_autoptr (HwScenario) scenario = is_lesson ? NULL : hw_scenario_open (path, error);

  return lesson != NULL || scenario != NULL;
}

gboolean
hw_launch_parse (HwLaunch *launch, GStrv *arguments, GError **error)
{
  g_autoptr (HwAssignments) options = hw_assignments_new ();
  g_autoptr (HwParser) parser = hw_parser_new (
      _ ("[SCENARIO]"), _ ("Explore queues whose server changes speed"), hw_field_key_for);
  const GOptionEntry entries[] = {
    { "version", 0, 0, G_OPTION_ARG_NONE, &launch->version, _ ("Print the version"), NULL },
    G_OPTION_ENTRY_NULL,
  };
  g_autofree char *path = NULL;

  hw_parser_add (parser, NULL, entries);
  hw_options_add (parser, hw_fields, options, HW_SECTION_MAIN);
  if (!hw_parser_parse (parser, arguments, error)
      || !hw_options_find_file (*arguments, &path, error))
    return FALSE;

  /* A pipe can be read only once, and only by this process. */
  const gboolean is_pipe = path != NULL
                           && (hw_file_is_standard (path)
                               || (g_file_test (path, G_FILE_TEST_EXISTS)
                                   && !g_file_test (path, G_FILE_TEST_IS_REGULAR)));

  if (path != NULL
      && (hw_lesson_is_named (path) || (hw_assignments_is_empty (options) && !is_pipe)))
    launch->path = g_steal_pointer (&path);
  if ((path != NULL || !hw_assignments_is_empty (options))
      && (launch->contents = hw_contents_load (path, options, error)) == NULL)
    {
      g_clear_pointer (&launch->path, g_free);
      return FALSE;
    }
  if (is_pipe && launch->contents != NULL)
    g_clear_pointer (&launch->contents->path, g_free);
  return launch->path == NULL || check_file (launch->path, error);
}

void
hw_launch_clear (HwLaunch *launch)
{
  g_clear_pointer (&launch->path, g_free);
  g_clear_pointer (&launch->contents, hw_contents_free);
}

void
hw_launch_send (const HwLaunch *launch, GApplication *application)
{
  const HwContents *contents = launch->contents;

  if (contents != NULL)
    {
      g_autofree char *text = hw_scenario_file_format (contents->scenario);
      const gboolean named = contents->path != NULL;

      g_action_group_activate_action (G_ACTION_GROUP (application), "show",
                                      g_variant_new ("(^ayssb)", named ? contents->path : "",
                                                     named ? contents->stamp : "", text,
                                                     contents->unsaved));
    }

  if (launch->path != NULL)
    {
      g_autoptr (GFile) file = g_file_new_for_path (launch->path);

      g_application_open (application, &file, 1, "");
    }
  else if (contents == NULL)
    g_application_activate (application);
}

HwContents *
hw_launch_receive (GVariant *parameter)
{
  const char *path, *stamp, *text;
  gboolean unsaved;

  g_variant_get (parameter, "(^&ay&s&sb)", &path, &stamp, &text, &unsaved);

  g_autoptr (GBytes) bytes = g_bytes_new_static (text, strlen (text));
  HwScenario *scenario = hw_scenario_parse (bytes, "", NULL);

  if (scenario == NULL)
    return NULL;

  HwContents *contents = hw_contents_new (scenario, path[0] != '\0' ? path : NULL, stamp);

  contents->unsaved = unsaved;
  return contents;
}
