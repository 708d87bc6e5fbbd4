#include "app/widgets/hw-toast.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-compat.h"

static void
forget_toast (GObject *overlay)
{
  g_object_set_data (overlay, "hw-toast", NULL);
}

/* Each window that shows toasts has the overlay as its content. */
static GtkWidget *
find_overlay (GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root (widget);
  GtkWidget *content = NULL;

  if (ADW_IS_WINDOW (root))
    content = adw_window_get_content (ADW_WINDOW (root));
  else if (ADW_IS_APPLICATION_WINDOW (root))
    content = adw_application_window_get_content (ADW_APPLICATION_WINDOW (root));
  return ADW_IS_TOAST_OVERLAY (content) ? content : NULL;
}

void
hw_toast_dismiss (GtkWidget *widget)
{
  GtkWidget *overlay = find_overlay (widget);
  AdwToast *toast = overlay != NULL ? g_object_get_data (G_OBJECT (overlay), "hw-toast") : NULL;

  if (toast != NULL)
    adw_toast_dismiss (toast);
}

AdwToast *
hw_toast (GtkWidget *widget, const char *format, ...)
{
  GtkWidget *overlay = find_overlay (widget);
  va_list arguments;

  if (overlay == NULL)
    return NULL;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  AdwToast *toast = adw_toast_new ("");

  adw_toast_set_custom_title (toast, hw_toast_label_new (text));
  hw_toast_dismiss (widget);
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (forget_toast), overlay,
                           G_CONNECT_SWAPPED);
  g_object_set_data (G_OBJECT (overlay), "hw-toast", toast);
  adw_toast_overlay_add_toast (ADW_TOAST_OVERLAY (overlay), toast);
  hw_announce (GTK_WIDGET (gtk_widget_get_root (widget)), text);
  return toast;
}

void
hw_toast_if_rescued (GtkWidget *widget, const HwModel *before, const HwModel *after)
{
  const int top = hw_model_highest (after);

  if (before->rho[top] != after->rho[top])
    hw_toast (widget, _ ("An unlimited queue needs a top load below 1, so ρ%s went from %g to %g"),
              hw_level_subscript (top), before->rho[top], after->rho[top]);
}
