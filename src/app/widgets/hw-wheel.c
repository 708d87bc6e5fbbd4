#include "app/widgets/hw-wheel.h"

#include <math.h>

#define CLICKED "hw-clicked"

static gboolean
on_event (GObject *range, GdkEvent *event)
{
  if (gdk_event_get_event_type (event) == GDK_BUTTON_PRESS)
    g_object_set_data (range, CLICKED, range);
  return GDK_EVENT_PROPAGATE;
}

static void
on_leave (GObject *range)
{
  g_object_set_data (range, CLICKED, NULL);
}

static gboolean
on_scroll (GtkRange *range, double dx, double dy)
{
  GtkAdjustment *adjustment = gtk_range_get_adjustment (range);
  const double per_unit = round (1 / gtk_adjustment_get_step_increment (adjustment));

  if (g_object_get_data (G_OBJECT (range), CLICKED) == NULL
      && gtk_widget_get_ancestor (GTK_WIDGET (range), GTK_TYPE_SCROLLED_WINDOW) != NULL)
    return GDK_EVENT_PROPAGATE;

  if (dy != 0)
    gtk_adjustment_set_value (
        adjustment, round (gtk_adjustment_get_value (adjustment) * per_unit - dy) / per_unit);
  return GDK_EVENT_STOP;
}

/* GtkRange's own controller takes the wheel in any case, and moves by a page. */
static void
silence_own_controller (GtkWidget *range)
{
  g_autoptr (GListModel) controllers = gtk_widget_observe_controllers (range);

  for (guint i = 0; i < g_list_model_get_n_items (controllers); i++)
    {
      g_autoptr (GtkEventController) controller = g_list_model_get_item (controllers, i);

      if (GTK_IS_EVENT_CONTROLLER_SCROLL (controller))
        gtk_event_controller_set_propagation_phase (controller, GTK_PHASE_NONE);
    }
}

void
hw_wheel_tame (GtkRange *range)
{
  GtkEventController *events = gtk_event_controller_legacy_new ();
  GtkEventController *motion = gtk_event_controller_motion_new ();
  GtkEventController *scroll = gtk_event_controller_scroll_new (
      GTK_EVENT_CONTROLLER_SCROLL_VERTICAL | GTK_EVENT_CONTROLLER_SCROLL_DISCRETE);

  silence_own_controller (GTK_WIDGET (range));
  gtk_event_controller_set_propagation_phase (events, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (events, "event", G_CALLBACK (on_event), range);
  g_signal_connect_swapped (motion, "leave", G_CALLBACK (on_leave), range);
  g_signal_connect_swapped (scroll, "scroll", G_CALLBACK (on_scroll), range);
  gtk_widget_add_controller (GTK_WIDGET (range), events);
  gtk_widget_add_controller (GTK_WIDGET (range), motion);
  gtk_widget_add_controller (GTK_WIDGET (range), scroll);
}
