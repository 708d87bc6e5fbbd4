/* Seeded random input from a real pointer and keyboard. Unlike the other tests of the window, these
 * run with animations, and with freed memory spoiled, so that any use of it crashes. */

#include "driver.h"
#include "support.h"

#define N_INPUTS 300
#define MOST_IN_DIALOG 6 /* inputs */

static HwWindow *
open_animated (void)
{
  HwWindow *window = driver_open ();

  g_object_set (gtk_settings_get_default (), "gtk-enable-animations", TRUE, NULL);
  return window;
}

/* Lets every animation that has begun come to its end. */
static void
outlast_animations (HwWindow *window)
{
  GdkFrameClock *clock = gtk_widget_get_frame_clock (GTK_WIDGET (window));

  for (const gint64 began = gdk_frame_clock_get_frame_time (clock);
       gdk_frame_clock_get_frame_time (clock) < began + G_TIME_SPAN_SECOND;)
    driver_await_frame (window);
}

/* A message is replaced, or closed, while it is still sliding in. */
static void
test_hurried_toasts (void)
{
  HwWindow *window = open_animated ();

  driver_xdotool ("key alt+5");
  driver_press (window->paper, "0.202");
  outlast_animations (window);
  g_assert_nonnull (driver_label (window, "u = 5, l = 1"));

  driver_point (driver_label (window->paper, "0.159"), 5, 5);
  driver_xdotool ("click --repeat 2 --delay 60 1");
  outlast_animations (window);
  g_assert_null (driver_label (window, "u = 5, l = 1"));
  g_assert_nonnull (driver_label (window, "Show Plots"));

  driver_xdotool ("click 1 key Escape");
  await (driver_label (window, "Show Plots") == NULL);
  driver_xdotool ("click 1");
  await (driver_label (window, "Show Plots") != NULL);
  outlast_animations (window);
  driver_press (window, "Show Plots");
  await (gtk_widget_get_mapped (GTK_WIDGET (window->explore))
         && driver_label (window, "Show Plots") == NULL);
  driver_close (window);
}

static int
pick (GRand *random, int count)
{
  return g_rand_int_range (random, 0, count);
}

static gboolean
is_control (GtkWidget *widget)
{
  return GTK_IS_BUTTON (widget) || GTK_IS_CHECK_BUTTON (widget) || GTK_IS_SCALE (widget)
         || GTK_IS_ENTRY (widget) || GTK_IS_SWITCH (widget) || GTK_IS_EXPANDER (widget)
         || GTK_IS_LIST_BOX_ROW (widget) || HW_IS_PLOT_VIEW (widget);
}

/* A drag in a title bar could carry the window off the screen, where no menu can open. */
static void
forbid_dragging (GtkWidget *handle)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (handle);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GObject) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_GESTURE_DRAG (controller))
        gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (controller),
                                                    GTK_PHASE_NONE);
    }
}

/* Those that the pointer can reach, other than the buttons that close a window. */
static void
list_controls (GtkWidget *widget, GPtrArray *controls)
{
  GtkWidget *window = GTK_WIDGET (gtk_widget_get_root (widget));
  double x, y;

  if (!gtk_widget_get_mapped (widget) || GTK_IS_WINDOW_CONTROLS (widget))
    return;
  if (GTK_IS_WINDOW_HANDLE (widget))
    forbid_dragging (widget);
  if (is_control (widget)
      && gtk_widget_translate_coordinates (widget, window, gtk_widget_get_width (widget) / 2.0, 1,
                                           &x, &y))
    {
      GtkWidget *picked = gtk_widget_pick (window, x, y, GTK_PICK_DEFAULT);

      if (picked != NULL && (picked == widget || gtk_widget_is_ancestor (picked, widget)))
        g_ptr_array_add (controls, widget);
    }
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    list_controls (child, controls);
}

static void
point_at_random (GtkWidget *window, GRand *random)
{
  g_autoptr (GPtrArray) controls = g_ptr_array_new ();

  list_controls (window, controls);
  if (controls->len == 0)
    return;

  GtkWidget *control = controls->pdata[pick (random, (int) controls->len)];

  driver_point (control, g_rand_double (random) * gtk_widget_get_width (control),
                g_rand_double (random) * MIN (gtk_widget_get_height (control), 200));
}

/* Each is one run of xdotool, so nothing comes between its parts. */
static void
give_input (GtkWidget *window, GRand *random)
{
  static const char *const gestures[] = {
    "click 1",
    "click 1",
    "click --repeat 2 --delay 40 1",
    "click --repeat 2 --delay 40 1",
    "click --repeat 3 --delay 20 1",
    "click 4",
    "click 5",
    "keydown ctrl click 4 keyup ctrl",
    "mousedown 1 mousemove_relative 25 5 mousemove_relative 25 5 mouseup 1",
    "mousedown 1 mousemove_relative -- -25 5 mousemove_relative -- -25 5 mouseup 1",
  };
  static const char *const keys[] = {
    "alt+1",
    "alt+2",
    "alt+3",
    "alt+4",
    "alt+5",
    "alt+6",
    "Tab",
    "Tab",
    "Escape",
    "Escape",
    "Left",
    "Right",
    "Up",
    "Down",
    "space",
    "Return",
    "shift+Tab",
    "Prior",
    "Next",
    "F1",
    "F9",
    "f",
    "plus",
    "0",
    "ctrl+z",
    "ctrl+y",
    "ctrl+d",
    "ctrl+e",
    "x Return",
    "x Return Return",
    "ctrl+a 7 Return",
    "ctrl+a x Return ctrl+a 3 Return",
  };

  if (pick (random, 3) == 0)
    driver_xdotool ("key %s", keys[pick (random, G_N_ELEMENTS (keys))]);
  else
    {
      point_at_random (window, random);
      driver_xdotool ("%s", gestures[pick (random, G_N_ELEMENTS (gestures))]);
    }
}

/* Any other window than @main, be it active or not yet. */
static GtkWidget *
find_other_window (HwWindow *main)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();

  for (const GList *item = windows; item != NULL; item = item->next)
    if (item->data != main && gtk_widget_get_visible (item->data))
      return item->data;
  return NULL;
}

/* A file chooser gets no input, which could reach the user's files; nor do links. */
static gboolean
takes_input (GtkWidget *window)
{
  return g_str_has_prefix (G_OBJECT_TYPE_NAME (window), "Hw") && !HW_IS_WINDOW (window);
}

static void
close_others (HwWindow *window)
{
  for (GtkWidget *other; (other = find_other_window (window)) != NULL;)
    {
      if (GTK_IS_DIALOG (other))
        gtk_dialog_response (GTK_DIALOG (other), GTK_RESPONSE_CANCEL);
      else
        gtk_window_destroy (GTK_WINDOW (other));
      driver_await_frame (window);
    }
  gtk_window_present (GTK_WINDOW (window));
}

static void
test_random_input (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);
  HwWindow *window = open_animated ();
  int in_dialog = 0;

  /* The wheel would otherwise change the desktop, if it misses the window. */
  driver_xdotool ("set_num_desktops 1");
  driver_act (window, "win.example", "canteen.highwater");
  for (int i = 0; i < scaled_rounds (N_INPUTS); i++)
    {
      GtkWidget *other = find_other_window (window);

      if (other == NULL)
        give_input (GTK_WIDGET (window), random);
      else if (takes_input (other) && ++in_dialog % MOST_IN_DIALOG != 0)
        give_input (other, random);
      else
        close_others (window);
    }

  /* It still answers: the paper's Table 5. */
  driver_xdotool ("key Escape Escape");
  close_others (window);
  hw_lesson_panel_leave (window->lessons);
  hw_document_replace (window->document, hw_scenario_new ());
  driver_act (window, "win.page", "explore");
  await (driver_label (window->explore, "24.96%") != NULL);
  outlast_animations (window);
  driver_close (window);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/hurried-toasts", test_hurried_toasts);
  driver_add_test ("/window/random-input", test_random_input);
  return g_test_run ();
}
