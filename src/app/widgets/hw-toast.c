#include "app/widgets/hw-toast.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-widgets.h"

#define SECONDS_SHOWN 6
#define LINE_CHARS 40
#define KEY "hw-toast" /* under which an overlay has its toast */

struct _HwToast
{
  AdwBin parent_instance;

  GtkEventControllerMotion *pointer;
  GtkRevealer *revealer;
  GtkLabel *label;
  GtkButton *offer;

  guint timeout;
};

G_DEFINE_FINAL_TYPE (HwToast, hw_toast, ADW_TYPE_BIN)

static gboolean times_out = TRUE;

static void
dismiss (HwToast *self)
{
  g_clear_handle_id (&self->timeout, g_source_remove);
  gtk_widget_set_can_target (GTK_WIDGET (self), FALSE);
  gtk_revealer_set_reveal_child (self->revealer, FALSE);
}

/* It stays while the pointer or the keyboard is on it. */
static gboolean
on_timeout (gpointer data)
{
  HwToast *self = data;

  if (!gtk_event_controller_motion_contains_pointer (self->pointer)
      && gtk_widget_get_focus_child (GTK_WIDGET (self)) == NULL)
    dismiss (self);
  return G_SOURCE_CONTINUE;
}

static gboolean
on_escape (GtkWidget *overlay, GVariant *arguments, gpointer data)
{
  HwToast *self = data;
  const gboolean was_shown = gtk_revealer_get_reveal_child (self->revealer);

  dismiss (self);
  return was_shown;
}

static void
hw_toast_dispose (GObject *object)
{
  g_clear_handle_id (&HW_TOAST (object)->timeout, g_source_remove);
  G_OBJECT_CLASS (hw_toast_parent_class)->dispose (object);
}

static void
hw_toast_class_init (HwToastClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_toast_dispose;
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("widgets/hw-toast.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwToast, pointer);
  gtk_widget_class_bind_template_child (widget_class, HwToast, revealer);
  gtk_widget_class_bind_template_child (widget_class, HwToast, label);
  gtk_widget_class_bind_template_child (widget_class, HwToast, offer);
  gtk_widget_class_bind_template_callback (widget_class, dismiss);
}

static void
hw_toast_init (HwToast *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

static GtkWidget *
find_overlay (GtkWidget *widget)
{
  GtkRoot *root = gtk_widget_get_root (widget);
  GtkWidget *content = NULL;

  if (ADW_IS_WINDOW (root))
    content = adw_window_get_content (ADW_WINDOW (root));
  else if (ADW_IS_APPLICATION_WINDOW (root))
    content = adw_application_window_get_content (ADW_APPLICATION_WINDOW (root));
  return GTK_IS_OVERLAY (content) ? content : NULL;
}

static HwToast *
ensure_toast (GtkWidget *overlay)
{
  HwToast *self = g_object_get_data (G_OBJECT (overlay), KEY);

  if (self != NULL)
    return self;

  GtkEventController *keys = gtk_shortcut_controller_new ();

  self = g_object_new (HW_TYPE_TOAST, NULL);
  gtk_shortcut_controller_add_shortcut (
      GTK_SHORTCUT_CONTROLLER (keys),
      gtk_shortcut_new (gtk_keyval_trigger_new (GDK_KEY_Escape, 0),
                        gtk_callback_action_new (on_escape, self, NULL)));
  gtk_widget_add_controller (overlay, keys);
  gtk_overlay_add_overlay (GTK_OVERLAY (overlay), GTK_WIDGET (self));
  g_object_set_data (G_OBJECT (overlay), KEY, self);
  return self;
}

HwToast *
hw_toast (GtkWidget *widget, const char *format, ...)
{
  GtkWidget *overlay = find_overlay (widget);
  va_list arguments;

  if (overlay == NULL)
    return NULL;

  va_start (arguments, format);
  g_autofree char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);

  HwToast *self = ensure_toast (overlay);

  /* A label that may wrap does so even if it is short. */
  const gboolean is_long = g_utf8_strlen (text, -1) > LINE_CHARS;

  g_object_set (self->label, "label", text, "wrap", is_long, "width-chars",
                is_long ? LINE_CHARS : -1, NULL);
  gtk_widget_set_visible (GTK_WIDGET (self->offer), FALSE);
  gtk_widget_set_can_target (GTK_WIDGET (self), TRUE);
  gtk_revealer_set_reveal_child (self->revealer, TRUE);
  g_clear_handle_id (&self->timeout, g_source_remove);
  if (times_out)
    self->timeout = g_timeout_add_seconds (SECONDS_SHOWN, on_timeout, self);
  hw_announce (GTK_WIDGET (gtk_widget_get_root (widget)), text);
  return self;
}

void
hw_toast_offer (HwToast *self, const char *label, const char *action, GVariant *target)
{
  /* Without an action in between, no target is ever of the wrong type. */
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->offer), NULL);
  gtk_actionable_set_action_target_value (GTK_ACTIONABLE (self->offer), target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (self->offer), action);
  gtk_button_set_label (self->offer, label);
  gtk_widget_set_visible (GTK_WIDGET (self->offer), TRUE);
}

void
hw_toast_dismiss (GtkWidget *widget)
{
  GtkWidget *overlay = find_overlay (widget);
  HwToast *self = overlay != NULL ? g_object_get_data (G_OBJECT (overlay), KEY) : NULL;

  if (self != NULL)
    dismiss (self);
}

void
hw_toast_disable_timeout (void)
{
  times_out = FALSE;
}

void
hw_toast_if_rescued (GtkWidget *widget, const HwModel *before, const HwModel *after)
{
  const int top = hw_model_highest (after);

  if (before->pool.servers[top] < after->pool.servers[top])
    hw_toast (widget, _ ("An unlimited queue needs enough servers, so there are now %d, not %d"),
              after->pool.servers[top], before->pool.servers[top]);
  else if (hw_model_has_load (before, top) && hw_model_has_load (after, top)
           && hw_model_load (before, top) != hw_model_load (after, top)
           && !after->pool.identical_servers)
    hw_toast (widget, _ ("An unlimited queue needs a top load below 1, so ρ%s went from %g to %g"),
              hw_level_subscript (top), hw_model_load (before, top), hw_model_load (after, top));
}
