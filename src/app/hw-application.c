#include "app/hw-application.h"

#include "config.h"

#include <glib-unix.h>
#include <glib/gi18n.h>

#include "app/hw-launch.h"
#include "app/hw-opener.h"
#include "app/widgets/hw-preferences.h"
#include "base/hw-program.h"

static const int ending_signals[] = { SIGTERM, SIGHUP, SIGINT };

struct _HwApplication
{
  AdwApplication parent_instance;

  HwOpener *opener;
  guint signals[G_N_ELEMENTS (ending_signals)];
};

G_DEFINE_FINAL_TYPE (HwApplication, hw_application, ADW_TYPE_APPLICATION)

/* Bad input ends the program before it needs a display. But nobody reads what a program prints
 * after a double-click, so without a terminal a window tells of a bad file as well. */
static gboolean
hw_application_local_command_line (GApplication *application, char ***arguments, int *status)
{
  g_auto (HwLaunch) launch = { 0 };
  g_autoptr (GError) refusal = NULL, error = NULL;

  *status = hw_launch_parse (&launch, arguments, &refusal) ? 0 : hw_print_error (refusal);
  if (refusal != NULL && (launch.path == NULL || isatty (STDERR_FILENO) || !gtk_init_check ()))
    return TRUE;

  if (launch.version)
    g_print ("Highwater %s\n", HW_VERSION);
  else if (hw_application_start (HW_APPLICATION (application), &error))
    hw_launch_send (&launch, application);
  else
    *status = hw_print_error (error);
  return TRUE;
}

gboolean
hw_application_start (HwApplication *self, GError **error)
{
  return hw_preferences_open (error) && g_application_register (G_APPLICATION (self), NULL, error);
}

static void
hw_application_activate (GApplication *application)
{
  hw_opener_restore (HW_APPLICATION (application)->opener);
}

/* A window that asks gives its id as the hint. */
static void
hw_application_open (GApplication *application, GFile **files, int n_files, const char *hint)
{
  for (int i = 0; i < n_files; i++)
    if (g_file_peek_path (files[i]) != NULL)
      hw_opener_open (HW_APPLICATION (application)->opener, g_file_peek_path (files[i]),
                      (guint) g_ascii_strtoull (hint, NULL, 10));
}

/* @act may destroy the window. */
static void
for_each_window (gpointer self, void (*act) (HwWindow *window))
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (self));

  for (const GList *item = windows; item != NULL; item = item->next)
    if (g_list_find (gtk_application_get_windows (self), item->data) != NULL
        && HW_IS_WINDOW (item->data))
      act (item->data);
}

static void
ask_to_close (HwWindow *window)
{
  gtk_window_close (GTK_WINDOW (window));
}

static void
on_quit (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  for_each_window (self, ask_to_close);
}

static gboolean
on_ending_signal (gpointer self)
{
  for_each_window (self, hw_window_close_at_once);
  return G_SOURCE_CONTINUE;
}

static void
on_logout (HwApplication *self)
{
  for_each_window (self, hw_window_keep_work);
}

static void
on_new_window (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  gtk_window_present (GTK_WINDOW (hw_window_new (self)));
}

static void
on_show (GSimpleAction *action, GVariant *parameter, gpointer self)
{
  g_autoptr (HwContents) contents = hw_launch_receive (parameter);

  if (contents != NULL)
    hw_opener_show (HW_APPLICATION (self)->opener, contents);
}

static void
on_discard_draft (GSimpleAction *action, GVariant *path, gpointer self)
{
  hw_opener_discard (HW_APPLICATION (self)->opener, g_variant_get_bytestring (path));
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
      (AdwColorScheme) g_settings_get_enum (hw_preferences (), "color-scheme"));
}

static void
hw_application_startup (GApplication *application)
{
  static const GActionEntry actions[] = {
    { "about", on_about },
    { "new-window", on_new_window },
    { "quit", on_quit },
    { "show", on_show, HW_SHOW_TYPE },
    { "discard-draft", on_discard_draft, "ay" },
  };
  static const char *const shortcuts[][4] = {
    { "win.open", "<Control>o" },
    { "win.import", "<Control>i" },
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
    { "win.page::over-time", "<Alt>3" },
    { "win.page::simulate", "<Alt>4" },
    { "win.page::paper", "<Alt>5" },
    { "win.page::plan", "<Alt>6" },
    { "app.new-window", "<Control>n" },
    { "window.close", "<Control>w" },
    { "app.quit", "<Control>q" },
  };
  HwApplication *self = HW_APPLICATION (application);
  g_autoptr (GAction) scheme = g_settings_create_action (hw_preferences (), "color-scheme");

  G_APPLICATION_CLASS (hw_application_parent_class)->startup (application);
  gtk_window_set_default_icon_name (HW_APP_ID);
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  g_action_map_add_action (G_ACTION_MAP (self), scheme);
  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (self), shortcuts[i][0],
                                           &shortcuts[i][1]);

  g_signal_connect_object (hw_preferences (), "changed::color-scheme",
                           G_CALLBACK (apply_colour_scheme), self, G_CONNECT_SWAPPED);
  apply_colour_scheme (self);

  self->opener = hw_opener_new (GTK_APPLICATION (self));
  g_signal_connect (self, "query-end", G_CALLBACK (on_logout), NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (ending_signals); i++)
    self->signals[i] = g_unix_signal_add (ending_signals[i], on_ending_signal, self);
}

static void
hw_application_finalize (GObject *object)
{
  HwApplication *self = HW_APPLICATION (object);

  for (gsize i = 0; i < G_N_ELEMENTS (ending_signals); i++)
    g_clear_handle_id (&self->signals[i], g_source_remove);
  g_clear_pointer (&self->opener, hw_opener_free);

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
  application_class->open = hw_application_open;
}

static void
hw_application_init (HwApplication *self)
{
}

HwApplication *
hw_application_new (void)
{
  return g_object_new (HW_TYPE_APPLICATION, "application-id", HW_APP_ID, "flags",
                       G_APPLICATION_HANDLES_OPEN, "register-session", TRUE, NULL);
}
