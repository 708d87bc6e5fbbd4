/* GTK sends keys to the focus, and drops them if that is hidden. A menu that closes from one of its
 * submenus leaves the focus so. */
#include "app/widgets/hw-focus.h"

static void
forget_check (gpointer id)
{
  g_source_remove (GPOINTER_TO_UINT (id));
}

/* Moves a hidden focus to the nearest widget around it that is shown, such as a menu's button. */
static gboolean
check (gpointer window)
{
  GtkWidget *focus = gtk_window_get_focus (window), *shown = focus;

  g_object_steal_data (window, "hw-focus-check");
  if (focus == NULL || gtk_widget_get_mapped (focus) || !gtk_widget_get_mapped (window))
    return G_SOURCE_REMOVE;

  while (shown != NULL && !gtk_widget_get_mapped (shown))
    shown = gtk_widget_get_parent (shown);
  gtk_window_set_focus (window, NULL);
  if (shown != NULL)
    gtk_widget_child_focus (shown, GTK_DIR_TAB_FORWARD);
  return G_SOURCE_REMOVE;
}

/* After the next frame, since a widget may be given the focus just before it is shown. */
static void
on_focus_changed (GObject *window)
{
  g_object_set_data_full (window, "hw-focus-check", GUINT_TO_POINTER (g_idle_add (check, window)),
                          forget_check);
}

void
hw_focus_guard (GtkWindow *window)
{
  g_signal_connect (window, "notify::focus-widget", G_CALLBACK (on_focus_changed), NULL);
}
