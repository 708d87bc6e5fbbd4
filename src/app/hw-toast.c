#include "app/hw-toast.h"

#include <glib/gi18n.h>

#include "app/hw-compat.h"

static void
forget_toast (GObject *overlay)
{
  g_object_set_data (overlay, "hw-toast", NULL);
}

AdwToast *
hw_toast (GtkWidget *widget, const char *format, ...)
{
  GtkRoot *root = gtk_widget_get_root (widget);
  GtkWidget *overlay = NULL;
  va_list arguments;

  if (ADW_IS_WINDOW (root))
    overlay = adw_window_get_content (ADW_WINDOW (root));
  else if (ADW_IS_APPLICATION_WINDOW (root))
    overlay = adw_application_window_get_content (ADW_APPLICATION_WINDOW (root));
  if (!ADW_IS_TOAST_OVERLAY (overlay))
    return NULL;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  /* A label of its own takes no markup, and wraps where a title would be cut short. */
  GtkWidget *label = gtk_label_new (text);
  AdwToast *toast = adw_toast_new ("");
  AdwToast *before = g_object_get_data (G_OBJECT (overlay), "hw-toast");

  gtk_label_set_wrap (GTK_LABEL (label), TRUE);
  gtk_label_set_wrap_mode (GTK_LABEL (label), PANGO_WRAP_WORD_CHAR);
  adw_toast_set_custom_title (toast, label);
  if (before != NULL)
    adw_toast_dismiss (before);
  g_signal_connect_object (toast, "dismissed", G_CALLBACK (forget_toast), overlay,
                           G_CONNECT_SWAPPED);
  g_object_set_data (G_OBJECT (overlay), "hw-toast", toast);
  adw_toast_overlay_add_toast (ADW_TOAST_OVERLAY (overlay), toast);
  hw_announce (GTK_WIDGET (root), text);
  return toast;
}

void
hw_toast_if_rescued (GtkWidget *widget, const HwModel *before, const HwModel *after)
{
  const int top = hw_model_top (after);

  if (before->rho[top] != after->rho[top])
    hw_toast (widget, _ ("An unlimited queue needs a top load below 1, so ρ%s went from %g to %g"),
              hw_level_subscript (top), before->rho[top], after->rho[top]);
}
