#include "app/hw-widgets.h"

#include <glib/gi18n.h>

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
  return toast;
}

void
hw_alert (GtkWidget *widget, const char *heading, const GError *error)
{
  GtkWidget *dialog =
      adw_message_dialog_new (GTK_WINDOW (gtk_widget_get_root (widget)), heading, error->message);

  adw_message_dialog_add_response (ADW_MESSAGE_DIALOG (dialog), "close", _ ("_Close"));
  gtk_window_present (GTK_WINDOW (dialog));
}

void
hw_set_accessible_name (gpointer widget, const char *name)
{
  gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

void
hw_set_css_class (gpointer widget, const char *name, gboolean on)
{
  (on ? gtk_widget_add_css_class : gtk_widget_remove_css_class) (widget, name);
}

GtkWidget *
hw_label_new (const char *text, const char *css_class)
{
  GtkWidget *label = gtk_label_new (text);

  gtk_label_set_xalign (GTK_LABEL (label), 0);
  if (css_class != NULL)
    gtk_widget_add_css_class (label, css_class);
  return label;
}

void
hw_label_update (GtkLabel *label, const char *text)
{
  if (!g_str_equal (gtk_label_get_label (label), text))
    gtk_label_set_label (label, text);
}

void
hw_box_clear (GtkBox *box)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (box))) != NULL;)
    gtk_box_remove (box, child);
}

GtkWidget *
hw_flow_box_add (GtkFlowBox *box, GtkWidget *child)
{
  gtk_flow_box_append (box, child);
  gtk_widget_set_focusable (gtk_widget_get_parent (child), FALSE);
  return gtk_widget_get_parent (child);
}

typedef struct
{
  GtkFileChooserNative *chooser; /* GTK keeps no reference to it */
  GtkWidget *owner;
  HwChosenFunc chosen;
} Choice;

static void
choice_free (gpointer data)
{
  Choice *choice = data;

  gtk_native_dialog_destroy (GTK_NATIVE_DIALOG (choice->chooser));
  g_object_unref (choice->chooser);
  g_free (choice);
}

static void
on_response (GtkNativeDialog *dialog, int response, const Choice *pending)
{
  const Choice choice = *pending;
  g_autoptr (GFile) file = response == GTK_RESPONSE_ACCEPT
                               ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (dialog))
                               : NULL;
  const char *path = file != NULL ? g_file_peek_path (file) : NULL;

  g_object_set_data (G_OBJECT (choice.owner), "hw-choice", NULL);
  if (file != NULL && path == NULL)
    hw_toast (choice.owner, _ ("Only files on this computer can be used"));
  choice.chosen (choice.owner, path);
}

void
hw_choose_file (GtkWidget *owner, const char *title, const char *suffix, const char *suggestion,
                HwChosenFunc chosen)
{
  g_autoptr (GtkFileFilter) filter = gtk_file_filter_new ();
  g_autofree char *pattern = g_strconcat ("*.", suffix, NULL);
  Choice *choice = g_new (Choice, 1);

  *choice = (Choice){
    gtk_file_chooser_native_new (title, GTK_WINDOW (gtk_widget_get_root (owner)),
                                 suggestion != NULL ? GTK_FILE_CHOOSER_ACTION_SAVE
                                                    : GTK_FILE_CHOOSER_ACTION_OPEN,
                                 NULL, NULL),
    owner,
    chosen,
  };
  gtk_file_filter_set_name (filter, pattern);
  gtk_file_filter_add_suffix (filter, suffix);
  gtk_file_chooser_add_filter (GTK_FILE_CHOOSER (choice->chooser), filter);
  if (suggestion != NULL)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (choice->chooser), suggestion);

  g_object_set_data_full (G_OBJECT (owner), "hw-choice", choice, choice_free);
  g_signal_connect (choice->chooser, "response", G_CALLBACK (on_response), choice);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (choice->chooser), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (choice->chooser));
}

void
hw_toast_if_rescued (GtkWidget *widget, const HwModel *before, const HwModel *after)
{
  const int top = hw_model_top (after);

  if (before->rho[top] != after->rho[top])
    hw_toast (widget, _ ("An unlimited queue needs a top load below 1, so ρ%s went from %g to %g"),
              hw_level_subscript (top), before->rho[top], after->rho[top]);
}

static void
draw_swatch (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer ink)
{
  const HwStyle style = { "Sans", width,
                          adw_style_manager_get_dark (adw_style_manager_get_default ()) };
  g_auto (HwCanvas) canvas;

  hw_canvas_init (&canvas, cr, &style);
  hw_canvas_ink (&canvas, (HwInk) GPOINTER_TO_UINT (ink), 1);
  hw_canvas_disc (&canvas, width / 2.0, height / 2.0, width / 2.0);
  cairo_fill (cr);
}

GtkWidget *
hw_swatch_label_new (const char *text, HwInk ink)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8);
  GtkWidget *swatch = g_object_new (GTK_TYPE_DRAWING_AREA, "content-width", 11, "accessible-role",
                                    GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);
  GtkWidget *label = hw_label_new (text, NULL);

  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (swatch), draw_swatch, GUINT_TO_POINTER (ink),
                                  NULL);
  gtk_label_set_ellipsize (GTK_LABEL (label), PANGO_ELLIPSIZE_END);
  gtk_box_append (GTK_BOX (box), swatch);
  gtk_box_append (GTK_BOX (box), label);
  return box;
}
