#include "driver.h"

#include <gdk/x11/gdkx.h>

#include "app/hw-application.h"
#include "app/widgets/hw-toast.h"

static HwApplication *application;

#ifdef __SANITIZE_ADDRESS__
/* GLib makes its table of 2048 quarks as it is loaded, and abandons it on purpose once the window
 * needs more. This keeps a pointer to that one block, which no suppression could single out. */
void __sanitizer_malloc_hook (const volatile void *block, size_t size);

void
__sanitizer_malloc_hook (const volatile void *block, size_t size)
{
  static const volatile void *volatile first_quarks;

  if (size == 2048 * sizeof (char *) && first_quarks == NULL)
    first_quarks = block;
}
#endif

void
driver_turn (gint64 deadline, const char *condition)
{
  if (g_get_monotonic_time () > deadline)
    g_error ("never happened: %s", condition);
  if (!g_main_context_iteration (NULL, FALSE))
    g_usleep (200);
}

static void
start_application (void)
{
  g_autoptr (GError) error = NULL;

  application = hw_application_new ();
  hw_application_start (application, &error);
  g_assert_no_error (error);
  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", FALSE, "gtk-font-name",
                "Cantarell 11", NULL);
  hw_toast_disable_timeout ();
  g_log_set_always_fatal (G_LOG_LEVEL_WARNING | G_LOG_LEVEL_CRITICAL);
}

static void
run_alone (gconstpointer func)
{
  if (g_test_subprocess ())
    {
      g_autofree char *state =
          g_build_filename (g_getenv ("XDG_RUNTIME_DIR"), "state-XXXXXX", NULL);

      g_setenv ("XDG_STATE_HOME", g_mkdtemp (state), TRUE);
      (G_GNUC_EXTENSION (GTestFunc) func) ();
      return;
    }
  g_test_trap_subprocess (NULL, 0, G_TEST_SUBPROCESS_INHERIT_STDERR);
  g_test_trap_assert_passed ();
}

void
driver_add_test (const char *path, GTestFunc func)
{
  g_test_add_data_func (path, G_GNUC_EXTENSION (gconstpointer) func, run_alone);
}

GtkApplication *
driver_application (void)
{
  if (application == NULL)
    start_application ();
  return GTK_APPLICATION (application);
}

guint
driver_count_windows (void)
{
  return g_list_length (gtk_application_get_windows (driver_application ()));
}

HwWindow *
driver_await_window (guint count)
{
  await (driver_count_windows () == count && !hw_runner_any_busy ());

  /* Ids rise, so this is the newest. */
  HwWindow *window = NULL;

  for (guint id = 100; window == NULL; id--)
    window = HW_WINDOW (gtk_application_get_window_by_id (driver_application (), id));
  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_settle (window);
  return window;
}

HwWindow *
driver_open (void)
{
  g_application_activate (G_APPLICATION (driver_application ()));
  return driver_await_window (1);
}

void
driver_close_by (HwWindow *window, void (*close) (HwWindow *window))
{
  gpointer watched[] = { window, window->document, window->flap };

  for (gsize i = 0; i < G_N_ELEMENTS (watched); i++)
    g_object_add_weak_pointer (watched[i], &watched[i]);
  close (window);
  await (watched[0] == NULL && watched[1] == NULL && watched[2] == NULL && !hw_runner_any_busy ());
}

static void
just_close (HwWindow *window)
{
  gtk_window_close (GTK_WINDOW (window));
}

void
driver_close (HwWindow *window)
{
  driver_close_by (window, just_close);
}

static void
set_flag (gboolean *flag)
{
  *flag = TRUE;
}

void
driver_await_frame (gpointer widget)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (widget);
  gboolean painted = FALSE;
  const gulong handler =
      g_signal_connect_swapped (clock, "after-paint", G_CALLBACK (set_flag), &painted);

  gdk_frame_clock_request_phase (clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
  await (painted);
  g_signal_handler_disconnect (clock, handler);
}

void
driver_settle (HwWindow *window)
{
  driver_await_frame (window);
  await (!hw_runner_any_busy ());
  driver_await_frame (window);
}

static gpointer
search (GtkWidget *widget, GType type, const char *text, int *index)
{
  if (!gtk_widget_get_mapped (widget))
    return NULL;
  if (G_TYPE_CHECK_INSTANCE_TYPE (widget, type)
      && (text == NULL || strstr (gtk_label_get_text (GTK_LABEL (widget)), text) != NULL)
      && (*index)-- == 0)
    return widget;

  gpointer found = NULL;

  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling (child))
    found = search (child, type, text, index);
  return found;
}

gpointer
driver_find (gpointer root, GType type, int index)
{
  return search (root, type, NULL, &index);
}

GtkWidget *
driver_label (gpointer root, const char *text)
{
  return search (root, GTK_TYPE_LABEL, text, &(int){ 0 });
}

gpointer
driver_child (gpointer owner, const char *id)
{
  GObject *child = gtk_widget_get_template_child (owner, G_OBJECT_TYPE (owner), id);

  g_assert_nonnull (child);
  return child;
}

gpointer
driver_dialog (void)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *item = windows; item != NULL; item = item->next)
    if (!HW_IS_WINDOW (item->data) && gtk_window_is_active (item->data))
      return item->data;
  return NULL;
}

static void
on_exit_status (GObject *process, GAsyncResult *result, gpointer done)
{
  g_assert_true (g_subprocess_wait_check_finish (G_SUBPROCESS (process), result, NULL));
  set_flag (done);
}

void
driver_xdotool (const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  g_autofree char *words = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  g_autofree char *command = g_strconcat ("xdotool ", words, NULL);
  g_auto (GStrv) argv = g_strsplit (command, " ", -1);
  g_autoptr (GSubprocess) process = g_subprocess_newv ((const char *const *) argv, 0, NULL);
  gboolean done = FALSE;

  g_assert_nonnull (process);
  g_subprocess_wait_check_async (process, NULL, on_exit_status, &done);
  await (done);
  if (application != NULL)
    gdk_display_sync (gdk_display_get_default ());
  for (int i = 0; i < 100 && g_main_context_iteration (NULL, FALSE); i++)
    continue;
}

void
driver_point (gpointer widget, double x, double y)
{
  GtkNative *native = gtk_widget_get_native (widget);
  double left, top;

  g_assert_true (gtk_widget_translate_coordinates (widget, GTK_WIDGET (native), x, y, &x, &y));
  gtk_native_get_surface_transform (native, &left, &top);
  driver_xdotool ("mousemove --window %lu -- %d %d",
                  gdk_x11_surface_get_xid (gtk_native_get_surface (native)), (int) (left + x + 0.5),
                  (int) (top + y + 0.5));
}

void
driver_click (gpointer widget)
{
  g_assert_nonnull (widget);
  driver_await_frame (widget);
  driver_point (widget, gtk_widget_get_width (widget) / 2.0, gtk_widget_get_height (widget) / 2.0);
  driver_xdotool ("click 1");
}

void
driver_press (gpointer root, const char *text)
{
  await (driver_label (root, text) != NULL);
  driver_click (driver_label (root, text));
}

void
driver_type (gpointer entry, const char *text)
{
  gtk_widget_grab_focus (entry);
  driver_xdotool ("key ctrl+a type %s", text);
  driver_xdotool ("key Return");
}

void
driver_act (gpointer widget, const char *action, const char *target)
{
  g_assert_true (gtk_widget_activate_action_variant (
      widget, action, target != NULL ? g_variant_new_string (target) : NULL));
}

void
driver_show_page (HwWindow *window, const char *name)
{
  if (g_action_group_has_action (G_ACTION_GROUP (window), name))
    g_action_group_activate_action (G_ACTION_GROUP (window), name, NULL);
  else
    driver_act (window, "win.page", name);
}

const HwScenario *
driver_scenario (HwWindow *window)
{
  return hw_document_get (window->document);
}

void
driver_point_at_value (HwPlotView *view, double x, double y)
{
  const HwFrame *frame = hw_plot_view_get_frame (view);

  driver_point (view, hw_scale_to_pixel (&frame->x, x), hw_scale_to_pixel (&frame->y, y));
}

/* Depending on libadwaita's version, the question is a window of its own or a part of this one. */
GtkWidget *
driver_question (HwWindow *window, const char *text)
{
  return driver_label (driver_dialog () != NULL ? driver_dialog () : window, text);
}

void
driver_answer (HwWindow *window, const char *text, const char *key)
{
  g_object_add_weak_pointer (G_OBJECT (window), (gpointer *) &window);
  await (driver_question (window, text) != NULL);
  driver_await_frame (driver_question (window, text));
  driver_xdotool ("key %s", key);
  await (window == NULL
         || (gtk_window_is_active (GTK_WINDOW (window)) && driver_question (window, text) == NULL));
  if (window != NULL)
    g_object_remove_weak_pointer (G_OBJECT (window), (gpointer *) &window);
}

void
driver_drop (HwWindow *window, const char *path)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (GTK_WIDGET (window));
  g_auto (GValue) file = G_VALUE_INIT;
  gboolean accepted = FALSE;

  g_value_take_object (g_value_init (&file, G_TYPE_FILE), g_file_new_for_path (path));
  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_DROP_TARGET (controller))
        g_signal_emit_by_name (controller, "drop", &file, 0.0, 0.0, &accepted);
    }
  g_assert_true (accepted);
}
