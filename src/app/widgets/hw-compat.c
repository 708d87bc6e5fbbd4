#include "app/widgets/hw-compat.h"

#include <glib/gi18n.h>

/* The build warns of anything newer than the oldest versions. Here each such call has its check. */
G_GNUC_BEGIN_IGNORE_DEPRECATIONS

/* The two dialogs have the same methods. In libadwaita 1.7 the older one measures its text wrongly.
 */
#if ADW_CHECK_VERSION(1, 5, 0)
#define DIALOG(method) adw_alert_dialog_##method
#define PRESENT(dialog, window) adw_dialog_present (dialog, GTK_WIDGET (window))
#else
#define DIALOG(method) adw_message_dialog_##method
#define PRESENT(dialog, window)                                                                    \
  (gtk_window_set_transient_for (dialog, window), gtk_window_present (dialog))
#endif

GObject *
hw_ask (GtkWidget *widget, const char *heading, const char *body, const HwResponse *responses)
{
  GtkWindow *window = GTK_WINDOW (gtk_widget_get_root (widget));
  gpointer dialog = g_object_new (DIALOG (get_type) (), "heading", heading, "body", body,
                                  "close-response", responses[0].id, NULL);

  for (const HwResponse *response = responses; response->id != NULL; response++)
    {
      DIALOG (add_response) (dialog, response->id, response->label);
      DIALOG (set_response_appearance) (dialog, response->id, response->appearance);
      DIALOG (set_default_response) (dialog, response->id);
    }
  PRESENT (dialog, window);
  return dialog;
}

void
hw_alert (GtkWidget *widget, const char *heading, const GError *error)
{
  hw_ask (widget, heading, error->message,
          (const HwResponse[]){ { "close", _ ("_Close") }, { NULL } });
}

void
hw_announce (GtkWidget *widget, const char *text)
{
#if GTK_CHECK_VERSION(4, 14, 0)
  g_autoptr (GtkATContext) context = gtk_accessible_get_at_context (GTK_ACCESSIBLE (widget));

  /* In GTK 4.18, announcing through the context that stands in for a real one crashes. */
  if (context != NULL && !g_str_equal (G_OBJECT_TYPE_NAME (context), "GtkTestATContext"))
    gtk_accessible_announce (GTK_ACCESSIBLE (widget), text,
                             GTK_ACCESSIBLE_ANNOUNCEMENT_PRIORITY_MEDIUM);
#endif
}

gboolean
hw_motion_is_welcome (GtkWidget *widget)
{
  static const char since_4_22[] = "gtk-interface-reduced-motion";
  GtkSettings *settings = gtk_widget_get_settings (widget);
  gboolean animations = FALSE;
  int reduced = 0;

  g_object_get (settings, "gtk-enable-animations", &animations, NULL);
  if (g_object_class_find_property (G_OBJECT_GET_CLASS (settings), since_4_22) != NULL)
    g_object_get (settings, since_4_22, &reduced, NULL);
  return animations && reduced == 0;
}

/* GTK 4.8 does not measure a box again for children that it gains while it is hidden. */
void
hw_box_show_with (GtkBox *box, GtkWidget *child)
{
  gtk_widget_set_visible (GTK_WIDGET (box), TRUE);
  gtk_box_append (box, child);
}

G_GNUC_END_IGNORE_DEPRECATIONS

static GtkSizeRequestMode
height_for_width (GtkWidget *bin)
{
  return GTK_SIZE_REQUEST_HEIGHT_FOR_WIDTH;
}

static void
measure_child (GtkWidget *bin, GtkOrientation orientation, int width, int *minimum, int *natural,
               int *minimum_baseline, int *natural_baseline)
{
  GtkWidget *child = adw_bin_get_child (ADW_BIN (bin));

  gtk_widget_measure (child, GTK_ORIENTATION_HORIZONTAL, -1, minimum, natural, NULL, NULL);
  if (orientation == GTK_ORIENTATION_VERTICAL)
    gtk_widget_measure (child, orientation, width >= 0 ? width : G_MAXINT16, minimum, natural, NULL,
                        NULL);
}

static void
allocate_child (GtkWidget *bin, int width, int height, int baseline)
{
  gtk_widget_allocate (adw_bin_get_child (ADW_BIN (bin)), width, height, baseline, NULL);
}

void
hw_mend_least_height (AdwBin *bin)
{
  gtk_widget_set_layout_manager (
      GTK_WIDGET (bin), gtk_custom_layout_new (height_for_width, measure_child, allocate_child));
}
