/* Closing a window finalises every widget of Highwater's that it has had.
 *
 * Each step waits for a frame. If two widgets that hold the focus are hidden without one in
 * between, GTK 4.8 never releases the first. */

#include "app/plots/hw-plot-card.h"
#include "driver.h"
#include "support.h"

static GPtrArray *alive; /* borrowed */

static void
forget (gpointer data, GObject *widget)
{
  g_ptr_array_remove (alive, widget);
}

static void
watch (GtkWidget *widget)
{
  if (g_str_has_prefix (G_OBJECT_TYPE_NAME (widget), "Hw")
      && !g_ptr_array_find (alive, widget, NULL))
    {
      g_ptr_array_add (alive, widget);
      g_object_weak_ref (G_OBJECT (widget), forget, NULL);
    }
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    watch (child);
}

static gboolean
on_realize (GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
  watch (g_value_get_object (values));
  return TRUE;
}

static void
close_dialog (HwWindow *window)
{
  await (driver_dialog () != NULL);
  driver_settle (window);
  gtk_window_close (driver_dialog ());
  await (gtk_window_is_active (GTK_WINDOW (window)));
  driver_settle (window);
}

static void
press_key (HwWindow *window, const char *key)
{
  driver_xdotool ("key %s", key);
  driver_settle (window);
}

static void
open_popover (HwWindow *window, gpointer card, const char *button)
{
  gtk_menu_button_popup (driver_child (card, button));
  await (driver_find (card, GTK_TYPE_POPOVER, 0) != NULL);
  driver_settle (window);
  gtk_menu_button_popdown (driver_child (card, button));
  driver_settle (window);
}

static void
use_page (HwWindow *window, const char *name)
{
  driver_show_page (window, name);
  driver_settle (window);

  gpointer card = driver_find (window->pages, HW_TYPE_PLOT_CARD, 0);

  if (card == NULL)
    return;
  if (gtk_widget_get_mapped (driver_child (card, "axes")))
    open_popover (window, card, "axes");
  gtk_widget_grab_focus (driver_child (card, "view"));
  press_key (window, "plus");
  press_key (window, "f");
  press_key (window, "Escape");
}

static void
use_dialogs (HwWindow *window)
{
  gpointer card = driver_child (window->explore, "second");

  open_popover (window, card, "first");
  open_popover (window, card, "options");
  driver_act (card, "plot.export", NULL);
  close_dialog (window);
  driver_act (card, "plot.data", NULL);
  close_dialog (window);
  driver_act (window, "win.notes", NULL);
  close_dialog (window);
  driver_act (window, "win.refit", NULL);
  close_dialog (window);
}

/* A closed expander's child is no descendant of the window. */
static void
open_expanders (HwWindow *window)
{
  GtkExpander *expander;

  for (int i = 0; (expander = driver_find (window->sidebar, GTK_TYPE_EXPANDER, i)) != NULL; i++)
    {
      gtk_expander_set_expanded (expander, TRUE);
      driver_settle (window);
    }
}

static void
present_lesson (HwWindow *window)
{
  g_autoptr (GPtrArray) lessons = hw_lesson_list_built_in ();

  driver_act (window, "win.present", NULL);
  await (gtk_window_is_fullscreen (GTK_WINDOW (window)));
  driver_act (window, "win.lessons", NULL);
  driver_settle (window);
  hw_lesson_panel_start (window->lessons, lessons->pdata[0]);
  await (driver_label (window->lessons, "Show the Answer") != NULL);
  press_key (window, "Next");
}

static void
test_lifetime (void)
{
  static const char *const pages[] = { "optimize", "over-time", "simulate", "paper",
                                       "plan",     "replay",    "explore" };
  HwWindow *window = driver_open ();
  HwScenario *scenario = hw_scenario_new ();

  alive = g_ptr_array_new ();
  g_signal_add_emission_hook (g_signal_lookup ("realize", GTK_TYPE_WIDGET), 0, on_realize, NULL,
                              NULL);
  watch (GTK_WIDGET (window));
  give_log (scenario);
  hw_document_replace (window->document, scenario);
  driver_act (window, "win.pin", NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (pages); i++)
    use_page (window, pages[i]);
  use_dialogs (window);
  open_expanders (window);
  present_lesson (window);

  gtk_window_close (GTK_WINDOW (window));
  for (const gint64 deadline = driver_deadline (); alive->len > 0;)
    {
      g_autofree char *awaited = g_strdup_printf ("the end of %u widgets, such as a %s", alive->len,
                                                  G_OBJECT_TYPE_NAME (alive->pdata[0]));

      driver_turn (deadline, awaited);
    }
  await (!hw_runner_any_busy ());
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  driver_add_test ("/window/lifetime", test_lifetime);
  return g_test_run ();
}
