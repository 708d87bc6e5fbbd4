#include "app/pages/hw-page.h"

#include <glib/gi18n.h>

#include "app/widgets/hw-widgets.h"

typedef struct
{
  HwDocument *document;
  HwRunner *runner, *second_runner; /* the latter is nullable */
  GtkScrolledWindow *scroller;
  GtkWidget *progress;
} HwPagePrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE (HwPage, hw_page, ADW_TYPE_BIN)

enum
{
  PROP_CONTENT = 1,
};

static void
submit (HwRunner *runner, gpointer request)
{
  if (request != NULL)
    hw_runner_submit (runner, request);
}

void
hw_page_refresh (HwPage *self)
{
  const HwPagePrivate *priv = hw_page_get_instance_private (self);

  if (priv->runner == NULL || !gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  const HwPageClass *class = HW_PAGE_GET_CLASS (self);
  const HwScenario *scenario = hw_document_get (priv->document);

  if (class->make_second_request != NULL)
    submit (priv->second_runner, class->make_second_request (self, scenario));
  submit (priv->runner, class->make_request (self, scenario));
}

static void
on_status (HwPage *self, HwRunner *runner)
{
  const HwPagePrivate *priv = hw_page_get_instance_private (self);

  hw_set_css_class (self, "waiting", hw_runner_is_slow (runner));
  gtk_widget_set_visible (priv->progress, hw_runner_is_slow (runner));
  gtk_progress_bar_set_fraction (GTK_PROGRESS_BAR (priv->progress),
                                 hw_runner_get_progress (runner));
}

static void
hw_page_map (GtkWidget *widget)
{
  GTK_WIDGET_CLASS (hw_page_parent_class)->map (widget);
  hw_page_refresh (HW_PAGE (widget));
}

static void
hw_page_unmap (GtkWidget *widget)
{
  if (hw_page_get_runner (widget) != NULL)
    hw_runner_cancel (hw_page_get_runner (widget));
  GTK_WIDGET_CLASS (hw_page_parent_class)->unmap (widget);
}

static void
hw_page_set_property (GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
  const HwPagePrivate *priv = hw_page_get_instance_private (HW_PAGE (object));

  gtk_scrolled_window_set_child (priv->scroller, g_value_get_object (value));
  gtk_viewport_set_scroll_to_focus (GTK_VIEWPORT (gtk_scrolled_window_get_child (priv->scroller)),
                                    TRUE);
}

static void
hw_page_dispose (GObject *object)
{
  HwPagePrivate *priv = hw_page_get_instance_private (HW_PAGE (object));

  hw_runner_dismiss (&priv->runner);
  hw_runner_dismiss (&priv->second_runner);
  G_OBJECT_CLASS (hw_page_parent_class)->dispose (object);
}

static void
hw_page_class_init (HwPageClass *class)
{
  GObjectClass *object_class = G_OBJECT_CLASS (class);

  object_class->dispose = hw_page_dispose;
  object_class->set_property = hw_page_set_property;
  GTK_WIDGET_CLASS (class)->map = hw_page_map;
  GTK_WIDGET_CLASS (class)->unmap = hw_page_unmap;
  g_object_class_install_property (object_class, PROP_CONTENT,
                                   g_param_spec_object ("content", NULL, NULL, GTK_TYPE_WIDGET,
                                                        G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
}

static void
hw_page_init (HwPage *self)
{
  HwPagePrivate *priv = hw_page_get_instance_private (self);
  GtkWidget *overlay = gtk_overlay_new ();

  priv->scroller = GTK_SCROLLED_WINDOW (gtk_scrolled_window_new ());
  priv->progress =
      g_object_new (GTK_TYPE_PROGRESS_BAR, "valign", GTK_ALIGN_START, "visible", FALSE, NULL);
  hw_set_accessible_name (priv->progress, _ ("Working…"));
  gtk_overlay_set_child (GTK_OVERLAY (overlay), GTK_WIDGET (priv->scroller));
  gtk_overlay_add_overlay (GTK_OVERLAY (overlay), priv->progress);
  adw_bin_set_child (ADW_BIN (self), overlay);
}

void
hw_page_attach (HwPage *self, HwDocument *document)
{
  HwPagePrivate *priv = hw_page_get_instance_private (self);
  const HwPageClass *class = HW_PAGE_GET_CLASS (self);

  priv->document = document;
  priv->runner = hw_runner_new (&class->work, self);
  if (class->second_work.work != NULL)
    priv->second_runner = hw_runner_new (&class->second_work, self);
  g_signal_connect_swapped (priv->runner, "status", G_CALLBACK (on_status), self);
  class->attach (self, document);
  hw_document_watch (document, G_CALLBACK (hw_page_refresh), self);
}

static GtkToggleButton *
find_play_button (HwPage *self)
{
  const HwPageClass *class = HW_PAGE_GET_CLASS (self);

  return class->get_play_button != NULL ? class->get_play_button (self) : NULL;
}

gboolean
hw_page_play (HwPage *self)
{
  GtkToggleButton *button = find_play_button (self);

  if (button != NULL)
    gtk_toggle_button_set_active (button, !gtk_toggle_button_get_active (button));
  return button != NULL;
}

gboolean
hw_page_is_playing (HwPage *self)
{
  GtkToggleButton *button = find_play_button (self);

  return button != NULL && gtk_toggle_button_get_active (button);
}

gboolean
hw_page_is_in_lesson (gpointer self)
{
  return hw_document_get_stage (hw_page_get_document (self))->is_set;
}

gboolean
hw_page_hides (gpointer self, HwHidden what)
{
  return (hw_document_get_stage (hw_page_get_document (self))->hidden & what) != 0;
}

HwDocument *
hw_page_get_document (gpointer self)
{
  return ((HwPagePrivate *) hw_page_get_instance_private (self))->document;
}

HwRunner *
hw_page_get_runner (gpointer self)
{
  return ((HwPagePrivate *) hw_page_get_instance_private (self))->runner;
}

HwRunner *
hw_page_get_second_runner (gpointer self)
{
  return ((HwPagePrivate *) hw_page_get_instance_private (self))->second_runner;
}
