#include "app/hw-application.h"

#include "config.h"

#include <glib/gi18n.h>

#include "app/document/hw-draft.h"
#include "app/hw-window.h"
#include "app/widgets/hw-toast.h"
#include "base/hw-error.h"
#include "base/hw-program.h"
#include "scenario/hw-options.h"
#include "study/hw-lesson.h"

struct _HwApplication
{
  AdwApplication parent_instance;

  GSettings *settings;

  /* From the command line, for the first window. */
  HwDocument *document; /* NULL if it said nothing about the scenario */
  char *lesson_path;
};

G_DEFINE_FINAL_TYPE (HwApplication, hw_application, ADW_TYPE_APPLICATION)

/* Options on top of a file are unsaved changes to it. */
static gboolean
load_document (HwApplication *self, const HwAssignments *options, const char *path, GError **error)
{
  g_autoptr (HwAssignments) merged = hw_options_merge (options, path, error);
  HwScenario *scenario = merged != NULL ? hw_assignments_build (merged, error) : NULL;
  g_autofree char *absolute = path != NULL ? g_canonicalize_filename (path, NULL) : NULL;

  if (scenario == NULL)
    return FALSE;

  self->document = hw_document_new ();
  hw_document_load (self->document, scenario, absolute);
  if (path != NULL && !hw_assignments_is_empty (options))
    hw_document_mark_saved (self->document, NULL, absolute);
  return TRUE;
}

static gboolean
read_arguments (HwApplication *self, char ***arguments, gboolean *version, GError **error)
{
  g_autoptr (HwAssignments) options = hw_assignments_new ();
  g_autoptr (HwParser) parser = hw_parser_new (
      _ ("[SCENARIO]"), _ ("Explore queues whose server changes speed"), hw_field_key_for);
  const GOptionEntry entries[] = {
    { "version", 0, 0, G_OPTION_ARG_NONE, version, _ ("Print the version"), NULL },
    G_OPTION_ENTRY_NULL,
  };
  g_autofree char *path = NULL;

  hw_parser_add (parser, NULL, entries);
  hw_options_add (parser, hw_fields, options, HW_SECTION_MAIN);
  if (!hw_parser_parse (parser, arguments, error)
      || !hw_options_find_file (*arguments, &path, error))
    return FALSE;

  if (path != NULL && hw_lesson_is_named (path))
    {
      g_autoptr (HwLesson) lesson = hw_lesson_load (path, error);

      if (lesson == NULL)
        return FALSE;
      self->lesson_path = g_steal_pointer (&path);
    }
  return (path == NULL && hw_assignments_is_empty (options))
         || load_document (self, options, path, error);
}

/* The schema is also looked for beside the program, so that it runs from its build folder and from
 * any prefix. */
static GSettings *
open_settings (GError **error)
{
  static const char *const places[] = { "../../data", "../share/glib-2.0/schemas" };
  GSettingsSchemaSource *system = g_settings_schema_source_get_default ();
  g_autoptr (GSettingsSchema) schema =
      system != NULL ? g_settings_schema_source_lookup (system, HW_APP_ID, TRUE) : NULL;
  g_autofree char *program = g_file_read_link ("/proc/self/exe", NULL);
  g_autofree char *folder = g_path_get_dirname (program != NULL ? program : ".");

  for (gsize i = 0; schema == NULL && i < G_N_ELEMENTS (places); i++)
    {
      g_autofree char *place = g_build_filename (folder, places[i], NULL);
      g_autoptr (GSettingsSchemaSource) source =
          g_settings_schema_source_new_from_directory (place, NULL, FALSE, NULL);

      schema = source != NULL ? g_settings_schema_source_lookup (source, HW_APP_ID, FALSE) : NULL;
    }
  if (schema != NULL)
    return g_settings_new_full (schema, NULL, NULL);

  g_set_error (error, HW_ERROR, HW_ERROR_FAILED, _ ("the settings schema %s is not installed"),
               HW_APP_ID);
  return NULL;
}

/* Bad input ends the program before it needs a display. */
static gboolean
hw_application_local_command_line (GApplication *application, char ***arguments, int *status)
{
  g_autoptr (GError) error = NULL;
  gboolean version = FALSE;

  *status = 0;
  if (read_arguments (HW_APPLICATION (application), arguments, &version, &error) && version)
    g_print ("Highwater %s\n", HW_VERSION);
  else if (error == NULL && hw_application_start (HW_APPLICATION (application), &error))
    g_application_activate (application);

  if (error != NULL)
    *status = hw_print_error (error);
  return TRUE;
}

gboolean
hw_application_start (HwApplication *self, GError **error)
{
  self->settings = open_settings (error);
  return self->settings != NULL && g_application_register (G_APPLICATION (self), NULL, error);
}

static void
hw_application_activate (GApplication *application)
{
  HwApplication *self = HW_APPLICATION (application);
  g_autoptr (HwDocument) document = g_steal_pointer (&self->document);
  g_autofree char *lesson_path = g_steal_pointer (&self->lesson_path);
  g_autoptr (GError) error = NULL;

  if (document == NULL)
    {
      HwScenario *kept = hw_draft_restore (&error);

      document = hw_document_new ();
      if (kept != NULL)
        hw_document_load (document, kept, NULL);
    }

  HwWindow *window = hw_window_new (GTK_APPLICATION (self), self->settings, document);

  gtk_window_present (GTK_WINDOW (window));
  hw_window_open (window, lesson_path);
  if (error != NULL)
    hw_toast (GTK_WIDGET (window), _ ("The last unnamed work could not be restored: %s"),
              error->message);
}

static void
on_about (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  adw_show_about_window (gtk_application_get_active_window (self), "application-name", "Highwater",
                         "application-icon", HW_APP_ID, "version", HW_VERSION, "license-type",
                         GTK_LICENSE_GPL_3_0, "comments",
                         _ ("Exact results for a queue whose server speeds up above one threshold "
                            "and slows down below "
                            "another.\n\nThe model is that of B. Madhu Rao, “Waiting Times in an "
                            "Exponential Queue with "
                            "Hysteretic Service Rate Control: A Numerical Investigation” (2021)."),
                         "translator-credits", _ ("translator-credits"), NULL);
}

static void
apply_colour_scheme (HwApplication *self)
{
  adw_style_manager_set_color_scheme (
      adw_style_manager_get_default (),
      (AdwColorScheme) g_settings_get_enum (self->settings, "color-scheme"));
}

static void
hw_application_startup (GApplication *application)
{
  static const GActionEntry actions[] = { { "about", on_about } };
  static const char *const shortcuts[][4] = {
    { "win.open", "<Control>o" },
    { "win.save", "<Control>s" },
    { "win.save-as", "<Control><Shift>s" },
    { "win.export", "<Control>e" },
    { "win.undo", "<Control>z" },
    { "win.redo", "<Control><Shift>z", "<Control>y" },
    { "win.pin", "<Control>d" },
    { "win.lessons", "F1" },
    { "win.sidebar", "F9" },
    { "win.present", "F11" },
    { "win.page::explore", "<Alt>1" },
    { "win.page::optimize", "<Alt>2" },
    { "win.page::simulate", "<Alt>3" },
    { "win.page::paper", "<Alt>4" },
    { "window.close", "<Control>q", "<Control>w" },
  };
  HwApplication *self = HW_APPLICATION (application);
  g_autoptr (GAction) scheme = g_settings_create_action (self->settings, "color-scheme");

  G_APPLICATION_CLASS (hw_application_parent_class)->startup (application);
  gtk_window_set_default_icon_name (HW_APP_ID);
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  g_action_map_add_action (G_ACTION_MAP (self), scheme);
  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (self), shortcuts[i][0],
                                           &shortcuts[i][1]);

  g_signal_connect_object (self->settings, "changed::color-scheme",
                           G_CALLBACK (apply_colour_scheme), self, G_CONNECT_SWAPPED);
  apply_colour_scheme (self);
}

static void
hw_application_finalize (GObject *object)
{
  HwApplication *self = HW_APPLICATION (object);

  g_clear_object (&self->settings);
  g_clear_object (&self->document);
  g_free (self->lesson_path);
  G_OBJECT_CLASS (hw_application_parent_class)->finalize (object);
}

static void
hw_application_class_init (HwApplicationClass *class)
{
  GApplicationClass *application_class = G_APPLICATION_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_application_finalize;
  application_class->local_command_line = hw_application_local_command_line;
  application_class->startup = hw_application_startup;
  application_class->activate = hw_application_activate;
}

static void
hw_application_init (HwApplication *self)
{
}

/* Each start is a window of its own, so two scenarios can stand side by side. */
HwApplication *
hw_application_new (void)
{
  return g_object_new (HW_TYPE_APPLICATION, "application-id", HW_APP_ID, "flags",
                       G_APPLICATION_NON_UNIQUE, NULL);
}
